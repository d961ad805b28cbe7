import { MAIN_COLOR } from '../chart/colors.js';
import { groupedBy, spansOf, totalOf, type ChartDescription, type Span } from '../chart/description.js';
import { binLabel, valueLabel } from '../chart/labels.js';
import { thinned, valueScale } from '../chart/scales.js';
import { timeLabels } from '../chart/time-scale.js';
import { padEnd, padStart } from '../text-width.js';
import { bottomAxis, centred, roomOf, uprightRule } from './axis.js';
import { fillOf, fitted, labelsOn, legend, painted, titleOn, widest } from './ink.js';
import { dim, type Screen } from './screen.js';

const eighths = ' ▏▎▍▌▋▊▉';

function rowLabels({ x, zone }: ChartDescription, places: readonly Span[], width: number, screen: Screen): string[] {
  if (x.type === 'category') {
    const labels = labelsOn(x, width, screen);
    return places.map((place) => labels[place.x]);
  }
  const starts = places.map((place) => place.x);
  const labels = x.type === 'time' ? timeLabels(zone, starts) : places.map((bin) => binLabel(bin.x, bin.end!, x));
  return labels.map((label) => fitted(label, screen, Math.max(width, screen.width - 18)));
}

/** A row for each bar, with its value at the end. */
export function drawBars(chart: ChartDescription, screen: Screen): string[] {
  const { x, series, stacked } = chart;
  const groups = [...groupedBy(spansOf(chart), (span) => span.x).values()];
  const names = series && !stacked && screen.width >= 60 ? labelsOn(series, 12, screen) : undefined;
  const rows = groups.flatMap((spans, group) =>
    (stacked ? [spans] : spans.map((span) => [span])).map((parts, index) => ({
      parts,
      group: index === 0 ? group : undefined,
      value: valueLabel(totalOf(parts), chart.y) + (names ? ` (${names[parts[0].series]})` : ''),
    })),
  );
  const valueWidth = widest(rows.map(({ value }) => value));
  const firsts = groups.map(([first]) => first);
  const labels = rowLabels(chart, firsts, Math.floor((screen.width - valueWidth) * 0.55), screen);
  const indent = widest(labels) + 1;
  const length = Math.max(2, Math.min(80, screen.width - indent - valueWidth - 2));
  const scale = thinned(valueScale(chart, Math.max(2, Math.min(8, length / 6))), roomOf(length));
  const reach = (value: number): number => scale.position(value) * length;
  const zero = Math.min(length - (scale.max > 0 ? 1 : 0), Math.ceil(reach(0)));

  const colorOf = (span: Span): string =>
    series?.categories[span.series].color ?? (x.type === 'category' ? x.categories[span.x].color : MAIN_COLOR);
  const bar = (parts: readonly Span[]): string => {
    const cells = Array<string>(length).fill(' ');
    for (const part of parts.filter(({ y }) => y)) {
      const [from, to] = [part.from, part.to].map((value) =>
        Math.max(0, Math.min(length, zero + reach(value) - reach(0))),
      );
      const paint = (glyph: string): string => painted(glyph, colorOf(part), screen);
      if (!series && screen.unicode && part.to > 0) {
        const steps = Math.max(zero * 8 + 1, Math.round(to * 8));
        cells.fill(paint('█'), zero, steps >> 3);
        if (steps % 8) cells[steps >> 3] = paint(eighths[steps % 8]);
      } else {
        // The first part of a bar shows however small it is.
        const end = part.from === 0 && Math.round(to) === zero ? zero + Math.sign(part.to) : Math.round(to);
        cells.fill(
          paint(fillOf(part.series, screen)),
          Math.min(Math.round(from), end),
          Math.max(Math.round(from), end),
        );
      }
    }
    return padEnd(cells.join('').trimEnd(), zero);
  };

  const pad = x.type === 'category' && !x.ordered ? padEnd : padStart;
  return [
    dim(titleOn(x, chart, screen), screen),
    ...rows.map(({ parts, group, value }) => {
      const label = pad(group === undefined ? '' : labels[group], indent - 1);
      return `${label} ${uprightRule(screen)}${bar(parts)} ${value}`;
    }),
    ...bottomAxis(scale, indent, length, screen),
    ...centred(titleOn(chart.y, chart, screen), indent, length, screen),
    ...legend(chart, (index) => fillOf(index, screen).repeat(2), screen),
  ];
}
