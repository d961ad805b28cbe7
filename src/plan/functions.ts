import { commonType, type ColumnType, type Meaning, type Shape, type Value } from './schema.js';

/** The types that an argument may have, the usual one first. `alike`: any type, so long as all `alike` ones agree. */
export type Parameter = readonly ColumnType[] | 'alike' | 'any';

interface Operand {
  readonly kind: string;
  readonly shape: Shape;
  readonly value?: Value;
}

export interface Signature {
  /** The last one repeats. */
  readonly parameters: readonly Parameter[];
  result(args: readonly Operand[]): Shape;
  /** An `aggregate` can also run over a window; a `window` function can do nothing else. */
  readonly role?: 'aggregate' | 'window';
}

const text: Parameter = ['string'];
const number: Parameter = ['float', 'integer'];
const whole: Parameter = ['integer'];
const truth: Parameter = ['boolean'];
const time: Parameter = ['time'];
const timeOrDate: Parameter = ['time', 'date'];

type Result = Signature['result'];

const gives =
  (type: ColumnType, meaning?: Meaning): Result =>
  () => ({ type, ...meaning });
const scalar = (result: Result, ...parameters: Parameter[]): Signature => ({ parameters, result });
const aggregate = (result: Result, ...parameters: Parameter[]): Signature => ({
  parameters,
  result,
  role: 'aggregate',
});
const window = (result: Result, ...parameters: Parameter[]): Signature => ({ parameters, result, role: 'window' });

const likeFirst: Result = ([first]) => first.shape;
const inFirstUnit: Result = ([first]) => ({ type: 'float', unit: first.shape.unit });
const oneOfFirst: Result = ([first]) => ({ ...first.shape, additive: undefined });
const extremeOfFirst =
  (extreme: Meaning['extreme']): Result =>
  (args) => ({ ...oneOfFirst(args), extreme });

/** For a result that is one of `choices`: their common type, and the meaning of the first that is not a constant. */
function oneOf(choices: readonly Operand[]): Shape {
  const type = choices.reduce<ColumnType>((known, { shape }) => commonType(known, shape.type) ?? known, 'null');
  return { ...choices.find(({ kind }) => kind !== 'literal')?.shape, type };
}

const numericType = (args: readonly Operand[]): ColumnType =>
  args.every(({ shape }) => shape.type === 'integer') ? 'integer' : 'float';

const sumOrDifference: Result = ([a, b]) => ({
  type: numericType([a, b]),
  unit: a.shape.unit === b.shape.unit || b.kind === 'literal' ? a.shape.unit : undefined,
  additive: a.shape.additive && b.shape.additive,
});

const comparison = scalar(gives('boolean'), 'alike', 'alike');
const textTest = scalar(gives('boolean'), text, text);
const counted = gives('integer', { additive: true });

/** Every function that an engine runs. Its SQL is in engine/dialect.ts. */
export const functions = {
  eq: comparison,
  ne: comparison,
  lt: comparison,
  le: comparison,
  gt: comparison,
  ge: comparison,
  /** Equality under which null equals null. */
  same: comparison,
  between: comparison,
  isIn: comparison,
  isNull: scalar(gives('boolean'), 'any'),
  and: scalar(gives('boolean'), truth),
  or: scalar(gives('boolean'), truth),
  not: scalar(gives('boolean'), truth),
  /** The second argument where the first holds, else the third. */
  when: scalar((args) => oneOf(args.slice(1)), truth, 'alike', 'alike'),
  coalesce: scalar(oneOf, 'alike'),

  add: scalar(sumOrDifference, number),
  sub: scalar(sumOrDifference, number),
  mul: scalar((args) => ({ type: numericType(args) }), number),
  /** Null where the divisor is zero, as is `mod`. */
  div: scalar(
    ([a, b]) => ({ type: 'float', unit: b.shape.additive && !b.shape.unit ? a.shape.unit : undefined }),
    number,
  ),
  mod: scalar((args) => ({ type: numericType(args) }), number),
  /** Null for zero and below, as is `log10`. */
  log: scalar(gives('float'), number),
  log10: scalar(gives('float'), number),
  /** Null below zero. */
  sqrt: scalar(gives('float'), number),
  round: scalar(likeFirst, number, whole),
  floor: scalar(likeFirst, number),
  ceil: scalar(likeFirst, number),
  abs: scalar(likeFirst, number),

  toInteger: scalar(([a]) => ({ type: 'integer', unit: a.shape.unit }), ['string', 'float', 'integer', 'boolean']),
  toFloat: scalar(inFirstUnit, ['string', 'float', 'integer', 'boolean']),
  toText: scalar(gives('string'), ['string', 'float', 'integer', 'boolean', 'date']),
  toBoolean: scalar(gives('boolean'), ['string', 'float', 'integer', 'boolean']),

  contains: textTest,
  startsWith: textTest,
  endsWith: textTest,
  /** The pattern is a literal from `portablePattern`. */
  matches: textTest,
  /** Group 1 of the first match, or null where there is no match. */
  regexpExtract: scalar(gives('string'), text, text),
  /** Replaces every match with a literal text. */
  regexpReplace: scalar(gives('string'), text, text, text),
  concat: scalar(gives('string'), text),
  split: scalar(gives('list'), text, text),
  /** The index is a literal: from 0, or from the end where negative. Null past either end. */
  at: scalar(gives('string'), ['list'], whole),
  lower: scalar(gives('string'), text),
  upper: scalar(gives('string'), text),
  /** Code points of a text, or items of a list. */
  length: scalar(gives('integer'), ['string', 'list']),
  isAscii: scalar(gives('boolean'), text),
  /** A start and a count, in code points. Neither is negative, and the first is at 0. */
  substring: scalar(gives('string'), text, whole),
  /** In code points, from 0; -1 where it does not occur. */
  indexOf: scalar(gives('integer'), text, text),

  epochMs: scalar(gives('integer', { unit: 'milliseconds' }), time),
  fromEpochMs: scalar(gives('time'), whole),
  date: scalar(gives('date'), timeOrDate),
  year: scalar(gives('integer', { label: 'year' }), timeOrDate),
  month: scalar(gives('integer', { label: 'month' }), timeOrDate),
  dayOfMonth: scalar(gives('integer', { label: 'dayOfMonth' }), timeOrDate),
  dayOfWeek: scalar(gives('integer', { label: 'weekday' }), timeOrDate),
  hour: scalar(gives('integer', { label: 'hour' }), time),
  minute: scalar(gives('integer', { label: 'minute' }), time),
  /** The step is a literal, in milliseconds. */
  bucket: scalar(([, step]) => ({ type: 'time', step: Number(step.value) }), time, whole),

  /** Rows, or with an argument its non-null values. */
  count: aggregate(counted, 'any'),
  countIf: aggregate(counted, truth),
  countDistinct: aggregate(gives('integer', { zeroWhenEmpty: true }), 'any'),
  sum: aggregate(([a]) => ({ type: a.shape.type, unit: a.shape.unit, additive: true }), number),
  mean: aggregate(inFirstUnit, number),
  stddev: aggregate(inFirstUnit, number),
  /** Exact and interpolated. The fraction is a literal. */
  percentile: aggregate(inFirstUnit, number, number),
  min: aggregate(extremeOfFirst('min'), 'any'),
  max: aggregate(extremeOfFirst('max'), 'any'),
  /** The value, null or not, at the lowest or highest of the second argument, which has no ties. */
  first: aggregate(oneOfFirst, 'any', whole),
  last: aggregate(oneOfFirst, 'any', whole),

  rowNumber: window(gives('integer')),
  rank: window(gives('integer')),
  lag: window(oneOfFirst, 'any', whole),
  lead: window(oneOfFirst, 'any', whole),
} satisfies Record<string, Signature>;

export type FunctionName = keyof typeof functions;
