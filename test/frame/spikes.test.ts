import { describe, expect, test } from 'vitest';
import { detect } from '../../src/frame/insights/spikes/detect.js';
import { readSeries } from '../../src/frame/insights/spikes/series.js';
import { DAY, HOUR, MINUTE, parseZone, toWallClock } from '../../src/plan/zone.js';
import { openSession, tuples } from '../support/session.js';
import { simulate, sites, STEP } from './simulated-traffic.js';

const { logs, frame, col, F, notices, session } = await openSession([]);
const periods = (result) => tuples(result.select('start', 'end', 'kind', 'seen'));
const march = (day, clock) => new Date(`2025-03-${day}T${clock}+01:00`);
const outage = [march(11, '14:05'), march(11, '14:45'), 'spike'];
const gap = [march('06', '10:20'), march('06', '11:35'), 'silence', 0];

describe('on the sample', () => {
  test('finds the outage and the gap, to the bucket, and nothing else', async () => {
    expect(await periods(logs.spikes({ every: '5m' }))).toEqual([[...outage, 1734], gap]);
    expect(await logs.filter(F.during('time', await logs.spikes().first())).count()).toBe(1734);
  });

  test.each([
    ['an object', { status: 503 }],
    ['SQL', 'status = 503'],
    [
      'a pattern that runs in JavaScript',
      col('status')
        .cast('string')
        .matches(/^(?=5)503/),
    ],
    ['a function', (row) => row.status === 503],
  ])('rows that occur only in an incident stand out when filtered by %s', async (_, condition) => {
    expect(await periods(logs.filter(condition).select('time').spikes())).toEqual([[...outage, 943]]);
  });

  test('a filter on time narrows the span, and is no silence', async () => {
    const day = logs.withColumn('day', F.dayOfMonth('time')).filter(col('day').eq(11).and(col('status').ge(500)));
    expect(await periods(day.spikes())).toEqual([[...outage, 1319]]);
    expect(await periods(logs.filter(col('time').lt('2025-03-08')).spikes())).toEqual([gap]);
  });

  test('a higher threshold finds less', async () => {
    expect(await logs.spikes({ threshold: 100 }).count()).toBe(0);
  });

  test('says what is wrong, or why it cannot tell', async () => {
    expect(() => logs.spikes({ every: 'often' })).toThrow(/not a length of time/);
    expect(() => logs.spikes({ threshold: '3' })).toThrow(/a score above 0/);
    expect(() => logs.drop('time').spikes()).toThrow(/needs a column 'time'/);
    await expect(logs.spikes({ every: '1s' }).count()).rejects.toThrow(/longer 'every'/);
    expect(await logs.filter({ status: 999 }).spikes().count()).toBe(0);
    expect(await logs.spikes({ every: '1w' }).count()).toBe(0);
    expect(notices.at(-1)).toMatch(/from 2 buckets/);
  });
});

test.each(['2025-03-28', '2025-10-24'])(
  'no row is lost and no bucket invented where clocks change after %s',
  async (day) => {
    const zone = parseZone('Europe/Paris');
    const times = Array.from({ length: 4 * 24 * 6 }, (_, row) => ({
      time: new Date(Date.parse(day) + row * 10 * MINUTE),
    }));
    const plan = await frame(times).plan();
    for (const step of [30 * MINUTE, 2 * HOUR, DAY]) {
      const { counts, edges } = await readSeries(session.runner, plan, zone, step);
      const within = (from, to) => times.filter(({ time }) => +time >= from && +time < to).length;
      expect([...counts]).toEqual(edges.slice(1).map((to, bucket) => within(edges[bucket], to)));
      expect(counts.reduce((sum, count) => sum + count)).toBe(times.length);
      expect(counts).not.toContain(0);
    }
  },
);

describe('on simulated counts', () => {
  const start = Date.UTC(2025, 0, 7);
  const bucketsOf = (series) =>
    detect(series).map((found) => [
      found.kind,
      (found.start - series.edges[0]) / STEP,
      (found.end - found.start) / STEP,
    ]);

  test.each([
    ['in a log of six hours', 0.25, { from: 30, buckets: 6, factor: 5 }, 'spike'],
    ['that goes on to the end', 1, { from: 280, buckets: 8, factor: 30 }, 'spike'],
    ['of six silent hours in one day', 1, { from: 100, buckets: 72, factor: 0 }, 'silence'],
    ['of half a day', 14, { from: 2100, buckets: 144, factor: 3 }, 'spike'],
    ['of one thin hour', 7, { from: 450, buckets: 12, factor: 0.2 }, 'dip'],
    ['of a silent month between two days', 32, { from: 288, buckets: 8640, factor: 0 }, 'silence'],
    ['of a silent month after a week', 38, { from: 2016, buckets: 8640, factor: 0 }, 'silence'],
  ])('an incident %s is one period', (_, days, incident, kind) => {
    expect(bucketsOf(simulate(sites.steady, { days, seed: 1, start, incident }))).toEqual([
      [kind, incident.from, incident.buckets],
    ]);
  });

  test('a few rows in an empty week are no incident', () => {
    const series = simulate({ rate: 0.001 }, { days: 7, seed: 1, start });
    series.counts[900] = 6;
    expect(bucketsOf(series)).toEqual([]);
    series.counts[900] = 20;
    expect(bucketsOf(series)).toEqual([['spike', 900, 1]]);
  });

  test('a long silence does not swallow a dip days before it', () => {
    const series = simulate(sites.steady, {
      days: 33,
      seed: 1,
      start,
      incident: { from: 576, buckets: 8640, factor: 0 },
    });
    series.counts.set([5, 5], 150);
    expect(bucketsOf(series)).toContainEqual(['dip', 150, 2]);
  });

  test('a silence that begins and ends within buckets is still a silence', () => {
    const series = simulate(sites.steady, { days: 1, seed: 1, start });
    series.counts.set([20, 0, 0, 0, 30], 150);
    expect(bucketsOf(series)).toEqual([['silence', 151, 3]]);
  });

  test('office hours and a nightly job follow the clock through its change', () => {
    const zone = parseZone('Europe/Paris');
    const series = simulate({ rate: 200 }, { days: 12, seed: 1, start: Date.UTC(2025, 2, 20), zone });
    series.edges.slice(0, -1).forEach((edge, bucket) => {
      const hour = (toWallClock(zone, edge) % DAY) / HOUR;
      if (hour < 8 || hour >= 18) series.counts[bucket] = hour === 4 ? 5000 : 0;
    });
    expect(bucketsOf(series)).toEqual([]);
    series.counts[3 * 288 + 270] = 5000;
    expect(bucketsOf(series)).toEqual([['spike', 3 * 288 + 270, 1]]);
  });
});
