// Files whose first lines are unlike the rest.
import { appendFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fileWith } from '../support/files.js';
import { hit, load, open } from './support.js';

const time = '2025-02-03T10:00:00Z';
const cri = (line: string) => `${time} stdout F ${line}`;
const docker = (log: string) => `${JSON.stringify({ log, stream: 'stdout', time })}\n`;
const error = '2025/02/03 10:00:00 [error] 1#1: *1 open() failed, client: 192.0.2.9, server: a\n';
const request = `{"time":"${time}","remote_addr":"192.0.2.1","request":"GET /a HTTP/1.1","status":200}\n`;

test.each([
  ['combined in cri', cri('starting\n'), cri(hit('/a')), 250],
  ['combined in docker', docker('starting\n'), docker(hit('/a')), 250],
  ['combined in docker', docker(error), docker(hit('/a')), 250],
  ['combined', error, hit('/a'), 250],
  ['json', `{"time":"${time}","msg":"boot"}\n`, request, 0],
])('%s is found after 250 of %s', async (format, early, late, rejects) => {
  const content = early.repeat(250) + late.repeat(2500);
  for (const stored of [content, gzipSync(content)]) {
    const { summary, rows } = await load(fileWith(stored));
    expect(summary).toMatchObject({ formats: [format], rejects });
    expect(rows.at(-1)).toMatchObject({ host: '192.0.2.1', path: '/a' });
  }
});

test('a few requests do not make an access log, until appends make them most of it', async () => {
  const path = fileWith(cri('working\n').repeat(250) + cri(hit('/a')).repeat(50));
  expect((await open(path)).summary).toMatchObject({ formats: ['text in cri'], rows: 300 });
  appendFileSync(path, cri(hit('/a')).repeat(500));
  expect((await open(path)).summary).toMatchObject({ formats: ['combined in cri'], rows: 550, rejects: 250 });
  expect((await open(path, { format: 'text' })).summary.rows).toBe(800);
});

test.each([
  ['null', '', '{"time":null,"a":1}\n', `{"time":"${time}","a":2}\n`],
  ['absent', '', '{"a":1}\n', `{"time":"${time}","a":2}\n`],
  ['an empty cell', 'time,a\n', ',1\n', `${time},2\n`],
])('a time that is %s at first is read, or has a notice if it comes too late', async (_, header, early, late) => {
  const after = (count: number) => open(fileWith(header + early.repeat(count) + late));
  const instant = Date.parse(time);
  expect(await after(250)).toMatchObject({ summary: { rows: 251, span: [instant, instant] }, notices: [] });
  expect((await after(2500)).notices).toEqual([expect.stringContaining("F.parseTime('time')")]);
});

test("a late 'time' that is none rejects no line", async () => {
  const { rows } = await load(fileWith('{"a":1}\n'.repeat(250) + '{"time":0.25,"a":"10:00"}\n'));
  expect(rows[250].time).toBe(0.25);
});
