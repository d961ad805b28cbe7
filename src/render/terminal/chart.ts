import { EMPTY_TEXT, isEmpty, type ChartDescription } from '../chart/description.js';
import type { ChartOutput } from '../output.js';
import { wrap } from '../text-width.js';
import { drawBars } from './bars.js';
import { drawHeatmap } from './heatmap.js';
import { fitted, plain } from './ink.js';
import { drawPie } from './pie.js';
import { drawPlot } from './plot.js';
import { bold, dim, type Screen } from './screen.js';
import { drawTable } from './table.js';

/** More buckets or bins than this stand side by side instead of taking a row each. */
const MOST_ROWS = 32;

function drawMarks(chart: ChartDescription, screen: Screen, compact: boolean): string[] {
  const { kind, x, series, marks } = chart;
  if (isEmpty(chart)) return [EMPTY_TEXT];
  if (x.type === 'category' && kind === 'pie') return drawPie(chart, x, screen);
  if (x.type === 'category' && kind === 'heatmap' && series) return drawHeatmap(chart, x, series, screen);
  const rows = chart.stacked ? new Set(marks.map((mark) => mark.x)).size : marks.length;
  const inRows = x.type === 'category' || rows <= (compact ? 6 : MOST_ROWS);
  if ((kind === 'bar' || kind === 'histogram') && inRows) return drawBars(chart, screen);
  return drawPlot(chart, screen, compact);
}

export async function drawChart({ chart, source }: ChartOutput, screen: Screen, compact = false): Promise<string[]> {
  const prose = (text: string, style: typeof dim): string[] =>
    wrap(plain(text, screen), screen.width).map((line) => style(fitted(line, screen), screen));
  const title = prose(chart.title ?? '', bold);
  if (chart.kind === 'custom') {
    const hint = 'A Vega-Lite chart of these rows. Save it as .svg or .png, or write a report, to see it.';
    return [...title, ...(await drawTable({ kind: 'table', source, rows: 5 }, screen)), ...prose(hint, dim)];
  }
  const marks = drawMarks(chart, screen, compact).map((line) => line.trimEnd());
  return [...title, ...marks.filter(Boolean), ...chart.notes.flatMap((note) => prose(note, dim))];
}
