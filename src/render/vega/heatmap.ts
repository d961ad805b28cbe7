import { heatColors } from '../chart/colors.js';
import type { CategoryAxis, ChartDescription } from '../chart/description.js';
import { valueScale } from '../chart/scales.js';
import * as encodings from './encodings.js';
import { DEFAULT_WIDTH, type Spec } from './encodings.js';

export function heatmap(chart: ChartDescription, x: CategoryAxis, rows: CategoryAxis): Spec {
  const [across, down] = [encodings.labelsOf(x), encodings.labelsOf(rows)];
  const width = chart.width ?? Math.min(DEFAULT_WIDTH, Math.max(160, across.length * 64));
  const height = Math.max(chart.height ?? down.length * (down.length > 12 ? 16 : 28), down.length * 13);
  const scale = valueScale(chart, 7);
  const rowOf = encodings.rowMaker(chart);
  // The colour is given by position, because Vega spaces the colours of a symlog scale as if it were linear.
  const values = chart.marks.flatMap((mark) =>
    mark.y === null ? [] : [{ ...rowOf(mark), heat: scale.position(mark.y) }],
  );
  const ticks = scale.ticks.map(({ value, label }) => ({ value: scale.position(value), label }));
  const title = (axis: CategoryAxis): Spec => ({ title: encodings.titleOf(axis, chart), domain: false });
  return {
    width,
    height,
    data: { values },
    mark: { type: 'rect', stroke: 'white', strokeWidth: width / across.length > 8 ? 1 : 0 },
    encoding: {
      x: encodings.categoryChannel('x', across, { ...title(x), ...encodings.bottomLabels(x, across, width) }),
      y: encodings.categoryChannel('series', down, title(rows)),
      color: {
        field: 'heat',
        type: 'quantitative',
        scale: { domain: [0, 1], interpolate: 'lab', ...encodings.colorRange(chart, heatColors) },
        legend: {
          title: encodings.titleOf(chart.y, chart),
          gradientLength: 170,
          labelOffset: 5,
          ...encodings.tickLabels(ticks),
        },
      },
    },
  };
}
