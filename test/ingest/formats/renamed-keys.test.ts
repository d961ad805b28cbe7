// Keys that a writer renames after the lines that detection reads.
import { expect, test } from 'vitest';
import { createParser } from '../../../src/ingest/formats/index.js';
import { caddy, time } from './lines.js';
import { read } from './read.js';

const access = `{"time":"${time}","remote_addr":"192.0.2.1","uri":"/a","status":200,"request_time":0.5}`;
const after = (early: string, late: string) => read([...Array(200).fill(early), late]);

test.each([
  [`{"time":"${time}","msg":"a"}`, '{"ts":1738576800,"Message":"b"}', { time, message: 'b', ts: 1738576800 }],
  [`ts=${time} level=info`, `time=${time} severity=warn`, { time, level: 'warn' }],
  [
    access,
    `{"@timestamp":"${time}","client_ip":"192.0.2.2:80","request":"GET /b HTTP/2","code":404,"duration_ms":3}`,
    { time, host: '192.0.2.2', url: '/b', status: 404, duration: 3 },
  ],
  [access, '{"created_at":1738570000,"ts":1738576800}', { time }],
  [caddy.replace('"remote_ip":"10.0.0.1","client_ip"', '"remote_addr"'), caddy, { host: '192.0.2.1' }],
  // Beside the old key, or with a value of another kind, it is only a new column.
  [access, `{"time":"${time}","ts":1738570000,"status":200,"code":7}`, { time, status: 200, code: 7 }],
  [access, '{"t":5,"code":"E1"}', { time: null, status: null, t: 5, code: 'E1' }],
])('%s, then %s', (early, late, row) => {
  expect(after(early, late).rows[200]).toMatchObject(row);
});

test('a key that gives way to one of no known meaning gets a notice, and one that is only absent does not', () => {
  const noticesAfter = (late: string) => {
    const parser = createParser(read(access).spec, { row() {}, reject() {}, skip() {} });
    parser.line(late, 1000);
    return [...parser.notices.values()];
  };
  expect(noticesAfter(access.replace('"time"', '"when"'))).toEqual([expect.stringMatching(/'time' is null.*'when'/)]);
  expect(noticesAfter(access.replace('"time"', '"ts"'))).toEqual([]);
  expect(noticesAfter('{"status":200}')).toEqual([]);
});

test('an impossible time under its new name is a reject', () => {
  expect(after(access, '{"ts":"2025-02-30 10:00"}').rejects).toMatchObject([
    { reason: expect.stringContaining('not a possible') },
  ]);
});
