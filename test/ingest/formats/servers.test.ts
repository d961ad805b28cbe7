import { expect, test } from 'vitest';
import * as lines from './lines.js';
import { examples, hit, time } from './lines.js';
import { read } from './read.js';

test.each(Object.entries(examples))('%s is recognised', (name, { lines, options }) => {
  expect(read(lines, options)).toMatchObject({ name, rejects: [] });
});

test.each([
  'combined',
  'ingress-nginx',
  'traefik',
  'apache-ssl',
  'alb',
  'elb',
  's3',
  'haproxy in syslog',
  'iis',
  'LogFormat',
])('spaces after a %s line change nothing', (name) => {
  const { lines: text, options } = examples[name];
  const whole = text.filter((line) => !line.endsWith(' x'));
  expect(
    read(
      whole.map((line) => `${line}  `),
      options,
    ).rows,
  ).toEqual(read(whole, options).rows);
});

test.each([
  [
    lines.alb,
    {
      ...{
        host: '192.0.2.9',
        clientPort: 2817,
        time: '2025-02-03T10:00:00.186Z',
        query: 'b=1',
        status: 200,
        size: 366,
      },
      ...{ agent: 'Slate 8" Reader', vhost: 'shop.example.com', duration: 1004, upstreamDuration: 1001 },
      ...{ requestSize: 34, connectionTraceId: 'TID_12' },
    },
  ],
  [
    lines.alb.replace('192.0.2.9', '2001:db8::9').replace('0.001 1.001 0.002 200 200', '-1 -1 -1 503 -'),
    { host: '2001:db8::9', status: 503, upstreamStatus: null, duration: null, upstreamDuration: null },
  ],
  [`${lines.alb} "-" "-" "-" new`, { extra: 'new' }],
  [
    lines.elb,
    { host: '192.0.2.9', upstreamDuration: 1.048, duration: expect.closeTo(1.178), size: 29, agent: 'curl/8' },
  ],
  [lines.elb.replace(/".*/, '"- - - " "-" - -'), { method: null, url: null, agent: null }],
  [lines.elb.replace('curl/8', 'Slate 8" Reader'), { agent: 'Slate 8" Reader' }],
  [lines.s3, { host: '192.0.2.3', time, size: 113, objectSize: 900, duration: 70, vhost: 'pictures.s3.example.com' }],
  [`${lines.s3} us-east-1`, { sourceRegion: 'us-east-1' }],
  [lines.s3.replace('Heron/1', '"Slate" 8'), { agent: '"Slate" 8', tlsProtocol: 'TLSv1.2' }],
  [
    lines.s3.replace(/"GET.*"Heron\/1"/, '- 204 - - 900 - - - -'),
    { request: null, size: 0, duration: null, agent: null },
  ],
  [
    lines.haproxy,
    {
      ...{ host: '192.0.2.2', time: '2025-02-03T10:00:00.655Z', url: '/a"b', status: 200, size: 2750, duration: 109 },
      ...{ upstreamDuration: 69, backend: 'static', server: 'one', capturedHeaders: 'shop.example.com|a|b' },
    },
  ],
  [
    lines.haproxy.replace('30/69/109 200 2750', '-1/-1/+109 -1 +243'),
    { upstreamDuration: null, duration: 109, status: null, size: 243 },
  ],
  [lines.haproxy.replaceAll('"', '\\"'), { url: '/a"b', protocol: 'HTTP/1.1' }],
  [lines.elb.replace(':80/ ', ':80/a"b '), { url: 'http://shop.example.com:80/a"b', agent: 'curl/8' }],
  [lines.s3.replace('/a.jpg ', '/a"b '), { url: '/pictures/a"b', status: 200 }],
  [
    lines.nlb,
    { host: '192.0.2.9', time, duration: 5, requestSize: 98, size: 246, vhost: 'shop.example.com', status: null },
  ],
  [
    lines.caddyConsole,
    {
      host: '192.0.2.1',
      time: '2025-02-03T10:00:00.250Z',
      url: '/a?b=1',
      agent: 'Heron/1',
      duration: 12.5,
      level: 'INFO',
    },
  ],
  [lines.haproxy.slice(0, -10), { url: '/a"b', protocol: null }],
  [
    lines.caddy,
    {
      ...{ host: '192.0.2.1', time: '2025-02-03T10:00:00.250Z', url: '/a?b=1', agent: 'Heron "1"', user: null },
      ...{ vhost: 'shop.example.com', duration: 12.5, 'request.remote_ip': '10.0.0.1' },
      'request.headers.Accept': 'text/html, */*',
    },
  ],
  [lines.traefikJson, { host: '192.0.2.1', time, path: '/a', status: 502, duration: 1.964899, upstreamDuration: 1.5 }],
  [
    lines.nginxError,
    {
      ...{ time, level: 'error', pid: 31, connection: 5, host: '192.0.2.1', url: '/a"b', vhost: 'shop.example.com' },
      ...{ summary: 'open() "/srv/a" failed (2: No such file or directory)', referrer: 'https://example.org/' },
      message: lines.nginxError.slice(38),
    },
  ],
  [
    lines.apacheError,
    {
      ...{ time: '2025-02-03T10:00:00.902Z', level: 'error', module: 'core', pid: 35, host: '2001:db8::1' },
      ...{ cause: '(13)Permission denied', referrer: 'https://example.org/' },
      summary: 'AH00132: file permissions deny server access: /srv/a',
    },
  ],
  ['[Mon Feb 03 10:00:00 2025] [error] [client ::1] gone', { time, level: 'error', host: '::1', message: 'gone' }],
  [
    '<13>Feb  3 10:00:00 kiln cron[5]: a: b',
    { time, facility: 'user', level: 'notice', host: 'kiln', pid: 5, message: 'a: b' },
  ],
  ['Feb 3 10:00:00 sshd[5]: a', { program: 'sshd', message: 'a' }],
  ['Feb  3 10:00:00 kiln last message repeated', { host: 'kiln', message: 'last message repeated' }],
  ['2025-02-03T11:00:00+01:00 kiln postfix/smtpd[7]: a', { time, program: 'postfix/smtpd', message: 'a' }],
  [
    `<165>1 ${time} kiln app 7 ID47 [a@1 b="c\\]"][d] \ufeffhello`,
    {
      time,
      facility: 'local4',
      program: 'app',
      messageId: 'ID47',
      structuredData: '[a@1 b="c\\]"][d]',
      message: 'hello',
    },
  ],
])('%s', (line, row) => {
  expect(read([line]).rows).toMatchObject([row]);
});

test("Caddy's other entries are not counted as requests", () => {
  const text = ['{"level":"info","ts":1738576800,"msg":"serving","file":"/etc/Caddyfile"}', lines.caddy];
  expect(read(text)).toMatchObject({
    rows: [{ line: 2 }],
    rejects: [{ line: 1 }],
    notices: [expect.stringContaining('--format json')],
  });
  expect(read(text, { format: 'json' }).rows).toMatchObject([{ message: 'serving', file_: '/etc/Caddyfile' }, {}]);
});

test('a message of several lines is one row, and does not swallow a request', () => {
  const [first, last] = lines.nginxError.split(' failed');
  const { rows, rejects, skipped } = read([first, '', `failed${last}`, '', hit(), lines.nginxError]);
  expect(rows).toMatchObject([
    { line: 1, host: '192.0.2.1', summary: expect.stringContaining('"\n\nfailed') },
    { line: 6 },
  ]);
  expect([rejects.map(({ line }) => line), skipped]).toEqual([[5], 3]);
});

test('a line with more fields than most keeps them apart', () => {
  const plain = '[Mon Feb 03 10:00:00.9 2025] [core:notice] [pid 35] AH00094: started';
  expect(read([plain, plain, plain, lines.apacheError]).rows[3]).toMatchObject({ tid: 43, host: '2001:db8::1' });
});

test("an application's level is not taken for a syslog host", () => {
  expect(() => read(`${time} INFO server: started`)).toThrow(/not recognised .*INFO.*--pattern/);
});

test('W3C fields may change, and times are UTC whatever the zone', () => {
  const text = [
    ...examples.iis.lines,
    '#Fields: date time sc-status c-ip x-own',
    '2025-02-03 10:00:00 503 2001:db8::14%7 -',
  ];
  expect(read(text, { zone: { name: '+09:00', fixedMinutes: 540 } })).toMatchObject({
    rows: [
      { time, url: '/v?x=1', path: '/v', query: 'x=1', agent: 'Heron/1 (test)', duration: 250 },
      { time, host: '2001:db8::14%7', status: 503, url: null, own: null },
    ],
    offsets: [0],
  });
});

test('W3C variants', () => {
  expect(read(examples.cloudfront.lines).rows).toMatchObject([{ agent: 'Heron/1 (test)', duration: 250 }]);
  const tomcat = [
    '#Date: 2025-02-03 09:00:00',
    '#Fields: time cs-uri cs(User-Agent) time-taken',
    '10:00:00 /a?b "C++ ""x""" 0.25',
  ];
  expect(read(tomcat).rows).toMatchObject([{ time, query: 'b', agent: 'C++ "x"', duration: 250 }]);
  const bare = read('2025-02-03 10:00:00 10.0.0.1 GET /a - 80 - 192.0.2.1 Heron/1 - 404 0 2 46');
  expect(bare).toMatchObject({
    rows: [{ host: '192.0.2.1', status: 404, duration: 46 }],
    notices: [expect.stringContaining('no #Fields')],
  });
  expect(read([...examples.iis.lines, '2025-02-03 10:00:00 192.0.2.33 /v']).rejects[0].reason).toMatch(/cs-uri-query/);
});

test("a network load balancer's times are UTC in any zone", () => {
  expect(read(lines.nlb, { zone: { name: 'Europe/Paris' } }).rows).toMatchObject([{ time }]);
});
