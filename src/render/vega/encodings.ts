import { MAIN_COLOR } from '../chart/colors.js';
import type { Axis, CategoryAxis, ChartDescription } from '../chart/description.js';
import { distinctLabels } from '../chart/labels.js';
import type { NumberScale, Scale, Tick } from '../chart/number-scale.js';
import { axisTitle, bandScale, continuousScale, thinned, type Room } from '../chart/scales.js';
import { shorten } from '../text-width.js';
import { pixelWidth } from './font.js';

/**
 * Part of a Vega-Lite specification. Rows have fields of our own naming and every domain is spelled out, so that no
 * column name or value is ever read as a path or an expression.
 */
export type Spec = Record<string, unknown>;

export const DEFAULT_WIDTH = 640;
export const DEFAULT_HEIGHT = 300;
export const TEXT_COLOR = '#333a40';

export const roomOf = (length: number): Room => ({ length, widthOf: (label) => pixelWidth(label) + 12 });

export function labelsOf(axis: CategoryAxis, width = 48): string[] {
  const labels = axis.categories.map(({ label }) => label);
  return distinctLabels(labels, width, '…');
}

export const titleOf = (axis: Axis, chart: ChartDescription): string | null =>
  shorten(axisTitle(axis, chart), 80, '…') || null;

/** Vega would format ticks in its own units, and in the machine's zone. */
export function tickLabels(ticks: readonly Tick[]): Spec {
  const values = ticks.map(({ value }) => value);
  const labels = JSON.stringify(ticks.map(({ label }) => label));
  return { values, labelExpr: `${labels}[indexof(${JSON.stringify(values)}, +datum.value)]` };
}

function scaleSpec({ type, constant, min, max }: NumberScale): Spec {
  return { type, constant, domain: [min, max], nice: false, ...(type === 'linear' && { zero: false }) };
}

export function numberChannel(field: string, scale: NumberScale, axis: Spec): Spec {
  return { field, type: 'quantitative', scale: scaleSpec(scale), axis: { ...axis, ...tickLabels(scale.ticks) } };
}

export function continuousChannel(chart: ChartDescription, width: number): Spec {
  const scale: Scale | NumberScale = continuousScale(chart, roomOf(width));
  const axis = { title: titleOf(chart.x, chart), grid: false, ticks: true, domain: true, ...tickLabels(scale.ticks) };
  if (chart.x.type === 'time') {
    return { field: 'x', type: 'temporal', scale: { type: 'utc', domain: [scale.min, scale.max] }, axis };
  }
  if ('type' in scale) return { field: 'x', type: 'quantitative', scale: scaleSpec(scale), axis };
  const edges = (chart.x.type === 'number' && chart.x.edges) || [];
  const range = edges.map((edge) => scale.position(edge) * width);
  return { field: 'x', type: 'quantitative', scale: { domain: edges, range, nice: false, zero: false }, axis };
}

export const labelsFit = (labels: readonly string[], width: number): boolean =>
  labels.every((label) => pixelWidth(label) + 6 <= width / labels.length);

/** Categories along the bottom. Labels that do not fit are skipped where they are ordered, and else slanted. */
export function bottomLabels(axis: CategoryAxis, labels: readonly string[], width: number): Spec {
  if (labelsFit(labels, width)) return { labelAngle: 0 };
  if (!axis.ordered) return { labelAngle: width / labels.length < 20 ? -90 : -45 };
  return { labelAngle: 0, ticks: true, values: thinned(bandScale(labels), roomOf(width)).ticks.map((t) => t.label) };
}

export function categoryChannel(field: string, labels: readonly string[], axis: Spec): Spec {
  return { field, type: 'nominal', scale: { domain: labels }, axis };
}

export function colorRange({ scheme }: ChartDescription, usual: readonly string[]): Spec {
  return typeof scheme === 'string' ? { scheme } : { range: scheme ?? usual };
}

/** Colours by series; without any, bars and slices take the colour of their category. */
export function colorChannel(chart: ChartDescription): Spec {
  const { series, x, kind, scheme } = chart;
  const ownColors = x.type === 'category' && (kind === 'bar' || kind === 'pie');
  const axis = series ?? (ownColors ? x : undefined);
  const colors = axis?.categories.map(({ color }) => color) ?? [];
  if (!axis || (kind !== 'pie' && colors.every((color) => color === MAIN_COLOR) && !series)) {
    if (typeof scheme !== 'string') return { value: scheme?.[0] ?? MAIN_COLOR };
    return { field: 'series', type: 'nominal', scale: { scheme }, legend: null };
  }
  return {
    field: series ? 'series' : 'x',
    type: 'nominal',
    scale: { domain: labelsOf(axis), ...colorRange(chart, colors) },
    legend: series ? { title: titleOf(series, chart), ...(kind === 'line' && { symbolStrokeWidth: 3 }) } : null,
  };
}

/** Marks as rows, with labels in place of the indexes of categories. */
export function rowMaker(chart: ChartDescription): (mark: { x: number; series: number; y: number | null }) => Spec {
  const xs = chart.x.type === 'category' ? labelsOf(chart.x) : undefined;
  // A named scheme colours by a field, even where there is only one series.
  const names = chart.series ? labelsOf(chart.series) : typeof chart.scheme === 'string' ? ['all'] : [];
  return ({ x, series, y }) => ({ x: xs?.[x] ?? x, series: names[series], y });
}
