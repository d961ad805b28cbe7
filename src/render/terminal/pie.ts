import { spansOf, sumOf, type CategoryAxis, type ChartDescription } from '../chart/description.js';
import { shareLabel, valueLabel } from '../chart/labels.js';
import { padEnd, padStart } from '../text-width.js';
import { fillOf, fitted, labelsOn, painted, widest } from './ink.js';
import { dim, type Screen } from './screen.js';

const ROWS = 11;
/** A cell is about twice as tall as it is wide. */
const COLUMNS = 2 * ROWS;

export function drawPie(chart: ChartDescription, x: CategoryAxis, screen: Screen): string[] {
  const total = sumOf(chart.marks);
  const slices = spansOf({ ...chart, stacked: true, marks: chart.marks.map((mark) => ({ ...mark, x: 0 })) });
  const inks = chart.marks.map((mark, index) => painted(fillOf(index, screen), x.categories[mark.x].color, screen));
  const cell = (row: number, column: number): string => {
    const [right, up] = [(2 * column + 1) / COLUMNS - 1, 1 - (2 * row + 1) / ROWS];
    const turn = (Math.atan2(right, up) / (2 * Math.PI) + 1) % 1;
    return Math.hypot(right, up) > 1 ? ' ' : inks[slices.findIndex(({ to }) => turn * total < to)];
  };
  const disc = Array.from({ length: ROWS }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, at) => cell(row, at)).join(''),
  );

  const values = chart.marks.map(({ y }) => valueLabel(y, chart.y));
  const beside = screen.width >= 60;
  const room = beside ? screen.width - COLUMNS - 3 : screen.width;
  const labels = labelsOn(x, Math.max(3, room - widest(values) - 13), screen);
  const entries = chart.marks.map((mark, index) => {
    const share = padStart(shareLabel((mark.y ?? 0) / total), 6);
    return `${inks[index].repeat(2)} ${padEnd(labels[mark.x], widest(labels))}  ${padStart(values[index], widest(values))}  ${share}`;
  });
  const key = [dim(fitted([chart.y.title, x.title].filter(Boolean).join(' by '), screen, room), screen), ...entries];
  if (!beside) return [...(screen.width >= COLUMNS ? disc : []), ...key];
  const lines = Math.max(ROWS, key.length);
  return Array.from({ length: lines }, (_, row) => `${padEnd(disc[row] ?? '', COLUMNS)}   ${key[row] ?? ''}`);
}
