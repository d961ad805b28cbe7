import { EMPTY_TEXT, isEmpty, type ChartDescription, type CustomChart } from '../chart/description.js';
import { shorten, wrap } from '../text-width.js';
import { bars } from './bars.js';
import { TEXT_COLOR, type Spec } from './encodings.js';
import { FONT, LABEL_SIZE } from './font.js';
import { heatmap } from './heatmap.js';
import { lines } from './lines.js';
import { pie } from './pie.js';

const QUIET_COLOR = '#5f6870';
const guide = { labelFontSize: LABEL_SIZE, labelColor: TEXT_COLOR, titleFontSize: 12, titleColor: TEXT_COLOR };

const look = {
  font: FONT,
  background: 'white',
  padding: 14,
  view: { stroke: null, continuousWidth: 560 },
  title: {
    anchor: 'start',
    fontSize: 15,
    color: '#1a1f24',
    subtitleColor: QUIET_COLOR,
    subtitleFontSize: 11,
    offset: 12,
  },
  axis: { ...guide, titlePadding: 8, gridColor: '#e6e9ec', domainColor: '#9aa3ab', tickColor: '#9aa3ab' },
  legend: guide,
};

// Labels are already shortened and spaced, and Vega is not to cut or hide any.
const config = {
  ...look,
  axis: { ...look.axis, labelLimit: 0, labelOverlap: false, labelFlush: false, labelPadding: 5, maxExtent: 1000 },
  axisQuantitative: { domain: false, ticks: false },
  axisDiscrete: { ticks: false },
  legend: { ...guide, labelLimit: 0, titleLimit: 0, symbolLimit: 0, symbolOpacity: 1 },
  scale: { barBandPaddingInner: 0.2, bandWithNestedOffsetPaddingInner: 0.2 },
  mark: { aria: false },
};

function plot(chart: ChartDescription): Spec {
  const { kind, x, series } = chart;
  if (isEmpty(chart)) {
    const mark = { type: 'text', text: EMPTY_TEXT, fontSize: 13, color: QUIET_COLOR };
    return { width: chart.width ?? 320, height: chart.height ?? 60, data: { values: [{}] }, mark };
  }
  if (kind === 'line' || kind === 'area' || kind === 'point') return lines(chart);
  if (x.type === 'category' && kind === 'pie') return pie(chart, x);
  return x.type === 'category' && kind === 'heatmap' && series ? heatmap(chart, x, series) : bars(chart);
}

/** What a chart shows, for readers who cannot see it. */
export function chartSummary(chart: ChartDescription | CustomChart): string {
  if (chart.kind === 'custom') return chart.title ?? 'chart';
  const by = [chart.x.title || chart.x.name, chart.series?.title].filter(Boolean).join(' and ');
  return chart.title ?? `${chart.kind} chart of ${chart.y.title || chart.y.name} by ${by}`;
}

export function toVegaLite(chart: ChartDescription | CustomChart): Spec {
  const $schema = 'https://vega.github.io/schema/vega-lite/v6.json';
  if (chart.kind === 'custom') return { $schema, config: look, ...chart.spec };
  const folded = (text: string, width: number): string[] => wrap(text, width).map((line) => shorten(line, width, '…'));
  const text = folded(chart.title ?? '', 80);
  const notes = chart.notes.flatMap((note) => folded(note, 110));
  const title =
    text.length > 0
      ? { text, ...(notes.length > 0 && { subtitle: notes }) }
      : { text: notes, fontSize: 11, fontWeight: 'normal', color: QUIET_COLOR };
  return { $schema, description: chartSummary(chart), ...(title.text.length > 0 && { title }), ...plot(chart), config };
}
