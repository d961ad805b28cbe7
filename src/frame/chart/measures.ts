import type { Column, Meaning } from '../../plan/schema.js';
import { F, type Expr } from '../expressions/index.js';
import { finite, finiteIn, headValues, type Dataset } from './dataset.js';

/** What a chart's values are: a column, or without one the number of rows. */
export interface Measure extends Pick<Meaning, 'unit' | 'label' | 'share'> {
  readonly name: string;
  readonly column?: Column;
  readonly whole: boolean;
  /** Whether it is known to add up. */
  readonly additive: boolean;
  readonly zeroWhenEmpty: boolean;
  /** How rows that share a mark are made one. */
  readonly combine: 'sum' | 'mean' | 'min' | 'max';
}

export const rowCount: Measure = { name: 'count', whole: true, additive: true, zeroWhenEmpty: true, combine: 'sum' };

export function measureOf(column: Column, partsOfWhole: boolean): Measure {
  const { name, type, unit, label, share } = column;
  const whole = type === 'integer';
  // SQL and row functions give columns no meaning, and then only a name can tell a count.
  const additive =
    column.additive ?? (whole && !column.zeroWhenEmpty && /^(n|count(_star\(\)|\(\*\))?|hits|requests)$/i.test(name));
  const summed = additive || partsOfWhole || (whole && !label && unit !== 'milliseconds');
  const zeroWhenEmpty = additive || column.zeroWhenEmpty === true;
  const combine = (partsOfWhole ? undefined : column.extreme) ?? (summed ? 'sum' : 'mean');
  return { name, column, unit, label, share, whole, additive, zeroWhenEmpty, combine };
}

/** As `combined`, of amounts that are at hand. Zero where there are none. */
export function combinedAmounts({ combine }: Measure, amounts: readonly number[]): number {
  if (amounts.length === 0) return 0;
  if (combine === 'min' || combine === 'max') return Math[combine](...amounts);
  return amounts.reduce((a, b) => a + b) / (combine === 'mean' ? amounts.length : 1);
}

export function combined({ column, combine }: Measure): Expr {
  return column ? (F[combine] as (values: Expr) => Expr)(finiteIn(column)) : F.count();
}

/** For `select` and `agg`, in the order of the measures. */
export function namedValues(
  measures: readonly Measure[],
  valueOf: (measure: Measure) => Expr,
  prefix = 'value',
): Record<string, Expr> {
  return Object.fromEntries(measures.map((measure, index) => [`${prefix}${index}`, valueOf(measure)]));
}

export function headAmounts(data: Dataset, { column }: Measure): (number | null)[] {
  return column ? headValues(data, column).map(finite) : data.head.map(() => 1);
}

/** Says that rows were combined, unless that is what anyone would expect of these measures. */
export function noteCombining(data: Dataset, measures: readonly Measure[]): void {
  for (const { name, combine } of measures.filter(({ additive }) => !additive)) {
    data.notes.push(`Rows that fall together are shown as the ${combine} of ${name}.`);
  }
}
