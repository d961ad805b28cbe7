import { LognbError } from '../../plan/errors.js';
import { findColumn, isNumeric, typeWords, type Column } from '../../plan/schema.js';
import type { ChartKind } from '../../render/chart/description.js';
import { ascends, headValues, isMeasure, isTemporal, repeats, type Dataset } from './dataset.js';
import { measureOf, rowCount, type Measure } from './measures.js';
import type { ChartOptions } from './options.js';

/** Which column plays which part in a chart. */
export interface Roles {
  readonly kind: ChartKind;
  /** Absent where a frame has nothing but values. */
  readonly x?: Column;
  /** A heatmap's rows, too. */
  readonly series?: Column;
  readonly measures: readonly Measure[];
}

export type RolesWithX = Roles & { readonly x: Column };

/** From the longest period to the shortest. */
const calendarParts = ['year', 'month', 'dayOfMonth', 'weekday', 'hour', 'minute'];
export const isCalendarPart = ({ label }: Column): boolean => calendarParts.includes(label!);

/** Hours across and days down, say. */
const isCalendar = (x: Column, rows: Column): boolean =>
  isCalendarPart(x) && (isCalendarPart(rows) || isTemporal(rows));

const FEW_BARS = 31;

interface Columns {
  /** What rows are told apart by. */
  readonly keys: readonly Column[];
  readonly values: readonly Column[];
  /** Log lines rather than a summary of them: unless told otherwise, a chart counts them. */
  readonly records: boolean;
  named(...names: string[]): Column | undefined;
}

function columnsOf({ schema }: Dataset): Columns {
  const usable = schema.filter(({ type }) => type !== 'list' && type !== 'other');
  if (usable.length === 0) throw new LognbError('there is nothing to chart; select a column of text, numbers or times');
  const values = usable.filter((column, index) => isMeasure(column) || (column.type === 'null' && index > 0));
  const keys = usable.filter((column) => !values.includes(column));
  const named: Columns['named'] = (...names) => names.flatMap((name) => usable.filter((c) => c.name === name))[0];
  const records =
    !values.some(({ additive }) => additive) && (keys.length > 3 || Boolean(named('file') && named('line')));
  return { keys, values, records, named };
}

interface Given {
  x?: Column;
  ys: Column[];
  color?: Column;
}

/** Puts values in `ys` wherever they were named, so that one set of options serves every kind. */
function givenColumns({ schema }: Dataset, kind: ChartKind | undefined, options: ChartOptions): Given {
  const find = (name?: string): Column | undefined => (name === undefined ? undefined : findColumn(schema, name));
  const [x, color] = [find(options.x), find(options.color)];
  const ys = [options.y ?? []].flat().map((name) => findColumn(schema, name));
  const [y] = ys;
  if (kind === 'heatmap' && color && isMeasure(color) && ys.length <= 1) return { x, ys: [color], color: y };
  if (ys.length !== 1 || isMeasure(y) || y.type === 'null') return { x, ys, color };
  if (color ? isMeasure(color) : kind === 'heatmap') return { x, ys: color ? [color] : [], color: y };
  if (isNumeric(y.type) && (kind === 'point' || kind === 'line')) return { x, ys, color };
  if (!x || isMeasure(x)) return { x: y, ys: x ? [x] : [], color };
  return isNumeric(y.type) || color ? { x, ys, color } : { x, ys: [], color: y };
}

function histogramRoles({ x, ys: [y], color }: Given, { keys, values, records, named }: Columns): Roles {
  // Sizes and how often each occurs, say: the second column weighs the first.
  const tallied = keys.length === 0 && values.length === 2 && values[1].additive;
  const binned =
    (x && isMeasure(x) ? x : y) ?? x ?? (records ? named('duration', 'size') : undefined) ?? values[0] ?? keys[0];
  const weight = binned !== y && y?.additive ? y : tallied && binned === values[0] ? values[1] : undefined;
  const measures = [weight ? measureOf(weight, true) : rowCount];
  return {
    kind: isMeasure(binned) || binned.type === 'null' ? 'histogram' : 'bar',
    x: binned,
    series: color,
    measures,
  };
}

function usualX(data: Dataset, kind: ChartKind | undefined, given: Given, columns: Columns): Column | undefined {
  const free = (column: Column): boolean => column !== given.color && !given.ys.includes(column);
  const [keys, values] = [columns.keys.filter(free), columns.values.filter(free)];
  const time = keys.find(isTemporal);
  if (columns.records) {
    const category = columns.named('status', 'level', 'reason');
    return (kind === 'bar' || kind === 'pie' || !time) && category && free(category) ? category : (time ?? keys[0]);
  }
  const spare = values.length > (given.ys.length > 0 ? 0 : 1) ? values[0] : undefined;
  const parts = keys
    .filter(isCalendarPart)
    .sort((a, b) => calendarParts.indexOf(b.label!) - calendarParts.indexOf(a.label!));
  if (kind === 'point' && !time && parts.length === 0 && spare) return spare;
  if (keys.length > 0)
    return (kind === 'heatmap' || kind === undefined ? parts[0] : undefined) ?? time ?? parts[0] ?? keys[0];
  // One row of several totals has nothing to go along an axis, unless it is a key and its count.
  return data.head.length === 1 && !(values.length === 2 && /^(count|value)$/.test(values[1].name)) ? undefined : spare;
}

function usualKind(data: Dataset, { x, series, measures }: Omit<Roles, 'kind'>, records: boolean): ChartKind {
  if (!x) return data.head.length > 1 && measures.length === 1 ? 'histogram' : 'bar';
  if (series && isCalendar(x, series)) return 'heatmap';
  const counted = !measures[0].column;
  if (isTemporal(x)) return records && !counted ? 'point' : 'line';
  if (!isMeasure(x)) return 'bar';
  if (counted) return 'histogram';
  if (repeats(data, series ? [x, series] : [x])) return 'point';
  if (x.type === 'integer' && data.head.length <= FEW_BARS) return 'bar';
  return series || ascends(headValues(data, x)) ? 'line' : 'point';
}

export function chooseRoles(data: Dataset, wanted: ChartKind | undefined, options: ChartOptions): Roles {
  const columns = columnsOf(data);
  const given = givenColumns(data, wanted, options);
  if (wanted === 'histogram') return histogramRoles(given, columns);

  const x = given.x ?? usualX(data, wanted, given, columns);
  const otherKeys = columns.keys.filter((key) => key !== x && !given.ys.includes(key));
  const splits =
    x &&
    !columns.records &&
    wanted !== 'pie' &&
    given.ys.length <= 1 &&
    otherKeys.length === 1 &&
    (!isMeasure(x) || repeats(data, otherKeys));
  let series =
    given.color ??
    (splits && (wanted === 'heatmap' || (!wanted && isCalendar(x, otherKeys[0])) || repeats(data, [x]))
      ? otherKeys[0]
      : undefined);
  let { ys } = given;
  if (
    wanted === 'heatmap' &&
    !series &&
    ys.length === 1 &&
    (columns.records || !ys[0].additive) &&
    x &&
    repeats(data, [x])
  ) {
    [series, ys] = [ys[0], []];
  } else if (ys.length === 0 && !columns.records) {
    const values = columns.values.filter((column) => column !== x && column !== series);
    const alike = values.filter(
      ({ unit, share, type }) => unit === values[0].unit && share === values[0].share && type === values[0].type,
    );
    ys = series || (x && (wanted === 'pie' || wanted === 'point')) ? alike.slice(0, 1) : alike;
  }

  const wrong = ys.find(({ type }) => !isNumeric(type) && type !== 'null');
  if (wrong)
    throw new LognbError(
      `a chart's y needs numbers, but '${wrong.name}' is ${typeWords[wrong.type]}; chart it as x or color`,
    );
  if (ys.length > 1 && series)
    throw new LognbError('several y columns already make the series; leave out color, or give one y');
  if (ys.length > 1 && x && wanted === 'pie') throw new LognbError('a pie shows one column of values; give one y');

  const measures = ys.length > 0 ? ys.map((y) => measureOf(y, wanted === 'pie')) : [rowCount];
  const kind = wanted ?? usualKind(data, { x, series, measures }, columns.records);
  if (kind === 'histogram') return histogramRoles({ ...given, x: x ?? ys[0] }, columns);
  return { kind, x, series: kind === 'pie' || (series === x && kind !== 'bar') ? undefined : series, measures };
}
