import { describe, expect, test } from 'vitest';
import { Random } from '../../src/ingest/sample/random.js';
import { hasPublicData, publicData } from '../support/files.js';
import { onSpark, openSession, tuples } from '../support/session.js';

const { logs, frame, col, F, notices } = await openSession([]);
const findings = (result) => tuples(result.select('column', 'value'));

describe('on the sample', () => {
  // A contrast takes several queries, so a cluster runs only those that differ in kind.
  test.skipIf(onSpark).each([
    ['an expression', col('status').isIn(503, 504)],
    ['SQL', `"status" in (503, 504) and 'path' <> ''`],
    ['an object', { status: [503, 504] }],
    ['a function', (row) => row.status === 503 || row.status === 504],
  ])('%s finds the failing route, and not the status that it asks for', async (_, condition) => {
    const rows = await logs.contrast(condition).collect();
    const orders = await logs.filter(col('path').startsWith('/api/orders/')).count();
    expect(rows[0]).toEqual({
      column: 'route',
      value: '/api/orders/:id',
      inside: 1,
      outside: (orders - 1316) / (100_765 - 1316),
      count: 1316,
    });
    expect(rows.filter(({ column }) => ['status', 'path', 'url', 'request', 'line', 'size'].includes(column))).toEqual(
      [],
    );
  });

  test('takes a row of spikes', async () => {
    expect(await findings(logs.contrast(await logs.spikes().first()))).toEqual([
      ['route', '/api/orders/:id'],
      ['referrer', 'https://shop.example.com/account'],
      ['status', '503'],
      ['status', '504'],
    ]);
  });

  test.skipIf(onSpark)('a condition on the URL skips its parts, and one client is one finding', async () => {
    const columns = (await findings(logs.contrast({ url: '/healthz' }))).map(([column]) => column);
    expect(columns.filter((name) => ['path', 'route', 'request', 'host', 'agent'].includes(name))).toEqual(['host']);
  });

  test('compares the columns that it is given', async () => {
    const columns = [{ slow: col('duration').gt(900) }, F.extension('path').alias('type')];
    expect(await findings(logs.contrast({ status: 503 }, { columns, limit: 1 }))).toEqual([['slow', 'true']]);
  });

  test.skipIf(onSpark)('finds nothing in rows chosen at random', async () => {
    for (const modulus of [2, 7, 97, 1009, 9973, 20_011]) {
      const lottery = col('line').mul(col('line')).mod(1_000_003).mul(7919).mod(1_000_003);
      expect(await logs.contrast(lottery.mod(modulus).eq(1)).collect()).toEqual([]);
    }
  });

  test.skipIf(onSpark).each([
    [{ status: 999 }, /No row matches/],
    [{}, /Every row matches/],
    [{ line: [1, 2] }, /cannot tell anything from 2 matching rows/],
  ])('says why %o gives nothing', async (condition, notice) => {
    expect(await logs.contrast(condition).count()).toBe(0);
    expect(notices.at(-1)).toMatch(notice);
  });

  test('says what is wrong', () => {
    expect(() => logs.contrast()).toThrow(/contrast takes a condition/);
    expect(() => logs.contrast(null)).toThrow(/no rows/);
    expect(() => logs.contrast({ statsu: 500 })).toThrow(/did you mean 'status'/);
    expect(() => logs.contrast({ status: 500 }, { columns: ['pth'] })).toThrow(/did you mean 'path'/);
    expect(() => logs.contrast({ status: 500 }, { limit: 0 })).toThrow(/from 1 up/);
  });
});

test('works on any columns: twins are one finding, ids none, and null is a value', async () => {
  const random = new Random(3);
  const rows = Array.from({ length: 4000 }, (_, row) => {
    const failed = row < 200 || (row < 600 && row % 4 === 0);
    const zone = row < 200 ? 0 : random.between(1, 9);
    const version = row >= 200 && row < 600 ? null : 'v1';
    return {
      failed,
      zone,
      value: `rack${zone}`,
      version,
      trace: `t${row < 12 ? 0 : row}`,
      count: random.between(1, 3),
    };
  });
  expect(await tuples(frame(rows).contrast({ failed: true }))).toEqual([
    ['zone', '0', 200 / 300, 0, 200],
    ['version', null, 100 / 300, 300 / 3700, 100],
  ]);
});

test.skipIf(onSpark)('takes a hundred columns', async () => {
  const rowOf = (row) => Array.from({ length: 100 }, (_, at) => [`c${at}`, Number(at % 99 === 0 && row < 50)]);
  const rows = Array.from({ length: 100 }, (_, row) => Object.fromEntries(rowOf(row)));
  expect(await findings(frame(rows).contrast({ c0: 1 }))).toEqual([['c99', '1']]);
});

test('the rows for which a condition is null are outside', async () => {
  const rows = Array.from({ length: 100 }, (_, row) => ({ code: row < 30 ? 1 : null, kind: row < 37 ? 'a' : 'b' }));
  expect(await tuples(frame(rows).contrast('code = 1'))).toEqual([['kind', 'a', 1, 0.1, 30]]);
});

test.skipIf(!hasPublicData)("puts NASA's failing script first (needs the public logs)", async () => {
  const nasa = await openSession([publicData('nasa-jul95-200k.log.gz')]);
  const rows = await nasa.logs.contrast(col('status').eq(500)).collect();
  expect(rows.map(({ column }) => column)).toEqual(['path', 'host']);
  expect(rows[0]).toMatchObject({ value: expect.stringMatching(/^\/cgi-bin\//), inside: 1, count: 53 });
});
