import { describe, expect, test } from 'vitest';
import { openSession, tuples, values } from '../support/session.js';
import { smallLog } from '../support/small-log.js';

const { logs, rejects, col, desc, F, frame } = await openSession([smallLog()]);
const lines = (rows) => values(rows.select('line'));

describe('columns', () => {
  test('select takes names, expressions and an object of them', async () => {
    const picked = logs.select('host', F.hour('time'), col('size').alias('bytes'), { code: 'status' });
    expect(await picked.first()).toEqual({ host: 'b.example', 'hour(time)': 23, bytes: 100, code: 200 });
  });

  test('drop, rename and withColumn keep the order of the columns', async () => {
    const three = frame([{ a: 1, b: 2, c: 3 }]);
    expect(await three.drop('b').columns()).toEqual(['a', 'c']);
    expect(await three.rename('a', 'z').columns()).toEqual(['z', 'b', 'c']);
    expect(JSON.stringify(await three.rename({ a: 'b', b: 'a' }).first())).toBe('{"b":1,"a":2,"c":3}');
    expect(await tuples(three.withColumn('a', col('b').mul(10)).withColumn('d', col('a').add(1)))).toEqual([
      [20, 2, 3, 21],
    ]);
  });

  test('fillNull fills the columns of its type, or those named', async () => {
    const gaps = frame([
      { n: 1, m: 2, s: 'x' },
      { n: null, m: null, s: null },
    ]);
    expect((await tuples(gaps.fillNull(0)))[1]).toEqual([0, 0, null]);
    expect((await tuples(gaps.fillNull(0, ['m'])))[1]).toEqual([null, 0, null]);
    expect((await tuples(gaps.fillNull({ s: '-', n: 0.5 })))[1]).toEqual([0.5, null, '-']);
  });

  test.each([
    'log(count)',
    'count',
    `it's "odd"`,
    'a.b',
    'a`b',
    'select',
    '__order1_1',
    'rowid',
    'key1',
    '${x}',
    '__proto__',
    '',
  ])('a column may be called %j', async (name) => {
    const rows = frame([2, 1, 2].map((n) => ({ [name]: n })));
    expect(await tuples(rows.filter(col(name).gt(0)).top(name))).toEqual([
      [2, 2],
      [1, 1],
    ]);
    expect(await values(rows.distinct().sort(name))).toEqual([1, 2]);
    expect(await values(rows.join(rows.limit(1), name).cache())).toEqual([2, 2]);
    expect(await values(rows.describe(name))).toEqual([2]);
  });

  test('names that differ only in case stay apart', async () => {
    expect(
      await frame([{ a: 1, A: 2 }])
        .sort('A')
        .select('A', 'a')
        .collect(),
    ).toEqual([{ A: 2, a: 1 }]);
  });
});

describe('filter', () => {
  test.each([
    ['an expression', col('status').ge(408)],
    ['SQL text', 'status >= 408 -- errors'],
    ['an object', { status: [408, 500] }],
    ['a function', (r) => r.status >= 408],
  ])('takes %s', async (_, condition) => {
    expect(await lines(logs.filter(condition))).toEqual([3, 5]);
  });

  test('an object matches null, a RegExp and several columns', async () => {
    expect(await lines(logs.where({ method: null }))).toEqual([5]);
    expect(await lines(logs.where({ agent: /^tern/i, status: 200 }))).toEqual([6]);
  });

  test('times in SQL text are in the display zone', async () => {
    expect(await lines(logs.filter(`time < '2025-07-01'`))).toEqual([1]);
    expect(await lines(logs.filter('hour(time) = 0'))).toEqual([2, 3]);
  });
});

describe('order', () => {
  test('ties keep the order before the sort, and nulls go last both ways', async () => {
    expect(await lines(logs.sort('method'))).toEqual([1, 2, 6, 3, 5]);
    expect(await lines(logs.orderBy(desc('method')))).toEqual([3, 1, 2, 6, 5]);
    expect(await lines(logs.sort(desc('line')).sort('host'))).toEqual([6, 2, 3, 1, 5]);
  });

  test('survives later verbs, even when its key is dropped', async () => {
    expect(await values(logs.sort(desc('size')).limit(3).select('host').filter(col('host').ne('x')))).toEqual([
      'a.example',
      'b.example',
      'b.example',
    ]);
  });

  test('text compares by code point', async () => {
    expect(await values(frame(['😀', 'é', 'a', '\uff5e', 'Z']).sort('value'))).toEqual(['Z', 'a', 'é', '\uff5e', '😀']);
  });

  test('distinct keeps first appearances', async () => {
    expect(await values(logs.select('host').distinct())).toEqual(['b.example', 'a.example', 'c.example']);
  });
});

describe('grouping', () => {
  test('groups come ordered by their keys, null last', async () => {
    expect(await tuples(logs.groupBy('method').count())).toEqual([
      ['GET', 3],
      ['POST', 1],
      [null, 1],
    ]);
  });

  test('agg takes expressions of aggregates and of keys', async () => {
    const perHost = logs.groupBy('host').agg(F.count(), { mean: F.sum('size').div(F.count()), tag: F.upper('host') });
    expect(await perHost.first()).toEqual({ host: 'a.example', count: 2, mean: 2.5e9, tag: 'A.EXAMPLE' });
  });

  test('first and last follow the order of the frame, nulls included', async () => {
    const ends = { first: F.first('user'), last: F.last('path') };
    expect(await tuples(logs.groupBy('host').agg(ends).limit(1))).toEqual([['a.example', 'ann', '/a']]);
    expect(await tuples(logs.sort(desc('line')).groupBy('host').agg(ends).limit(1))).toEqual([
      ['a.example', null, '/b'],
    ]);
  });

  test('top orders by count, then by value', async () => {
    expect(await tuples(logs.top('status', 3))).toEqual([
      [200, 2],
      [404, 1],
      [408, 1],
    ]);
    expect(await tuples(logs.top(['method', 'path'], 1))).toEqual([['GET', '/a', 2]]);
  });

  test('pivot makes a column per value, with zero for no rows', async () => {
    expect(await logs.groupBy('host').pivot('method').count().collect()).toEqual([
      { host: 'a.example', GET: 2, POST: 0, null: 0 },
      { host: 'b.example', GET: 1, POST: 1, null: 0 },
      { host: 'c.example', GET: 0, POST: 0, null: 1 },
    ]);
    const two = logs
      .groupBy('host')
      .pivot('method', ['POST'])
      .agg({ n: F.count(), most: F.max('size') });
    expect(await two.take(2)).toEqual([
      { host: 'a.example', POST_n: 0, POST_most: null },
      { host: 'b.example', POST_n: 1, POST_most: 300 },
    ]);
  });

  test('describe gives the sample deviation and interpolated quartiles', async () => {
    const [row] = await frame([1, 2, 3, 10, null]).describe().collect();
    expect(row).toEqual({
      column: 'value',
      count: 4,
      mean: 4,
      stddev: expect.closeTo(4.0824829046, 9),
      min: 1,
      p25: 1.75,
      median: 2.5,
      p75: 4.75,
      max: 10,
    });
    expect(await values(logs.describe().select('column'))).toEqual(['size']);
  });

  test('nullCounts tells nulls from empty texts', async () => {
    expect(
      await tuples(
        frame([
          { s: '', n: 1 },
          { s: null, n: 2 },
          { s: '', n: null },
        ]).nullCounts(),
      ),
    ).toEqual([
      ['s', 1, 2],
      ['n', 1, 0],
    ]);
  });
});

describe('two frames', () => {
  const left = frame([
    { k: 2, v: 'b' },
    { k: 1, v: 'a' },
    { k: null, v: 'n' },
  ]);
  const right = frame([
    { k: 1, v: 'y' },
    { k: 1, v: 'x' },
    { k: null, v: 'z' },
  ]);

  test.each([
    [
      'inner',
      [
        [1, 'a', 'y'],
        [1, 'a', 'x'],
      ],
    ],
    [
      'left',
      [
        [2, 'b', null],
        [1, 'a', 'y'],
        [1, 'a', 'x'],
        [null, 'n', null],
      ],
    ],
    ['semi', [[1, 'a']]],
    [
      'anti',
      [
        [2, 'b'],
        [null, 'n'],
      ],
    ],
  ])('%s join', async (how, rows) => {
    expect(await tuples(left.join(right, 'k', how))).toEqual(rows);
  });

  test('a join can match other names, and marks a clash', async () => {
    expect(await left.join(right.rename('k', 'id'), { k: 'id' }).columns()).toEqual(['k', 'v', 'v_right']);
  });

  test('union matches by name and keeps each side in its order', async () => {
    const more = frame([{ extra: true, k: 0.5 }]);
    expect(await tuples(left.sort(desc('v')).limit(2).union(more))).toEqual([
      [null, 'n', null],
      [2, 'b', null],
      [0.5, null, true],
    ]);
  });
});

describe('sample', () => {
  const numbers = frame(Array.from({ length: 5000 }, (_, n) => n));

  test('by count is exact, in order, and set by its seed', async () => {
    // Pinned: a notebook must draw the same rows in every release and on every engine.
    const picked = [129, 2574, 3430, 4832];
    expect(await values(numbers.sample(4))).toEqual(picked);
    expect(await values(numbers.sample({ count: 4, seed: 1 }))).toEqual(picked);
    expect(await values(numbers.sample(4, 2))).not.toEqual(picked);
    expect(await numbers.sample(9000).count()).toBe(5000);
  });

  test('by fraction is even', async () => {
    const fifths = await values(
      numbers
        .sample(0.2)
        .groupBy(F.floor(col('value').div(1000)))
        .count(),
    );
    expect(fifths).toHaveLength(5);
    for (const count of fifths) expect(Math.abs(count - 200)).toBeLessThan(45);
  });
});

test('cache keeps the rows until unpersist', async () => {
  const noisy = logs.filter('random() >= 0').sort(desc('line'));
  expect(noisy.isCached).toBe(false);
  const errors = noisy.cache().filter(col('status').ge(400));
  expect(noisy.isCached).toBe(true);
  expect(await lines(errors)).toEqual([5, 3, 2]);
  expect(await errors.explain()).not.toContain('random()');

  expect(noisy.unpersist().isCached).toBe(false);
  expect(await errors.explain()).toContain('random()');
  expect(await lines(errors)).toEqual([5, 3, 2]);
});

test('rejects is a frame like any other', async () => {
  expect(await tuples(rejects.select('line', 'text'))).toEqual([[4, 'not a log line']]);
});

describe.each([
  ['no rows', logs.filter({ status: 999 }).select({ value: 'size' }), 0],
  ['an empty array', frame([]), 0],
  ['only nulls', frame([null, null]), 2],
])('with %s', (_, rows, count) => {
  test('every verb works', async () => {
    const groups = Math.min(count, 1);
    const counts = [
      [rows.sort(desc('value')).limit(5), count],
      [rows.withColumn('next', col('value').add(1)).drop('value'), count],
      [rows.filter(col('value').gt(1)), 0],
      [rows.distinct(), groups],
      [rows.top('value'), groups],
      [rows.groupBy('value').pivot('value').count(), groups],
      [rows.join(frame([1]), 'value', 'left'), count],
      [rows.union(frame([1])), count + 1],
      [rows.sample(5).cache(), count],
      [rows.withColumn('before', F.lag('value')), count],
    ];
    for (const [result, expected] of counts) expect(await result.collect()).toHaveLength(expected);
    expect(await values(rows.fillNull(7))).toEqual(Array(count).fill(7));
    expect(await rows.describe('value').first()).toMatchObject({ count: 0, mean: null, max: null });
    expect(await tuples(rows.nullCounts())).toEqual([['value', count, 0]]);
    expect(await rows.first()).toEqual(count ? { value: null } : null);
  });
});

test("a pivot's headings stay apart from each other and from its keys", async () => {
  const rows = frame(['g', 'null', null, null].map((k) => ({ g: 1, k })));
  expect(await rows.groupBy('g').pivot('k').count().collect()).toEqual([{ g: 1, g_: 1, null: 1, null_: 2 }]);
});

test('top takes a row function, as groupBy does', async () => {
  const top = frame([1, 2, 3]).top((r) => r.value % 2, 1);
  expect(await top.collect()).toEqual([{ key: 1, count: 2 }]);
});
