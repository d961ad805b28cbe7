import type { AnyNode, ObjectExpression } from 'acorn';
import { typeOfValue, type Schema, type Shape } from '../../plan/schema.js';
import type { Expected } from '../row-store.js';
import { fixedKey, parseFunction, rowNames, type RowFunction, type RowNames } from './syntax.js';

// What a function's source says of its results. Both routes go by it, so a copied column keeps its type and meaning,
// and a result without rows has its columns.

const COMPARISON = /^([=!]==?|[<>]=?)$/;

/** The function's last result, and a reader for it. */
function read(fn: RowFunction, schema: Schema): [Reading, AnyNode] | undefined {
  const node = parseFunction(fn);
  if (!node) return undefined;
  const { body } = node;
  const result =
    body.type === 'BlockStatement' ? body.body.findLast((each) => each.type === 'ReturnStatement')?.argument : body;
  return result ? [new Reading(rowNames(node), schema), result] : undefined;
}

/** The type of a function's result, where that is a field, a literal or a test. */
export function expectedShape(fn: RowFunction, schema: Schema): Shape | undefined {
  const [reading, result] = read(fn, schema) ?? [];
  return result && reading?.shape(result);
}

/** The columns that a function's results make; for `flatMap`, those that the items of its results make. */
export function expectedColumns(fn: RowFunction, schema: Schema, ofItems = false): Expected {
  const [reading, result] = read(fn, schema) ?? [];
  const columns = result && (ofItems ? reading?.itemColumns(result) : reading?.columns(result));
  return columns ?? new Map([['value', ofItems ? undefined : expectedShape(fn, schema)]]);
}

/** The columns of `reduceByKey`. A total of status codes is no status code. */
export function expectedTotals([key, { name, ...value }]: Schema): Expected {
  return new Map<string, Shape>([
    [key.name, key],
    [name, { ...value, label: undefined }],
  ]);
}

class Reading {
  constructor(
    private readonly names: RowNames,
    private readonly schema: Schema,
  ) {}

  shape(node: AnyNode): Shape | undefined {
    const field = this.names.fieldAt(node);
    if (field !== undefined) return this.schema.find(({ name }) => name === field);
    if (node.type === 'Literal' && node.value !== null) return { type: typeOfValue(node.value) };
    if (node.type === 'TemplateLiteral') return { type: 'string' };
    if (node.type === 'BinaryExpression' && COMPARISON.test(node.operator)) return { type: 'boolean' };
    return node.type === 'UnaryExpression' && node.operator === '!' ? { type: 'boolean' } : undefined;
  }

  columns(node: AnyNode): Expected | undefined {
    if (node.type === 'ConditionalExpression') return this.columns(node.consequent) ?? this.columns(node.alternate);
    if (this.names.isRow(node)) return new Map(this.schema.map((column) => [column.name, column]));
    if (node.type === 'ObjectExpression') return this.properties(node);
    if (node.type !== 'ArrayExpression' || node.elements.length !== 2) return undefined;
    return new Map(node.elements.map((item, at) => [at === 0 ? 'key' : 'value', item ? this.shape(item) : undefined]));
  }

  itemColumns(node: AnyNode): Expected | undefined {
    if (node.type === 'ConditionalExpression') {
      return this.itemColumns(node.consequent) ?? this.itemColumns(node.alternate);
    }
    if (node.type === 'ArrayExpression') return node.elements[0] ? this.columns(node.elements[0]) : undefined;
    // As in `r.path.split('/').map((part) => [part, 1])`.
    const mapper = node.type === 'CallExpression' ? node.arguments[0] : undefined;
    return mapper?.type === 'ArrowFunctionExpression' ? this.columns(mapper.body) : undefined;
  }

  private properties({ properties }: ObjectExpression): Expected | undefined {
    const entries: [string, Shape | undefined][] = [];
    for (const part of properties) {
      if (part.type === 'SpreadElement') {
        if (!this.names.isRow(part.argument)) return undefined;
        entries.push(...this.columns(part.argument)!);
      } else {
        const name = fixedKey(part.key, part.computed);
        if (name === undefined) return undefined;
        entries.push([name, this.shape(part.value)]);
      }
    }
    // An object puts keys such as '404' first.
    return new Map(Object.entries(Object.fromEntries(entries)));
  }
}
