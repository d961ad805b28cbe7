import { groupedBy, spansOf, type ChartDescription, type Span } from '../chart/description.js';
import { valueScale } from '../chart/scales.js';
import * as encodings from './encodings.js';
import { DEFAULT_HEIGHT, DEFAULT_WIDTH, type Spec } from './encodings.js';

/** A value with a gap on either side makes no line, so it needs a dot. */
function loneValues(spans: readonly Span[]): Span[] {
  return [...groupedBy(spans, ({ series }) => series).values()].flatMap((line) =>
    line.filter(({ y }, index) => y !== null && line[index - 1]?.y == null && line[index + 1]?.y == null),
  );
}

function bottomChannel(chart: ChartDescription, width: number): Spec {
  const { x } = chart;
  if (x.type !== 'category') return encodings.continuousChannel(chart, width);
  const labels = encodings.labelsOf(x);
  const axis = { title: encodings.titleOf(x, chart), ...encodings.bottomLabels(x, labels, width) };
  return encodings.categoryChannel('x', labels, axis);
}

/** Lines, areas and points. */
export function lines(chart: ChartDescription): Spec {
  const { kind, stacked, width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT } = chart;
  const spans = spansOf(chart);
  const rowOf = encodings.rowMaker(chart);
  const dataOf = (some: readonly Span[]): Spec => ({
    values: some.map((span) => ({
      ...rowOf(span),
      ...(kind === 'area' && { from: span.from, to: span.y === null ? null : span.to }),
    })),
  });
  const places = new Set(spans.map(({ x }) => x)).size;
  const dotted = kind === 'line' && places <= 32 ? spans.filter(({ y }) => y !== null) : loneValues(spans);

  // Without `order: false` the points of a category axis would be joined in the order of their labels.
  const path = { invalid: 'break-paths-show-domains', order: false };
  const line = { mark: { type: 'line', strokeWidth: places > 300 ? 1.2 : 1.75, strokeJoin: 'round', ...path } };
  const area = { mark: { type: 'area', opacity: stacked ? 0.9 : 0.25, ...path }, encoding: { y2: { field: 'from' } } };
  const dots = { data: dataOf(dotted), mark: { type: 'circle', size: places > 300 ? 8 : 32, opacity: 1 } };
  const points = {
    mark: { type: 'circle', ...(spans.length > 200 ? { size: 16, opacity: 0.6 } : { size: 48, opacity: 0.9 }) },
  };
  const joined = [...(kind === 'area' ? [area] : []), ...(stacked ? [] : [line]), ...(dotted.length > 0 ? [dots] : [])];

  const scale = valueScale(chart, height / 45);
  return {
    width,
    height,
    data: dataOf(spans),
    encoding: {
      x: bottomChannel(chart, width),
      y: {
        ...encodings.numberChannel(kind === 'area' ? 'to' : 'y', scale, { title: encodings.titleOf(chart.y, chart) }),
        stack: null,
      },
      color: encodings.colorChannel(chart),
    },
    layer: kind === 'point' ? [points] : joined,
  };
}
