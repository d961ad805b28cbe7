import { expect, test } from 'vitest';
import { openSession } from '../support/session.js';
import { smallLog } from '../support/small-log.js';

const { logs, col, desc, F, frame, sql, readLogs } = await openSession([smallLog()]);

const TYPO = "no column 'statsu'; did you mean 'status'?";

async function failureOf(work) {
  try {
    await (await work()).collect();
  } catch (failure) {
    return failure;
  }
}

test.each([
  () => logs.select('statsu'),
  () => logs.drop('statsu'),
  () => logs.rename({ statsu: 'code' }),
  () => logs.filter(col('statsu').eq(1)),
  () => logs.filter({ statsu: 1 }),
  () => logs.filter('statsu = 1'),
  () => logs.filter((r) => r.statsu === 1),
  () => logs.sort(desc('statsu')),
  () => logs.groupBy('statsu').count(),
  () => logs.agg(F.max('statsu')),
  () => logs.top('statsu'),
  () => logs.describe('statsu'),
  () => logs.fillNull({ statsu: 0 }),
  () => logs.join(logs, 'statsu'),
  () => logs.map((r) => ({ status: r.status })).top('statsu'),
  () => sql`select statsu from logs`,
])('a wrong column is named, and the error points at the caller: %s', async (work) => {
  const failure = await failureOf(work);
  expect(failure.message).toBe(TYPO);
  expect(failure.stack).toContain('mistakes.test.ts');
});

test.each([
  [() => logs.filter(col('status').eq('404')), /'status' is a number, but '404' is text/],
  [() => logs.filter(col('time').gt('yesterday')), /'yesterday' is not a time; write it like/],
  [() => logs.filter(col('time').gt('2025-02-30')), /is not a time/],
  [() => logs.filter(col('status') >= 500), /use its methods/],
  [() => logs.filter(col('status') === 500), /filter takes a condition such as/],
  [() => logs.filter(col('size')), /a filter needs a condition/],
  [() => logs.filter({ status: undefined }), /but got undefined/],
  [() => logs.filter(col('size').gt(logs.count())), /put 'await' before it/],
  [() => logs.filter(F.count().gt(1)), /use it in agg/],
  [() => logs.agg(F.sum('host')), /sum needs a number, but 'host' is text/],
  [() => logs.groupBy('host').agg(col('size')), /'size' has many values in a group/],
  [() => logs.agg(F.percentile('size', 99)), /a fraction from 0 to 1/],
  [() => logs.select(F.bucket('time', '5 minutes')), /write it like '30s'/],
  [() => logs.select('host', { host: 'user' }), /two columns would be named 'host'/],
  [() => logs.select(col('size').cast('int')), /no type 'int'/],
  [() => logs.select(F.regexpExtract('url', /(a)/, 2)), /has no group '2'/],
  [() => logs.select(F.rank().over({ order: 'size' })), /no option 'order'; did you mean 'orderBy'/],
  [() => logs.limit(-1), /a whole number from 0 up/],
  [() => logs.sample({ rows: 3 }), /no option 'rows'/],
  [() => logs.describe('host'), /describe needs numbers/],
  [() => logs.join(logs, 'host', 'outer'), /no join 'outer'; choose from inner, left, semi, anti/],
  [() => logs.join(logs, { host: 'size' }), /cannot join/],
  [() => logs.union(frame([{ status: 'ok' }])), /cannot make a union/],
  [() => readLogs('x.log', { timezone: 'UTC' }), /no option 'timezone'/],
  [() => sql`select * from logs where url like '%${'a'}%'`, /inside quotes/],
])('%s says what to do', async (work, message) => {
  expect((await failureOf(work)).message).toMatch(message);
});

test('an action that is used without await says so', () => {
  const uses = [(n) => n + 1, (n) => `${n}`, (n) => n > 0, (n) => JSON.stringify({ n })];
  for (const use of uses)
    expect(() => use(logs.count())).toThrow("count() gives a promise, not its value; put 'await' before it");
});
