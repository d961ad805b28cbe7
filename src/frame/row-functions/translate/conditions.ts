import { call, literal, type Expression } from '../../../plan/expression.js';
import type { FunctionName } from '../../../plan/functions.js';

/** Says why a function has to run in JavaScript. The message follows "because". */
export class Untranslatable extends Error {}

/** Works out a constant. If that fails, JavaScript is left to fail in its own place, should a row get there. */
export function folding<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (failure) {
    throw new Untranslatable(`a part of it can fail (${String(failure)})`);
  }
}

/** Rows for which the SQL would not do what JavaScript does. It is used only where the frame has none. */
export interface Doubt {
  readonly when: Expression;
  readonly reason: string;
}

export const ALWAYS = literal(true);
export const NEVER = literal(false);

const MOST_CALLS = 1500;
const sizes = new WeakMap<Expression, number>();

/** A call, so long as the SQL stays small: a part that is used twice is written out twice. */
export function apply(name: FunctionName, ...args: Expression[]): Expression {
  const size = args.reduce((total, arg) => total + (sizes.get(arg) ?? 0), 1);
  if (size > MOST_CALLS) throw new Untranslatable('it is too long for one query');
  const node = call(name, ...args);
  sizes.set(node, size);
  return node;
}

const keys = new WeakMap<Expression, string>();

/** The same for expressions that are the same. */
export function keyOf(node: Expression): string {
  let key = keys.get(node);
  if (key === undefined) {
    if (node.kind === 'literal') key = typeof node.value === 'number' ? String(node.value) : JSON.stringify(node.value);
    else key = 'args' in node ? `${node.name}(${node.args.map(keyOf).join()})` : JSON.stringify(node);
    keys.set(node, key);
  }
  return key;
}

const argumentsOf = (name: FunctionName, node: Expression): readonly Expression[] | undefined =>
  node.kind === 'call' && node.name === name ? node.args : undefined;

export function not(condition: Expression): Expression {
  if (condition === ALWAYS || condition === NEVER) return condition === ALWAYS ? NEVER : ALWAYS;
  return argumentsOf('not', condition)?.[0] ?? apply('not', condition);
}

function joined(name: 'and' | 'or', neutral: Expression, conditions: readonly Expression[]): Expression {
  const terms = new Map<string, Expression>();
  for (const term of conditions.flatMap((each) => argumentsOf(name, each) ?? [each])) {
    if (term === not(neutral) || terms.has(keyOf(not(term)))) return not(neutral);
    if (term !== neutral) terms.set(keyOf(term), term);
  }
  return terms.size > 1 ? apply(name, ...terms.values()) : ([...terms.values()][0] ?? neutral);
}

export const all = (...conditions: Expression[]): Expression => joined('and', ALWAYS, conditions);
export const some = (...conditions: Expression[]): Expression => joined('or', NEVER, conditions);

/** Functions that give null where their first argument is null. */
const passOnNull = new Set(
  `not eq lt le gt ge isIn contains startsWith endsWith matches split at lower upper substring regexpReplace length indexOf
  epochMs toText toFloat toInteger add sub mul div floor ceil abs`.split(/\s+/),
);

/** The keys of the null tests that hold wherever `node` is not null. */
function impliedTests(node: Expression): string[] {
  if (node.kind !== 'call' || !passOnNull.has(node.name)) return [];
  return [keyOf(not(call('isNull', node.args[0]))), ...impliedTests(node.args[0])];
}

/** Whether `value` is null by itself wherever `condition` does not hold. */
export function isNullUnless(condition: Expression, value: Expression): boolean {
  const implied = [keyOf(ALWAYS), keyOf(not(call('isNull', value))), ...impliedTests(value)];
  return (argumentsOf('and', condition) ?? [condition]).every((term) => implied.includes(keyOf(term)));
}

/** For where null counts as false, as in WHERE: `x IS NOT NULL AND x > 1` needs only its second half. */
export function withoutNullTests(condition: Expression): Expression {
  const alternatives = argumentsOf('or', condition);
  if (alternatives) return call('or', ...alternatives.map(withoutNullTests));
  const terms = argumentsOf('and', condition);
  if (!terms) return condition;
  const implied = terms.flatMap(impliedTests);
  const needed = terms.filter((term) => !implied.includes(keyOf(term))).map(withoutNullTests);
  return needed.length === 1 ? needed[0] : call('and', ...needed);
}
