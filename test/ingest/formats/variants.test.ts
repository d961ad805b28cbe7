// What servers write when they are old, or set up otherwise than by default.
import { expect, test } from 'vitest';
import { createParser } from '../../../src/ingest/formats/index.js';
import { alb, caddy, hit, ingress, nginxError, traefikJson } from './lines.js';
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
