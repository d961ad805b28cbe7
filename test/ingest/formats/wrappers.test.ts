import { expect, test } from 'vitest';
import { docker, hit, time } from './lines.js';
import { read } from './read.js';

const row = { host: '192.0.2.1', time, url: '/a', agent: 'Heron/1' };

test.each([
  [`Feb  3 11:00:01 kiln nginx[88]: ${hit()}`, { syslogHost: 'kiln', syslogProgram: 'nginx' }],
  [`<190>Feb 30 11:00:01 nginx: ${hit()}`, { syslogProgram: 'nginx' }],
  [`2025-02-03T11:00:01.5+01:00 kiln nginx: ${hit()}`, { syslogHost: 'kiln' }],
  [`<190>1 2025-02-03T11:00:01Z kiln nginx 88 - - ${hit()}`, { syslogHost: 'kiln' }],
  [docker(`${hit()}\r\n`), { stream: 'stdout' }],
  [JSON.stringify({ stream: 'stdout', log: `${hit()}\n` }), { stream: 'stdout' }],
  [`2025-02-03T11:00:01.123456789Z stdout F ${hit()}`, { stream: 'stdout' }],
  [`front-1  | ${hit()}`, { container: 'front-1' }],
  [`\x1b[36mfront_1  |\x1b[0m ${hit()}`, { container: 'front_1' }],
  [`\x1b[36;1mfront-1 | \x1b[0m2025-02-03T11:00:01.123456789Z ${hit()}`, { container: 'front-1' }],
  [`2025-02-03T11:00:01.123456789Z ${hit()}`, {}],
  [`[pod/front-7d9/nginx] ${hit()}`, { container: 'pod/front-7d9/nginx' }],
  [docker(`Feb  3 11:00:01 kiln nginx[88]: ${hit()}\n`), { stream: 'stdout', syslogHost: 'kiln' }],
])('%s', (line, own) => {
  expect(read([line])).toMatchObject({ rows: [{ ...row, ...own }], notices: [], spec: { access: true } });
  expect(read([line]).types).not.toHaveProperty('vhost');
  expect(read([line], { format: 'combined' }).rows).toMatchObject([row]);
});

test('the parts of a split line are joined, stream by stream', () => {
  const [start, end] = [hit().slice(0, 30), hit().slice(30)];
  const inDocker = [docker(start), docker(`${hit('/b')}\n`, 'stderr'), docker(`${end}\n`), docker(hit('/c'))];
  const inCri = [`stdout P ${start}`, `stderr F ${hit('/b')}`, `stdout F ${end}`, `stdout P ${hit('/c')}`];
  for (const text of [inDocker, inCri.map((line) => `${time} ${line}`)]) {
    const { rows, skipped, spec } = read(text);
    expect(rows.map(({ url, line }) => [line, url])).toEqual([
      [1, '/a'],
      [2, '/b'],
      [4, '/c'],
    ]);
    expect([skipped, spec.sequential]).toEqual([1, true]);
  }
});

test('lines from a collector have no newline, and are not parts', () => {
  const line = JSON.stringify({ log: hit(), stream: 'stdout', kubernetes: { pod: 'front' } });
  expect(read([line, line])).toMatchObject({ rows: [row, row], notices: [expect.stringContaining('kubernetes.pod')] });
  expect(read([line], { format: 'json' }).rows).toMatchObject([{ log: hit(), 'kubernetes.pod': 'front' }]);
});

test("a syslog time in nanoseconds is not a container's", () => {
  expect(read('2025-02-03T10:00:00.000000001Z kiln cron[5]: a').rows).toMatchObject([{ time, program: 'cron' }]);
});

test('a reject keeps its wrapper, and a broken wrapper is a reject', () => {
  const text = [docker('starting\n'), docker(`${hit()}\n`), docker(`${hit()}\n`).slice(0, 50)];
  expect(read(text).rejects).toMatchObject([
    { text: text[0] },
    { text: text[2], reason: expect.stringContaining("'log'") },
  ]);
});

test("a line without a time of its own gets its wrapper's", () => {
  const stamp = '2025-02-03T10:00:00.400Z';
  expect(read([docker('ready\n')]).rows).toEqual([{ time: stamp, message: 'ready', stream: 'stdout', line: 1 }]);
  expect(read([docker('{"n":1,"stream":2}\n')]).rows).toMatchObject([
    { time: stamp, n: 1, stream: 'stdout', stream_: 2 },
  ]);
  expect(read([docker('took 5\n')], { pattern: '^took (?<n>\\d+)$' }).rows).toMatchObject([{ time: stamp, n: 5 }]);
});

test('a system log stays one, whatever some of its programs write', () => {
  const text = ['a=1 b=2', 'a=3 b=4', 'started', hit()].map((message) => `Feb  3 10:00:00 kiln app: ${message}`);
  expect(read(text)).toMatchObject({ name: 'syslog', rejects: [] });
});

test('wrapped and bare lines may be mixed', () => {
  expect(read([hit(), hit(), `Feb  3 11:00:01 kiln nginx: ${hit()}`, 'Attaching']).rows).toMatchObject([row, row, row]);
});

test('a table with bars is not Compose output', () => {
  expect(read(['name | n | note', 'ash | 1 | a', 'elm | 2 | b']).rows).toMatchObject([{ name: 'ash', n: 1 }, { n: 2 }]);
});

test.each([
  [`\x1b[32m${hit()}\x1b[0m`, {}],
  [hit().replace(/GET.*?1\.1/, '\x1b[35m\x1b[1m$&\x1b[0m'), { method: 'GET', protocol: 'HTTP/1.1' }],
  [hit().replace('200', '\x1b[32m200\x1b[0m'), { status: 200 }],
  [`front-1 | \x1b[32m${hit()}\x1b[0m`, { container: 'front-1' }],
  [`front.1.k2j3@node-1    | ${hit()}`, { container: 'front.1.k2j3@node-1' }],
  [`access.log.2.gz:${hit()}`, { source: 'access.log.2.gz' }],
  [`/var/log/httpd/shop:14:${hit()}`, { source: '/var/log/httpd/shop' }],
  [`14:${hit()}`, {}],
  [`\t${hit()}`, {}],
  [`2025-02-03 11:00:01 ${hit()}`, {}],
  [`2025-02-03T11:00:01.123Z\t${hit()}`, {}],
  [`2025-02-03T11:00:01.123456789+01:00 ${hit()}`, {}],
  [`\x1b[35m\x1b[Kaccess_log\x1b[m\x1b[K:${hit()}`, { source: 'access_log' }],
  [`Feb  3 11:00:01 kiln nginx:${hit()}`, { syslogHost: 'kiln', syslogProgram: 'nginx' }],
  [`Feb  3 11:00:01 kiln local7.info nginx: ${hit()}`, { syslogProgram: 'nginx', ident: null }],
  [`120 <190>1 ${time} kiln nginx 88 - - ${hit()}`, { syslogHost: 'kiln' }],
])('no part of %j ends up in a field', (line, more) => {
  expect(read(line).rows).toMatchObject([{ ...row, user: null, ...more }]);
});

test.each([
  [hit().replace('192.0.2.1', '2001:db8::1'), { host: '2001:db8::1' }],
  [`access.log:${hit().replace('192.0.2.1', '2001:db8::1')}`, { host: '2001:db8::1' }],
  [`my.log.example.com:443 ${hit()}`, { vhost: 'my.log.example.com', host: '192.0.2.1' }],
  [hit('/\x1b[31mred'), { url: '/\x1b[31mred' }],
])('what only looks like a wrapper stays in %j', (line, fields) => {
  expect(read(line).rows).toMatchObject([fields]);
});

test("nginx's start-up notices do not outvote the requests after them", () => {
  const notices = Array(64).fill('2025/02/03 10:00:00 [notice] 1#1: start worker process 30');
  const { rows, rejects } = read([...notices, hit(), hit()]);
  expect([rows, rejects.length]).toMatchObject([[row, row], 64]);
  expect(read(notices).name).toBe('nginx-error');
});

test("an application's own log and stream keys are no second wrapper", () => {
  const log = '{"msg":"a","log":"inner","stream":"mine"}\n';
  const { rows } = read(JSON.stringify({ log, stream: 'stdout', time: '2025-02-03T10:00:00Z' }));
  expect(rows).toMatchObject([{ message: 'a', log: 'inner', stream: 'stdout', stream_: 'mine' }]);
});
