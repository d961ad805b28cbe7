import type { Plan } from '../../../plan/query.js';
import { DAY, HOUR, MINUTE } from '../../../plan/zone.js';
import { col, F, type Expr } from '../../expressions/index.js';
import type { Frame } from '../../frame.js';
import type { AnyRow } from '../../row-types.js';
import { has } from '../plans.js';
import { detect, FEWEST_BUCKETS, type Spike } from '../spikes/detect.js';
import { readSeries } from '../spikes/series.js';
import type { Overview } from './index.js';

const TOP = 5;
const MOST_BUCKETS = 400;
const steps = [1000, 10_000, MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 6 * HOUR, DAY, 7 * DAY];

/** The columns that an overview reads. One that the format lacks may be there all the same, and null throughout. */
const wanted = {
  host: 'string',
  path: 'string',
  referrer: 'string',
  agent: 'string',
  level: 'string',
  message: 'string',
  time: 'time',
  status: 'integer',
  size: 'integer',
  duration: 'float',
} as const;

/** `step` is the width of the buckets in `traffic`. */
export async function figuresOf(frame: Frame, plan: Plan): Promise<{ figures: Overview; step: number }> {
  const present = Object.entries(wanted).flatMap(([name, type]) =>
    has(plan, name, type) || (type === 'float' && has(plan, name, 'integer')) ? [name] : [],
  );
  const ifPresent = (name: string, values: Record<string, Expr<unknown, string>>): Record<string, Expr> =>
    present.includes(name) ? values : {};
  const totals: AnyRow = await frame
    .agg({
      requests: F.count(),
      ...Object.fromEntries(present.map((name) => [name, F.count(name)])),
      ...ifPresent('time', { start: F.min('time'), end: F.max('time') }),
      ...ifPresent('host', { hosts: F.countDistinct('host') }),
      ...ifPresent('size', { bytes: F.sum('size') }),
      ...ifPresent('duration', {
        p50: F.percentile('duration', 0.5),
        p95: F.percentile('duration', 0.95),
        p99: F.percentile('duration', 0.99),
        max: F.max('duration'),
      }),
    })
    .first();
  const { requests, start, end, hosts, bytes, p50, p95, p99, max } = totals;
  const tells = (name: string): boolean => totals[name] > 0;
  const top = (name: string): Promise<AnyRow[]> | false =>
    tells(name) && frame.filter(col(name).isNotNull()).top(name, TOP).collect();

  const step = steps.find((length) => (end - start) / length <= MOST_BUCKETS) ?? 28 * DAY;
  const isError = tells('status')
    ? col('status').between(500, 599)
    : tells('level') && col('level').matches(/^(?:err|crit|alert|emerg|fatal|panic|severe)/i);
  const periods = tells('time') && (await periodsIn(frame, plan));

  const pending = {
    requests,
    start: tells('time') && start,
    end: tells('time') && end,
    hosts: tells('host') && hosts,
    bytes: tells('size') && bytes,
    statusClasses:
      tells('status') &&
      frame
        .groupBy({ class: F.statusClass('status') })
        .count()
        .collect(),
    botShare: tells('agent') && botRows(frame).then((bots) => bots / requests),
    latency: tells('duration') && { p50, p95, p99, max },
    rejects: rejectsOf(frame, plan),
    gaps: periods && periods.filter(({ kind }) => kind === 'silence').sort((a, b) => +a.start - +b.start),
    spikes: periods && periods.filter(({ kind }) => kind !== 'silence'),
    traffic:
      tells('time') &&
      frame
        .filter(col('time').isNotNull())
        .groupBy({ time: F.bucket('time', `${step}ms`) })
        .agg({ requests: F.count(), ...(isError && { errors: F.countIf(isError) }) })
        .collect(),
    topPaths: top('path'),
    topHosts: top('host'),
    topReferrers: top('referrer'),
    levels: top('level'),
    topMessages: top('message'),
  } satisfies Record<keyof Overview, unknown>;
  const entries = await Promise.all(Object.entries(pending).map(async ([name, value]) => [name, await value]));
  return { figures: Object.fromEntries(entries.filter(([, value]) => value !== false)) as Overview, step };
}

/** False where the log is too short to tell. */
async function periodsIn({ session: { runner } }: Frame, plan: Plan): Promise<Spike[] | false> {
  const series = await readSeries(runner, plan, runner.zoneOf(plan));
  return series !== undefined && series.counts.length >= FEWEST_BUCKETS && detect(series);
}

/** Counted by agent first, so that the answers are joined to thousands of rows and not to millions. */
async function botRows(frame: Frame): Promise<number> {
  const bots = frame.groupBy('agent').count().filter(F.isBot('agent'));
  return (await bots.agg({ rows: F.sum('count') }).first()).rows ?? 0;
}

/** False for a frame that comes from no logs, or from some whose rejects are out of reach. */
async function rejectsOf(frame: Frame & { rejects?: Frame }, { lineage }: Plan): Promise<number | false> {
  const { session, rejects } = frame;
  if (rejects) return rejects.count();
  const { summary } = session;
  return summary !== undefined && lineage.source === (await session.logs.plan()).lineage.source && summary.rejects;
}
