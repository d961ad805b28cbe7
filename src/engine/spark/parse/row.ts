// The SQL for ingest/formats/row.ts and derived.ts.
import {
  fieldsOf,
  targetColumns,
  type Derived,
  type LogColumn,
  type TimeSettings,
} from '../../../ingest/formats/index.js';
import { NO_TIME } from '../../../ingest/formats/row.js';
import { settingsFor } from '../../../ingest/formats/values/convert.js';
import { stringLiteral } from '../quoting.js';
import { unescaped } from './escapes.js';
import type { FieldSql } from './fields.js';
import { layoutFields } from './layout.js';
import { matches } from './regex.js';
import { when, type Steps } from './steps.js';
import { readTime } from './time.js';
import { readUsualTime } from './usual-time.js';
import { convert, TEXT_BIT, typeBit } from './values.js';

interface Cell {
  readonly column: LogColumn;
  readonly value: string;
  /** Null where the line has no field for the column. Otherwise the bit of an inferred value's type, or 0. */
  readonly types: string;
}

/** The columns of a row, as fields are written to it. */
export class RowSql {
  readonly cells = new Map<string, Cell>();
  hasBadTime = 'FALSE';
  /** For each status, size or duration: its column's name where it was meant to be a number and is none. */
  readonly oddAmounts: string[] = [];
  /** The one that `time` was logged with, in minutes. */
  offset = 'bigint(NULL)';

  constructor(
    private readonly times: TimeSettings,
    private readonly steps: Steps,
  ) {}

  write({ target, raw, present = `${raw} IS NOT NULL`, isText = 'FALSE' }: FieldSql): void {
    let values = target.as === 'time' ? [this.#time({ target, raw })] : convert(raw, target, this.steps);
    let types = '0';
    if (['status', 'size', 'duration'].includes(target.as)) {
      values = [this.steps.let(values[0])];
      const isOdd = `${values[0]} IS NULL AND ${raw} <> '-1' AND ${matches(raw, /[^-,: ]/)}`;
      this.oddAmounts.push(when(isOdd, stringLiteral(target.column)));
    }
    if (target.as === 'inferred') {
      values = [this.steps.let(when(isText, raw, values[0]))];
      types = when(isText, String(TEXT_BIT), typeBit(values[0]));
    }
    targetColumns(target).forEach((column, index) =>
      this.#fill({ column, value: values[index], types: when(present, types) }),
    );
  }

  derive(derived: Derived): void {
    const valueOf = (name: string): string => this.steps.let(this.cells.get(name)?.value ?? 'string(NULL)');
    if (derived.kind === 'sum') {
      const [column] = targetColumns({ column: derived.column, as: 'duration' });
      const value = derived.of.map((name) => `double(${valueOf(name)})`).join(' + ');
      this.cells.set(column.name, { column, value, types: '0' });
    } else if (derived.kind === 'details') {
      const [raw, { layout }] = [valueOf(derived.of), derived];
      const [target] = fieldsOf(layout);
      // A value from JSON can hold line feeds, which `layoutFields` cannot take.
      const takesAll = layout.length === 1 && layout[0] === target && target.ends === 'rest' && !target.shape;
      const fields = takesAll ? [{ target, raw }] : layoutFields(raw, { kind: 'layout', layout }, this.steps).fields;
      for (const field of fields) this.write(field);
    } else {
      const [url, query] = ['url', 'query'].map(valueOf);
      const bare = this.steps.let(
        when(`${url} IS NULL OR NOT contains(${url}, '?')`, `regexp_replace(${query}, '^[?]', '')`),
      );
      for (const [name, value] of Object.entries({ query: bare, url: `${url} || '?' || ${bare}` })) {
        if (this.cells.has(name)) this.#fill({ column: { name, type: 'string' }, value, types: 'NULL' });
      }
    }
  }

  #time({ target, raw: logged }: FieldSql): string {
    const raw = target.mayBeAbsent ? this.steps.let(when(`NOT ${matches(logged, NO_TIME)}`, logged)) : logged;
    const text = this.steps.let(unescaped(raw, target.escapes, this.steps));
    const isUsual = this.steps.quick && target.timeFormat === undefined && this.times.format === undefined;
    const { time, offset } = isUsual
      ? readUsualTime(text, this.steps)
      : readTime(text, target.timeFormat, settingsFor(target, this.times), this.steps);
    if (isUsual) this.steps.doubts.add(`${raw} IS NOT NULL AND ${time} IS NULL`);
    this.hasBadTime += ` OR ${raw} IS NOT NULL AND ${time} IS NULL`;
    if (target.column === 'time') this.offset = when(`${raw} IS NOT NULL`, offset, this.offset);
    return time;
  }

  /** A null never replaces what another field gave the same column. */
  #fill(cell: Cell): void {
    const earlier = this.cells.get(cell.column.name);
    const either = (part: 'value' | 'types'): string => `coalesce(${cell[part]}, ${earlier![part]})`;
    this.cells.set(cell.column.name, earlier ? { ...earlier, value: either('value'), types: either('types') } : cell);
  }
}
