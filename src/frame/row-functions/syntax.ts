import { createRequire } from 'node:module';
import type * as Acorn from 'acorn';
import type * as Walk from 'acorn-walk';

export type RowFunction = (...args: never[]) => unknown;
export type FunctionNode = Acorn.ArrowFunctionExpression | Acorn.FunctionExpression;

const load = createRequire(import.meta.url);

/** Undefined for what has no source that stands alone: bound and native functions, and methods. */
export function parseFunction(fn: RowFunction): FunctionNode | undefined {
  try {
    const source = Function.prototype.toString.call(fn);
    const node = (load('acorn') as typeof Acorn).parseExpressionAt(source, 0, { ecmaVersion: 'latest' });
    return node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression' ? node : undefined;
  } catch {
    return undefined;
  }
}

function fixedKey(key: Acorn.AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

function fixedKeys({ properties }: Acorn.ObjectPattern | Acorn.ObjectExpression): string[] | undefined {
  const keys = properties.map((each) => (each.type === 'Property' ? fixedKey(each.key, each.computed) : undefined));
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

/** The columns that a function reads from its first parameter, or undefined where it might read any. */
export function columnsRead(fn: RowFunction): string[] | undefined {
  const node = parseFunction(fn);
  if (!node) return undefined;
  const [row] = node.params;
  const names = new Set<string>();
  let readsAny = false;
  (load('acorn-walk') as typeof Walk).fullAncestor(node, (found, _, ancestors) => {
    if (found.type !== 'Identifier' || found === row) return;
    if (found.name === 'arguments' || found.name === 'eval') readsAny = true;
    if (row?.type !== 'Identifier' || found.name !== row.name) return;
    const parent = ancestors.at(-2)!;
    const name =
      parent.type === 'MemberExpression' && parent.object === found && fixedKey(parent.property, parent.computed);
    const user = ancestors.at(-3);
    if (typeof name !== 'string') readsAny = true;
    else if (name in Object.prototype || (user?.type === 'AssignmentExpression' && user.left === parent))
      readsAny = true;
    else names.add(name);
  });
  if (readsAny) return undefined;
  if (row?.type === 'ObjectPattern') return fixedKeys(row);
  return !row || row.type === 'Identifier' ? [...names] : undefined;
}

/** The columns that a function's results would have, going by its source. For when it was never called. */
export function columnsReturned(fn: RowFunction, unwrapList: boolean): string[] {
  const body = parseFunction(fn)?.body;
  const returned =
    body?.type === 'BlockStatement' ? body.body.findLast((each) => each.type === 'ReturnStatement')?.argument : body;
  return (returned && columnsOf(returned, unwrapList)) ?? ['value'];
}

function columnsOf(node: Acorn.AnyNode, unwrapList: boolean): string[] | undefined {
  if (node.type === 'ConditionalExpression') {
    return columnsOf(node.consequent, unwrapList) ?? columnsOf(node.alternate, unwrapList);
  }
  if (!unwrapList) {
    if (node.type === 'ObjectExpression') return fixedKeys(node);
    return node.type === 'ArrayExpression' && node.elements.length === 2 ? ['key', 'value'] : undefined;
  }
  if (node.type === 'ArrayExpression') return node.elements[0] ? columnsOf(node.elements[0], false) : undefined;
  // As in `r.path.split('/').map((part) => [part, 1])`.
  const mapper = node.type === 'CallExpression' ? node.arguments[0] : undefined;
  return mapper?.type === 'ArrowFunctionExpression' ? columnsOf(mapper.body, false) : undefined;
}
