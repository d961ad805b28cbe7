import { DAY, toWallClock } from '../../plan/zone.js';
import { MAIN_COLOR } from '../chart/colors.js';
import { groupedBy, spansOf, totalOf, type CategoryAxis, type ChartDescription } from '../chart/description.js';
import { valueLabel } from '../chart/labels.js';
import { axisTitle, thinned, valueScale } from '../chart/scales.js';
import { clockReading } from '../chart/time-scale.js';
import * as encodings from './encodings.js';
import { DEFAULT_HEIGHT, DEFAULT_WIDTH, TEXT_COLOR, type Spec } from './encodings.js';

const BAR_THICKNESS = 22;

function barRows(chart: ChartDescription): Spec[] {
  const rowOf = encodings.rowMaker(chart);
  return spansOf(chart)
    .filter(({ y }) => y !== null)
    .map((span) => ({ ...rowOf(span), end: span.end, from: span.from, to: span.to }));
}

/** The value at the end of each bar, or the total at the end of each stack. */
function valueRows(chart: ChartDescription): (Spec & { text: string })[] {
  const rowOf = encodings.rowMaker(chart);
  const spans = spansOf(chart);
  const stacks = chart.stacked ? [...groupedBy(spans, ({ x }) => x).values()] : spans.map((span) => [span]);
  return stacks.map((parts) => {
    const total = totalOf(parts);
    // A label below zero would run into the axis's own, so it goes on the free side of zero.
    return {
      ...rowOf(parts[0]),
      y: total,
      to: Math.max(0, ...parts.map(({ to }) => to)),
      text: valueLabel(total, chart.y),
    };
  });
}

function categoryBars(chart: ChartDescription, x: CategoryAxis): Spec {
  const labels = encodings.labelsOf(x);
  const group = chart.series && !chart.stacked ? encodings.labelsOf(chart.series) : undefined;
  const count = labels.length * (group?.length ?? 1);
  const uprightWidth = chart.width ?? Math.min(DEFAULT_WIDTH, Math.max(320, count * 90));
  const horizontal = chart.horizontal ?? !(x.ordered || encodings.labelsFit(labels, uprightWidth));
  const width = horizontal ? (chart.width ?? 440) : uprightWidth;
  const length = count * (group ? 16 : BAR_THICKNESS);
  // However low a chart was asked to be, each label needs its line.
  const height = horizontal ? Math.max(chart.height ?? length, labels.length * 13) : (chart.height ?? DEFAULT_HEIGHT);

  const [across, along] = horizontal ? ['y', 'x'] : ['x', 'y'];
  const scale = horizontal ? thinned(valueScale(chart, 6), encodings.roomOf(width)) : valueScale(chart, height / 45);
  const title = encodings.titleOf(x, chart);
  const axis = horizontal
    ? { title, titleAngle: 0, titleAlign: 'right', titleBaseline: 'bottom', titleX: -6, titleY: -4 }
    : { title, ...encodings.bottomLabels(x, labels, width) };

  const values = valueRows(chart);
  const texts = values.map(({ text }) => text);
  const valuesFit = horizontal ? height / count >= 11 : encodings.labelsFit(texts, width * (group ? 0.8 : 1.1));
  // Upright grid lines would run through the values.
  const grid = horizontal && valuesFit ? { grid: false, ticks: true, domain: true } : {};
  const placing = horizontal ? { align: 'left', dx: 4 } : { baseline: 'bottom', dy: -3 };
  const valueLayer = {
    data: { values },
    mark: { type: 'text', fontSize: 11, color: TEXT_COLOR, ...placing },
    encoding: { text: { field: 'text', type: 'nominal' } },
  };
  return {
    width,
    height,
    data: { values: barRows(chart) },
    encoding: {
      [across]: encodings.categoryChannel('x', labels, axis),
      [along]: {
        ...encodings.numberChannel('to', scale, { title: encodings.titleOf(chart.y, chart), ...grid }),
        stack: null,
      },
      ...(group && { [`${across}Offset`]: { field: 'series', type: 'nominal', scale: { domain: group } } }),
    },
    layer: [
      { mark: 'bar', encoding: { [`${along}2`]: { field: 'from' }, color: encodings.colorChannel(chart) } },
      ...(valuesFit ? [valueLayer] : []),
    ],
  };
}

const MOST_NAMED_DAYS = 62;

/** A few days or months read best as bars that stand apart, each over its name. */
function namedDays(chart: ChartDescription): ChartDescription | undefined {
  const { x, marks, zone } = chart;
  const starts = [...new Set(marks.map((mark) => mark.x))];
  if (x.type !== 'time' || !x.step || x.step < DAY || starts.length > MOST_NAMED_DAYS) return undefined;
  const labels = starts.map((start) => clockReading(toWallClock(zone, start), x.step!));
  if (new Set(labels).size < labels.length) return undefined;
  const categories = labels.map((label) => ({ value: label, label, color: MAIN_COLOR }));
  return {
    ...chart,
    x: { type: 'category', name: x.name, title: axisTitle(x, chart), categories, ordered: true },
    marks: marks.map(({ x: start, y, series }) => ({ x: starts.indexOf(start), y, series })),
  };
}

export function bars(given: ChartDescription): Spec {
  const chart = namedDays(given) ?? given;
  return chart.x.type === 'category' ? categoryBars(chart, chart.x) : rangeBars(chart);
}

/** Bars that each cover a stretch of the axis: the bins of a histogram, or buckets of time. */
function rangeBars(chart: ChartDescription): Spec {
  const { width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT, series, stacked } = chart;
  const inGroup = series && !stacked ? series.categories.length : 1;
  const marks = chart.marks.map((mark) => {
    if (inGroup === 1) return mark;
    const slot = (mark.end! - mark.x) / (inGroup + 0.5);
    return { ...mark, x: mark.x + slot * mark.series, end: mark.x + slot * (mark.series + 1) };
  });
  const roomy = width / new Set(marks.map(({ x }) => x)).size >= 5;
  return {
    width,
    height,
    data: { values: barRows({ ...chart, marks }) },
    // Where bars touch, smoothing their edges would leave pale seams.
    mark: { type: 'rect', ...(roomy ? { x2Offset: -1 } : { x2Offset: 0.4 }) },
    encoding: {
      x: encodings.continuousChannel(chart, width),
      x2: { field: 'end' },
      y: encodings.numberChannel('to', valueScale(chart, height / 45), { title: encodings.titleOf(chart.y, chart) }),
      y2: { field: 'from' },
      color: encodings.colorChannel(chart),
    },
  };
}
