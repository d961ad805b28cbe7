// Values at which Spark's own functions differ from DuckDB's. The frame tests, which run here too, have the usual ones.
import { expect, test } from 'vitest';
import { parseZone } from '../../src/plan/zone.js';
import { openSession, tuples, values } from '../support/session.js';
import { expectSameRows, onBoth } from './support/both.js';

/** Negative zero prints as zero. */
const plain = (rows) => rows.map((row) => Object.entries(row).map(([name, value]) => [name, value === 0 ? 0 : value]));

async function expectAlike(inputs: unknown[], expressions, options = {}) {
  const rows = [...inputs, null].map((x) => ({ x }));
  const ask = ({ frame, F, col }) =>
    frame(rows)
      .select('x', expressions(F, col('x')))
      .collect();
  const { local, spark } = await onBoth(undefined, ask, options);
  expect(local).toHaveLength(rows.length);
  expectSameRows(plain(spark), plain(local));
}

test('floats', () =>
  expectAlike(
    [0, -0.5, 1.005, 2.5, -2.5, 0.1 + 0.2, 1e-4, 1.5e-5, 1e-300, 12345678.5, 1e15, 1e16, 1.5e19, 1e308, NaN, -Infinity],
    (F, x) => ({
      ...{
        round: F.round(x),
        cents: F.round(x, 2),
        tens: F.round(F.when(F.abs(x).lt(1e15), x), -1),
        floor: F.floor(x),
        ceil: F.ceil(x),
      },
      ...{
        text: x.cast('string'),
        whole: x.cast('integer'),
        mod: x.mod(2),
        inverse: F.lit(1).div(x),
        big: x.gt(1e308),
      },
    }),
  ));

test('integers', () =>
  expectAlike([0, -15, 25, 2 ** 31, 2n ** 60n + 1n], (F, x) => ({
    ...{ tens: F.round(x, -1), mod: x.mod(-4), half: x.div(2), next: x.add(2 ** 31 - 1), text: x.cast('string') },
  })));

test('texts', () =>
  expectAlike(
    ['', 'Straße ﬁn', 'İIıΟΔΟΣ', '😀a.b|c', "it's \\n `${x}` \0\n", ' 12 ', '1.5', '1e3', '1d', 'a\\E.b'],
    (F, x) => ({
      ...{
        lower: F.lower(x),
        upper: F.upper(x),
        length: F.length(x),
        whole: x.cast('integer'),
        float: x.cast('float'),
      },
      ...{
        dots: F.split(x, '.'),
        bars: F.split(x, '|'),
        slashes: F.split(x, '\\E'),
        joined: F.concat(x, F.lit("'\\${y}\0")),
      },
      ...{ end: F.regexpExtract(x, /(.)$/), ordered: x.gt('\uffff'), starts: F.startsWith(x, '') },
    }),
  ));

test('times around changes of the clocks and before 1970', () =>
  expectAlike(
    [
      '2025-03-30T00:59:59Z',
      '2025-03-30T01:00Z',
      '2025-10-26T00:30Z',
      '2025-10-26T01:30Z',
      '1969-12-28T22:59:59.999Z',
    ].map((text) => new Date(text)),
    (F, x) => ({
      ...{ date: F.date(x), weekday: F.dayOfWeek(x), hour: F.hour(x), minute: F.minute(x), year: F.year(x) },
      ...Object.fromEntries(['30m', '2h', '1d', '1w'].map((every) => [every, F.bucket(x, every)])),
    }),
    { zone: parseZone('Europe/Paris') },
  ));

test('aggregates over windows', () =>
  expectAlike([3, 1, 3, 8], (F, x) => ({
    ...{ distinct: F.countDistinct(x).over(), soFar: F.countDistinct(x).over({ orderBy: 'x' }) },
    ...{ median: F.median(x).over(), rank: F.rank().over({ orderBy: 'x' }), before: F.lag(x) },
  })));

test("raw SQL is Spark's, with values bound and times in the display zone", async () => {
  const { sql } = await openSession(undefined, { zone: parseZone('+05:45') });
  const awkward = "'; \\' ${env:HOME} :p2 \0";
  const at = new Date('2025-02-03T10:00:00.123Z');
  expect(
    await tuples(
      sql`select ${awkward} a, ${2n ** 60n} b, ${0.1} c, ${null} d, ${at} e, minute(timestamp(${at})) f, "g" g`,
    ),
  ).toEqual([[awkward, 2n ** 60n, 0.1, null, at, 45, 'g']]);
  expect(
    await tuples(sql`select 1.50 a, array(1, null) b, named_struct('d', date '2025-02-03') c, map('k', 1L) d`),
  ).toEqual([[1.5, [1, null], { d: '2025-02-03' }, [{ key: 'k', value: 1 }]]]);
  await expect(values(sql`select nonsense(1)`)).rejects.toThrow(/^Spark: .*nonsense[^\n]*$/);
  await expect(values(sql`select 1 / (id - 1) from range(3)`)).rejects.toThrow(/^Spark: .*Division by zero[^\n]*$/);
});

test('a row function that cannot run on the cluster says so, and is refused past the limit', async () => {
  const { sql, notices } = await openSession();
  const opaque = (row) => JSON.stringify(row.id).length;
  expect(await values(sql`select id from range(9, 11)`.map(opaque))).toEqual([1, 2]);
  expect(notices.join()).toContain('brings 2 rows from the cluster');
  await expect(sql`select id from range(1000001)`.map(opaque).count()).rejects.toThrow(/the most is 1,000,000/);
});
