import { expect, test } from 'vitest';
import { scanPlanFor } from '../../../src/ingest/formats/index.js';
import { hit, T, time } from './lines.js';
import { read } from './read.js';

const raw = String.raw;
const apache = raw`%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\" %D`;
const nginx = [
  '$remote_addr - $remote_user [$time_local] "$request" ',
  '$status $body_bytes_sent "$http_referer" "$http_user_agent" $request_time',
];

test.each([
  [apache, 1500],
  [apache.replaceAll('\\', ''), 1500],
  [`"${apache}"`, 1500],
  [`LogFormat "${apache}" timed`, 1500],
  [`  CustomLog \${APACHE_LOG_DIR}/a.log \\\n "${apache}" env=!quiet`, 1500],
  [nginx.join(''), 0.0015],
  [`'${nginx[0]}' '${nginx[1]}'`, 0.0015],
  [`log_format timed escape=default '${nginx[0]}' # who\n    '${nginx[1]}';\n`, 0.0015],
])('%s', (format, taken) => {
  const { rows, spec } = read(`${hit()} ${taken}`, { format });
  expect(rows).toMatchObject([
    { host: '192.0.2.1', user: null, time, url: '/a', status: 200, agent: 'Heron/1', duration: 1.5 },
  ]);
  expect(scanPlanFor(spec)?.line).toBeDefined();
});

test.each([
  [
    '%{X-Forwarded-For}i %h %u %t',
    `2001:db8::18, 10.0.0.8 192.0.2.1 Mira Tolk ${T}`,
    { forwardedFor: '2001:db8::18, 10.0.0.8', host: '192.0.2.1', user: 'Mira Tolk' },
  ],
  ['%{X-Forwarded-For}i %>s', '203.0.113.7, 10.0.0.8 200', { host: '203.0.113.7', status: 200 }],
  [
    '%v:%p %a:%{remote}p %O %b',
    'example.com:443 2001:db8::1:5150 207 -',
    { vhost: 'example.com', serverPort: 443, host: '2001:db8::1', clientPort: 5150, size: 0, bytesSent: 207 },
  ],
  [
    '%m %U%q %H %s %>s %T/%D',
    'GET /a b?c HTTP/1.1 302 200 1/1500000',
    { url: '/a b?c', protocol: 'HTTP/1.1', status: 200, originalStatus: 302, duration: 1500 },
  ],
  [
    '%U\\t%q\\t%{ms}T\\t%400,501{X-Id}i 100%%',
    '/a\t?b\t12\t007 100%',
    { url: '/a?b', path: '/a', query: 'b', duration: 12, xId: '007' },
  ],
  ['%U %q %>s', '/a  200', { url: '/a', query: null, status: 200 }],
  [
    '%{%d/%m/%Y %T}t.%{msec_frac}t %{%z}t %h',
    '03/02/2025 11:00:00.250 +0100 ::1',
    { time: '2025-02-03T10:00:00.250Z', host: '::1' },
  ],
  ['%{usec}t %{end:sec}t', '1738576800000123 1738576801', { time, otherTime: '2025-02-03T10:00:01Z' }],
  [
    '$upstream_response_time $upstream_addr $request_time',
    '-, 0.020 : 0.100 a:80, b:80 : c:80 0.125',
    { upstreamDuration: 120, upstream: 'a:80, b:80 : c:80', duration: 125 },
  ],
  [
    '$time_iso8601|$scheme://$host$request_uri|${status}|$gzip_ratio',
    `${time}|https://example.com/a?b|200|-`,
    { time, scheme: 'https', vhost: 'example.com', url: '/a?b', gzipRatio: null },
  ],
  [
    '$msec $request $status $http_user_agent $body_bytes_sent',
    '1738576800.000 GET /a b HTTP/1.1 200 Heron/1 (x 5 y) 7',
    { time, url: '/a b', status: 200, agent: 'Heron/1 (x 5 y)', size: 7 },
  ],
  [
    '"$request" "$uri" $request_method $a$b',
    '"GET /a%20b HTTP/1.1" "/a b" GET 12',
    { url: '/a%20b', uri: '/a b', method: 'GET', aB: 12 },
  ],
  [
    `log_format j escape=json '{"u":"$request_uri","s":$status,"a":"$http_user_agent"}';`,
    raw`{"u":"/a","s":200,"a":"\"q\"\u0009"}`,
    { url: '/a', status: 200, agent: '"q"\t' },
  ],
  [`log_format n escape=none '"$http_user_agent" $status';`, raw`"a"b\x41" 200`, { agent: raw`a"b\x41`, status: 200 }],
])('%s', (format, line, row) => {
  expect(read([line], { format }).rows).toMatchObject([row]);
});

test('a time of one word leaves a format to the scanner', () => {
  const { rows, spec } = read('1738576800 ::1', { format: '%{sec}t %h' });
  expect([rows, scanPlanFor(spec)?.line]).toMatchObject([[{ time }], expect.any(Array)]);
});

test('odd contents keep their row, as they do without --format', () => {
  const lines = [raw`monitor - a [b] \"c ${T} "GET /a HTTP/1.1" OK 7 "-" "-" 5`];
  expect(read(lines, { format: apache }).rows).toMatchObject([
    { host: 'monitor', user: 'a [b] "c', time, status: null },
  ]);
});

test('lines of another format are rejected by field', () => {
  expect(read(hit(), { format: apache }).rejects).toMatchObject([{ reason: 'the line ends before the duration' }]);
  expect(read('a b', { format: '%h %>s' }).notices).toContainEqual(expect.stringContaining('check the format'));
});

test.each([
  [{ format: 'combnied' }, /did you mean 'combined'/],
  [{ format: '%h %Z' }, /unknown '%Z'/],
  [{ format: 'LogFormat "%h "%r"" x' }, /single quotes/],
  [{ format: "log_format a '$status" }, /never closed/],
  [{ format: 'json', pattern: '(?<a>.)' }, /not both/],
])('%j is wrong usage', (options, message) => {
  expect(() => read(hit(), options)).toThrow(
    expect.objectContaining({ name: 'UsageError', message: expect.stringMatching(message) }),
  );
});

test('an IPv6 client is told from its port whatever follows', () => {
  const { rows } = read(['::1:55\t200', '2001:db8::1:55\t200'], { format: '$remote_addr:$remote_port\t$status' });
  expect(rows).toMatchObject([
    { host: '::1', clientPort: 55 },
    { host: '2001:db8::1', clientPort: 55 },
  ]);
});

test('a separator inside a field does not shift the others unnoticed', () => {
  const { rows, rejects } = read(['a|200|7', 'a|b|200|7'], { format: '$http_user_agent|$status|$body_bytes_sent' });
  expect(rows).toMatchObject([{ agent: 'a', status: 200, size: 7 }]);
  expect(rejects).toMatchObject([{ line: 2 }]);
});

test('several directives at once are named as the mistake', () => {
  expect(() => read(hit(), { format: 'LogFormat "%h %t" a\nLogFormat "%h" b' })).toThrow('several LogFormat');
});

test.each([
  '$remote_addr "$request" $status;',
  '$remote_addr "$request" $status\n',
  `main '$remote_addr "$request" '\n '$status';`,
  '"$remote_addr \\"$request\\" $status";',
  '%h \\"%r\\" %>s\\n',
  '$http_cf_connecting_ip "$request" $status',
  '%{X-Real-IP}i "%r" %>s',
])('%j names the client, the request and the status', (format) => {
  const { rows } = read('192.0.2.1 "GET /a HTTP/1.1" 200', { format });
  expect(rows).toMatchObject([{ host: '192.0.2.1', url: '/a', status: 200 }]);
});

test.each([',', ', '])('a list of tries may be followed by %j', (comma) => {
  const { rows } = read([`0.1, 0.2${comma}200`, `0.1${comma}200`], {
    format: `$upstream_response_time${comma}$status`,
  });
  expect(rows).toMatchObject([
    { upstreamDuration: 300, status: 200 },
    { upstreamDuration: 100, status: 200 },
  ]);
});
