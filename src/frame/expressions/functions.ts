import { call, literal, type Expression } from '../../plan/expression.js';
import type { FunctionName } from '../../plan/functions.js';
import { parsePeriod } from '../../plan/time-text.js';
import type { Input, UsesOf, ValueOf } from '../row-types.js';
import { wrongArgument } from '../wrong-argument.js';
import { Expr, input, operand, type Literal, type Operand, type OperandUses } from './expr.js';
import { regexpExtract, toTime, urlDecode } from './text.js';

export type Unary<Result> = <In extends Input>(column: In) => Expr<Result, UsesOf<In>>;
type Preserving = <In extends Input>(column: In) => Expr<ValueOf<In>, UsesOf<In>>;
type Shift = <In extends Input>(column: In, rows?: number) => Expr<ValueOf<In> | null, UsesOf<In>>;
type TextTest = <In extends Input, O extends string | Expr>(
  column: In,
  text: O,
) => Expr<boolean, UsesOf<In> | OperandUses<O>>;
type OperandValue<O> = O extends Expr<infer Value> ? Value : O extends string ? string : O extends number ? number : O;

const nameOf = (column: unknown): string => (column instanceof Expr ? column.name : String(column));

/** An expression named `name(column)`. Its type is whatever the function that returns it declares. */
export function applied(name: string, column: unknown, build: (value: Expression) => Expression): Expr<never, never> {
  return new Expr(build(input(column)), `${name}(${nameOf(column)})`);
}

const unary =
  (name: FunctionName) =>
  (column: Input): Expr<never, never> =>
    applied(name, column, (value) => call(name, value));

const textTest =
  (name: FunctionName): TextTest =>
  (column, text) =>
    applied(name, column, (value) => call(name, value, operand(text)));

function window(name: FunctionName, args: Expression[], running = false): Expression {
  return { kind: 'window', name, args, partitionBy: [], orderBy: [], running };
}

function wholeNumber(name: string, wanted: string, value: number, least = -Infinity): Expression {
  if (!Number.isInteger(value) || value < least) throw wrongArgument(name, wanted, value);
  return literal(value);
}

const shift =
  (name: 'lag' | 'lead'): Shift =>
  (column, rows = 1) =>
    applied(name, column, (value) => window(name, [value, wholeNumber(name, 'a number of rows', rows, 0)]));

/** The start of a choice: null where no condition holds, unless `otherwise` follows. */
export class When<T, Uses extends string> extends Expr<T | null, Uses> {
  readonly #branches: readonly (readonly [Expression, Expression])[];

  /** @internal */
  constructor(branches: readonly (readonly [Expression, Expression])[]) {
    super(choice(branches, literal(null)), 'when');
    this.#branches = branches;
  }

  when<C extends Expr, O extends Operand>(
    condition: C,
    value: O,
  ): When<T | OperandValue<O>, Uses | OperandUses<C | O>> {
    return new When([...this.#branches, [operand(condition), operand(value)]]);
  }

  otherwise<O extends Operand>(value: O): Expr<T | OperandValue<O>, Uses | OperandUses<O>> {
    return new Expr(choice(this.#branches, operand(value)), 'when');
  }
}

function choice(branches: readonly (readonly [Expression, Expression])[], otherwise: Expression): Expression {
  return branches.reduceRight((rest, [condition, value]) => call('when', condition, value, rest), otherwise);
}

function variadic(
  name: FunctionName,
  parts: readonly unknown[],
  each = (part: Expression) => part,
): Expr<never, never> {
  if (parts.length === 0) throw wrongArgument(name, 'at least one column', undefined);
  const args = parts.map((part) => each(typeof part === 'string' ? input(part) : operand(part)));
  return new Expr(call(name, ...args), `${name}(${parts.map(nameOf).join(', ')})`);
}

function count(): Expr<number, never, 'count'>;
function count<In extends Input>(column: In): Expr<number, UsesOf<In>>;
function count(column?: Input): Expr {
  return column === undefined || column === '*' ? new Expr(call('count')) : unary('count')(column);
}

function percentile<In extends Input>(column: In, fraction: number): Expr<number, UsesOf<In>> {
  if (!(fraction >= 0 && fraction <= 1))
    throw wrongArgument('percentile', 'a fraction from 0 to 1, such as 0.99', fraction);
  return new Expr(call('percentile', input(column), literal(fraction)), `percentile(${nameOf(column)}, ${fraction})`);
}

export const generalFunctions = {
  lit: <V extends Literal>(value: V): Expr<OperandValue<V>, never> => new Expr(operand(value)),
  when: <C extends Expr, O extends Operand>(condition: C, value: O): When<OperandValue<O>, OperandUses<C | O>> =>
    new When([[operand(condition), operand(value)]]),
  coalesce: <Parts extends readonly Operand[]>(
    ...parts: Parts
  ): Expr<NonNullable<ValueOf<Parts[number]>>, UsesOf<Parts[number]>> => variadic('coalesce', parts),
  and: <Parts extends readonly Input[]>(...parts: Parts): Expr<boolean, UsesOf<Parts[number]>> =>
    variadic('and', parts),
  or: <Parts extends readonly Input[]>(...parts: Parts): Expr<boolean, UsesOf<Parts[number]>> => variadic('or', parts),
  not: unary('not') as Unary<boolean>,

  contains: textTest('contains'),
  startsWith: textTest('startsWith'),
  endsWith: textTest('endsWith'),
  matches: <In extends Input>(column: In, pattern: RegExp): Expr<boolean, UsesOf<In>> =>
    applied('matches', column, (value) => new Expr(value).matches(pattern).node),
  regexpExtract: <In extends Input>(column: In, pattern: RegExp, group?: number | string): Expr<string, UsesOf<In>> =>
    applied('regexpExtract', column, (value) => regexpExtract(value, pattern, group)),
  concat: <Parts extends readonly Input[]>(...parts: Parts): Expr<string, UsesOf<Parts[number]>> =>
    variadic('concat', parts, (part) => call('toText', part)),
  split: <In extends Input>(column: In, separator: string): Expr<string[], UsesOf<In>> => {
    if (typeof separator !== 'string' || !separator) throw wrongArgument('split', 'a text to split at', separator);
    return applied('split', column, (value) => call('split', value, literal(separator)));
  },
  lower: unary('lower') as Unary<string>,
  upper: unary('upper') as Unary<string>,
  length: unary('length') as Unary<number>,
  urlDecode: ((column) => applied('urlDecode', column, urlDecode)) as Unary<string>,

  log: unary('log') as Unary<number>,
  log10: unary('log10') as Unary<number>,
  sqrt: unary('sqrt') as Unary<number>,
  round: <In extends Input>(column: In, digits = 0): Expr<number, UsesOf<In>> =>
    applied('round', column, (value) => call('round', value, wholeNumber('round', 'a number of digits', digits))),
  floor: unary('floor') as Unary<number>,
  ceil: unary('ceil') as Unary<number>,
  abs: unary('abs') as Unary<number>,

  date: unary('date') as Unary<string>,
  year: unary('year') as Unary<number>,
  month: unary('month') as Unary<number>,
  dayOfMonth: unary('dayOfMonth') as Unary<number>,
  dayOfWeek: unary('dayOfWeek') as Unary<number>,
  hour: unary('hour') as Unary<number>,
  minute: unary('minute') as Unary<number>,
  bucket: <In extends Input>(column: In, every: string): Expr<Date, UsesOf<In>> =>
    applied('bucket', column, (value) => call('bucket', value, literal(parsePeriod(every)))),
  parseTime: <In extends Input>(column: In, format?: string): Expr<Date, UsesOf<In>> =>
    applied('parseTime', column, (value) => toTime(value, 'asLogged', format)),

  count,
  countIf: unary('countIf') as Unary<number>,
  countDistinct: unary('countDistinct') as Unary<number>,
  sum: unary('sum') as Unary<number>,
  mean: unary('mean') as Unary<number>,
  stddev: unary('stddev') as Unary<number>,
  min: unary('min') as Preserving,
  max: unary('max') as Preserving,
  first: unary('first') as Preserving,
  last: unary('last') as Preserving,
  median: ((column) => applied('median', column, () => percentile(column, 0.5).node)) as Unary<number>,
  percentile,

  lag: shift('lag'),
  lead: shift('lead'),
  rank: (): Expr<number, never, 'rank'> => new Expr(window('rank', [])),
  rowNumber: (): Expr<number, never, 'rowNumber'> => new Expr(window('rowNumber', [])),
  runningSum: ((column) => applied('runningSum', column, (value) => window('sum', [value], true))) as Unary<number>,
};
