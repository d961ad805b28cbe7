// What a client can put into a line, and what a writer puts in place of a value.
import { expect, test } from 'vitest';
import { hit, time } from './lines.js';
import { parse, read } from './read.js';

const nginx = '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$a" "$b"';

test.each(['- -', '- x', '- - -', 'a [01/Jan/2020', '[01/Jan/2020', 'a [1 [2', '- a.1', 'a [x] GET /y 200 1'])(
  'the user name %j does not hide a request',
  (user) => {
    const line = hit().replace(' - - ', ` - ${user} `);
    for (const options of [{}, { format: nginx }]) {
      const { rows } = read([hit(), hit(), line], options);
      expect(rows[2]).toMatchObject({ host: '192.0.2.1', user, time, status: 200 });
    }
  },
);

test.each([
  '192.0.2.9 - -',
  '- unix: - -',
  '- [localhost - mira',
  '- 192.0.2.9 me mira',
  '- [03/Feb/20dsl.example.net - mira',
])('the user name %j is the start of another line', (user) =>
  expect(read([hit(), hit(), hit().replace(' - - ', ` - ${user} `)]).rejects).toHaveLength(1),
);

const forged = ', client: 9.9.9.9, server: z';
const context = ', client: 192.0.2.1, server: , request: "GET /x HTTP/1.1"';
const failed = (path: string) => `open() "/srv/${path}" failed (2: No such file or directory)`;
const entry = (message: string) => `2025/02/03 10:00:00 [error] 1#1: *14 ${message}`;

test.each([
  [failed(`x${forged}\nnew`), ', host: "t.example"'],
  [failed(`x${forged}`), ''],
  [failed(`x"${forged}, request: "GET /y HTTP/1.1`), ', host: "t.example"'],
  [failed(`x"${forged}, request: "GET /y", referrer: "\n`), ''],
  [failed('x'), `, host: "t.example", referrer: "a" b${forged}, request: "GET /y"`],
  [failed('x"'), `, referrer: "${forged}"`],
  [`no user x${forged}`, `, referrer: "${forged}"`],
  [failed('x'), '\nmore from the application'],
])("nginx's own context is found between %j and %j", (summary, after) => {
  expect(read(entry(summary + context + after)).rows).toMatchObject([{ summary, host: '192.0.2.1', url: '/x' }]);
});

test('a context in the request line is part of it', () => {
  const { rows } = read(entry(failed('x') + context.replace('/x', `/x?${forged}`)));
  expect(rows).toMatchObject([{ host: '192.0.2.1', query: forged }]);
});

test('a message of many contexts is read in one pass', () => {
  const { spec } = read(entry('x'));
  const long = [forged, `"${forged}`, `"\n${forged}`, ', client: ', '"\n'].map((pump) => entry(pump.repeat(50_000)));
  expect(parse(spec, long).rows).toHaveLength(long.length);
});

test.each([
  [[`{"time":"${time}","a":1}`], ['{"time":"","a":2}', '{"time":"-","a":2}', '{"a":2,"time":"-"}']],
  [[`time=${time} a=1`], ['time=- a=2', 'time="" a=2', 'time= a=2']],
  [
    ['time,a', `${time},1`],
    ['-,2', ',2'],
  ],
  [
    ['date,time,a', '2025-02-03,10:00:00,1'],
    ['-,-,2', ',,2'],
  ],
])('after %j, a time that is empty or a dash is null', (first, others) => {
  const { rows } = read([...first, ...others]);
  expect(rows).toMatchObject([{ time }, ...others.map(() => ({ time: null, a: 2 }))]);
});

test("a wrapper's time does not join a 'time' that is none", () => {
  const lines = ['{"time":0.5}', '{"time":null}'].map((line) => `${time} stdout F ${line}`);
  expect(read(lines).rows).toMatchObject([{ time: 0.5 }, { time: null }]);
});

test('an access line needs its time', () => expect(read([hit(), hit('/a', '[-]')]).rejects).toHaveLength(1));

test("Kibana's times are read", () =>
  expect(read(['@timestamp,a', '"Feb 3, 2025 @ 10:00:00.123",1']).rows[0].time).toBe('2025-02-03T10:00:00.123Z'));

test('a size of too many digits is called too large', () =>
  expect(read(hit().replace(' 7 ', ' 9007199254740991 ')).notices).toEqual([expect.stringContaining('too large')]));

test('a key that a line has twice keeps its last value that is not null', () =>
  expect(read('{"a":1,"a":2,"a":null}').rows[0].a).toBe(2));
