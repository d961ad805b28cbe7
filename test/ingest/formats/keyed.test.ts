import fc from 'fast-check';
import { expect, test } from 'vitest';
import { time } from './lines.js';
import { read } from './read.js';

const json = (...objects: object[]) => objects.map((object) => JSON.stringify(object));
const many = (line: string) => Array(300).fill(line);

test('nested keys are flattened, and values keep their types', () => {
  const line = `{ "ts": 1738576800, "lvl": "warn", "msg": "a\\n\\u00e9\\ud800", "a": {"b": {"c": 1.5}, "d": {}}, "ok": true, "zip": "123", "l": [1, "]"], "none": null }`;
  const { rows, types } = read([line]);
  expect(rows).toEqual([
    {
      time,
      level: 'warn',
      message: 'a\né\ufffd',
      'a.b.c': 1.5,
      ok: true,
      zip: '123',
      l: '[1, "]"]',
      none: null,
      line: 1,
    },
  ]);
  expect(types).toMatchObject({ time: 'time', ok: 'boolean', zip: 'string', none: 'null' });
});

test('any JSON string reads back as it was', () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\\n\t\0xu41né😀') });
  fc.assert(
    fc.property(text, (value) => void expect(read(json({ value })).rows[0].value).toBe(value)),
    { seed: 1 },
  );
});

test('late keys and late surprises lose nothing', () => {
  const { rows } = read([
    ...many('{"a":1.50,"b":1,"c":1}'),
    '{"a":"n/a","b":0.5,"c":9007199254740993,"late":2,"File":3}',
  ]);
  expect(rows[0]).toMatchObject({ a: '1.50', b: 1, c: '1', late: null });
  expect(rows[300]).toMatchObject({ a: 'n/a', b: 0.5, c: '9007199254740993', late: 2, File_: 3 });
});

test('a rejected line changes no column', () => {
  expect(read([...many(`{"n":1,"time":"${time}"}`), '{"n":"x","new":1,"time":"2025-02-30"}']).types).toEqual({
    time: 'time',
    n: 'integer',
  });
});

test('keys that clash with other columns get an underscore', () => {
  expect(read(json({ file: 'a.go', line: 7, id: 1, ID: 2, '': 3, __proto__: null, constructor: 4 })).rows).toEqual([
    { file_: 'a.go', line_: 7, id: 1, ID_: 2, _: 3, constructor: 4, line: 1 },
  ]);
});

test("nginx's usual keys give the common columns", () => {
  const line = {
    ...{
      time_local: '03/Feb/2025:10:00:00 +0000',
      remote_addr: '192.0.2.1',
      remote_user: '',
      host: 'shop.example.com',
    },
    ...{ request: 'GET /a?b=1 HTTP/1.1', status: '200', body_bytes_sent: '7', bytes_sent: '207', http_referer: '' },
    ...{ http_user_agent: 'Heron/1', request_time: '0.125', upstream_response_time: '0.020, 0.100' },
  };
  const { rows, spec } = read(json(line));
  expect(spec.access).toBe(true);
  expect(rows).toMatchObject([
    {
      ...{ time, host: '192.0.2.1', user: null, vhost: 'shop.example.com', path: '/a', status: 200, size: 7 },
      ...{ referrer: null, agent: 'Heron/1', duration: 125, upstreamDuration: 120, bytes_sent: '207' },
    },
  ]);
});

test.each([
  [
    { uri: '/a', args: 'b=1', request_method: 'GET' },
    { url: '/a?b=1', path: '/a', query: 'b=1', method: 'GET' },
  ],
  [
    { request_uri: '/a%20?b=1', uri: '/a ', args: 'b=1' },
    { url: '/a%20?b=1', query: 'b=1', uri: '/a ' },
  ],
  [
    { url: '/a?b=1', path: '/a', host: 'gate.example.net' },
    { url: '/a?b=1', path: '/a', host: 'gate.example.net' },
  ],
  [
    { path: '/a', ip: '192.0.2.1', host: '10.0.0.1' },
    { url: '/a', host: '192.0.2.1', vhost: '10.0.0.1' },
  ],
  [{ path: '/a', latency: '1m2.5s' }, { duration: 62_500 }],
  [{ path: '/a', duration_ms: 12 }, { duration: 12 }],
  [
    { path: '/a', size: 'large' },
    { size: null, size_: 'large' },
  ],
])('%j', (keys, row) => {
  expect(read(json({ status: 200, ...keys })).rows).toMatchObject([row]);
});

test('a duration of unknown unit is kept as logged, with a notice', () => {
  expect(read(json({ status: 200, path: '/a', duration: 0.5 }))).toMatchObject({
    rows: [{ duration: 0.5 }],
    notices: [expect.stringContaining('no unit')],
  });
});

test('a key that only sounds common is left alone', () => {
  const { rows, spec, notices } = read(json({ status: 'done', path: '/tmp/a', time: 0.25 }));
  expect([rows, spec.access]).toEqual([[{ status: 'done', path: '/tmp/a', time: 0.25, line: 1 }], false]);
  expect(notices).toEqual([expect.stringContaining('--time-format')]);
});

test.each([
  ['{"a":1,"b":"cut', /'b' has no closing quote/],
  ['{"a":1,"b":oops}', /'b'/],
  ['{"a":1}{"a":2}', /after the JSON object/],
  ['[1]', /not a JSON object/],
  [`{"a":${'['.repeat(100_000)}`, /'a' is nested past the limit of 64/],
  ['{"a":'.repeat(100_000), /nested past the limit of 64/],
  [JSON.stringify(Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [n, n]))), /limit of 1000 columns/],
])('JSON reject %#', (line, reason) => {
  const { rejects, types } = read(['{"a":1}', line, '{"z":1}']);
  expect([rejects, types]).toMatchObject([
    [{ line: 2, reason: expect.stringMatching(reason) }],
    { a: 'integer', z: 'integer' },
  ]);
});

test('ever new keys stop at the limit', () => {
  const { types, rejects } = read(Array.from({ length: 1500 }, (_, n) => `{"k${n}":1}`));
  expect([Object.keys(types).length, rejects.length]).toEqual([1000, 500]);
});

test('a JSON array gets a hint', () => {
  expect(() => read(['[', '  {', '    "a": 1', '  }', ']'])).toThrow(/one object to a line/);
  expect(() => read(['[', '{"a":1,"b":2},', '{"a":1,"b":2},', '{"a":1,"b":2}', ']'])).toThrow(/one object to a line/);
});

test('logfmt', () => {
  const { rows, rejects } = read([
    `ts=${time} msg="a \\"b\\"" id=007 n=5 url=/a?b=c empty= dry`,
    'n=6 id=8',
    'a plain sentence, n=1',
  ]);
  expect(rows).toMatchObject([
    { time, message: 'a "b"', id: '007', n: 5, url: '/a?b=c', empty: null, dry: true },
    { id: '8' },
  ]);
  expect(rejects).toMatchObject([{ line: 3 }]);
  expect(() => read(['NAME=kiln', 'PORT=80'])).toThrow(/not recognised/);
});

test('logfmt of requests behind a syslog prefix', () => {
  const line = `${time} heroku[router]: at=info method=GET path="/a?b" host=shop.example.com fwd="192.0.2.1" service=18ms status=200 bytes=13`;
  expect(read([line]).rows).toMatchObject([
    { time, host: '192.0.2.1', vhost: 'shop.example.com', query: 'b', duration: 18, size: 13 },
  ]);
});

test.each([
  ['{"date":"2025-02-03","time":"10:00:00","msg":"a"}'],
  ['time=10:00:00 date=2025-02-03 level=notice'],
  ['Log Date,Log Time,n\n03.02.2025,10:00:00,1'],
])('a date and a time of day that are logged apart are joined: %j', (text) => {
  expect(read(text).rows).toMatchObject([{ time }]);
});

test("CloudFront's JSON reads like its text", () => {
  const line = JSON.stringify({
    ...{ date: '2025-02-03', time: '10:00:00', 'x-edge-location': 'ZZZ1', 'cs-uri-stem': '/a', 'sc-status': '200' },
    ...{ 'cs(User-Agent)': 'Heron/1%20(test)', 'cs(Referer)': '-', 'time-taken': '0.250' },
    ...{ 'cs(Host)': 'd1.example.net', 'x-host-header': 'shop.example.com' },
  });
  expect(read(line).rows).toMatchObject([
    { time, agent: 'Heron/1 (test)', referrer: null, duration: 250, vhost: 'shop.example.com' },
  ]);
});

test('a usual key that the first lines leave out still fills its column', () => {
  const line = (more = {}) => JSON.stringify({ status: 200, url: '/a', ...more });
  const { rows, types } = read([...Array(300).fill(line()), line({ referer: '/b', upstream_response_time: '0.5' })]);
  expect(rows.at(-1)).toMatchObject({ referrer: '/b', upstreamDuration: 500 });
  expect(types).not.toHaveProperty('forwardedFor');
});

test("a forwarded list in the client's key gives its first entry", () => {
  const { rows } = read('status=200 path=/a fwd="203.0.113.7, 10.0.0.1" host=shop.example.com');
  expect(rows).toMatchObject([{ host: '203.0.113.7', forwardedFor: '203.0.113.7, 10.0.0.1' }]);
});

test('a request_time without fractions gets a notice', () => {
  expect(read('{"status":200,"url":"/a","request_time":125}').notices).toEqual([expect.stringContaining('seconds')]);
  expect(read('{"status":200,"url":"/a","request_time":0.125}').notices).toEqual([]);
});

test('a W3C time-taken stays in seconds once it has had a fraction', () => {
  const lines = ['0.5', '2', '-'].map((taken) => `2025-02-03 10:00:00 /a 200 ${taken}\n`);
  const { rows } = read(`#Fields: date time cs-uri-stem sc-status time-taken\n${lines.join('')}`);
  expect(rows.map(({ duration }) => duration ?? null)).toEqual([500, 2000, null]);
});
