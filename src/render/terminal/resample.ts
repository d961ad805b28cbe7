import { groupedBy, type Span } from '../chart/description.js';
import type { Scale } from '../chart/number-scale.js';
import { cellAt } from './axis.js';

/** What is drawn at one place along the bottom axis. */
interface Place {
  readonly spans: readonly Span[];
  /** From 0 to 1 up the plot, or null in a gap. */
  readonly level: number | null;
  /** How long the run of zeros or gaps is that this place is in, as a share of the plot's width. */
  silence: number;
}

/** How far from its neighbours a value must be to stand out, as a share of the plot's height. */
const NOTABLE = 0.12;

const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];

function placesOf(groups: readonly (readonly Span[])[], across: Scale, up: Scale): Place[] {
  const places = groups.map((spans) => {
    const tops = spans.filter(({ y }) => y !== null).map(({ to }) => to);
    return { spans, level: tops.length > 0 ? up.position(Math.max(...tops)) : null, silence: 0 };
  });
  const at = (index: number): number => across.position(groups[Math.max(0, Math.min(groups.length - 1, index))][0].x);
  for (let start = 0, end = 0; start < places.length; start = ++end) {
    while (groups[end]?.every(({ y }) => !y)) end++;
    for (const place of places.slice(start, end)) place.silence = at(end) - at(start - 1);
  }
  return places;
}

/** A column stands for its highest value, unless it holds a dip or a silence that is out of the ordinary. */
function choose(columns: readonly (readonly Place[])[]): Place[] {
  const summaries = columns.map((places) => {
    const sorted = places.filter(({ level }) => level !== null).sort((a, b) => a.level! - b.level!);
    const quietest = places.reduce((best, place) => (place.silence > best.silence ? place : best));
    return { low: sorted.at(0), high: sorted.at(-1), quietest };
  });
  const busy = summaries.filter(({ high }) => high && !high.silence);
  const peak = busy.reduce((best, next) => (next.high!.level! > best.high!.level! ? next : best), busy[0]);
  const usualSilence = quantile(
    busy.map(({ quietest }) => quietest.silence),
    0.9,
  );

  return summaries.map((summary, index) => {
    const { low, high, quietest } = summary;
    if (!low || !high) return quietest;
    const near = summaries.slice(Math.max(0, index - 3), index + 4).filter((other) => other.low);
    const dip =
      quantile(
        near.map((other) => other.low!.level!),
        0.5,
      ) - low.level!;
    const rise =
      high.level! -
      quantile(
        near.map((other) => other.high!.level!),
        0.5,
      );
    if ((summary === peak && rise > 0) || rise > Math.max(dip, NOTABLE)) return high;
    if (quietest.silence > 2 * usualSilence) return quietest;
    return dip > NOTABLE ? low : high;
  });
}

function between(before: readonly Span[], after: readonly Span[], share: number): Span[] {
  return before.flatMap((span) => {
    const next = after.find(({ series }) => series === span.series);
    if (span.y === null || !next || next.y === null) return [];
    const mix = (a: number, b: number): number => a + (b - a) * share;
    return [{ ...span, y: mix(span.y, next.y), from: mix(span.from, next.from), to: mix(span.to, next.to) }];
  });
}

/**
 * What to draw in each of a plot's columns, given the spans at each place. Nothing is averaged, since that would hide
 * both a spike and an outage. Between places, a bar covers its bucket and anything else runs in a straight line.
 */
export function resampled(
  groups: readonly (readonly Span[])[],
  across: Scale,
  up: Scale,
  width: number,
): (readonly Span[])[] {
  const columns = [
    ...groupedBy(placesOf(groups, across, up), ({ spans }) => cellAt(across.position(spans[0].x), width)),
  ];
  const chosen = choose(columns.map(([, places]) => places));
  const drawn = Array<readonly Span[]>(width).fill([]);
  columns.forEach(([column, places], index) => {
    drawn[column] = chosen[index].spans.filter(({ y }) => y !== null);
    const last = places.at(-1)!.spans;
    const { end } = last[0];
    if (end !== undefined) {
      drawn.fill(last, column + 1, Math.floor(across.position(end) * width + 1e-9));
      return;
    }
    const [nextColumn, next] = columns[index + 1] ?? [column];
    for (let at = column + 1; at < nextColumn; at++)
      drawn[at] = between(last, next[0].spans, (at - column) / (nextColumn - column));
  });
  return drawn;
}
