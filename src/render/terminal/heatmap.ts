import { groupedBy, type CategoryAxis, type ChartDescription } from '../chart/description.js';
import { MAIN_COLOR } from '../chart/colors.js';
import { valueLabel } from '../chart/labels.js';
import { extentOf } from '../chart/number-scale.js';
import { valueScale } from '../chart/scales.js';
import { padEnd } from '../text-width.js';
import { bottomAxis, cellAt, centred, uprightRule } from './axis.js';
import { fitted, flowed, labelsOn, painted, titleOn, widest } from './ink.js';
import { bottomScale } from './plot.js';
import { dim, type Screen } from './screen.js';

/** Five shades. The faintest is for zero alone, and where a few values tower over the rest the darkest is for them. */
function shading(chart: ChartDescription, values: readonly number[]): (value: number) => number {
  const { position } = valueScale(chart, 4);
  const levels = values.map(position).sort((a, b) => a - b);
  const [low, usual, high] = [0, 0.97, 1].map((share) => levels[Math.floor(share * (levels.length - 1))]);
  const towers = usual > low && high - low > 1.5 * (usual - low);
  return (value) => {
    if (value === 0 && low === position(0)) return 0;
    const share = (position(value) - low) / ((towers ? usual : high) - low) || 0;
    return towers && share > 1.5 ? 4 : 1 + cellAt(share, towers ? 3 : 4);
  };
}

export function drawHeatmap(chart: ChartDescription, x: CategoryAxis, rows: CategoryAxis, screen: Screen): string[] {
  const labels = labelsOn(rows, Math.floor(screen.width * 0.4), screen);
  const indent = widest(labels) + 1;
  const room = screen.width - indent - 1;
  const count = x.categories.length;
  const cellWidth = Math.max(1, Math.min(x.ordered ? 4 : 14, Math.floor(room / count)));
  const columns = Math.min(count, room);

  const values = chart.marks.flatMap(({ y }) => y ?? []);
  const shades = screen.unicode ? '·░▒▓█' : '.:+*#';
  const shadeOf = shading(chart, values);
  const ink = (shade: number, width: number): string => painted(shades[shade].repeat(width), MAIN_COLOR, screen);

  const byRow = groupedBy(chart.marks, ({ series }) => series);
  const grid = labels.map((label, row) => {
    const cells = groupedBy(byRow.get(row) ?? [], (mark) => cellAt((mark.x + 0.5) / count, columns));
    const drawn = Array.from({ length: columns }, (_, column) => {
      const held = (cells.get(column) ?? []).flatMap(({ y }) => y ?? []);
      return held.length > 0 ? ink(shadeOf(Math.max(...held)), cellWidth) : ' '.repeat(cellWidth);
    });
    return `${padEnd(label, indent)}${uprightRule(screen)}${drawn.join('')}`;
  });
  const key = [...groupedBy(values, shadeOf)]
    .sort(([a], [b]) => a - b)
    .map(([shade, held]) => {
      const ends = new Set(extentOf(held).map((value) => valueLabel(value, chart.y)));
      return `${ink(shade, 2)} ${fitted([...ends].join(' to '), screen, screen.width - 3)}`;
    });
  const length = columns * cellWidth;
  return [
    dim(titleOn(rows, chart, screen), screen),
    ...grid,
    ...bottomAxis(bottomScale(chart, length, screen), indent, length, screen),
    ...centred(titleOn(x, chart, screen), indent, length, screen),
    ...flowed([`${titleOn(chart.y, chart, screen, screen.width - 1)}:`, ...key], screen),
    ...(columns < count ? [dim(fitted('Each column shows its peak.', screen), screen)] : []),
  ];
}
