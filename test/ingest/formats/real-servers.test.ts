// Lines that Debian's nginx, Apache, HAProxy and rsyslog wrote for awkward requests, with what was sent.
import { expect, test } from 'vitest';
import { read } from './read.js';

const raw = String.raw;

test('nginx, combined', () => {
  const T = '[19/Dec/2026:22:38:19 -0330]';
  const { rows } = read([
    raw`127.0.0.1 - - ${T} "GET /?a=1&b=\x22x\x22 HTTP/1.1" 200 3 "https://example.org/a b" "Slate 8\x22 Reader\x5C"`,
    raw`127.0.0.1 - - ${T} "GET /caf\xC3\xA9 HTTP/1.1" 404 153 "-" "\xC3\xA9\x09tab \xF0\x9F\x98\x80 \x5Cx41"`,
    raw`127.0.0.1 - a [b] \x22c ${T} "GET /private/ HTTP/1.1" 401 179 "-" ""`,
    raw`127.0.0.1 -  x  ${T} "GET /private/ HTTP/1.1" 401 179 "-" "-"`,
  ]);
  expect(rows).toMatchObject([
    {
      time: '2026-12-20T02:08:19Z',
      query: 'a=1&b="x"',
      referrer: 'https://example.org/a b',
      agent: 'Slate 8" Reader\\',
    },
    { url: '/café', agent: raw`é\x09tab 😀 \x41` },
    { user: 'a [b] "c', agent: null },
    { user: ' x ' },
  ]);
});

test('nginx, a format with variables that may be empty or hold spaces', () => {
  const format = `log_format timed '$remote_addr:$remote_port $remote_user [$time_iso8601] $host "$request" $status '
    '$body_bytes_sent $http_x_forwarded_for "$http_user_agent" $upstream_addr $upstream_response_time $request_time';`;
  const T = '[2026-12-19T22:38:19-03:30]';
  const lines = [
    `127.0.0.1:43476 - ${T}  "GET /winter list.pdf HTTP/1.1" 400 157 - "-" - - 0.002`,
    `127.0.0.1:43486 - ${T} shop.example.com "GET /a%0Ab%22 HTTP/1.1" 404 153  "" - - 0.000`,
    raw`127.0.0.1:43508 a [b] \x22c ${T} shop.example.com "GET /private/ HTTP/1.1" 401 179 - "-" - - 0.000`,
    `127.0.0.1:43538 - ${T} shop.example.com "HEAD / HTTP/1.0" 200 0 not an address "-" - - 0.000`,
    `127.0.0.1:43544 - ${T} shop.example.com "GET /up HTTP/1.1" 404 236 - "-" 127.0.0.1:38472, 127.0.0.1:38472 0.004, 0.000 0.004`,
  ];
  expect(read(lines, { format }).rows).toMatchObject([
    { vhost: null, url: '/winter list.pdf', duration: 2 },
    { forwardedFor: null, size: 153 },
    { user: 'a [b] "c' },
    { forwardedFor: 'not an address' },
    { upstream: '127.0.0.1:38472, 127.0.0.1:38472', upstreamDuration: 4 },
  ]);
});

test('nginx, errors with a newline from the request, and cut at their limit', () => {
  const lines = [
    '2026/12/19 22:38:19 [error] 3809#3809: *4 open() "/srv/a',
    'b"" failed (2: No such file or directory), client: 127.0.0.1, server: , request: "GET /a%0Ab%22 HTTP/1.1", host: "shop.example.com"',
    '2026/12/19 22:38:19 [info] 3809#3809: *15 client sent too long URI, client: 127.0.0.1, server: , request: "GET /zzz',
  ];
  expect(read(lines).rows).toMatchObject([
    { url: '/a%0Ab%22', vhost: 'shop.example.com', server: null },
    { summary: 'client sent too long URI', host: '127.0.0.1', url: '/zzz' },
  ]);
});

test('Apache, vhost_combined', () => {
  const line = (user: string) =>
    `shop.example.com:80 127.0.0.1 - ${user} [20/Dec/2026:07:53:19 +0545] "GET / HTTP/1.1" 401 421 "-" "-"`;
  const { rows } = read(['-', '-', '""', raw`a [b] \"c`].map(line));
  expect(rows.map(({ user }) => user)).toEqual([null, null, null, 'a [b] "c']);
});

test('Apache, a format with free text on both sides of the client', () => {
  const format = raw`LogFormat "%v:%p %{X-Forwarded-For}i %a %u %{%Y-%m-%d %T}t.%{msec_frac}t %{%z}t %m \"%U%q\" %>s %B %D \"%{User-Agent}i\"" timed`;
  const T = '2026-12-20 07:53:19.932 +0545';
  const lines = [
    raw`shop.example.com:80 203.0.113.7, 2001:db8::1 127.0.0.1 - ${T} GET "/index.html?a=1&b=\"x\"" 200 3 213 "Slate 8\" Reader\\"`,
    raw`shop.example.com:80  127.0.0.1 - ${T} GET "/a\nb\"" 404 236 258 ""`,
    `shop.example.com:80 - 127.0.0.1 "" ${T} GET "/private/" 401 421 262 "-"`,
    `shop.example.com:80 not an address 127.0.0.1 Mira van Tolk ${T} - "-" 400 266 114 "-"`,
  ];
  expect(read(lines, { format }).rows).toMatchObject([
    { time: '2026-12-20T02:08:19.932Z', forwardedFor: '203.0.113.7, 2001:db8::1', query: 'a=1&b="x"', duration: 0.213 },
    { forwardedFor: null, host: '127.0.0.1', url: raw`/a\nb"` },
    { user: null },
    { forwardedFor: 'not an address', host: '127.0.0.1', user: 'Mira van Tolk', url: null },
  ]);
});

test('Apache, errors at debug level', () => {
  const line = raw`[Sun Dec 20 07:53:19.944765 2026] [core:debug] [pid 3723:tid 3731] protocol.c(927): [client 127.0.0.1:41374] AH00128: /caf\xc3\xa9`;
  expect(read([line]).rows).toMatchObject([
    { level: 'debug', source: 'protocol.c(927)', host: '127.0.0.1', message: 'AH00128: /café' },
  ]);
});

test('HAProxy, with captures, logasap and httpslog', () => {
  const start = '127.0.0.1:44360 [20/Dec/2026:04:40:45.077] web be/one';
  const state = '1/1/0/0/0 0/0';
  const lines = [
    raw`${start} 0/0/1/5/6 200 133 sid=a b"c sid=x y"z ---- ${state} {shop.example.com|Slate 8#22 #7BR#23#7D\ #C3#A9} {a#7Cb} "GET /a#22b#23c?x={1}|\x41 HTTP/1.1"`,
    `${start} 0/0/0/0/0 400 43 sid=a b=c - ---- ${state} {shop.example.com|} {} "GET /caf#C3#A9#FF HTTP/1.1"`,
    `${start} -1/-1/-1/-1/501 408 0 - - cR-- ${state} "<BADREQ>"`,
    `${start.replace('127.0.0.1:44360', 'unix:2')} 0/0/0/121/+121 200 +133 - - ---- ${state} "GET /zzz`,
    `${start} 0/0/0/122/122 200 133 - sid=x y"z ---- ${state} "GET /slow HTTP/1.1" 0/0000000000000000/0/0/0 shop.example.com/TLSv1.3/TLS_AES_256_GCM_SHA384`,
  ];
  expect(read(lines).rows).toMatchObject([
    {
      ...{ url: raw`/a"b#c?x={1}|\x41`, requestCookie: 'sid=a b"c', responseCookie: 'sid=x y"z' },
      capturedHeaders: raw`shop.example.com|Slate 8" {R#}\ é`,
    },
    { url: '/café#FF', requestCookie: 'sid=a b=c', responseCookie: null },
    { status: 408, url: null, duration: 501, upstreamDuration: null },
    { host: 'unix', url: '/zzz', duration: 121, size: 133 },
    { vhost: 'shop.example.com', tlsProtocol: 'TLSv1.3', tlsCipher: 'TLS_AES_256_GCM_SHA384', requestCookie: null },
  ]);
});

test.each(['Feb  3 10:00:00 kiln nginx:', '<190>1 2026-02-03T10:00:00+00:00 kiln nginx - - - '])(
  'rsyslog, folding equal lines after %s',
  (prefix) => {
    const line = '192.0.2.1 - - [03/Feb/2025:10:00:00 +0000] "GET /a HTTP/1.1" 200 7 "-" "Heron/1"';
    expect(read([`${prefix} ${line}`, `${prefix} message repeated 3 times: [ ${line}]`])).toMatchObject({
      rows: [{ repeats: null }, { host: '192.0.2.1', agent: 'Heron/1', repeats: 3 }],
      notices: [expect.stringMatching(/counts are too low.*'repeats'/)],
    });
  },
);
