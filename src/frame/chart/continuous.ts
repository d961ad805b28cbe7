import type { Axis, Mark } from '../../render/chart/description.js';
import { safeText } from '../../render/safe-text.js';
import { col } from '../expressions/index.js';
import { binsOf } from './bins.js';
import { bucketAfter, stepOf, withBreaks, withEmptyBuckets } from './buckets.js';
import {
  byPlace,
  cellKeys,
  combinedCells,
  headCells,
  marksOf,
  noteMissing,
  seriesAxis,
  seriesOf,
  type Plot,
} from './cells.js';
import { finite, finiteIn, isTemporal, MOST_ROWS, placeOf, repeats, rowsOf, type Dataset } from './dataset.js';
import { namedValues, noteCombining } from './measures.js';
import type { ChartOptions } from './options.js';
import { thinnedLines, thinnedPoints } from './reduce.js';
import type { RolesWithX } from './roles.js';

const USUAL_BINS = 24;

function numberAxis({ x: { name, type, unit, label, share } }: RolesWithX, log: boolean): Axis & { type: 'number' } {
  return { type: 'number', name, title: safeText(name), unit, label, share, whole: type === 'integer', log };
}

export async function histogramPlot(data: Dataset, roles: RolesWithX, options: ChartOptions): Promise<Plot> {
  const { edges, log, index } = await binsOf(data, roles.x, options.bins ?? USUAL_BINS, options.xScale);
  const series = await seriesOf(data, roles);
  const cells = await rowsOf(combinedCells(data, index, series, roles));
  const unplaced = cells.filter(([bin]) => bin === null).reduce((sum, cell) => sum + Number(cell[2]), 0);
  noteMissing(data, roles.x.name, unplaced);
  const counts = marksOf(cells, finite, series);
  const marks = edges.slice(1).flatMap((end, bin): Mark[] => {
    const inBin = counts.filter(({ x }) => x === bin);
    return (inBin.length > 0 ? inBin : [{ y: 0, series: 0 }]).map((mark) => ({ ...mark, x: edges[bin], end }));
  });
  return { x: { ...numberAxis(roles, log), edges }, series: series?.axis, marks };
}

/** Lines, areas and points along times or numbers, and bars along times. */
export async function continuousPlot(data: Dataset, roles: RolesWithX, options: ChartOptions): Promise<Plot> {
  const { kind, x, measures } = roles;
  const { zone } = data;
  const series = await seriesOf(data, roles);
  const axis = seriesAxis(series, roles);
  const place = isTemporal(x) ? col(x.name) : finiteIn(x);

  const mayRepeat = !data.complete || series?.key || repeats(data, series ? [x, series.column] : [x]);
  const addsUp = kind !== 'point' && measures.every(({ additive }) => additive);
  const combines =
    !measures[0].column || (mayRepeat && addsUp) || (series?.key && kind !== 'point' && (x.step || x.type === 'date'));
  if (combines) noteCombining(data, measures);
  const frame = combines
    ? combinedCells(data, place, series, roles)
    : data.frame.select({ ...cellKeys(place, series), ...namedValues(measures, ({ column }) => finiteIn(column!)) });
  const cells = combines || series?.key ? await rowsOf(frame, MOST_ROWS + 1) : headCells(data, roles);
  const reduced = cells.length > MOST_ROWS;
  let marks = marksOf(cells, (value) => placeOf(value, zone), reduced ? undefined : series);

  const ofCounts = measures.every(({ zeroWhenEmpty }) => zeroWhenEmpty);
  const step = isTemporal(x)
    ? stepOf(
        x,
        marks.map((mark) => mark.x),
        zone,
        ofCounts,
      )
    : undefined;
  const empty = (axis?.categories ?? measures).map((_, index) =>
    (measures[index] ?? measures[0]).zeroWhenEmpty ? 0 : null,
  );
  if (reduced) {
    const crowd = { data, cells: frame, roles, series, options };
    marks = await (kind === 'point' ? thinnedPoints(crowd) : thinnedLines(crowd, step, empty));
  } else {
    if (marks.length < cells.length * measures.length) noteMissing(data, x.name);
    if (isTemporal(x) && kind !== 'point')
      marks = step ? withEmptyBuckets(marks, step, zone, empty) : withBreaks(marks).sort(byPlace);
    if (kind === 'bar' && step) marks = marks.map((mark) => ({ ...mark, end: bucketAfter(mark.x, 1, step, zone) }));
  }
  const timeAxis = { type: 'time', name: x.name, title: safeText(x.name), step } as const;
  return { x: isTemporal(x) ? timeAxis : numberAxis(roles, options.xScale === 'log'), series: axis, marks, reduced };
}
