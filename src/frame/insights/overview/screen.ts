import type { Plan } from '../../../plan/query.js';
import type { Column, Schema, Value } from '../../../plan/schema.js';
import { DAY, HOUR, isoTime, MINUTE, type Zone } from '../../../plan/zone.js';
import { shareLabel, valueLabel } from '../../../render/chart/labels.js';
import { counted, grouped } from '../../../render/numbers.js';
import { toOutput, type Output } from '../../../render/output.js';
import { rowsSource } from '../../../render/values.js';
import type { Frame } from '../../frame.js';
import type { AnyRow } from '../../row-types.js';
import { finishedHere } from '../plans.js';
import { spikeColumns } from '../spikes/index.js';
import type { Overview } from './index.js';

const MOST_PERIODS = 3;
const units = [
  [DAY, 'day'],
  [HOUR, 'hour'],
  [MINUTE, 'minute'],
  [1000, 'second'],
] as const;

/** In the largest unit that there are two of. */
function lengthText(length: number): string {
  const [size, unit] = units.find(([one]) => length >= 2 * one) ?? units[3];
  return counted(Math.round(length / size), unit);
}

function stepText(step: number): string {
  return units.find(([size]) => size === step)?.[1] ?? lengthText(step);
}

function summaryText(figures: Overview, noun: string, zone: Zone): string {
  const { requests, start, end, hosts, bytes, botShare, latency, gaps, rejects } = figures;
  const clock = (time: Date): string => isoTime(zone, +time).slice(0, 16).replace('T', ' ');
  const percentiles = Object.entries(latency ?? {}).map(
    ([name, value]) => `${name} ${valueLabel(value, { unit: 'milliseconds' })}`,
  );
  const silent = (gaps ?? []).reduce((sum, gap) => sum + (+gap.end - +gap.start), 0);
  const facts = {
    Span: [start && end && `${clock(start)} to ${clock(end)} ${zone.name}`],
    [noun]: [
      grouped(requests),
      start && end && ` in ${lengthText(+end - +start)}`,
      botShare !== undefined && `, ${shareLabel(botShare)} from bots`,
    ],
    Hosts: [hosts !== undefined && grouped(hosts)],
    Bytes: [bytes !== undefined && valueLabel(Number(bytes), { unit: 'bytes' })],
    Latency: [percentiles.join(', ')],
    Gaps: [gaps && (gaps.length > 0 ? `${grouped(gaps.length)} (${lengthText(silent)})` : 'none')],
    Rejects: [rejects !== undefined && (rejects > 0 ? counted(rejects, 'line') : 'none')],
  };
  return Object.entries(facts)
    .flatMap(([name, parts]) => (parts[0] ? [name.padEnd(9) + parts.filter(Boolean).join('')] : []))
    .join('\n');
}

function table(schema: Schema, rows: readonly AnyRow[] | undefined, zone: Zone): Output | undefined {
  if (!rows?.length) return undefined;
  const values = rows.map((row) => schema.map(({ name }) => row[name] as Value));
  return { kind: 'table', source: rowsSource(schema, values, zone) };
}

const text = (name: string): Column => ({ name, type: 'string' });
const count = (name: string): Column => ({ name, type: 'integer', additive: true });

export async function screenOf(frame: Frame, plan: Plan, figures: Overview, step: number): Promise<Output> {
  const { runner } = frame.session;
  const zone = runner.zoneOf(plan);
  const { requests, statusClasses, traffic = [], gaps = [], spikes = [] } = figures;
  const noun = statusClasses ? 'Requests' : 'Rows';
  const top = (name: string, rows?: AnyRow[]): Output | undefined => table([text(name), count('count')], rows, zone);

  const overTime = (name: 'requests' | 'errors', scheme?: string[]): Promise<Output> | undefined => {
    if (traffic.length < 2 || !traffic.some((bucket) => bucket[name])) return undefined;
    const schema: Schema = [{ name: 'time', type: 'time', step }, count(name)];
    const buckets = frame.derive<AnyRow>(() => finishedHere(runner, plan, schema, async () => traffic));
    return buckets.chart('area', { x: 'time', y: name, xTitle: '', yTitle: '', scheme })[toOutput]();
  };
  const shares = statusClasses?.map((row) => ({ ...row, share: row.count / requests }));
  const periods = [...gaps, ...spikes].sort((a, b) => b.score - a.score);
  const extent = periods.length > MOST_PERIODS ? ` (${MOST_PERIODS} of ${grouped(periods.length)}; see spikes())` : '';

  const outputs: Record<string, Output | undefined> = {
    Summary: { kind: 'text', text: summaryText(figures, noun, zone) },
    Status: table([text('class'), count('count'), { name: 'share', type: 'float', share: true }], shares, zone),
    Levels: top('level', figures.levels),
    [`${noun} per ${stepText(step)}`]: await overTime('requests'),
    [`${statusClasses ? 'Server errors' : 'Errors'} per ${stepText(step)}`]: await overTime('errors', ['#d55e00']),
    'Top paths': top('path', figures.topPaths),
    'Top hosts': top('host', figures.topHosts),
    'Top referrers': top('referrer', figures.topReferrers),
    'Top messages': top('message', figures.topMessages),
    [`Unusual periods${extent}`]: table(spikeColumns, periods.slice(0, MOST_PERIODS), zone),
  };
  const sections = Object.entries(outputs).flatMap(([title, output]) => (output ? [{ title, output }] : []));
  return { kind: 'sections', sections, data: { ...figures }, zone };
}
