import { types } from 'node:util';
import { literal, type Expression } from '../../../plan/expression.js';
import { rangeOf, type Range } from '../../../plan/facts.js';
import type { Value } from '../../../plan/schema.js';
import { perText } from '../../expressions/text.js';
import { always, computed, truth, type Cases, type Term } from './cases.js';
import { all, apply, NEVER, not, some, Untranslatable, type Doubt } from './conditions.js';

// Arithmetic is done on DOUBLEs, which engines compute as JavaScript does. They differ in three things: NaN equals
// itself and is the greatest number, dividing by zero gives null, and the sign of a zero is not kept.

export const float = (value: number): Expression => Object.assign(literal(value), { shape: { type: 'float' } });
export const isNotANumber = (number: Expression): Expression => apply('eq', number, float(NaN));

export const isSafeInteger = (number: Expression): Expression =>
  all(apply('eq', apply('floor', number), number), apply('le', apply('abs', number), float(Number.MAX_SAFE_INTEGER)));

/** Whether JavaScript converts it without running any of the user's code. */
export const isPlain = (value: unknown): boolean =>
  Object(value) !== value || (types.isDate(value) && Object.getPrototypeOf(value) === Date.prototype);

export function toNumber(term: Term): Term {
  if (term.kind === 'integer' || term.kind === 'float') return term;
  if (term.kind === 'time') return { kind: 'integer', sql: apply('epochMs', term.sql) };
  if (term.kind === 'string') return { kind: 'float', sql: perText('Number', term.sql, { type: 'float' }, Number) };
  if (term.kind === 'constant' && isPlain(term.value) && !['bigint', 'symbol'].includes(typeof term.value)) {
    return { kind: 'constant', value: Number(term.value) };
  }
  throw new Untranslatable('it computes with a bigint, an array or an object');
}

const sqlOf = (number: Term): Expression =>
  'sql' in number ? number.sql : literal((number as { value: Value }).value);

export function toFloat(term: Term, doubts: Doubt[]): Expression {
  const number = toNumber(term);
  if (number.kind === 'constant') return float(number.value as number);
  if (number.kind !== 'integer') return sqlOf(number);
  if (number.mayBeHuge) {
    const [least, most] = [literal(Number.MIN_SAFE_INTEGER), literal(Number.MAX_SAFE_INTEGER)];
    doubts.push({ when: not(apply('between', number.sql, least, most)), reason: 'a whole number is past 2^53' });
  }
  return apply('toFloat', number.sql);
}

/** Whether an integer of any size can be compared with it as it stands. */
function suitsIntegers(number: Term): boolean {
  if (number.kind !== 'constant') return number.kind === 'integer';
  return Math.abs(number.value as number) <= Number.MAX_SAFE_INTEGER;
}

type Comparison = 'eq' | 'lt' | 'le' | 'gt' | 'ge';

/** Left as a time, a column can be tested while it is read. An engine's microseconds are dropped, as in a Date. */
function compareTime(name: Comparison, time: Term, other: Term): Expression | undefined {
  if (time.kind !== 'time' || name === 'eq' || other.kind !== 'constant' || !types.isDate(other.value))
    return undefined;
  const bound = Number(other.value) + Number(name === 'gt' || name === 'le');
  if (!(bound > 0 && bound < Date.UTC(9999, 0))) return undefined;
  return apply(name === 'gt' || name === 'ge' ? 'ge' : 'lt', time.sql, literal(new Date(bound)));
}

export function compareNumbers(name: Comparison, left: Term, right: Term, doubts: Doubt[]): Cases {
  const direct = compareTime(name, left, right);
  if (direct) return truth(direct);
  const numbers = [toNumber(left), toNumber(right)];
  if (numbers.some((number) => number.kind === 'constant' && Number.isNaN(number.value))) return truth(NEVER);
  const sides = numbers.map(numbers.every(suitsIntegers) ? sqlOf : (number) => toFloat(number, doubts));
  const greater = name === 'gt' || name === 'ge' ? 0 : 1;
  const test = apply(name, ...sides);
  return truth(numbers[greater].kind === 'float' ? all(test, not(isNotANumber(sides[greater]))) : test);
}

const isTame = (number: Term): boolean => number.kind === 'integer' || (number.kind === 'float' && !!number.isTame);

type Operation = 'add' | 'sub' | 'mul' | 'div' | 'mod';

function boundsOf(number: Term): Range | undefined {
  if (number.kind !== 'constant') return number.kind === 'integer' ? number.range : undefined;
  return Object.is(number.value, -0) ? undefined : rangeOf(number.value as number, number.value as number);
}

/** Where whole numbers are sure to give a whole number that is exact, and not -0, they need not become floats. */
function wholeResult(name: Operation, a: Range, b: Range): Range | undefined {
  if (name === 'add') return rangeOf(a[0] + b[0], a[1] + b[1]);
  if (name === 'sub') return rangeOf(a[0] - b[1], a[1] - b[0]);
  if (name === 'div' || a[0] < 0 || b[0] < (name === 'mod' ? 1 : 0)) return undefined;
  return name === 'mul' ? rangeOf(a[0] * b[0], a[1] * b[1]) : rangeOf(0, b[1]);
}

export function arithmetic(name: Operation, left: Term, right: Term, doubts: Doubt[]): Cases {
  const by = toNumber(right);
  const numbers = [toNumber(left), by];
  const [first, second] = numbers.map(boundsOf);
  const range = first && second && wholeResult(name, first, second);
  if (range) return always({ kind: 'integer', sql: apply(name, ...numbers.map(sqlOf)), range });

  const [a, b] = [toFloat(left, doubts), toFloat(by, doubts)];
  const result = apply(name, a, b);
  const shrinks = (name === 'div' || name === 'mod') && by.kind === 'constant' && Math.abs(by.value as number) >= 1;
  if (shrinks && isTame(toNumber(left))) return always({ kind: 'float', sql: result, isTame: true });
  if ((name !== 'div' && name !== 'mod') || (by.kind === 'constant' && by.value !== 0))
    return computed('float', result);
  if (name === 'mod') return computed('float', apply('coalesce', result, float(NaN)));
  if (by.kind === 'float' || (by.kind === 'integer' && by.mayBeMinusZero)) {
    doubts.push({ when: apply('eq', b, float(0)), reason: 'it may divide by zero' });
  }
  const infinity = float(by.kind === 'constant' ? 1 / (by.value as number) : Infinity);
  return computed('float', apply('coalesce', result, apply('mul', a, infinity)));
}

const isNegative = (x: Expression): Expression => apply('lt', x, float(0));

/** Functions of one number that engines compute to the last bit as JavaScript does. */
const exactMath = new Map<unknown, (x: Expression) => Expression>([
  [Math.abs, (x) => apply('abs', x)],
  [Math.floor, (x) => apply('floor', x)],
  [Math.ceil, (x) => apply('ceil', x)],
  [Math.trunc, (x) => apply('when', isNegative(x), apply('ceil', x), apply('floor', x))],
  [Math.sqrt, (x) => apply('coalesce', apply('sqrt', x), float(NaN))],
  [
    Math.round,
    (x) => {
      const below = apply('floor', x);
      return apply('when', apply('ge', apply('sub', x, below), float(0.5)), apply('ceil', x), below);
    },
  ],
  [
    Math.sign,
    (x) => {
      const isOwnSign = some(apply('eq', x, float(0)), isNotANumber(x));
      return apply('when', isOwnSign, x, apply('when', isNegative(x), float(-1), float(1)));
    },
  ],
  ...[Math.log, Math.log2, Math.log10, Math.exp].map((fn) => [fn, (x: Expression) => perNumber(fn, x)] as const),
]);

const rounders: unknown[] = [Math.floor, Math.ceil, Math.round, Math.trunc];

export function mathOf(fn: unknown, term: Term, doubts: Doubt[]): Cases | undefined {
  const sql = exactMath.get(fn)?.(toFloat(term, doubts));
  if (!sql) return undefined;
  // Known to be whole, it spares a search of the rows for a fraction.
  return rounders.includes(fn) && isTame(toNumber(term))
    ? always({ kind: 'integer', sql: apply('toInteger', sql), mayBeMinusZero: true })
    : computed('float', sql);
}

/** Libraries round these differently, so JavaScript is asked. */
function perNumber(fn: (x: number) => number, x: Expression): Expression {
  const compute = fn as (value: Value) => Value;
  return {
    kind: 'perValue',
    name: `Math.${fn.name}`,
    args: [x],
    accepts: ['float'],
    result: { type: 'float' },
    compute,
  };
}

export const greater = (a: Expression, b: Expression): Expression => apply('when', apply('gt', a, b), a, b);

export const lesser = (a: Expression, b: Expression): Expression =>
  apply('when', some(isNotANumber(a), all(apply('lt', a, b), not(isNotANumber(b)))), a, b);
