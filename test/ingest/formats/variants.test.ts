// What servers write when they are old, or set up otherwise than by default.
import { expect, test } from 'vitest';
import { createParser } from '../../../src/ingest/formats/index.js';
import { alb, caddy, haproxy, hit, ingress, nginxError, time, traefikJson } from './lines.js';
import { read } from './read.js';

const list = '203.0.113.7, 10.0.0.1';

test.each([
  [hit().replace(' - - ', ` (${list}) - - `), { host: '192.0.2.1', forwardedFor: list }],
  [hit().replace(' - - ', ' (-) - ann '), { host: '192.0.2.1', forwardedFor: null, user: 'ann' }],
  [ingress.replace(' - - ', ` - [${list}] - - `), { host: '192.0.2.1', forwardedFor: list, user: null }],
  [ingress.replaceAll(', ', ' : '), { upstreamStatus: '502 : 200', upstreamDuration: 120, requestId: '529a0079' }],
  [`${hit()} rt=0.125 urt=0.020 : 0.100`, { upstreamDuration: 120 }],
  [traefikJson.replace('"192.0.2.1"', `"${list}"`), { host: '203.0.113.7', forwardedFor: list }],
  [`${nginxError}\nstack traceback:`, { host: '192.0.2.1', referrer: 'https://example.org/' }],
  [`<6>${haproxy}`, { host: '192.0.2.2' }],
  [`<6>${hit()}`, { host: '192.0.2.1' }],
  [`1-web  | ${hit()}`, { host: '192.0.2.1', container: '1-web' }],
  ...['Mon 2025-02-03 11:00:00 CET', '1738576800.000000', 'Feb  3 2025 10:00:00'].flatMap((stamp) => [
    [`${stamp} kiln nginx[1]: ${hit()}`, { host: '192.0.2.1', syslogHost: 'kiln' }],
    [`${stamp} kiln cron[1]: a`, { time, program: 'cron', message: 'a' }],
  ]),
  ['<165>1 - kiln - - - -', { host: 'kiln', level: 'notice' }],
  ['[2025-02-03 10:00:00.000000] [core:error] [pid 35] a', { time, module: 'core', message: 'a' }],
  ['{"time":"2025-02-03 11:00:00","tz":"+01:00"}', { time }],
  ['date=2025-02-03 time=05:00:00 timezone="-0500"', { time }],
  ['{"url":"/","status":200,"duration_ms":"12.5 ms"}', { duration: 12.5 }],
])('%j', (text, fields) => {
  expect(read(text).rows).toMatchObject([fields]);
});

test.each([
  ['12500000', 12.5, 'ns'],
  ['12', 12, 'ms'],
])("Caddy's duration_format that writes %s", (logged, duration, unit) => {
  const { rows, notices } = read(Array(5).fill(caddy.replace('0.0125', logged)));
  expect([rows[0].duration, notices]).toEqual([duration, [expect.stringContaining(`in ${unit}`)]]);
});

test("nginx's own complaints at start-up are no part of the entry above", () => {
  expect(read([nginxError, nginxError, 'nginx: [emerg] bind() failed']).rejects).toMatchObject([{ line: 3 }]);
});

test('the parser tells of an odd amount on any line, but not of an absent one', () => {
  const noticesAfter = (first: string, late: string) => {
    const parser = createParser(read(first).spec, { row() {}, reject() {}, skip() {} });
    parser.line(late, 1000);
    return [...parser.notices.values()];
  };
  expect(noticesAfter(hit(), hit().replace(' 7 ', ' 1,234 '))).toEqual([expect.stringMatching(/'size'.*'1,234'/)]);
  expect(noticesAfter(hit(), hit().replace('200 7', '- -'))).toEqual([]);
  expect(noticesAfter(alb, alb.replace('0.001 1.001 0.002', '-1 -1 -1'))).toEqual([]);
});

test('unknown fields before the time get a warning, and a name with spaces does not', () => {
  expect(read(`shop.example.com https ${hit()}`).notices).toEqual([expect.stringContaining("'host' may be wrong")]);
  expect(read(hit().replace('- -', '- Mira van Tolk')).notices).toEqual([]);
});
