// The executors' SQL against the local parser.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseZone } from '../../src/plan/zone.js';
import { examples, haproxy, hit, T, time } from '../ingest/formats/lines.js';
import { damaged, families } from '../ingest/generated-lines.js';
import { fileWith } from '../support/files.js';
import { openSession } from '../support/session.js';
import { readAlike } from './support/both.js';

const raw = String.raw;
const text = (lines: string[]) => lines.map((line) => `${line}\n`).join('');
const generated = (lines: fc.Arbitrary<string>, count: number) =>
  Buffer.concat(fc.sample(damaged(lines), { seed: 7, numRuns: count }));

/** Enough good lines for detection, and then the same with damage. */
const withDamage = (lines: string[], count = 600) =>
  Buffer.concat([Buffer.from(text(lines).repeat(200)), generated(fc.constantFrom(...lines), count)]);

test('awkward fields, escapes and line ends of the common family', async () => {
  const agent = (value: string) => `192.0.2.1 - - ${T} "GET / HTTP/1.1" 200 7 "-" "${value}"`;
  const awkward = [
    agent(
      raw`Slate 8\" Reader\\ \\x41 \x41\X41 \xc3\xA9\xC3 \x16\x7F\xC2\x85\xE2\x80\xA8 \xF0\x9F\x98\x80\xED\xA0\x80 \x4`,
    ),
    agent(raw`\x22`.repeat(20_000)),
    agent('unescaped " quote '.repeat(5000)),
    agent('${java:version} $1 \u0085 \u2028'),
    hit(`/s?k=${'z'.repeat(70_000)}`),
    hit('/l', '[03/févr./2025:11:00:00 +0100]'),
    hit('/l', '[2025-02-03T11:00:00+01:00]'),
    `${hit()}\r${hit('/after-return')}\0\0\0\0\0${hit('/after-hole')}\x1a`,
    agent('return \r inside'),
    ...['a.example:80:', 'a.example 443 ', '192.0.2', '192.0.2.1 - -'].map((front) => front + hit()),
    ...['/x" 200 5 "y', '/x HTTP/1.1" 200 5 "y'].map((url) => hit(url)),
    ...['- -', 'a [01/Jan/2020', '192.0.2.9 - -'].map((user) => hit().replace(' - - ', ` - ${user} `)),
    hit().replace('200 7', '"200" "7"'),
    hit().replace(/"(GET.*?)"/, '$1'),
    `${'\0'.repeat(100_000)}${hit()}`,
    ...['', ' \t', '\u00a0', `${hit()}  `, `[::1]:80 - "" ${T} "" 400 0`, `10.0.0.1, 10.0.0.2 - - ${T} "- - - " - -`],
    ...['common', 'combined', 'vhost-combined', 'ingress-nginx', 'traefik'].flatMap((name) => examples[name].lines),
  ];
  const content = Buffer.concat([
    Buffer.from(`\ufeff${text([hit()]).repeat(200)}${text(awkward)}`),
    Buffer.from(`${agent('n\xe9 \x80 \x81 \xc3\xa9 \xe2\x82')}\n`, 'latin1'),
    ...families
      .filter(({ name }) => /^(common$|combined$|vhost)/.test(name))
      .map(({ lines }) => generated(lines, 2500)),
    Buffer.from('\ndsl-15.exa'),
  ]);
  const { rows, rejects, notices } = await readAlike([fileWith(content)]);
  expect(rows.map((row) => row.agent)).toContain('né € \x81 é â‚');
  expect(rows.length).toBeGreaterThan(4000);
  expect(rejects.at(-1)).toMatchObject({ text: 'dsl-15.exa', reason: expect.stringContaining('the line ends') });
  expect(notices.join()).toContain('Windows-1252');
});

test.each(['alb', 'caddy', 'apache-error', 'LogFormat', 'log_format', 'pattern'])(
  '%s, whole and damaged',
  async (name) => {
    const { lines, options } = examples[name];
    const { rows, rejects } = await readAlike([fileWith(withDamage(lines))], options);
    expect(rows.length).toBeGreaterThan(400);
    expect(rejects.length).toBeGreaterThan(20);
  },
);

test('durations, escapes and types in an nginx log_format', async () => {
  const format = `log_format main escape=json '$remote_addr "$request" [$upstream_response_time] $request_time "$http_x_note" $n';`;
  const durations = [
    '0.020',
    '-',
    '-, 0.020 : 0.100',
    '1.5ms',
    '12µs',
    '2e3 ns',
    '1h2m3.5s',
    '1m',
    '0.1, x',
    '',
    '1.001',
  ];
  const notes = [raw`a\nb\t\/\"`, raw`\u00e9\ud83d\ude00\ud83dx`, raw`\xC3\xA9\u12`, '-', ''];
  const lines = durations.map((each, index) => {
    const note = notes[index % notes.length];
    return `192.0.2.3 "GET /${note} HTTP/1.1" [${each}] 0.125 "${note}" ${index || '-'}`;
  });
  const { rows } = await readAlike([fileWith(text(lines))], { format });
  expect(rows.slice(0, 3).map((row) => row.upstreamDuration)).toEqual([20, null, 120]);
});

describe('times', () => {
  const forms = [
    ...[
      '03/Feb/2025:15:45:00 +0545',
      '3/févr./2025:11:00:00 +01:00',
      '03/МАЯ/2025:10:00:00 -330',
      '3. Februar 2025 10:00',
    ],
    ...[
      '2025-02-03T11:00:00+01',
      '2025-02-03 10:00:00,0004',
      '2025/2/3',
      '20250203T100000.5Z',
      ' 2025-02-03 09:59:60\t',
    ],
    ...[
      '2025-02-03 11:00:00 +0100 CET',
      '2025-02-03 05:00:00 est',
      '2025-02-03 15:30:00 IST',
      'Feb 3, 2025 12:00:00 AM',
      'Feb 3, 2025 @ 10:00:00.123',
    ],
    ...[
      'Mon Feb  3 10:00:00 UTC 2025',
      'Mon Feb 03 2025 11:00:00 GMT+0100 (CET)',
      'Feb  3 10:00:00',
      '03.02.2025 1:00 p.m.',
    ],
    ...[
      '1738576800',
      '1738576800.25',
      '1738576800000',
      '1738576800000999999',
      '1.7385768e+09',
      '13/02/2025',
      '02/02/2025',
    ],
    ...[
      '2025-03-30 02:30:00',
      '2025-10-26 02:30:00',
      '1969-12-31 23:59:59.5',
      '29/Feb/2024',
      '03/04/2025',
      '02/13/2025',
    ],
    ...[
      '29/Feb/2025',
      '00/Feb/2025',
      '2025-13-01',
      '2025-00-01',
      '0025-02-03',
      '03/jui/2025',
      '2025-02-03 24:00',
      '12345',
    ],
    ...[
      '2025-02-03 10:00 +2500',
      '2025-02-03 10:00 +0160',
      '2025-02-03 13:00 PM',
      '25.034 10h',
      '25.366 10h',
      '25.000 10h',
    ],
    ...[
      '03/Feb/25:10:00:00 +0100',
      '03/Feb/10:00:00',
      '2025-02-03 11:00:00 Europe/Paris',
      '2025-02-03 10:00 Europe/Atlantis',
    ],
    ...['2025-03-30T02:30:00[Europe/Paris]', '2025-10-26 02:30 Europe/Paris', '2025-02-03 05:00 Etc/GMT+5'],
  ];
  const path = () => fileWith(`${time}\n`.repeat(200) + text(forms));

  test.each([{}, { zone: parseZone('Europe/Paris'), timeFormat: '%y.%j %Hh' }])('with %j', async (options) => {
    const { rows, rejects } = await readAlike([path()], { pattern: '(?<time>.+)', ...options });
    expect(rows[200].time).toEqual(new Date(time));
    expect(rejects.length).toBeGreaterThan(10);
  });
});

test('JSON Lines: nesting, lists, late keys, mixed types and broken lines', async () => {
  const usual = `{"ts":"${time}","msg":"a","n":1,"id":"7","x":{"y":null}}`;
  const lines = [
    raw` { "msg" : "\"\u00e9\n\xC3\xA9" , "n" : 1.50 , "x" : { "y" : true , "z" : { } , "w" : { "v" : -0 } } } `,
    raw`{"list":[1, {"a":"]\""}, []],"late":9007199254740993,"a\u002eb":"","N":NaN,"file":"f","never":null}`,
    ...[
      '{}',
      '{"n":1,"n":null,"n":2}',
      '{"ts":null}',
      '{"ts":"soon"}',
      '{"ts":""}',
      '{"ts":"-"}',
      usual.replace(time, '-'),
      '{"count":1}',
      '{"count":2.5e-3}',
      '{"":1}',
    ],
    ...['{"a":1,}', '{,"a":1}', '{"a":}', '{"a":1}}', '{"a":{"b":1}', '{"a":1},"b":{"c":1}', '{"a":{,"b":1}}', '[1]'],
    ...[
      '{"a":1 "b":2}',
      '{"a":nul}',
      '{"a":nullx}',
      '{"a":01x}',
      '{"a":[1}',
      '{"a":"b}',
      '{"a":1} x',
      '}',
      '{',
      '{"a":{}{}}',
    ],
    `{"deep":${'{"a":'.repeat(70)}1${'}'.repeat(71)}`,
    `{"long":"${raw`\"`.repeat(20_000)}"}`,
  ];
  const content = Buffer.concat([withDamage([usual], 60), Buffer.from(`\n${text(lines)}`)]);
  const { schema, rejects } = await readAlike([fileWith(content)]);
  expect(schema).toEqual(
    expect.arrayContaining([
      { name: 'count', type: 'float' },
      { name: 'id', type: 'string' },
    ]),
  );
  expect(rejects.length).toBeGreaterThan(15);
});

test('JSON keys that change their names after the sample', async () => {
  const early = `{"time":"${time}","msg":"a","remote_addr":"192.0.2.1","uri":"/a","status":200,"request_time":0.5}`;
  const late = [
    '{"created_at":1738570000,"ts":1738576800,"Message":7,"client_ip":"192.0.2.2:80","request":"GET /b HTTP/2","code":404,"duration_ms":3}',
    ...[`{"time":null,"ts":"${time}"}`, '{"t":5,"code":"x"}', '{"ts":"2025-02-30 10:00"}', '{"ts":null}'],
  ];
  const { rows, notices } = await readAlike([fileWith(text([early]).repeat(200) + text(late))]);
  expect(rows[200]).toMatchObject({ time: new Date(time), host: '192.0.2.2', url: '/b', status: 404, duration: 3 });
  expect(notices.join()).toContain('they have new keys');
});

test('requests and times that begin after the sample', async () => {
  const request = `{"time":"${time}","remote_addr":"192.0.2.1","uri":"/a","status":200}`;
  const after = (late: string) => fileWith('{"msg":"boot"}\n'.repeat(250) + text([late]).repeat(300));
  expect((await readAlike([after(request)])).rows[250]).toMatchObject({ host: '192.0.2.1', url: '/a' });
  expect((await readAlike([after(`{"ts":"${time}"}`)])).rows[250].time).toEqual(new Date(time));
});

test("a network load balancer's times are UTC in any zone, and HAProxy's cookies may hold spaces", async () => {
  const cookies = haproxy.replace('- - ----', 'id=a b id=c d ----');
  const paths = [examples.nlb.lines, [cookies, haproxy.slice(0, 115) + haproxy]].map((lines) => fileWith(text(lines)));
  const { rows, rejects } = await readAlike(paths, { zone: parseZone('Europe/Paris') });
  expect(rows).toMatchObject([{ time: new Date(time) }, { requestCookie: 'id=a b' }]);
  expect(rejects).toHaveLength(1);
});

test("CloudFront's JSON, with the date under a key of its own", async () => {
  const line = (agent: string) =>
    JSON.stringify({
      ...{ date: '2025-02-03', time: '10:00:00', 'x-edge-location': 'ZZZ1', 'c-ip': '192.0.2.37' },
      ...{ 'cs-uri-stem': '/a', 'sc-status': '200', 'cs(User-Agent)': agent, 'time-taken': '0.250' },
    });
  const { rows } = await readAlike([fileWith(text([line('Heron/1%20(test)'), line('\na\nb')]))]);
  expect(rows[0]).toMatchObject({ time: new Date(time), agent: 'Heron/1 (test)', duration: 250 });
});

test('a pattern means what it means in JavaScript', async () => {
  const pattern = /\b(?<word>[a-z[&&]+)\s(?<quote>["'])(?<inside>.*?)\k<quote>(?: (?<n>\d+)| (?<other>\p{L}+)[^]?)?$/iu;
  const lines = ['éab "x" 12', "A[&b\u00a0'y\"' 007", 'a "x" naïve😀', 'a "x"\u0085', 'a "" 5', 'a\u200b"x"', '1a "x"'];
  const { rows } = await readAlike([fileWith(text(lines))], { pattern });
  expect(rows.map((row) => row.word)).toEqual(['ab', 'A[&b', 'a', 'a']);
});

test('what Spark cannot read alike is refused', async () => {
  const { readLogs } = await openSession();
  const read = async (content, options?) => (await readLogs(fileWith(content), options)).count();
  await expect(read(text(examples.iis.lines))).rejects.toThrow(/format \(iis\) is not supported on Spark.*--engine/);
  await expect(read(text(examples['combined in docker'].lines))).rejects.toThrow(/not supported on Spark/);
  await expect(read(Buffer.from(`\ufeff${text([hit()])}`, 'utf16le'))).rejects.toThrow(/cannot read utf-16le/);
  await expect(read(`${hit()}\r${hit()}\r`)).rejects.toThrow(/line feed/);
  await expect(read('{"time":"2025-02-03 11:00","tz":"+01:00"}\n')).rejects.toThrow(/zone has a key of its own/);
  await expect(read('a b\n', { pattern: /(?:(?<x>\w) ?)+/ })).rejects.toThrow(/named group inside a repeat/);
});
