import type { AnyNode } from 'acorn';
import { call, column, literal, type Expression } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import { isNumeric, type Column } from '../../../plan/schema.js';
import { aggregate } from '../../../plan/steps.js';
import { withShapes } from '../../row-store.js';
import type { Runner } from '../../runner.js';
import { expectedTotals } from '../expected.js';
import type { Reducer } from '../in-javascript.js';
import { fixedKey } from '../syntax.js';
import { Untranslatable } from './conditions.js';
import { capturedValue, sourceOf } from './evaluate.js';
import { fixedProperty } from './members.js';
import { float } from './numbers.js';

interface Fold {
  readonly name: 'sum' | 'min' | 'max';
  readonly of: Column;
  /** `+` and `Math.max` take null for 0, but `a > b ? a : b` may hand it on. */
  readonly keepsNulls: boolean;
}

/** `items` is the column whose values the function gets, unless it gets rows. */
function recognise(fn: Reducer, input: Plan, items: Column | undefined): Fold {
  const { params, body, async, generator } = sourceOf(fn);
  const [total, item] = params.map((param) => (param.type === 'Identifier' ? param.name : undefined));
  const [statement] = body.type === 'BlockStatement' ? body.body : [];
  const result =
    statement?.type === 'ReturnStatement' && body.type === 'BlockStatement' && body.body.length === 1
      ? statement.argument
      : body;

  const isNamed = (node: AnyNode, name: string | undefined): boolean =>
    node.type === 'Identifier' && node.name === name;
  const operand = (node: AnyNode): Column | 'total' | undefined => {
    if (isNamed(node, total)) return 'total';
    if (items) return isNamed(node, item) ? items : undefined;
    if (node.type !== 'MemberExpression' || !isNamed(node.object, item)) return undefined;
    return input.schema.find(({ name }) => name === fixedKey(node.property, node.computed));
  };
  const fold = (name: Fold['name'], [a, b]: readonly AnyNode[], keepsNulls = false): Fold | undefined => {
    const of = operand(a) === 'total' ? operand(b) : operand(b) === 'total' && operand(a);
    return of && of !== 'total' && isNumeric(of.type) ? { name, of, keepsNulls } : undefined;
  };
  const foldOf = (node: AnyNode): Fold | undefined => {
    if (node.type === 'BinaryExpression' && node.operator === '+') return fold('sum', [node.left, node.right]);
    if (node.type === 'ConditionalExpression' && node.test.type === 'BinaryExpression') {
      const { operator, left, right } = node.test;
      const picked = [node.consequent, node.alternate].map(operand);
      const side = [left, right].findIndex((compared) => operand(compared) === picked[0]);
      if (!/^[<>]=?$/.test(operator) || side < 0 || picked[1] !== operand(side === 0 ? right : left)) return undefined;
      return fold(operator.startsWith('>') === (side === 0) ? 'max' : 'min', [left, right], true);
    }
    if (node.type !== 'CallExpression' || node.arguments.length !== 2 || node.callee.type !== 'MemberExpression')
      return undefined;
    const { object, property, computed } = node.callee;
    const key = fixedKey(property, computed);
    if (object.type !== 'Identifier' || object.name === total || object.name === item || key === undefined)
      return undefined;
    const called = fixedProperty(capturedValue(fn, object.name), key);
    return called === Math.max || called === Math.min
      ? fold(called === Math.max ? 'max' : 'min', node.arguments)
      : undefined;
  };

  const isPlainFunction = params.length === 2 && total && item && total !== item && !async && !generator;
  const found = isPlainFunction && result && foldOf(result);
  if (!found) throw new Untranslatable('it is not a plain sum, minimum or maximum of numbers');
  return found;
}

/** What `refuseInexact` needs to know. An engine's NaN is the greatest of numbers. */
const checks = ({ name, of }: Fold): [string, Expression][] => [
  ['rows', call('count')],
  ['present', call('count', column(of.name))],
  ['reach', call(name === 'sum' ? 'sum' : 'max', call('abs', call('toFloat', column(of.name))))],
];

/** Below 2^53, whole numbers add up exactly in any order. */
function refuseInexact({ keepsNulls }: Fold, [rows, present, reach]: readonly number[], start = 0): void {
  if (!(reach + Math.abs(start) <= Number.MAX_SAFE_INTEGER)) throw new Untranslatable('a number is NaN or past 2^53');
  if (keepsNulls && present < rows) throw new Untranslatable('it compares with null');
}

/** A single value never reaches the function, so only that can still be null. */
function folded({ name, of }: Fold, value = column(of.name)): Expression {
  const zero = of.type === 'float' ? float(0) : literal(0);
  const isLoneNull = call(
    'and',
    call('eq', call('count'), literal(1)),
    call('eq', call('count', column(of.name)), literal(0)),
  );
  return call('when', isLoneNull, literal(null), call('add', call(name, call('coalesce', value, zero)), zero));
}

export async function totalOf(runner: Runner, input: Plan, fn: Reducer, start: [unknown] | []): Promise<unknown> {
  const getsRows = input.schema.length > 1;
  const [first = 0] = start;
  if (start.length > 0 ? typeof start[0] !== 'number' : getsRows)
    throw new Untranslatable('it does not start from a number');
  const fold = recognise(fn, input, getsRows ? undefined : input.schema[0]);
  // As a float, a sum that is too large is seen to be so, and does not overflow.
  const values = [...checks(fold), ['total', folded(fold, call('toFloat', column(fold.of.name)))] as const];
  const [found] = (await runner.rows(aggregate(input, [], values))) as number[][];
  refuseInexact(fold, found, first as number);
  const [rows, , , total] = found;
  if (rows === 0) return start.length > 0 ? first : null;
  return start.length > 0 ? fn(first, getsRows ? { [fold.of.name]: total } : total) : total;
}

/** As in `map(r => [r.status, 1])`, which cannot add up to too much. */
function isSmallConstant(plan: Plan): boolean {
  const value = plan.kind === 'project' ? plan.values[1] : undefined;
  return value?.kind === 'literal' && typeof value.value === 'number' && Math.abs(value.value) <= 1024;
}

export async function totalsByKey(runner: Runner, input: Plan, fn: Reducer): Promise<Plan> {
  const [key, value] = input.schema;
  if (key.type === 'other' || key.type === 'list') throw new Untranslatable('its keys are arrays or objects');
  const fold = recognise(fn, input, value);
  const isConstant = isSmallConstant(input);
  if (!isConstant) refuseInexact(fold, (await runner.rows(aggregate(input, [], checks(fold))))[0] as number[]);
  const total = isConstant ? call(fold.name, column(value.name)) : folded(fold);
  const totals = aggregate(input, [[key.name, column(key.name)]], [[value.name, total]]);
  return withShapes(totals, [...expectedTotals(input.schema).values()] as Column[]);
}
