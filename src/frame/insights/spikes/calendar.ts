import { DAY, HOUR, toWallClock } from '../../../plan/zone.js';
import type { Series } from './series.js';

/** With fewer, a median cannot tell which day is the odd one. */
export const FEWEST_DAYS = 3;
const MOST_PEERS = 8;
const FARTHEST_DAYS = 21;

/** The buckets at the same time of day as one, on other days. */
export interface Peers {
  /** On the nearest working days for a working day, and weekends for a weekend; or else on any days. */
  readonly daily: readonly number[];
  /** False where too few days were of the bucket's own kind. */
  readonly areAlike: boolean;
  /** On the same day of the week. */
  readonly weekly: readonly number[];
}

/** The small hours belong to the evening before. */
const DAYBREAK = 4 * HOUR;

/** 1970 began on a Thursday. */
const isWeekend = (clock: number): boolean => (((Math.floor((clock - DAYBREAK) / DAY) + 3) % 7) + 7) % 7 >= 5;

/** Days are matched on the display zone's clock, which people follow through its changes. */
export function peerFinder(
  { edges, step, zone }: Series,
  isTelling: (bucket: number) => boolean,
): (bucket: number) => Peers {
  const clocks = edges.slice(0, -1).map((start) => toWallClock(zone, start));
  const byClock = new Map(clocks.map((clock, bucket) => [Math.round(clock / step), bucket]));
  const weekend = clocks.map((clock) => isWeekend(clock + step / 2));
  return (bucket) => {
    const [any, alike, weekly]: number[][] = [[], [], []];
    for (let days = 1; days <= FARTHEST_DAYS; days++) {
      const isWanted = alike.length < MOST_PEERS;
      for (let side = -1; side <= 1 && (isWanted || days % 7 === 0); side += 2) {
        const clock = clocks[bucket] + side * days * DAY;
        const peer = byClock.get(Math.round(clock / step));
        if (peer === undefined || !isTelling(peer)) continue;
        any.push(peer);
        if (days % 7 === 0) weekly.push(peer);
        if (isWanted && weekend[peer] === weekend[bucket]) alike.push(peer);
      }
    }
    const areAlike = alike.length >= FEWEST_DAYS - 1;
    return { daily: areAlike ? alike : any, areAlike, weekly };
  };
}
