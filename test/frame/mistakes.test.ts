import { expect, test } from 'vitest';
import { onSpark, openSession } from '../support/session.js';
import { smallLog } from '../support/small-log.js';
import { inCell } from './row-functions-support.js';

const { logs, col, desc, F, frame, sql, readLogs, notices } = await openSession([smallLog()]);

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
  [() => logs.select(col('size').div('line')), /written col\('line'\)/],
  [() => logs.select(F.sum('size').over().over({ partitionBy: 'host' })), /no window yet/],
  [() => logs.withColumn('Host', 'path').filter("Host = '/a'"), /cannot tell the column 'Host' from 'host'/],
  [() => sql`select Host from ${logs.withColumn('Host', 'path')}`, /cannot tell the column 'Host' from 'host'/],
  [() => logs.filter({ status: 200 }, { method: 'GET' }), /filter takes one argument, but got 2; combine/],
  [() => logs.distinct('host'), /distinct takes no arguments, but got 1; select the columns first/],
  [() => logs.union(logs, logs), /union takes one argument/],
  [() => logs.count('user'), /count takes no arguments/],
  [() => logs.groupBy('host').count('user'), /count takes no arguments/],
  [() => logs.groupBy('host').pivot('status').count('user'), /count takes no arguments/],
  [() => logs.agg(F.countDistinct('host', 'path')), /F.countDistinct takes one argument/],
  [() => logs.select(F.lag('size', 1, 0)), /F.lag takes at most 2 arguments, but got 3/],
  [() => logs.filter(col('status').eq(404, 410)), /use isIn/],
  [() => logs.sort(desc('size', 'time')), /write it as desc\(column\)/],
  [() => logs.chart().save('a.png', { width: 9 }), /save takes one argument/],
  [() => frame([[1, 2]], ['a', 'b']), /frame takes options/],
  [() => logs.agg(F.avg('size')), /there is no F.avg\(\); use F.mean/],
  [() => logs.withColumnRenamed('url', 'u'), /use rename/],
  [() => logs.groupBy('host').sum('size'), /use agg/],
  [() => logs.groupBy('host').agg({ size: 'sum' }), /agg takes aggregates such as/],
  [() => logs.sort(col('size').desc()), /use desc/],
  [() => logs.withColumn('one', 1), /F.lit\(1\)/],
  [() => logs.filter(col('host').isIn(logs.top('host'))), /use join/],
  [() => logs.join(logs, 'host', { how: 'left' }), /its kind as a text/],
  [() => logs.groupBy('host').pivot('status', ['200']).count(), /'status' is a number, but '200' is text/],
  [() => logs.map((r, index) => [index, r.size]), /gets only a row/],
  [() => logs.select('size').reduce((sum, r) => sum + r.size, 0), /leave out '.size'/],
  [() => logs.select('size').reduce((sum, { size }) => sum + size, 0), /leave out '.size'/],
])('%s says what to do', async (work, message) => {
  expect((await failureOf(work)).message).toMatch(message);
});

test('an action that is used without await says so', () => {
  const uses = [(n) => n + 1, (n) => `${n}`, (n) => n > 0, (n) => JSON.stringify({ n })];
  for (const use of uses)
    expect(() => use(logs.count())).toThrow("count() gives a promise, not its value; put 'await' before it");
});

test('nor does it pass for an array or a row', () => {
  const uses = [(rows) => rows.length, (rows) => rows[0], (rows) => rows.map(String), (rows) => [...rows]];
  for (const use of uses) expect(() => use(logs.take(1))).toThrow("put 'await' before it");
  expect(() => logs.first().time).toThrow("put 'await' before it");
});

test("an array's map can call a function of one column, and foreign names are not properties", async () => {
  expect(await logs.agg(['status', 'line'].map(F.max)).first()).toEqual({ 'max(status)': 500, 'max(line)': 6 });
  expect(await logs.select(['line', 'line'].map(F.lag)[1]).take(2)).toEqual([
    { 'lag(line)': null },
    { 'lag(line)': 1 },
  ]);
  expect(['avg' in F, 'head' in logs]).toEqual([false, false]);
});

test.skipIf(onSpark).each([
  [() => logs.filter('method = "DELETE"'), /no column 'DELETE'; in SQL, text goes in single quotes/],
  [() => sql`pivot (select method, status from logs) on status`, /PIVOT needs its values listed/],
  [() => sql`select * from errors`, /no table 'errors'; SQL knows logs and rejects/],
  [() => frame([1, 2, Infinity]).describe(), /NaN or infinity/],
  [() => logs.select(col('size').mul(col('size'))), /use cast\('float'\) first/],
])("DuckDB's complaint about %s is explained", async (work, message) => {
  expect((await failureOf(work)).message).toMatch(message);
});

test.skipIf(onSpark).each([
  ["r => r.time >= '2025-07-01'", 0, /is always false: JavaScript does not read text as a time/],
  ['r => day < r.time', 0, /^day < r.time is always false/],
  ["({ status }) => status !== '404'", 5, /is always true: 'status' is a number here, and the other side is text/],
  ['r => r.time === new Date(0)', 0, /by identity/],
  ['r => r.status = 404', 5, /assigns; to compare/],
  ['r => r.time.getHours() < 24', 5, /r.time.getHours\(\) uses this machine's zone/],
  ["r => r.status == '404'", 1, /^$/],
  ['r => r.time > new Date(0) && r.time.getUTCHours() < 24 && r.user !== null', 1, /^$/],
])('%s keeps its meaning in JavaScript, with a warning where that misleads', async (source, count, warning) => {
  notices.length = 0;
  expect(await logs.filter(inCell(source, { day: '2025-07-01' })).count()).toBe(count);
  expect(notices.join()).toMatch(warning);
});

test.skipIf(onSpark)('PIVOT works once its values are listed', async () => {
  const wide = sql`pivot (select method, status from logs where method = 'GET') on status in (200, 404)`;
  expect(await wide.collect()).toEqual([{ method: 'GET', 200: 2, 404: 1 }]);
});

test('an array in sql may stand with or without brackets', async () => {
  const queries = [
    sql`select * from logs where status in (${[404, 500]})`,
    sql`select * from logs where status in ${[404, 500]}`,
    sql`select * from logs where status not in (${[]})`,
  ];
  expect(await Promise.all(queries.map((query) => query.count()))).toEqual([2, 2, 5]);
});
