import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, parseZone } from '../../../src/plan/zone.js';
import { openSession } from '../../support/session.js';
import { described, drawnRows, labelsOf } from './support.js';

const { logs, frame, col, desc, F, sql } = await openSession([]);
const paris = await openSession(undefined, { zone: parseZone('Europe/Paris') });

const times = (...texts) => texts.map((text) => ({ time: new Date(text), ms: 5 }));
const valuesOf = async (chart) => (await drawnRows(chart)).map((row) => row.at(-1));
const total = (values) => values.reduce((a, b) => a + b, 0);

describe('with no options', () => {
  test.each([
    ['rows of a log', () => logs, 'line time count'],
    ['counts by status', () => logs.groupBy('status').count(), 'bar status count'],
    [
      'counts by day and method',
      () => logs.groupBy('method', { day: F.date('time') }).count(),
      'line day count method',
    ],
    [
      'two parts of the week',
      () => logs.groupBy({ d: F.dayOfWeek('time'), h: F.hour('time') }).count(),
      'heatmap h count d',
    ],
    ['one measure', () => logs.select('duration'), 'histogram duration count'],
    ['two measures', () => logs.select('size', 'duration').limit(300), 'point size duration'],
    ['one row of totals', () => logs.agg({ a: F.count(), b: F.countDistinct('host') }), 'bar series value'],
  ])('%s', async (_, rows, wanted) => {
    const { kind, x, y, series } = await described(rows().chart());
    expect([kind, x.name, y.name, series?.name].join(' ').trim()).toBe(wanted);
  });
});

describe('categories', () => {
  test("bars keep the frame's order, unless sorted", async () => {
    const rows = frame([
      ['b', 1],
      ['c', 3],
      ['a', 2],
    ]);
    const order = async (options) => labelsOf((await described(rows.chart('bar', options))).x).join('');
    expect([await order({}), await order({ sort: 'desc' }), await order({ sort: 'label' })]).toEqual([
      'bca',
      'cab',
      'abc',
    ]);
  });

  test('the worst days stay in their order', async () => {
    const worst = logs
      .groupBy({ day: F.date('time') })
      .count()
      .sort(desc('count'))
      .limit(3);
    expect(labelsOf((await described(worst.chart('bar'))).x)).toEqual((await worst.collect()).map(({ day }) => day));
  });

  test('status codes take the colour of their class, also after a row function', async () => {
    const bars = frame([200, 206, 404, 410, 503].map((status) => [status, 1])).chart();
    const colors = async (chart) => (await described(chart)).x.categories.map(({ color }) => color);
    const [a, b, c, d, e] = await colors(bars);
    expect([a === b, c === d, new Set([a, c, e]).size]).toEqual([true, true, 3]);
    expect(new Set(await colors(bars.as('pie'))).size).toBe(5);
  });

  test.each([
    ['a few', () => logs.groupBy('path').count()],
    ['very many', () => logs],
  ])('the smallest of %s rows fold into "other", and nothing is lost', async (_, rows) => {
    const chart = rows().chart('bar', { x: 'path', limit: 4 });
    const drawn = await drawnRows(chart);
    const top = (await logs.top('path', 3).collect()).map(Object.values);
    expect(drawn.slice(0, 3)).toEqual(expect.arrayContaining(top));
    expect(drawn[3]).toEqual(['other', (await logs.count()) - total(top.map(([, count]) => count))]);
    expect((await described(chart)).notes).toEqual([expect.stringMatching(/^"other" holds the [\d,]+ smallest/)]);
  });

  test('durations that share a bar are averaged, and the chart says so', async () => {
    const chart = logs.chart('bar', { x: 'method', y: 'duration' });
    const { mean } = await logs
      .filter({ method: 'GET' })
      .agg({ mean: F.mean('duration') })
      .first();
    expect(new Map(await drawnRows(chart)).get('GET')).toBeCloseTo(mean);
    expect((await described(chart)).notes[0]).toContain('mean of duration');
  });

  test('a pie leaves out negative values, and says so', async () => {
    const chart = frame([
      ['a', 2],
      ['b', -1],
    ]).chart('pie');
    expect(await drawnRows(chart)).toEqual([['a', 2]]);
    expect((await described(chart)).notes[0]).toContain('1 negative value');
  });
});

describe('empty buckets', () => {
  const outage = frame(times('2025-01-01T00:10Z', '2025-01-01T01:10Z', '2025-01-01T04:10Z'));
  const hourly = outage.groupBy({ t: F.bucket('time', '1h') });

  test.each(['line', 'area', 'bar'])('are zero for counts and a gap otherwise: %s', async (kind) => {
    expect(await valuesOf(hourly.count().chart(kind))).toEqual([1, 1, 0, 0, 1]);
    expect(await valuesOf(hourly.agg(F.countDistinct('ms')).chart(kind))).toEqual([1, 1, 0, 0, 1]);
    expect(await valuesOf(hourly.agg(F.mean('ms')).chart(kind))).toEqual([5, 5, null, null, 5]);
    expect(await valuesOf(outage.groupBy(F.hour('time')).count().chart(kind))).toEqual([1, 1, 0, 0, 1]);
  });

  test('are found where the frame does not know its buckets', async () => {
    const counts = (...texts) => paris.frame(times(...texts).map(({ time }) => ({ time, count: 1 }))).chart();
    expect(await valuesOf(counts('2025-01-01T00:00Z', '2025-01-01T00:05Z', '2025-01-01T00:15Z'))).toEqual([1, 1, 0, 1]);
    expect(
      await valuesOf(counts('2025-01-01T00:00+01:00', '2025-02-01T00:00+01:00', '2025-04-01T00:00+02:00')),
    ).toEqual([1, 1, 0, 1]);
  });

  test('a line through irregular times breaks at a silence', async () => {
    const rows = [0, 3, 5, 9, 4000, 4002].map((second) => ({ time: new Date(second * 1000), v: 0.5 }));
    expect(await valuesOf(frame(rows).chart('line'))).toEqual([0.5, 0.5, 0.5, 0.5, null, 0.5, 0.5]);
  });

  test.each(['2025-03-28', '2025-10-24'].flatMap((day) => ['15m', '1h', '2h', '6h', '1d'].map((step) => [day, step])))(
    'follow the clocks through the change after %s, every %s',
    async (day, step) => {
      const all = Array.from({ length: 480 }, (_, index) => ({
        time: new Date(Date.parse(day) + index * 15 * MINUTE),
      }));
      const counts = (rows) =>
        paris
          .frame(rows)
          .groupBy({ t: F.bucket('time', step) })
          .count();
      const buckets = (await counts(all).collect()).map(({ t }) => t);
      const starts = async (rows) => (await drawnRows(counts(rows).chart())).map(([start]) => start);
      expect(await starts(all)).toEqual(buckets);
      expect(await starts([all[0], all.at(-1)])).toEqual(buckets);
    },
  );

  test('a heatmap keeps a row for a day without requests', async () => {
    const days = paris
      .frame(times('2025-03-29T12:00Z', '2025-04-01T12:00Z'))
      .groupBy(F.date('time'), F.hour('time'))
      .count();
    expect(labelsOf((await described(days.chart())).series)).toEqual([
      '2025-03-29',
      '2025-03-30',
      '2025-03-31',
      '2025-04-01',
    ]);
  });
});

describe('many rows', () => {
  const gap = Date.parse('2025-03-06T11:00+01:00');
  const around = (marks, x) => [marks.findLast((mark) => mark.x <= x), marks.find((mark) => mark.x > x)];

  test.each(['line', 'point'])('a %s chart is reduced, with its peak', async (kind) => {
    const { marks, notes } = await described(logs.chart(kind, { x: 'time', y: 'duration' }));
    const peak = await logs.sort(desc('duration')).first();
    const highest = marks.reduce((a, b) => (b.y > a.y ? b : a));
    expect(marks.length).toBeLessThan(5000);
    expect(highest.y).toBe(peak.duration);
    expect(Math.abs(highest.x - peak.time)).toBeLessThan(3 * HOUR);
    expect(notes).toEqual([expect.stringContaining('Reduced from 100,765 points')]);
  });

  test('an outage survives the reduction', async () => {
    const counts = await described(
      logs
        .groupBy({ t: F.bucket('time', '10s') })
        .count()
        .chart(),
    );
    expect(around(counts.marks, gap).map(({ y }) => y)).toEqual([0, 0]);
    const durations = await described(logs.chart('line', { x: 'time', y: 'duration' }));
    expect(around(durations.marks, gap).map(({ y }) => y)).toContain(null);
  });

  test('no chart fetches more than a few thousand of them', async () => {
    const own = await openSession([]);
    const engine = await own.session.engine();
    const run = engine.run.bind(engine);
    let fetched = 0;
    engine.run = async function* (...args) {
      for await (const batch of run(...args)) {
        fetched += batch.length;
        yield batch;
      }
    };
    for (const kind of ['bar', 'line', 'point', 'histogram', 'heatmap']) {
      for (const x of ['time', 'size', 'url']) {
        fetched = 0;
        await described(own.logs.chart(kind, { x, y: 'duration' }));
        expect(fetched, `${kind} by ${x}`).toBeGreaterThan(0);
        expect(fetched, `${kind} by ${x}`).toBeLessThan(20_000);
      }
    }
  });
});

describe('histograms', () => {
  test('a value on an edge goes in the bin that begins there', async () => {
    const rows = await drawnRows(frame([0.1, 0.3, 0.3, 0.7, null, NaN]).chart('histogram', { bins: 6 }));
    expect(rows.filter(([, , count]) => count)).toEqual([
      [0.1, 0.2, 1],
      [0.3, 0.4, 2],
      [0.7, 0.8, 1],
    ]);
  });

  test.each(['log', 'linear'])('%s bins hold what a filter finds', async (xScale) => {
    const rows = await drawnRows(logs.chart('histogram', { x: 'size', xScale }));
    const [from, to, count] = rows[1];
    expect(count).toBe(await logs.filter(col('size').ge(from).and(col('size').lt(to))).count());
    expect(total(rows.map((row) => row[2]))).toBe(await logs.count());
  });
});

test.each([
  [['barr'], "no chart kind 'barr'; did you mean 'bar'?"],
  [['bar', { x: 'statsu' }], "no column 'statsu'; did you mean 'status'?"],
  [['bar', { titel: 'a' }], "did you mean 'title'?"],
  [['bar', { scale: 'logarithmic' }], "takes 'linear' or 'log'"],
  [['bar', { scheme: ['url(https://example.org/x)'] }], 'a list of colours'],
  [['line', { x: 'time', y: ['url', 'size'] }], "y needs numbers, but 'url' is"],
  [['line', { y: ['size', 'duration'], color: 'method' }], 'leave out color'],
])('chart(...%j) names its mistake', async (args, message) => {
  await expect((async () => described(logs.chart(...args)))()).rejects.toThrow(message);
});

describe('meanings', () => {
  const rows = frame([9, 8, 3, 2].map((value, index) => ({ key: 'abcd'[index], value })));

  test.each([
    ['max', [9, 8, 3]],
    ['min', [9, 8, 2]],
    ['sum', [9, 8, 5]],
  ])('"other" is the %s of what it holds', async (name, wanted) => {
    const groups = rows.groupBy('key').agg(F[name]('value'));
    expect(await valuesOf(groups.chart('bar', { limit: 3 }))).toEqual(wanted);
  });

  test('a pivot by status has the colours of statuses', async () => {
    const some = logs.filter({ status: [200, 404] });
    const colors = async (counts) => (await described(counts.chart())).series.categories.map(({ color }) => color);
    expect(await colors(some.groupBy('method').pivot('status').count())).toEqual(
      await colors(some.groupBy('method', 'status').count()),
    );
  });

  test('a union of days and hours is not taken for days', async () => {
    const per = (every) => logs.groupBy({ time: F.bucket('time', every) }).count();
    const stepOf = async (counts) => (await counts.table()).schema[0].step;
    expect([await stepOf(per('1d').union(per('1h'))), await stepOf(per('1h').union(per('1h')))]).toEqual([
      undefined,
      HOUR,
    ]);
  });

  test('seconds from SQL are not drawn as milliseconds', async () => {
    const unitOf = async (query) => (await described(query.chart('bar'))).y.unit;
    expect(await unitOf(sql`select method, avg(duration) / 1000 as duration from logs group by 1`)).toBeUndefined();
    expect(await unitOf(sql`select method, avg(duration) as duration from logs group by 1`)).toBe('milliseconds');
  });
});
