import { describe, expect, test } from 'vitest';
import { onSpark, openSession, tuples, values } from '../support/session.js';
import { smallLog } from '../support/small-log.js';
import { forcedToJavaScript, inCell, inScript } from './row-functions-support.js';

const { logs, frame, col, F, session } = await openSession([smallLog()]);
const types = async (made) => (await made.table()).schema.map(({ name, type }) => `${name} ${type}`);
const numbers = (count) =>
  frame([count]).flatMap(function* ({ value }) {
    for (let next = 0; next < value; next++) yield next;
  });

describe('results', () => {
  test('an object gives its columns, a pair key and value, and anything else value', async () => {
    const factor = 2;
    expect(await logs.map((r) => ({ at: r.line * factor, ann: r.user })).take(2)).toEqual([
      { at: 2, ann: null },
      { at: 4, ann: 'ann' },
    ]);
    expect(await logs.map((r) => [r.host, factor]).first()).toEqual({ key: 'b.example', value: 2 });
    expect(await logs.map((r) => [r.line, factor, 3]).first()).toEqual({ value: [1, 2, 3] });
    expect(await values(logs.map((r) => (r.line > factor ? undefined : r.line)))).toEqual([1, 2, null, null, null]);
  });

  test('a pair can be taken apart again', async () => {
    const pairs = logs.map((r) => [r.status, r.line]);
    for (const make of [inCell, forcedToJavaScript]) {
      expect(await values(pairs.map(make('([key, value]) => key + value')))).toEqual([201, 406, 503, 413, 206]);
    }
  });

  test('nested values come back as they went in', async () => {
    const nested = {
      at: new Date(5),
      big: 2n ** 60n,
      list: [NaN, -Infinity, null, { '\u0001': 'd5', at: new Date(6) }],
    };
    const made = logs.limit(1).map(() => ({ nested }));
    expect(await made.collect()).toEqual([{ nested }]);
    expect(await values(made.map((r) => r.nested.at))).toEqual([new Date(5)]);
  });

  test('flatMap takes any iterable, and null for none', async () => {
    const parts = logs.flatMap((r) => r.url.split('?').map((part) => [part, 1]));
    expect(await tuples(parts.reduceByKey((a, b) => a + b))).toEqual([
      ['/a', 3],
      ['/b', 1],
      ['x=1', 1],
    ]);
    expect(await values(logs.flatMap((r) => (r.user ? new Set(r.user) : null)))).toEqual(['a', 'n']);
  });

  test('a copied column keeps its type and meaning', async () => {
    const dated = logs.withColumn('day', F.date('time')).withColumn('parts', F.split('url', '?'));
    for (const make of [inCell, forcedToJavaScript]) {
      const made = dated.map(make('r => ({ d: r.day, p: r.parts, s: r.size, n: r.ident, length: r.path.length })'));
      expect(await types(made)).toEqual(['d date', 'p list', 's integer', 'n string', 'length integer']);
      expect((await made.table()).schema[2].unit).toBe('bytes');
      expect((await tuples(made))[0]).toEqual(['2025-06-30', ['/a', 'x=1'], 100, null, 2]);
    }
  });

  test('a late fraction, value or column widens the result', async () => {
    const last = 19_999;
    const made = numbers(last + 1).map(({ value }) => {
      if (value < 9000) return null;
      return value < last ? { n: value, text: null } : { n: 0.5, text: 'x', extra: true };
    });
    expect(await types(made)).toEqual(['n float', 'text string', 'extra boolean']);
    const rows = await tuples(made);
    expect([rows.length, rows[0], rows[9000], rows[last]]).toEqual([
      20_000,
      [null, null, null],
      [9000, null, null],
      [0.5, 'x', true],
    ]);
  });

  test('without rows, the columns are those that the source shows', async () => {
    const none = logs.filter({ status: 0 });
    for (const make of [inCell, forcedToJavaScript]) {
      expect(await types(none.map(make('r => ({ host: r.host, kb: r.size / 1024 })')))).toEqual([
        'host string',
        'kb null',
      ]);
      expect(await none.map(make('r => [r.status, 1]')).reduceByKey(make('(a, b) => a + b')).collect()).toEqual([]);
      expect(await none.map(make('r => r.size')).reduce(make('(a, b) => a + b'))).toBeNull();
      expect(await none.reduce(make('(sum, r) => sum + r.size'), 7)).toBe(7);
      expect(await none.filter(make('r => r.size > 1')).withColumn('n', make('r => r.size + 1')).count()).toBe(0);
    }
    expect(await none.flatMap((r) => [{ host: r.host }]).columns()).toEqual(['host']);
  });

  test.each(['row', 'result', 'line', '__proto__'])('withColumn can make a column named %s', async (name) => {
    const made = logs.select('line').withColumn(name, forcedToJavaScript('r => r.line * 10'));
    expect(await values(made)).toEqual([10, 20, 30, 50, 60]);
  });

  test('reducers see values in order', async () => {
    expect(await logs.map((r) => r.host[0]).reduce((a, b) => a + b)).toBe('babca');
    expect(await logs.reduce((lines, r) => [...lines, r.line], [])).toEqual([1, 2, 3, 5, 6]);
    const joined = logs.map((r) => [r.path, String(r.line)]).reduceByKey((a, b) => `${a}>${b}`);
    expect(await tuples(joined)).toEqual([
      ['/a', '1>3>6'],
      ['/b', '2'],
      [null, '5'],
    ]);
  });

  test('a function runs once for each row, however often its frame is used', async () => {
    let calls = 0;
    const made = logs.filter(() => ++calls % 2).map((r) => [r.line, ++calls]);
    await Promise.all([made.count(), made.collect()]);
    expect(await tuples(made)).toEqual([
      [1, 6],
      [3, 7],
      [6, 8],
    ]);
  });

  test('both routes follow a change of zone', async () => {
    const hours = logs.limit(1).select({ hour: F.hour('time') });
    const made = [inCell, forcedToJavaScript].map((make) => hours.map(make('r => r.hour + 1')));
    const halves = hours.map(inCell('r => (r.hour + 1) / 8'));
    expect(await Promise.all([...made, halves].map(values))).toEqual([[24], [24], [3]]);
    session.setZone({ name: 'UTC', fixedMinutes: 0 });
    try {
      expect(await Promise.all(made.map(values))).toEqual([[4], [4]]);
      await expect(halves.collect()).rejects.toThrow('make this frame again');
    } finally {
      session.setZone(undefined);
    }
  });

  test.skipIf(onSpark)('results are stored a batch at a time', async () => {
    const engine = await session.engine();
    const { store } = engine;
    let [made, stored, mostWaiting] = [0, 0, 0];
    const many = numbers(100_000);
    await many.count();
    engine.store = (schema, batches, watcher) => {
      const counted = async function* () {
        for await (const batch of batches) {
          mostWaiting = Math.max(mostWaiting, made - stored);
          stored += batch.length;
          yield batch;
        }
      };
      return store(schema, counted(), watcher);
    };
    try {
      await many.map(() => made++).count();
      await numbers(1)
        .flatMap(function* () {
          while (made < 200_000) yield made++;
        })
        .count();
    } finally {
      engine.store = store;
    }
    expect(made).toBe(200_000);
    expect(mostWaiting).toBeLessThan(10_000);
  });
});

// These two are about JavaScript's side, and a cluster is slow to say the same.
describe.skipIf(onSpark)('a null field', () => {
  const lines = (fn) => values(logs.filter(fn).select('line'));

  test.each([
    [`r => r.status >= code && r.path.startsWith('/a')`, [3]],
    [`r => !r.path.startsWith('/a')`, [2]],
    [`r => r.status === 408 || r.path.length > 9`, [5]],
    [`r => r.path.length > 9 || r.status === 408`, []],
    [`r => r.path?.length > 9 || r.status === 408`, [5]],
    [`r => r['url'][1] === 'b'`, [2]],
    [`({ url: target }) => target.includes('?')`, [1]],
    [`r => {\n const { path } = r, agent = r.agent;\n return agent\n  .includes('T') && path.length }`, [3, 6]],
    [`r => ['/b'].some((start) => r.path.startsWith(start))`, [2]],
  ])('stops %s', async (source, expected) => {
    for (const make of [inCell, inScript, forcedToJavaScript]) {
      expect(await lines(make(source, { code: 404 }))).toEqual(expected);
    }
  });

  test('gives null in map and withColumn', async () => {
    for (const make of [inCell, forcedToJavaScript]) {
      expect((await tuples(logs.map(make('r => [r.line, r.path.length]'))))[3]).toEqual([null, null]);
      expect(await values(logs.withColumn('n', make('r => r.url.length')))).toEqual([6, 2, 2, null, 2]);
    }
  });

  test.each([
    'r => (r.path === null ? none.length : r.path.length)',
    'r => lengthOf(r.path) + r.path.length',
    'r => (r.path ?? r.url).length',
    'r => r.host.match(/^a/)[0] + r.path[0]',
    'r => [{ path: null }].some((r) => r.path.length) || r.path.length',
    'r => { let path = r.path; path = none; return r.line === 5 && path.length }',
  ])('does not excuse %s', async (source) => {
    const variables = { none: null, lengthOf: (text) => text.length };
    const odd = logs.filter({ status: 408 });
    await expect(odd.filter(inCell(source, variables)).count()).rejects.toThrow(/Cannot read properties of null/);
  });

  test('is named in an error from elsewhere, whose stack stays', async () => {
    const lengthOf = (text) => text.length;
    const error = await lines((r) => lengthOf(r.path) + r.path.length).catch((failure) => failure);
    expect(error.message).toContain('null in this row: path');
    expect(error.stack).toContain('lengthOf');
  });
});

describe.skipIf(onSpark)('bad use', () => {
  test.each([
    [() => logs.map('size'), 'map takes a function'],
    [() => logs.map((r) => r.statsu), "no column 'statsu'; did you mean 'status'?"],
    [() => logs.filter(({ statsu }) => statsu), "no column 'statsu'"],
    [() => logs.map((r) => ({ ...r, code: r.statsu })), "no column 'statsu'"],
    [() => logs.filter(async (r) => r.size), 'cannot wait for an async function'],
    [() => logs.filter((r) => r.line > 1 && Promise.resolve(false)), 'cannot wait for an async function'],
    [() => logs.map((r) => ({ size: Promise.resolve(r.size) })), "'size' got a promise"],
    [() => logs.filter(() => col('size').gt(1)), 'returned an expression'],
    [() => logs.select('size').filter((size) => size > 1), 'gets a whole row, not a value'],
    [() => logs.map((r) => (r.line > 1 ? r.host : r.size)), "holds a number in one row and 'a.example' in another"],
    [() => logs.withColumn('n', (r) => r.user ?? 0), "'n' holds a number in one row and 'ann' in another"],
    [() => logs.map((r) => (r.line > 1 ? [1, 2] : { a: 1 })), 'one row is an object'],
    [() => logs.map(() => ({ seen: new Set() })), 'cannot hold a Set'],
    [() => logs.map(() => 2n ** 64n), 'past the 64 bits'],
    [() => logs.flatMap((r) => r.path), 'a function that returns an array'],
    [() => logs.reduceByKey((a, b) => a + b), 'needs two columns'],
    [() => logs.map((r) => JSON.parse(r.host)), 'is not valid JSON'],
  ])('%s', async (make, message) => {
    await expect((async () => make().collect())()).rejects.toThrow(message);
  });

  test('a frame that failed can be used once the cause is mended', async () => {
    const state = { ready: false };
    const made = logs.map((r) => (state.ready ? r.line : JSON.parse('')));
    await expect(made.count()).rejects.toThrow();
    state.ready = true;
    expect(await made.count()).toBe(5);
  });
});
