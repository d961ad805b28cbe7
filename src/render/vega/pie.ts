import { sumOf, type CategoryAxis, type ChartDescription } from '../chart/description.js';
import { shareLabel, valueLabel } from '../chart/labels.js';
import { colorRange, labelsOf, TEXT_COLOR, titleOf, type Spec } from './encodings.js';

/** Thinner slices are named in the legend alone. */
const LABELLED_SHARE = 0.05;

export function pie(chart: ChartDescription, x: CategoryAxis): Spec {
  const size = Math.min(chart.width ?? Infinity, chart.height ?? chart.width ?? 280);
  const radius = Math.max(10, size / 2 - 24);
  const total = sumOf(chart.marks);
  const labels = labelsOf(x);
  let turned = 0;
  const values = chart.marks.map(({ x: index, y }) => {
    const share = (y ?? 0) / total;
    const from = turned;
    turned += share;
    const entry = `${labels[index]}: ${valueLabel(y, chart.y)} (${shareLabel(share)})`;
    return { x: labels[index], y, entry, from, to: turned, middle: from + share / 2, share: shareLabel(share) };
  });
  const angle = (field: string): Spec => ({ field, type: 'quantitative', scale: { domain: [0, 1] }, stack: null });
  const colors = chart.marks.map((mark) => x.categories[mark.x].color);
  const title = [titleOf(chart.y, chart), titleOf(x, chart)].filter(Boolean).join(' by ') || null;
  return {
    width: size + 24,
    height: size,
    data: { values },
    layer: [
      {
        mark: { type: 'arc', outerRadius: radius, stroke: 'white', strokeWidth: 0.5 },
        encoding: {
          theta: angle('to'),
          theta2: { field: 'from' },
          color: {
            field: 'entry',
            type: 'nominal',
            scale: { domain: values.map(({ entry }) => entry), ...colorRange(chart, colors) },
            legend: { title },
          },
        },
      },
      {
        data: { values: values.filter(({ from, to }) => to - from >= LABELLED_SHARE) },
        mark: { type: 'text', radius: radius + 20, fontSize: 11, color: TEXT_COLOR },
        encoding: { theta: angle('middle'), text: { field: 'share', type: 'nominal' } },
      },
    ],
  };
}
