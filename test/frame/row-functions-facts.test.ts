import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/files.js';
import { onSpark, openSession, tuples, values } from '../support/session.js';
import { inCell } from './row-functions-support.js';

const line = (url, status, size) =>
  `192.0.2.1 - - [03/Feb/2025:10:00:00 +0000] "GET ${url} HTTP/1.1" ${status} ${size}\n`;
const plain = line('/Ab', 200, 10) + line('/cD', 404, 7);

test.skipIf(onSpark)('an ordinary log needs no search for unusual rows', async () => {
  const { session } = await openSession([join(folderWith({ 'a.log': plain }), 'a.log')]);
  const queries = vi.spyOn(await session.engine(), 'run');
  const test = inCell('r => r.url.toLowerCase().slice(1) < "b" && (r.size * 8 + r.status) % 7 === 0');
  expect(await values(session.logs.filter(test).select('url'))).toEqual(['/Ab']);
  expect(queries).toHaveBeenCalledTimes(1);
});

test('an unusual row is seen in another file, and in lines that were appended', async () => {
  const folder = folderWith({ 'a.log': plain, 'b.log': plain });
  const fn = inCell('r => [r.url.length, r.status + r.size * 1000]');
  const { readLogs } = await openSession();
  const usual = [
    [3, 10_200],
    [3, 7404],
  ];
  expect(await tuples(readLogs(folder).map(fn))).toEqual([...usual, ...usual]);
  appendFileSync(join(folder, 'b.log'), line('/😀', '-', 999_999_999_999_999));
  expect(await tuples(readLogs(folder).map(fn))).toEqual([...usual, ...usual, [3, 999_999_999_999_999 * 1000]]);
});

test('dividing by a number that was rounded to -0 gives what JavaScript does', async () => {
  const { frame } = await openSession();
  const rows = frame([{ n: -1 }, { n: 1500 }]);
  expect(await values(rows.map(inCell('r => 1 / Math.ceil(r.n / 1000)')))).toEqual([-Infinity, 0.5]);
});
