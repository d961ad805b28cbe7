import type { AnyNode } from 'acorn';
import { call, column, literal, type Expression } from '../../../plan/expression.js';
import { factsOf } from '../../../plan/facts.js';
import type { Plan } from '../../../plan/query.js';
import { isNumeric, type Column } from '../../../plan/schema.js';
import { aggregate, unchanged } from '../../../plan/steps.js';
import { withShapes } from '../../row-store.js';
import { expectedTotals } from '../expected.js';
import type { Job, Reducer } from '../job.js';
import { fixedKey } from '../syntax.js';
import { Untranslatable } from './conditions.js';
import { fixedProperty } from './members.js';
import { Source } from './source.js';

interface Fold {
  readonly name: 'sum' | 'min' | 'max';
  readonly of: Column;
  /** `+` and `Math.max` take null for 0, but `a > b ? a : b` may hand it on. */
  readonly keepsNulls: boolean;
}

/** `items` is the column whose values the function gets, unless it gets rows. */
function recognise(fn: Reducer, input: Plan, items: Column | undefined): Fold {
  const source = new Source(fn);
  const { params, body, async, generator } = source.node;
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
    const called = fixedProperty(source.captured(object.name), key);
    return called === Math.max || called === Math.min
      ? fold(called === Math.max ? 'max' : 'min', node.arguments)
      : undefined;
  };

  const isPlainFunction = params.length === 2 && total && item && total !== item && !async && !generator;
  const found = isPlainFunction && result && foldOf(result);
  if (!found) throw new Untranslatable('it is not a plain sum, minimum or maximum of numbers');
  return found;
}

interface Summary {
  readonly rows: number;
  readonly hasNulls: boolean;
  /** With null taken for 0. */
  readonly total: number;
}

/** Folds all the values at once, and refuses if the order of doing so could matter. */
async function summarise({ runner, input, zone }: Job<Reducer>, fold: Fold, start = 0): Promise<Summary> {
  const value = column(fold.of.name);
  // As a float, a sum that is too large is seen to be so, and does not overflow. An engine's NaN is its greatest number.
  const top = fold.name === 'sum' ? call('sum', call('toFloat', value)) : call('max', value);
  const values = Object.entries({ rows: call('count'), present: call('count', value), least: call('min', value), top });
  const [found] = await runner.rows(aggregate(input, [], values), zone);
  const [rows, present, least, most] = found.map((number) => Number(number) + 0);
  const reach = Math.abs(start) + Math.abs(most) + Math.max(0, -least) * (fold.name === 'sum' ? 2 * present : 1);
  if (!(reach <= Number.MAX_SAFE_INTEGER)) throw new Untranslatable('a number is NaN, or a total may pass 2^53');
  const hasNulls = present < rows;
  if (hasNulls && fold.keepsNulls) throw new Untranslatable('it compares with null');
  const total = fold.name === 'min' ? least : most;
  return { rows, hasNulls, total: hasNulls && fold.name !== 'sum' ? Math[fold.name](total, 0) : total };
}

export async function totalOf(job: Job<Reducer>, start: [unknown] | []): Promise<unknown> {
  const { input, fn } = job;
  const getsRows = input.schema.length > 1;
  const [first] = start;
  if (start.length > 0 ? typeof first !== 'number' : getsRows)
    throw new Untranslatable('it does not start from a number');
  const fold = recognise(fn, input, getsRows ? undefined : input.schema[0]);
  const { rows, hasNulls, total } = await summarise(job, fold, first as number | undefined);
  if (rows === 0) return first ?? null;
  if (start.length > 0) return fn(first, getsRows ? { [fold.of.name]: total } : total);
  return rows === 1 && hasNulls ? null : total;
}

/** Whether the values of some pairs are known to have no null, and not to add up to too much. */
function areTame(plan: Plan): boolean {
  const { rows, range, mayBeNull } = factsOf(plan, plan.schema[1].name) ?? {};
  if (range && !mayBeNull) return Number.isSafeInteger(rows! * Math.max(...range.map(Math.abs)));
  // As in `map(r => [r.status, 1])`.
  const value = plan.kind === 'project' ? plan.values[1] : undefined;
  return value?.kind === 'literal' && typeof value.value === 'number' && Math.abs(value.value) <= 1024;
}

/** A single value never reaches the function, so only that can still be null. */
function foldedWithNulls(name: Fold['name'], value: Expression): Expression {
  const isLoneNull = call('and', call('eq', call('count'), literal(1)), call('eq', call('count', value), literal(0)));
  return call('when', isLoneNull, literal(null), call(name, call('coalesce', value, literal(0))));
}

export async function totalsByKey(job: Job<Reducer>): Promise<Plan> {
  const { runner, input, fn, zone } = job;
  const [key, value] = input.schema;
  if (key.type === 'other' || key.type === 'list') throw new Untranslatable('its keys are arrays or objects');
  const fold = recognise(fn, input, value);
  const hasNulls = !areTame(await runner.settle(input, zone)) && (await summarise(job, fold)).hasNulls;
  const total = hasNulls ? foldedWithNulls(fold.name, column(value.name)) : call(fold.name, column(value.name));
  const totals = aggregate(input, unchanged([key.name]), [[value.name, total]]);
  return withShapes(totals, [...expectedTotals(input.schema).values()] as Column[]);
}
