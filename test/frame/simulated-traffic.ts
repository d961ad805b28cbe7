// Counts per five minutes from made-up sites, with nothing wrong until an incident is planted.
import type { Series } from '../../src/frame/insights/spikes/series.js';
import { Random } from '../../src/ingest/sample/random.js';
import { DAY, HOUR, MINUTE, toWallClock, UTC, type Zone } from '../../src/plan/zone.js';

export const STEP = 5 * MINUTE;

export interface Site {
  /** Mean rows per bucket. */
  rate: number;
  /** Mean rows per visit. */
  clump?: number;
  /** The standard deviation of the logarithm of a level that wanders within the hour. */
  drift?: number;
  weekend?: number;
  /** Rows that a job adds at the start of each hour. */
  hourly?: number;
}

export const sites: Record<string, Site> = {
  steady: { rate: 200 },
  clumped: { rate: 60, clump: 8, weekend: 0.75 },
  busy: { rate: 20_000, clump: 8, drift: 0.15 },
  office: { rate: 300, clump: 5, drift: 0.1, weekend: 0.15, hourly: 2000 },
  rare: { rate: 0.05 },
  'rare and clumped': { rate: 1, clump: 6 },
};

export interface Incident {
  from: number;
  buckets: number;
  factor: number;
}

const normal = (random: Random) => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());

function rowsIn(random: Random, mean: number, clump: number) {
  if (mean / clump > 200) return Math.round(mean + normal(random) * Math.sqrt(mean * (2 * clump - 1)));
  let rows = 0;
  for (let left = mean / clump; (left += Math.log(1 - random.next())) > 0;)
    rows += clump === 1 ? 1 : 1 + Math.floor(Math.log(1 - random.next()) / Math.log(1 - 1 / clump));
  return rows;
}

interface Span {
  days: number;
  seed: number;
  /** Default: any time in one week. */
  start?: number;
  zone?: Zone;
  incident?: Incident;
}

/** Afternoons are nine times as busy as nights, and the first and last buckets are partly filled. */
export function simulate(site: Site, { days, seed, start, zone = UTC, incident }: Span): Series {
  const { rate, clump = 1, drift = 0, weekend = 1, hourly = 0 } = site;
  const random = new Random(Math.imul(seed + 1, 0x9e3779b1) | 1);
  const first = start ?? Date.UTC(2025, 0, 6) + random.between(0, 7 * 288) * STEP;
  const edges = Array.from({ length: (days * DAY) / STEP + 1 }, (_, bucket) => first + bucket * STEP);
  let wander = normal(random);
  const counts = Float64Array.from(edges.slice(1), (_, bucket) => {
    const clock = toWallClock(zone, edges[bucket]);
    wander = 0.9 * wander + Math.sqrt(1 - 0.9 ** 2) * normal(random);
    const daily = 1 - 0.8 * Math.cos((2 * Math.PI * (clock - 3 * HOUR)) / DAY);
    const isWeekend = [0, 6].includes(new Date(clock - 3 * HOUR).getUTCDay());
    const isHit = incident && bucket >= incident.from && bucket < incident.from + incident.buckets;
    const filled = bucket === 0 || bucket === edges.length - 2 ? random.next() : 1;
    const mean = rate * daily * (isWeekend ? weekend : 1) * Math.exp(drift * wander) * filled;
    const factor = isHit ? incident.factor : 1;
    return rowsIn(random, mean * factor, clump) + (clock % HOUR === 0 && factor > 0 ? hourly : 0);
  });
  return { step: STEP, zone, edges, counts };
}
