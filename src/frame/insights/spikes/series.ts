import { LognbError } from '../../../plan/errors.js';
import { call, column, literal } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import { aggregate, filter } from '../../../plan/steps.js';
import { DAY, HOUR, isoTime, MINUTE, type Zone } from '../../../plan/zone.js';
import { grouped } from '../../../render/numbers.js';
import { bucketAfter } from '../../chart/buckets.js';
import { col, F } from '../../expressions/index.js';
import type { Runner } from '../../runner.js';
import { named } from '../plans.js';
import { wholePeriod } from './whole-period.js';

/** Rows counted in consecutive buckets of time, empty ones included. */
export interface Series {
  readonly step: number;
  readonly zone: Zone;
  /** Where each bucket starts, and then where the last one ends. */
  readonly edges: readonly number[];
  readonly counts: Float64Array;
}

const MOST_BUCKETS = 250_000;
const FEWEST_BY_DEFAULT = 48;

/** Five minutes, unless that makes too few buckets or too many. */
function stepFor(length: number): number {
  if (length / (5 * MINUTE) < FEWEST_BY_DEFAULT)
    return [MINUTE, 10_000].find((step) => length / step >= FEWEST_BY_DEFAULT) ?? 1000;
  return [5 * MINUTE, HOUR, DAY].find((step) => length / step <= MOST_BUCKETS) ?? 28 * DAY;
}

/** Undefined where no row has a time. */
export async function readSeries(runner: Runner, plan: Plan, zone: Zone, every?: number): Promise<Series | undefined> {
  const period = wholePeriod(await runner.settle(plan, zone));
  const [ends] = await runner.rows(aggregate(period, [], named({ first: F.min('time'), last: F.max('time') })), zone);
  if (ends[0] === null) return undefined;
  const [first, last] = ends.map(Number);
  const step = every ?? stepFor(last - first);
  if ((last - first) / step > MOST_BUCKETS) {
    const span = `${isoTime(zone, first)} to ${isoTime(zone, last)}`;
    throw new LognbError(
      `${span} makes more than ${grouped(MOST_BUCKETS)} buckets; choose a longer 'every', or filter by time first`,
    );
  }

  const bucket = call('bucket', column('time'), literal(step));
  const counted = aggregate(filter(plan, col('time').isNotNull().node), [['start', bucket]], named({ n: F.count() }));
  const rows = (await runner.rows(counted, zone)).map((row) => row.map(Number));
  if (rows.length === 0) return undefined;

  // The engine's own buckets are the anchors, so that none is missed where the clocks change.
  const edges: number[] = [];
  for (let at = rows[0][0], back = 1; at > first; back++) edges.push((at = bucketAfter(rows[0][0], -back, step, zone)));
  const counts = edges.reverse().map(() => 0);
  rows.forEach(([start, count], index) => {
    const limit = index + 1 < rows.length ? rows[index + 1][0] - 1 : last;
    edges.push(start);
    counts.push(count);
    for (let ahead = 1, at; (at = bucketAfter(start, ahead, step, zone)) <= limit; ahead++) {
      if (at <= edges.at(-1)!) continue;
      edges.push(at);
      counts.push(0);
    }
  });
  edges.push(bucketAfter(edges.at(-1)!, 1, step, zone));
  return { step, zone, edges, counts: Float64Array.from(counts) };
}
