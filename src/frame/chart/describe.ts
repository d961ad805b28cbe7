import { isNumeric } from '../../plan/schema.js';
import type { Axis, ChartDescription, ChartKind, NumberAxis } from '../../render/chart/description.js';
import { durationLabel, roundDuration, zoneLabel } from '../../render/chart/time-scale.js';
import { safeText } from '../../render/safe-text.js';
import { F, type Expr } from '../expressions/index.js';
import type { Frame } from '../frame.js';
import { categoryPlot, MOST_BARS, totalsPlot } from './by-category.js';
import { holdsStatuses } from './category-labels.js';
import type { Plot } from './cells.js';
import { continuousPlot, histogramPlot } from './continuous.js';
import { ascends, headValues, isTemporal, readDataset, repeats, rowsOf, type Dataset } from './dataset.js';
import { measureAxis } from './grouping.js';
import { checkColumns, type ChartOptions } from './options.js';
import { chooseRoles, isCalendarPart, type Roles, type RolesWithX } from './roles.js';

/** More bars than this along a time axis are hairlines, which an area shows better. */
const MOST_TIME_BARS = 500;

type Cast = readonly [Dataset, Roles];

/** The same chart of a frame in which `x`, and perhaps the series, are computed anew. */
async function recast([data, roles]: Cast, x: Expr, series?: Expr): Promise<Cast> {
  const kept = [series ? undefined : roles.series, ...roles.measures.map(({ column }) => column)];
  const names = new Set(kept.flatMap((column) => column?.name ?? []));
  const added = (series ? [x, series] : [x]).map((made) => (names.has(made.name) ? made.alias(`${made.name}_`) : made));
  const next = { ...(await readDataset(data.frame.select(...added, ...names))), notes: data.notes };
  const again = (name?: string): Roles['x'] => next.schema.find((column) => column.name === name);
  const measures = roles.measures.map((measure) => ({ ...measure, column: again(measure.column?.name) }));
  return [next, { ...roles, x: next.schema[0], series: series ? next.schema[1] : again(roles.series?.name), measures }];
}

/** A line through a long list, such as the top thousand URLs. */
function isRanking(data: Dataset, { kind, x, measures }: RolesWithX): boolean {
  if ((kind !== 'line' && kind !== 'area') || data.head.length <= MOST_BARS || !measures[0].column) return false;
  return !repeats(data, [x]) && !(data.complete && ascends(headValues(data, x)));
}

/** Gives a chart the `x` that it needs where the frame has none: buckets of time, hours, or the rows' numbers. */
async function prepared(data: Dataset, roles: Roles): Promise<Cast> {
  const { kind, x, series, measures } = roles;
  if (!x) return data.head.length > 1 ? recast([data, roles], F.rowNumber().alias('row')) : [data, roles];
  if (x.type === 'string' && isRanking(data, { ...roles, x })) {
    data.notes.push(`There are too many values of ${x.name} to name, so each is shown by its row's number.`);
    return recast([data, roles], F.rowNumber().alias('row'));
  }
  if (x.type !== 'time') return [data, roles];
  if (kind === 'heatmap' && !series && measures.length === 1 && (x.step ?? 0) <= 3_600_000) {
    data.notes.push(`Days and hours are in ${zoneLabel(data.zone)}.`);
    return recast([data, roles], F.hour(x.name).alias('hour'), F.dayOfWeek(x.name).alias('weekday'));
  }
  const needsBuckets = kind === 'heatmap' || (!x.step && kind !== 'pie' && !measures[0].column);
  if (!needsBuckets) return [data, roles];
  const [first, last] = (await rowsOf(data.frame.agg(F.min(x.name), F.max(x.name))))[0].map(Number);
  const step = roundDuration(Math.max(1000, (last - first) / (kind === 'bar' || kind === 'heatmap' ? 90 : 400)));
  if (x.step && x.step >= step) return [data, roles];
  return recast([data, roles], F.bucket(x.name, `${step}ms`).alias(x.name));
}

function isContinuous(
  data: Dataset,
  { kind, x, series, measures }: RolesWithX,
  { sort, horizontal }: ChartOptions,
): boolean {
  if (kind === 'pie' || kind === 'heatmap') return false;
  const values = headValues(data, x);
  if (kind !== 'bar') return isTemporal(x) || (isNumeric(x.type) && !isCalendarPart(x) && !holdsStatuses(x, values));
  if (!isTemporal(x) || sort || horizontal || values.every((value) => value === null)) return false;
  if (!measures[0].column || !data.complete || (!series && repeats(data, [x]))) return true;
  // The three worst days, worst first, are categories and keep that order.
  return series !== undefined || values.length > MOST_BARS || ascends(values);
}

async function plotOf(data: Dataset, roles: Roles, options: ChartOptions): Promise<[Plot, ChartKind]> {
  const { kind, x } = roles;
  if (data.head.length === 0) return [{ x: measureAxis(roles.measures), marks: [] }, kind];
  if (!x) return [totalsPlot(data, roles, options), kind === 'pie' ? kind : 'bar'];
  const withX = { ...roles, x };
  if (kind === 'histogram') return [await histogramPlot(data, withX, options), kind];
  if (!isContinuous(data, withX, options)) return [await categoryPlot(data, withX, options), kind];

  const notes = data.notes.length;
  const plot = await continuousPlot(data, withX, options);
  const { marks } = plot;
  if (kind !== 'bar' || marks.length === 0) return [plot, kind];
  const step = (marks[0].end ?? marks[0].x) - marks[0].x;
  if (marks.at(-1)!.x - marks[0].x <= step * MOST_TIME_BARS && step > 0) return [plot, kind];
  if (data.complete && data.head.length <= MOST_BARS) {
    data.notes.length = notes;
    return [await categoryPlot(data, withX, options), kind];
  }
  data.notes.push('There are too many times for bars, so this is drawn as an area.');
  return [{ ...plot, marks: marks.map((mark) => ({ ...mark, end: undefined })) }, 'area'];
}

function valueAxis({ measures, x }: Roles, { marks }: Plot, options: ChartOptions): NumberAxis {
  const [{ name, unit, label, zeroWhenEmpty }] = measures;
  const names = measures.length <= 3 ? measures.map((measure) => measure.name).join(', ') : 'value';
  const alone = measures.length === 1;
  return {
    type: 'number',
    name: alone ? name : 'value',
    title: safeText(alone && zeroWhenEmpty && x?.step ? `${name} per ${durationLabel(x.step)}` : names),
    unit: measures.every((measure) => measure.unit === unit) ? unit : undefined,
    label: alone ? label : undefined,
    share: measures.every(({ share }) => share),
    whole: marks.every(({ y }) => Number.isInteger(y ?? 0)),
    log: options.scale === 'log',
  };
}

function titled<Kind extends Axis>(axis: Kind, title?: string): Kind {
  return title === undefined ? axis : { ...axis, title: safeText(title) };
}

export async function describeChart(
  frame: Frame,
  wanted: ChartKind | undefined,
  options: ChartOptions,
): Promise<ChartDescription> {
  checkColumns(options, (await frame.table()).schema);
  const given = await readDataset(frame);
  const [data, roles] = await prepared(given, chooseRoles(given, wanted, options));
  const [plot, kind] = await plotOf(data, roles, options);

  const [valueTitle, seriesTitle] =
    kind === 'heatmap' ? [options.colorTitle, options.yTitle] : [options.yTitle, options.colorTitle];
  const addsUp = roles.series && roles.measures[0].additive && options.scale !== 'log';
  const canStack = plot.series && !plot.reduced && (kind === 'bar' || kind === 'area' || kind === 'histogram');
  return {
    kind,
    x: titled(plot.x, options.xTitle),
    y: titled(valueAxis(roles, plot, options), valueTitle),
    series: plot.series && titled(plot.series, seriesTitle),
    marks: plot.marks,
    stacked: Boolean(canStack && (options.stack ?? addsUp)),
    horizontal: options.horizontal,
    zone: data.zone,
    title: options.title ? safeText(options.title) : undefined,
    notes: data.notes.map(safeText),
    width: options.width,
    height: options.height,
    scheme: options.scheme,
  };
}
