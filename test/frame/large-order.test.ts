import { expect, test } from 'vitest';
import { fileWith } from '../support/files.js';
import { onSpark, openSession } from '../support/session.js';

// Enough rows for several row groups, which the engine scans on several threads.
const ROWS = onSpark ? 20_000 : 400_000;
const line = (n) =>
  `h${n % 977} - - [03/Feb/2025:10:00:00 +0000] "GET /p${n % 13}%41 HTTP/1.1" ${200 + (n % 9)} ${n}\n`;
const { logs, col, F, sql } = await openSession([fileWith(Array.from({ length: ROWS }, (_, n) => line(n)).join(''))]);
const codes = (count) => Array.from({ length: count }, (_, n) => 201 + n);

test.each([
  ['a scan', () => logs],
  ['a short list', () => logs.filter(col('status').isIn(codes(7)))],
  ['a long list', () => logs.filter(col('status').isIn(codes(200)))],
  ['a list in SQL text', () => logs.filter(`status in (${codes(7)})`)],
  ['a list in raw SQL', () => sql`select * from logs where status in ${codes(7)}`],
  ['a join', () => logs.join(logs.top('host', 900), 'host')],
  ['a window', () => logs.withColumn('n', F.count().over({ partitionBy: 'host' })).filter(col('n').gt(0))],
  ['a lookup', () => logs.filter(F.urlDecode('url').endsWith('A'))],
  ['a cache', () => logs.select('size').cache()],
  ['a cache of a sort', () => logs.sort('host').sort('size').select('size').cache()],
  ['distinct', () => logs.sort('host').sort('size').select('size').distinct()],
  ['a sample', () => logs.sample(0.9)],
])('rows keep file order through %s', async (_, make) => {
  const sizes = [];
  for await (const { columns } of (await make().select('size').table()).batches()) sizes.push(columns[0]);
  const all = sizes.flat();
  expect(all.length).toBeGreaterThan(ROWS / 2);
  expect(all.findIndex((size, index) => index > 0 && size <= all[index - 1])).toBe(-1);
});
