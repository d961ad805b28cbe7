import { parseExpressionAt } from 'acorn';
import type { AnyNode, ArrowFunctionExpression, FunctionExpression, Pattern } from 'acorn';
import { ancestor, fullAncestor, simple } from 'acorn-walk';
import { ATTACH } from './captures.js';

export type RowFunction = (...args: never[]) => unknown;
export type FunctionNode = ArrowFunctionExpression | FunctionExpression;

/** Undefined for what has no source that stands alone: bound and native functions, and methods. */
export function parseFunction(fn: RowFunction): FunctionNode | undefined {
  const source = Function.prototype.toString.call(fn);
  let node: AnyNode;
  try {
    node = parseExpressionAt(source, 0, { ecmaVersion: 'latest', locations: true });
  } catch {
    return undefined;
  }
  // Takes off what the kernel put around inner functions.
  simple(node, {
    CallExpression(call) {
      const { callee } = call;
      if (callee.type === 'MemberExpression' && fixedKey(callee.property, callee.computed) === ATTACH) {
        Object.assign(call, call.arguments[0]);
      }
    },
  });
  return node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression' ? node : undefined;
}

const LONGEST_EXCERPT = 80;
/** What the kernel puts before and after an inner function. */
const ATTACHING = new RegExp(
  String.raw` \w+\.${ATTACH}\(|, \(\) => \(\{(?: \S+: \(\) => \S+)+ \}\)(?:, ".*?")?\)`,
  'g',
);

/** The start of a function's source, or of a part of it, on one line. */
export function excerpt(fn: RowFunction, part?: AnyNode): string {
  const source = Function.prototype.toString.call(fn).slice(part?.start, part?.end);
  const text = source.replace(ATTACHING, '').replace(/\s+/g, ' ');
  return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT - 3)}...` : text;
}

export function fixedKey(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

export const innermostFunction = (ancestors: readonly AnyNode[]): AnyNode =>
  ancestors.findLast(({ type }) => type.includes('Function'))!;

/** The columns that a function names on its first parameter, and whether it might read others too. */
export function columnsNamed(fn: RowFunction): { names: string[]; readsAny: boolean } {
  const node = parseFunction(fn);
  return node ? columnsNamedIn(node) : { names: [], readsAny: true };
}

export function columnsNamedIn(node: FunctionNode): { names: string[]; readsAny: boolean } {
  const [row] = node.params;
  const { isRow } = rowNames(node);
  // Undefined stands for a use of the row that names no column.
  const read = new Set<string | undefined>();
  const assigned = new Set<string | undefined>();
  fullAncestor(node, (use, _, ancestors) => {
    if (use.type !== 'Identifier' || use === row) return;
    if (use.name === 'arguments' || use.name === 'eval') read.add(undefined);
    if (row?.type !== 'Identifier' || use.name !== row.name) return;
    const [user, parent] = [ancestors.at(-3), ancestors.at(-2)!];
    const isField = parent.type === 'MemberExpression' && parent.object === use && isRow(use);
    const name = isField ? fixedKey(parent.property, parent.computed) : undefined;
    read.add(name);
    if (user?.type === 'AssignmentExpression' && user.left === parent) assigned.add(name);
  });
  if (row?.type === 'ObjectPattern') {
    for (const part of row.properties)
      read.add(part.type === 'Property' ? fixedKey(part.key, part.computed) : undefined);
  } else if (row && row.type !== 'Identifier') read.add(undefined);
  const names = [...read].filter(
    (name): name is string => name !== undefined && !(name in Object.prototype) && !assigned.has(name),
  );
  return { names, readsAny: names.length < read.size };
}

/** The columns that a function reads, or undefined where it might read any. */
export function columnsRead(fn: RowFunction): string[] | undefined {
  const { names, readsAny } = columnsNamed(fn);
  return readsAny ? undefined : names;
}

/** What stands for the row and its fields in a function's source. */
export interface RowNames {
  isRow(node: AnyNode): boolean;
  /** The column, for `r.path`, and for a `path` that is a destructured parameter or was declared as `r.path`. */
  fieldAt(node: AnyNode): string | undefined;
}

export function rowNames(fn: FunctionNode): RowNames {
  const bindings: { name: string; owner: AnyNode }[] = [];
  ancestor(fn, {
    Pattern(node, _, ancestors) {
      if (node.type === 'Identifier') bindings.push({ name: node.name, owner: innermostFunction(ancestors) });
    },
  });
  // A name that is declared or assigned a second time within reach may hold something else.
  const isSteady = (node: AnyNode, name: string): boolean =>
    bindings.filter((each) => each.name === name && each.owner.start <= node.start && node.end <= each.owner.end)
      .length === 1;

  const [row] = fn.params;
  const aliases = new Map<string, string>();
  const isRow = (node: AnyNode): boolean =>
    node.type === 'Identifier' && row?.type === 'Identifier' && node.name === row.name && isSteady(node, node.name);
  const fieldAt = (node: AnyNode): string | undefined => {
    if (node.type === 'Identifier') return isSteady(node, node.name) ? aliases.get(node.name) : undefined;
    return node.type === 'MemberExpression' && isRow(node.object) ? fixedKey(node.property, node.computed) : undefined;
  };
  const alias = (target: Pattern | null | undefined, column: string | undefined): void => {
    if (target?.type === 'Identifier' && column !== undefined) aliases.set(target.name, column);
  };
  const destructure = (pattern: Pattern | undefined): void => {
    if (pattern?.type === 'ArrayPattern') ['key', 'value'].forEach((name, at) => alias(pattern.elements[at], name));
    if (pattern?.type !== 'ObjectPattern') return;
    for (const part of pattern.properties)
      if (part.type === 'Property') alias(part.value, fixedKey(part.key, part.computed));
  };

  destructure(row);
  for (const statement of fn.body.type === 'BlockStatement' ? fn.body.body : []) {
    for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
      if (init && isRow(init)) destructure(id);
      else if (init) alias(id, fieldAt(init));
    }
  }
  return { isRow, fieldAt };
}
