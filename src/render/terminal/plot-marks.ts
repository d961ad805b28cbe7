import asciichart from 'asciichart';
import { MAIN_COLOR } from '../chart/colors.js';
import { groupedBy, spansOf, type ChartDescription, type Span } from '../chart/description.js';
import type { Scale } from '../chart/number-scale.js';
import { cellAt } from './axis.js';
import { fillOf, painted } from './ink.js';
import { resampled } from './resample.js';
import type { Screen } from './screen.js';

export interface Canvas {
  /** Row by row, from the bottom. */
  readonly cells: string[][];
  readonly across: Scale;
  readonly up: Scale;
  readonly screen: Screen;
}

/** A way to draw marks, and to show a series in the legend. */
export interface Pen {
  draw(chart: ChartDescription, canvas: Canvas): void;
  sample(series: number, screen: Screen): string;
}

const inkOf = (chart: ChartDescription, series: number, glyph: string, screen: Screen): string =>
  painted(glyph, chart.series?.categories[series].color ?? MAIN_COLOR, screen);

const markerOf = (series: number, screen: Screen): string =>
  (screen.unicode ? '•x+o#%@=&$~^' : '*x+o#%@=&$~^')[series % 12];

/** A level stroke, four corners and an upright stroke, in asciichart's order. */
function strokesOf(series: number, screen: Screen): string {
  const sets = screen.unicode ? ['─╰╭╮╯│', '━┗┏┓┛┃', '═╚╔╗╝║'] : ["-'..'|"];
  return sets[series] ?? markerOf(series - sets.length + 1, screen).repeat(6);
}

export const linePen: Pen = {
  sample: (series, screen) => strokesOf(series, screen)[0].repeat(2),
  draw(chart, canvas) {
    const { cells, across, up, screen } = canvas;
    const height = cells.length - 1;
    for (const [series, spans] of [...groupedBy(spansOf(chart), (span) => span.series)].reverse()) {
      const singly = spans.map((span) => [span]);
      const levels = resampled(singly, across, up, cells[0].length).map(([span]) => span && up.position(span.to));
      const symbols = [...`    ${strokesOf(series, screen)}`] as asciichart.PlotConfig['symbols'];
      // asciichart knows no gaps, so each unbroken run is plotted by itself.
      for (let start = 0; start < levels.length; start++) {
        const run: number[] = [];
        while (levels[start + run.length] != null) run.push(Math.round(levels[start + run.length]! * height));
        if (run.length === 1) cells[run[0]][start] = inkOf(chart, series, markerOf(series, screen), screen);
        if (run.length <= 1) continue;
        const options = { min: 0, max: height, height, offset: 2, format: () => ' ', symbols };
        const rows = asciichart.plot([run[0], ...run], options).split('\n');
        rows.reverse().forEach((row, level) => {
          [...row.slice(2)].forEach((glyph, step) => {
            if (glyph !== ' ') cells[level][start + step] = inkOf(chart, series, glyph, screen);
          });
        });
        start += run.length;
      }
    }
  },
};

export const pointPen: Pen = {
  sample: markerOf,
  draw(chart, { cells, across, up, screen }) {
    for (const { x, y, series } of chart.marks.toSorted((a, b) => a.series - b.series)) {
      if (y === null) continue;
      const row = cells[Math.round(up.position(y) * (cells.length - 1))];
      row[cellAt(across.position(x), row.length)] = inkOf(chart, series, markerOf(series, screen), screen);
    }
  },
};

const eighths = ' ▁▂▃▄▅▆▇█';

function fillColumn(chart: ChartDescription, spans: readonly Span[], column: number, canvas: Canvas): void {
  const { cells, up, screen } = canvas;
  const reach = (value: number): number => up.position(value) * cells.length;
  // Where series overlap, the shorter ones go in front.
  for (const { from, to, series } of spans.filter(({ y }) => y).sort((a, b) => Math.abs(b.to) - Math.abs(a.to))) {
    const [bottom, top] = [reach(Math.min(from, to)), reach(Math.max(from, to))];
    const smooth = !chart.series && screen.unicode && to > 0;
    const first = Math.min(cells.length - 1, Math.round(bottom));
    const last = smooth ? Math.ceil(top - 1e-9) : Math.round(top);
    for (let row = first; row < Math.max(last, from === 0 ? first + 1 : 0); row++) {
      const glyph = smooth ? eighths[Math.max(1, Math.min(8, Math.round((top - row) * 8)))] : fillOf(series, screen);
      cells[row][column] = inkOf(chart, series, glyph, screen);
    }
  }
}

/** Areas, and bars that stand side by side. */
export const columnPen: Pen = {
  sample: (series, screen) => fillOf(series, screen).repeat(2),
  draw(chart, canvas) {
    const groups = [...groupedBy(spansOf(chart), ({ x }) => x).values()];
    const columns = resampled(groups, canvas.across, canvas.up, canvas.cells[0].length);
    columns.forEach((spans, column) => fillColumn(chart, spans, column, canvas));
  },
};
