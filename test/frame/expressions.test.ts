import { describe, expect, test } from 'vitest';
import { parseZone } from '../../src/plan/zone.js';
import { openSession, tuples, values } from '../support/session.js';

const { col, desc, F, frame, session } = await openSession();
const x = col('value');

/** Checks many expressions over the same inputs in one query. */
async function expectColumns(inputs, cases) {
  const rows = await frame(inputs)
    .select(Object.fromEntries(Object.entries(cases).map(([name, [expression]]) => [name, expression])))
    .collect();
  const column = (name) => rows.map((row) => (row[name] instanceof Date ? row[name].toISOString() : row[name]));
  expect(Object.fromEntries(Object.keys(cases).map((name) => [name, column(name)]))).toEqual(
    Object.fromEntries(Object.entries(cases).map(([name, [, expected]]) => [name, expected])),
  );
}

test('comparisons and logic give null for null', () =>
  expectColumns([1, 2, null], {
    eq: [x.eq(1), [true, false, null]],
    ne: [x.ne(1), [false, true, null]],
    lt: [x.lt(2), [true, false, null]],
    le: [x.le(2), [true, true, null]],
    gt: [x.gt(1.5), [false, true, null]],
    ge: [x.ge(x), [true, true, null]],
    between: [x.between(2, 3), [false, true, null]],
    isIn: [x.isIn([2, 3]), [false, true, null]],
    isInWithNull: [x.isIn(2, null), [false, true, true]],
    isInNothing: [x.isIn([]), [false, false, false]],
    isInMany: [x.isIn(new Set(Array.from({ length: 500 }, (_, n) => n + 2))), [false, true, null]],
    eqNull: [x.eq(null), [false, false, true]],
    isNotNull: [x.isNotNull(), [true, true, false]],
    and: [x.gt(1).and(x.lt(3)), [false, true, null]],
    or: [x.gt(1).or(x.isNull()), [false, true, true]],
    not: [F.not(x.gt(1)), [true, false, null]],
    when: [F.when(x.eq(1), 'one').when(x.eq(2), 'two'), ['one', 'two', null]],
    otherwise: [F.when(x.eq(1), 0.5).otherwise(x), [0.5, 2, null]],
    coalesce: [F.coalesce('value', 0), [1, 2, 0]],
    lit: [F.lit(`it's \\ \0 \${x}`), Array(3).fill(`it's \\ \0 \${x}`)],
  }));

test('arithmetic gives null where it has no answer', () =>
  expectColumns([100, 0, -7], {
    add: [x.add(1).sub(-0.5), [101.5, 1.5, -5.5]],
    mul: [F.lit(100_000).mul(100_000).mul(x), [1e12, 0, -7e10]],
    div: [F.lit(7).div(x), [0.07, null, -1]],
    mod: [x.mod(3), [1, 0, -1]],
    modZero: [F.lit(8).mod(x), [8, null, 1]],
    log: [F.round(F.log('value'), 3), [4.605, null, null]],
    log10: [F.log10('value'), [2, null, null]],
    sqrt: [F.sqrt('value'), [10, 0, null]],
    round: [F.round(x.div(2)), [50, 0, -4]],
    floor: [F.floor(x.div(8)), [12, 0, -1]],
    ceil: [F.ceil(x.div(6)), [17, 0, -1]],
    abs: [F.abs('value'), [100, 0, 7]],
  }));

test('casts give null for what does not convert, and never round', async () => {
  await expectColumns(['12', '-1.7', '-', '0x1F', 'TRUE'], {
    integer: [x.cast('integer'), [12, null, null, null, null]],
    float: [x.cast('float'), [12, -1.7, null, null, null]],
    cut: [x.cast('float').cast('integer'), [12, -1, null, null, null]],
    back: [x.cast('float').cast('string'), ['12', '-1.7', null, null, null]],
    boolean: [x.cast('boolean'), [null, null, null, null, true]],
  });
  expect(await values(frame([2n ** 60n, 1n]).agg(F.sum('value')))).toEqual([2n ** 60n + 1n]);
});

test('text functions', () =>
  expectColumns(['/Caf%C3%A9/a.b%E9%zz+', '😀 x', null], {
    contains: [x.contains('%E9'), [true, false, null]],
    startsWith: [x.startsWith('/C'), [true, false, null]],
    endsWith: [F.endsWith('value', 'x'), [false, true, null]],
    matches: [x.matches(/^\/caf/gi), [true, false, null]],
    lookbehind: [x.matches(/(?<=\s)x/), [false, true, null]],
    extract: [F.regexpExtract('value', /(\w)\.(?<ext>\w)/), ['a', null, null]],
    extractNamed: [F.regexpExtract('value', /(\w)\.(?<ext>\w)/, 'ext'), ['b', null, null]],
    extractWhole: [F.regexpExtract('value', /%\w+/), ['%C3', null, null]],
    extractUnused: [F.regexpExtract('value', /(q)?x/), [null, '', null]],
    extractByJavaScript: [F.regexpExtract('value', /\b(q)?x/), [null, '', null]],
    concat: [F.concat(F.length('value'), F.lit('|'), F.upper('value')), ['21|/CAF%C3%A9/A.B%E9%ZZ+', '3|😀 X', null]],
    lower: [F.lower('value'), ['/caf%c3%a9/a.b%e9%zz+', '😀 x', null]],
    split: [F.split('value', '.'), [['/Caf%C3%A9/a', 'b%E9%zz+'], ['😀 x'], null]],
    item: [F.split('value', '/').at(1), ['Caf%C3%A9', null, null]],
    lastItem: [F.split('value', ' ').at(-1), ['/Caf%C3%A9/a.b%E9%zz+', 'x', null]],
    items: [F.length(F.split('value', '/')), [3, 1, null]],
    urlDecode: [F.urlDecode('value'), ['/Café/a.b%E9%zz+', '😀 x', null]],
  }));

describe('times', () => {
  const times = (...texts) => texts.map((text) => new Date(text));

  test('parts follow an offset that is not a whole hour, also before 1970', async () => {
    session.setZone(parseZone('+05:45'));
    await expectColumns(times('2024-12-31T18:20:00Z', '1969-12-28T18:14:59Z'), {
      date: [F.date('value'), ['2025-01-01', '1969-12-28']],
      year: [F.year('value'), [2025, 1969]],
      month: [F.month('value'), [1, 12]],
      day: [F.dayOfMonth(F.date('value')), [1, 28]],
      weekday: [F.dayOfWeek('value'), [3, 7]],
      hour: [F.hour('value'), [0, 23]],
      minute: [F.minute('value'), [5, 59]],
      hourly: [F.bucket('value', '1h'), ['2024-12-31T18:15:00.000Z', '1969-12-28T17:15:00.000Z']],
      weekly: [F.bucket('value', '1w'), ['2024-12-29T18:15:00.000Z', '1969-12-21T18:15:00.000Z']],
      text: [x.cast('string'), ['2025-01-01T00:05:00+05:45', '1969-12-28T23:59:59+05:45']],
      sinceText: [x.ge('2025-01-01'), [true, false]],
      sinceClock: [x.ge('2025-01-01 00:06'), [false, false]],
      sinceOffset: [x.eq('2024-12-31T19:20:00+01:00'), [true, false]],
      sinceDate: [x.lt(new Date(0)), [false, true]],
      onDay: [F.date('value').isIn('2025-01-01'), [true, false]],
      later: [x.add(1000).sub(x), [1000, 1000]],
    });
  });

  test('buckets follow the clock when it goes back and forward', async () => {
    session.setZone(parseZone('Europe/Paris'));
    await expectColumns(times('2025-10-26T00:30Z', '2025-10-26T01:30Z', '2025-03-30T01:30Z'), {
      hour: [F.hour('value'), [2, 2, 3]],
      hourly: [
        F.bucket('value', '1h'),
        ['2025-10-26T00:00:00.000Z', '2025-10-26T01:00:00.000Z', '2025-03-30T01:00:00.000Z'],
      ],
      twoHourly: [
        F.bucket('value', '2h'),
        ['2025-10-26T00:00:00.000Z', '2025-10-26T00:00:00.000Z', '2025-03-30T01:00:00.000Z'],
      ],
      threeHourly: [
        F.bucket('value', '3h'),
        ['2025-10-25T22:00:00.000Z', '2025-10-25T22:00:00.000Z', '2025-03-30T01:00:00.000Z'],
      ],
      daily: [
        F.bucket('value', '1d'),
        ['2025-10-25T22:00:00.000Z', '2025-10-25T22:00:00.000Z', '2025-03-29T23:00:00.000Z'],
      ],
    });
  });

  test('parseTime reads what the log readers do, in the display zone where there is no offset', async () => {
    session.setZone(parseZone('+01:00'));
    await expectColumns(['01/Jul/1995:00:00:01 -0400', '2025-02-03 10:00:00', '2025-02-30 10:00:00', 'soon'], {
      time: [F.parseTime('value'), ['1995-07-01T04:00:01.000Z', '2025-02-03T09:00:00.000Z', null, null]],
      date: [x.cast('date'), ['1995-07-01', '2025-02-03', null, null]],
    });
    await expectColumns(['03/04/2025'], { dayFirst: [F.parseTime('value', '%d/%m/%Y'), ['2025-04-02T23:00:00.000Z']] });
    await expect(frame(['03/04/2025']).select(F.parseTime('value')).collect()).rejects.toThrow(
      /day first or month first/,
    );
  });
});

test('aggregates skip nulls', async () => {
  const all = frame([4, 1, null, 1]).agg(
    ...[F.count(), F.count('value'), F.countIf(x.gt(1)), F.countDistinct('value'), F.sum('value'), F.mean('value')],
    ...[F.min('value'), F.max('value'), F.median('value'), F.percentile('value', 0.75), F.round(F.stddev('value'), 3)],
  );
  expect(await tuples(all)).toEqual([[4, 3, 1, 2, 6, 2, 1, 4, 1, 2.5, 1.732]]);
});

describe('windows', () => {
  const rows = frame([
    { g: 'a', n: 5 },
    { g: 'b', n: 1 },
    { g: 'a', n: 2 },
    { g: 'a', n: 5 },
  ]);

  test.each([
    ['lag in the order of the frame', F.lag('n'), [null, 5, 1, 2]],
    ['lag in a partition', F.lag('n').over({ partitionBy: 'g' }), [null, null, 5, 2]],
    ['lead', F.lead('n', 2), [2, 5, null, null]],
    ['rank', F.rank().over({ orderBy: desc('n') }), [1, 4, 3, 1]],
    ['rowNumber', F.rowNumber().over({ orderBy: desc('n') }), [1, 4, 3, 2]],
    ['runningSum', F.runningSum('n').over({ partitionBy: 'g' }), [5, 1, 7, 12]],
    ['a sum with an order', F.sum('n').over({ orderBy: 'n' }), [8, 1, 3, 13]],
    [
      'a share of the partition',
      col('n')
        .div(F.sum('n').over({ partitionBy: ['g'] }))
        .mul(12),
      [5, 12, 2, 5],
    ],
  ])('%s', async (_, expression, expected) => {
    expect(await values(rows.withColumn('result', expression))).toEqual(expected);
  });

  test('a filter may use one', async () => {
    expect(await tuples(rows.filter(F.rowNumber().over({ partitionBy: 'g', orderBy: 'n' }).eq(1)))).toEqual([
      ['b', 1],
      ['a', 2],
    ]);
  });
});

test('parseTime reads a number as the log readers do, and cast as milliseconds', async () => {
  const row = await frame([1_700_000_000])
    .select({ a: F.parseTime('value'), b: F.parseTime('value', '%s'), c: col('value').cast('time') })
    .first();
  expect(row).toEqual({ a: new Date(1.7e12), b: new Date(1.7e12), c: new Date(1.7e9) });
});

test('over leaves alone a part that has its own window', async () => {
  const rows = frame([
    ['a', 1],
    ['a', 2],
    ['b', 7],
  ]);
  const share = F.sum('value').over({ partitionBy: 'key' }).div(F.sum('value')).over();
  expect((await rows.select({ share }).collect()).map((row) => row.share)).toEqual([0.3, 0.3, 0.7]);
});

test('percentiles of one column, in any order and repeated, are each what they are alone', async () => {
  const rows = [1, 2, 4, 11, null].map((n) => ({ key: 'a', n, m: n && -n }));
  const groups = frame([...rows, { key: 'b', n: null, m: null }]).groupBy('key');
  const [top, low, least] = [1, 0.25, 0].map((fraction) => F.percentile('n', fraction));
  expect(await tuples(groups.agg({ top, low, other: F.median('m'), least, again: low, half: F.median('n') }))).toEqual([
    ['a', 11, 1.75, -3, 1, 1.75, 3],
    ['b', null, null, null, null, null, null],
  ]);
});
