import { isNumeric, type Column, type Value } from '../plan/schema.js';
import { isoTime, offsetAt, type Zone } from '../plan/zone.js';
import { shareLabel } from './chart/labels.js';
import { toText } from './json.js';
import { alignedDecimals, counted, grouped } from './numbers.js';
import { ALL_ROWS, type TableOutput } from './output.js';
import { safeText } from './safe-text.js';

export interface PageColumn extends Column {
  /** Safe to print. */
  readonly cells: readonly (string | null)[];
}

/** The rows of a table that people get to see, as text, before they are fitted to a terminal or a page. */
export interface TablePage {
  readonly columns: readonly PageColumn[];
  readonly length: number;
  /** Which rows these are, unless they are all of them. */
  readonly extent?: string;
  readonly zone: Zone;
}

function timeFormat(times: readonly Date[], zone: Zone): (time: Date) => string {
  const instants = times.map((time) => time.getTime());
  const fractions = instants.some((instant) => instant % 1000 !== 0);
  // Where the clocks change, one reading can stand for two instants.
  const offsets = new Set(instants.map((instant) => offsetAt(zone, instant))).size > 1;
  return (time) => {
    const [, day, clock, fraction = '.000', offset] = /(.*)T(.{8})(\.\d+)?(.*)/.exec(isoTime(zone, time.getTime()))!;
    return `${day} ${clock}${fractions ? fraction : ''}${offsets ? offset : ''}`;
  };
}

function cellFormat(column: Column, values: readonly Value[], zone: Zone): (value: Value) => string {
  if (column.type === 'time') {
    const format = timeFormat(values as Date[], zone);
    return (value) => format(value as Date);
  }
  if (!isNumeric(column.type) || column.label) return (value) => safeText(toText(value, zone));
  if (column.share) return (value) => shareLabel(Number(value));
  if (column.type === 'integer') return (value) => grouped(value as number | bigint);
  const format = alignedDecimals(values.map(Number));
  return (value) => grouped(format(Number(value)));
}

function extentOf(offset: number, length: number, total: number): string | undefined {
  if (total === 0) return 'no rows';
  if (length === total) return undefined;
  if (length === 0) return `none of ${counted(total, 'row')}`;
  if (offset === 0) return `first ${grouped(length)} of ${counted(total, 'row')}`;
  return `rows ${grouped(offset + 1)} to ${grouped(offset + length)} of ${grouped(total)}`;
}

const USUAL_ROWS = 20;

/** Unless the output says how many rows to show, a table of up to `wholeUpTo` rows is shown whole. */
export async function readPage(
  { source, rows: limit, offset = 0 }: TableOutput,
  wholeUpTo = USUAL_ROWS,
): Promise<TablePage> {
  const most = limit ?? wholeUpTo;
  // One row more tells whether there is anything to count.
  const fetched = await source.page(offset, Math.min(most + 1, ALL_ROWS));
  const rows = fetched.length > most ? fetched.slice(0, limit ?? USUAL_ROWS) : fetched;
  const reachedEnd = fetched.length <= most && (fetched.length > 0 || offset === 0);
  const total = reachedEnd ? offset + rows.length : await source.count();
  const columns = source.schema.map((column, index) => {
    const values = rows.map((row) => row[index]);
    const present = values.filter((value) => value !== null);
    const format = cellFormat(column, present, source.zone);
    return { ...column, name: safeText(column.name), cells: values.map((v) => (v === null ? null : format(v))) };
  });
  return { columns, length: rows.length, extent: extentOf(offset, rows.length, total), zone: source.zone };
}

/** What goes under a table: the rows and columns that were left out, and the zone of its times. */
export function footerOf(page: TablePage, shown: readonly PageColumn[]): string {
  const hidden = page.columns.filter((column) => !shown.includes(column)).map(({ name }) => name);
  const names = hidden.length > 16 ? [...hidden.slice(0, 15), '...'] : hidden;
  const parts = [
    page.extent,
    page.length > 0 && shown.some(({ type }) => type === 'time') && `times in ${page.zone.name}`,
    hidden.length > 0 && `${counted(hidden.length, 'more column')}: ${names.join(', ')}`,
  ];
  return parts.filter(Boolean).join('; ');
}
