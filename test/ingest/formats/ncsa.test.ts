import { describe, expect, test } from 'vitest';
import { common, hit, ingress, T, time } from './lines.js';
import { read } from './read.js';

const raw = String.raw;
const request = (text: string) => `192.0.2.1 - - ${T} "${text}" 200 7`;
const before = (who: string) => `${who} ${T} "GET /a HTTP/1.1" 200 7`;

test('a combined line gives the common columns and no others', () => {
  expect(
    read(`192.0.2.1 me mira ${T} "GET /a?b=1?c HTTP/2" 200 5000000000 "https://example.org/" "Heron/1"`).rows,
  ).toEqual([
    {
      ...{ host: '192.0.2.1', ident: 'me', user: 'mira', time, request: 'GET /a?b=1?c HTTP/2', method: 'GET' },
      ...{ url: '/a?b=1?c', protocol: 'HTTP/2', path: '/a', query: 'b=1?c', status: 200, size: 5e9 },
      ...{ referrer: 'https://example.org/', agent: 'Heron/1', line: 1 },
    },
  ]);
});

describe.each([
  ['alone', []],
  ['among common lines', Array(5).fill(common())],
  ['among combined lines', Array(5).fill(hit())],
])('%s', (_, others) => {
  test.each([
    [request('-'), { request: '-', method: null, url: null }],
    [request(''), { method: null, url: null }],
    [request('GET /winter list.pdf   HTTP/1.1'), { url: '/winter list.pdf', protocol: 'HTTP/1.1' }],
    [request('GET /old '), { url: '/old', protocol: null }],
    [request('M-SEARCH * HTTP/1.1'), { method: 'M-SEARCH', url: '*' }],
    [request('GET /x">y HTTP/1.0'), { url: '/x">y', status: 200 }],
    [request('GET /x" b c HTTP/1.0'), { url: '/x" b c', status: 200, size: 7 }],
    [request('GET /x\\'), { url: '/x\\', status: 200 }],
    [request(raw`\x16\x03\x01 \xFC q`), { request: raw`\x16\x03\x01 \xFC q`, method: null }],
    [request(raw`GET /caf\xC3\xA9\x1B\xC3%E9 HTTP/1.1`), { url: raw`/café\x1B\xC3%E9` }],
    [request(raw`GET /\\x41\xED\xA0\x80 HTTP/1.1`), { url: raw`/\x41\xED\xA0\x80` }],
    [`192.0.2.1 - - ${T} "GET /a HTTP/1.1" - -`, { status: null, size: 0 }],
    [`192.0.2.1 - - ${T} "GET /a HTTP/1.1" OK 1e3`, { url: '/a', status: null, size: null }],
    [before('192.0.2.1:5150 - -'), { host: '192.0.2.1' }],
    [before('[2001:db8::1]:5150 - -'), { host: '2001:db8::1' }],
    [before('2001:db8::1:80 - -'), { host: '2001:db8::1:80' }],
    [before('192.0.2.1 - Mira [van] Tolk'), { host: '192.0.2.1', user: 'Mira [van] Tolk' }],
    [before('192.0.2.1 - [mira]'), { host: '192.0.2.1', user: '[mira]' }],
    [before('192.0.2.1 - a - b'), { host: '192.0.2.1', user: 'a - b' }],
    [before('192.0.2.1 mira Mira Tolk'), { host: '192.0.2.1', ident: 'mira', user: 'Mira Tolk' }],
    [before('192.0.2.1 - - '), { host: '192.0.2.1', user: null }],
    [before('192.0.2.1 - ""'), { host: '192.0.2.1', user: null }],
    [before(raw`192.0.2.1 - a\"b`), { user: 'a"b' }],
    [
      before('shop.example.com:8443 192.0.2.1 - Mira Tolk'),
      { vhost: 'shop.example.com', host: '192.0.2.1', user: 'Mira Tolk' },
    ],
    [before('203.0.113.7, 10.0.0.1 - -'), { host: '203.0.113.7', forwardedFor: '203.0.113.7, 10.0.0.1' }],
    [before('203.0.113.7,10.0.0.1 - -'), { host: '203.0.113.7', forwardedFor: '203.0.113.7,10.0.0.1' }],
    [before('203.0.113.7, 10.0.0.1 192.0.2.1 - -'), { host: '192.0.2.1', forwardedFor: '203.0.113.7, 10.0.0.1' }],
    [before('203.0.113.7 192.0.2.1 - -'), { host: '192.0.2.1', forwardedFor: '203.0.113.7' }],
    [before('a.example:80:192.0.2.1 - -'), { vhost: 'a.example', serverPort: 80, host: '192.0.2.1' }],
    [before('a.example:192.0.2.1 - -'), { vhost: 'a.example', host: '192.0.2.1' }],
    [before('_:443:2001:db8::1 - -'), { vhost: '_', serverPort: 443, host: '2001:db8::1' }],
    [
      before('a.example 443 192.0.2.1 - mira'),
      { vhost: 'a.example', serverPort: 443, host: '192.0.2.1', user: 'mira' },
    ],
    [before('192.0.2.1 5150 - -'), { host: '192.0.2.1', clientPort: 5150 }],
    ...[
      '::ffff:192.0.2.1',
      'fe80::1%eth0',
      'unix:',
      '192.0.2',
      '192.0.2.xxx',
      '34600',
      'gw-192.0.2.1',
      '1.2.0.192.example.net',
    ].map((host) => [before(`${host} - -`), { host }]),
    [before('192.0.2.1 - m.tolk - test'), { user: 'm.tolk - test' }],
    [request('GET /x" 200 5 "y HTTP/1.1'), { url: '/x" 200 5 "y', size: 7 }],
    [`${request('GET /x" 404 5 "y" "z HTTP/1.1')} "-" "a"`, { status: 200, size: 7, agent: 'a' }],
    [`${common()} "-" "Heron HTTP/1.1" 512 1024`, { status: 200, agent: 'Heron HTTP/1.1', extra: '512 1024' }],
    [hit().replace('200 7', '"200" "7"'), { status: 200, size: 7, agent: 'Heron/1' }],
    [hit().replace(/"(GET.*?)"/, '$1'), { url: '/a', protocol: 'HTTP/1.1', status: 200, agent: 'Heron/1' }],
    [raw`${common()} "" "Slate 8\" Reader\\"`, { referrer: null, agent: 'Slate 8" Reader\\' }],
    [`${common()} "-" "Slate 8" Reader"`, { agent: 'Slate 8" Reader' }],
    [`${common()} "-" "Heron/1 (cut`, { agent: 'Heron/1 (cut' }],
    [`${hit()} `, { agent: 'Heron/1' }],
    [`${hit()} 1.001`, { agent: 'Heron/1', duration: 1001 }],
    [`${hit()} "203.0.113.7, unknown" 0.125`, { forwardedFor: '203.0.113.7, unknown', duration: 125 }],
    [`${hit()} rt=0.125 uct="0.001" uht="-" urt="0.020, 0.100"`, { duration: 125, upstreamDuration: 120 }],
    [`${hit()} 1500`, { agent: 'Heron/1', extra: '1500' }],
    [`${hit()} 0.100 0.125`, { extra: '0.100 0.125' }],
    [`${hit()} "session=1"`, { agent: 'Heron/1', extra: '"session=1"' }],
    [`${common()} "GET /b HTTP/1.1" 502 5`, { url: '/a', status: 200, extra: '"GET /b HTTP/1.1" 502 5' }],
    [`${common()} 1500`, { size: 7, extra: '1500' }],
    [ingress, { duration: 125, upstreamDuration: 120, upstreamStatus: '502, 200', requestId: '529a0079' }],
    [`${common()} "-" "Slate 8" Reader" 13 "web" "http://10.0.0.3" 2ms`, { agent: 'Slate 8" Reader', duration: 2 }],
    [ingress.replace(' 529a0079', ''), { duration: 125, upstreamStatus: '502, 200' }],
    [`${common()} - "Heron/1" 13 "web" - 247ms`, { agent: 'Heron/1', router: 'web', duration: 247 }],
  ])('%s', (line, row) => {
    expect(read([line, ...others]).rows[0]).toMatchObject({ ...row, line: 1 });
  });
});

test('an address among names before the client is a virtual host', () => {
  const { rows } = read([`shop.example.com ${hit()}`, `203.0.113.7 ${hit()}`]);
  expect(rows.map(({ vhost }) => vhost)).toEqual(['shop.example.com', '203.0.113.7']);
});

test('a name after an address is a virtual host, with a notice', () => {
  expect(read(before('192.0.2.1 shop.example.com - -'))).toMatchObject({
    rows: [{ host: '192.0.2.1', vhost: 'shop.example.com' }],
    notices: [expect.stringContaining("taken for 'vhost'")],
  });
});

test('fields of unknown meaning get a notice, and spaces at the end get no column', () => {
  expect(read(`${hit()} 1500`).notices).toEqual([expect.stringMatching(/'1500'.*'extra'.*--format/)]);
  expect(read(`${hit()} `).types).not.toHaveProperty('extra');
});

test('a column that first appears after the sample is kept', () => {
  const { rows } = read([...Array(300).fill(common()), `shop.example.com ${hit()} 0.125`]);
  expect(rows[300]).toMatchObject({ vhost: 'shop.example.com', agent: 'Heron/1', duration: 125 });
  expect(rows[0]).toMatchObject({ vhost: null, duration: null });
});

test.each([
  ['dsl-15.exa', /ends before the ident/],
  ['192.0.2.1 - - [03/Feb/2025:10:0', /time/],
  [`192.0.2.1 - - ${T} "GET /a HT`, /request has no closing quote/],
  [`192.0.2.1 - - ${T} "GET /a HTTP/1.1" 200`, /ends before the size/],
  [hit('/a', '[30/Feb/2025:10:00:00 +0000]'), /the time '30\/Feb.* is not a possible/],
  [hit('/x HTTP/1.1" 404 5 "y'), /could be the status/],
  [`192.0.2${hit()}`, /the host is two addresses/],
  [hit().slice(0, 13) + hit(), /the user holds another client/],
  [hit() + hit(), /runs into the next/],
  [common() + common(), /./],
  [hit().slice(0, 50) + hit(), /./],
  [hit().slice(0, 22) + hit(), /./],
])('rejects %s', (line, reason) => {
  expect(read([hit(), hit(), line]).rejects).toEqual([{ line: 3, text: line, reason: expect.stringMatching(reason) }]);
});
