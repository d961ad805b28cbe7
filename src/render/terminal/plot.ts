import type { ChartDescription } from '../chart/description.js';
import { valueLabel } from '../chart/labels.js';
import { extentOf, type Scale } from '../chart/number-scale.js';
import { bandScale, continuousScale, thinned, valueScale } from '../chart/scales.js';
import { padStart } from '../text-width.js';
import { bottomAxis, cellAt, centred, roomOf, uprightRule } from './axis.js';
import { fitted, flowed, labelsOn, legend, titleOn, widest } from './ink.js';
import { columnPen, linePen, pointPen } from './plot-marks.js';
import { dim, type Screen } from './screen.js';

const PIXELS_PER_ROW = 25;
const WIDEST_PLOT = 160;

export function bottomScale(chart: ChartDescription, length: number, screen: Screen): Scale {
  const { x } = chart;
  if (x.type !== 'category') return continuousScale(chart, roomOf(length));
  const width = x.ordered ? Math.min(20, length) : Math.max(10, Math.floor(length / x.categories.length) - 2);
  return thinned(bandScale(labelsOn(x, width, screen)), roomOf(length));
}

/** Lines, areas, points and upright bars, between a value axis and a bottom axis. */
export function drawPlot(chart: ChartDescription, screen: Screen, compact: boolean): string[] {
  const { kind, marks, stacked } = chart;
  const pen = kind === 'line' ? linePen : kind === 'point' ? pointPen : columnPen;
  const wantedRows = chart.height ? Math.max(3, Math.min(60, chart.height / PIXELS_PER_ROW)) : compact ? 4 : 12;
  const up = valueScale(chart, Math.max(4, wantedRows / 2));
  // Each tick gets a row of its own. A line runs through the middle of a row, and a column fills it to the top.
  const intervals = up.ticks.length - 1;
  const steps = intervals * Math.max(1, Math.round(wantedRows / intervals));
  const rows = pen === columnPen ? steps : steps + 1;
  const tickRows = up.ticks.map(({ value, label }) => {
    const step = Math.round(up.position(value) * steps);
    return [pen === columnPen ? step - 1 : step, label] as const;
  });
  const labels = new Map(tickRows.toReversed());

  const indent = widest([...labels.values()]) + 1;
  const length = Math.max(2, Math.min(WIDEST_PLOT, screen.width - indent - 1));
  const across = bottomScale(chart, length, screen);
  const cells = Array.from({ length: rows }, () => Array<string>(length).fill(' '));
  pen.draw(chart, { cells, across, up, screen });

  const margin = (row: number): string => `${padStart(labels.get(row) ?? '', indent - 1)} `;
  const [rule, ticks] = bottomAxis(across, indent, length, screen);
  const [least, most] = extentOf(marks.flatMap(({ y }) => y ?? [])).map((value) => valueLabel(value, chart.y));
  const heading = [titleOn(chart.y, chart, screen), stacked ? '' : fitted(`min ${least}, max ${most}`, screen)];
  const places = new Set(marks.map(({ x }) => x));
  const crowded =
    kind !== 'point' && new Set([...places].map((x) => cellAt(across.position(x), length))).size < places.size;
  return [
    ...flowed(heading.filter(Boolean), screen).map((line) => dim(line, screen)),
    ...cells.map((row, at) => margin(at) + uprightRule(screen, labels.has(at)) + row.join('')).reverse(),
    margin(-1) + rule.slice(indent),
    ticks,
    ...centred(titleOn(chart.x, chart, screen), indent, length, screen),
    ...legend(chart, (series) => pen.sample(series, screen), screen),
    ...(crowded && !compact && chart.notes.length === 0
      ? [dim(fitted('Each column shows its peak, or a dip.', screen), screen)]
      : []),
  ];
}
