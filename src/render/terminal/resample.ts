import { groupedBy, type Span } from '../chart/description.js';

/** A place along the bottom axis, with what is drawn there. */
export interface Place {
  /** From 0 to 1 across the plot. */
  readonly at: number;
  /** From 0 to 1 up the plot, or null in a gap. */
  readonly level: number | null;
  readonly spans: readonly Span[];
}

/** How far below its neighbours a column's low must be, as a share of the plot's height, to be drawn for its high. */
const DIP = 0.12;

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * One place for each column that has any. A column stands for its highest value, unless it holds a dip or a gap that
 * its neighbours lack: averaging would hide both a spike and an outage.
 */
export function onePerColumn(places: readonly Place[], columnOf: (at: number) => number): Map<number, Place> {
  const columns = [...groupedBy(places, ({ at }) => columnOf(at))].map(([column, all]) => {
    const sorted = all.filter(({ level }) => level !== null).sort((a, b) => a.level! - b.level!);
    return { column, gap: all.find(({ level }) => level === null), low: sorted.at(0), high: sorted.at(-1) };
  });
  const peak = Math.max(...columns.map(({ high }) => high?.level ?? 0));
  const peakColumn = columns.find(({ high }) => high?.level === peak);

  return new Map(
    columns.map((entry, index) => {
      const { column, gap, low, high } = entry;
      if (!low || !high) return [column, gap!];
      const near = columns.slice(Math.max(0, index - 3), index + 4).filter((other) => other.low);
      const dip = median(near.map((other) => other.low!.level!)) - low.level!;
      const rise = high.level! - median(near.map((other) => other.high!.level!));
      if ((entry === peakColumn && rise > 0) || rise > Math.max(dip, DIP)) return [column, high];
      if (gap && near.filter((other) => other.gap).length <= 2) return [column, gap];
      return [column, dip > DIP ? low : high];
    }),
  );
}

/** A level for every column, on a straight line between the places that have one. Gaps stay null. */
export function levelsAcross(chosen: ReadonlyMap<number, Place>, columns: number): (number | null)[] {
  const levels = Array<number | null>(columns).fill(null);
  let [lastColumn, lastLevel]: [number, number | null] = [0, null];
  for (const [column, { level }] of chosen) {
    for (let between = lastColumn + 1; between < column && level !== null && lastLevel !== null; between++) {
      levels[between] = lastLevel + ((level - lastLevel) * (between - lastColumn)) / (column - lastColumn);
    }
    levels[column] = level;
    [lastColumn, lastLevel] = [column, level];
  }
  return levels;
}
