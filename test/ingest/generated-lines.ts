import fc from 'fast-check';
import type { ReadOptions } from '../../src/ingest/options.js';
import { parseZone } from '../../src/plan/zone.js';

/** Mostly one of the usual values, and now and then an odd one. */
const mostly = (usual: string[], odd: string[]) =>
  fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...usual) }, { weight: 1, arbitrary: fc.constantFrom(...odd) });

const line = (literals: TemplateStringsArray, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((values) => String.raw(literals, ...values));

const words = (text: string) => text.split('|');
const raw = String.raw;

const host = mostly(
  words('192.0.2.1|a.example.net|192.0.2.7:443'),
  words(
    '-||::1|[2001:db8::1]:80|2001:db8::7|a:|:80|-:1|a:8x|a,b|a"b|é.example|a:12345678901234567890|192.0.2192.0.2.1|a.example:80:192.0.2.1|::1::1',
  ),
);
const text = mostly(
  ['-', 'Heron/1', 'https://www.example.org/a-long-page-name?with=a&query=too'],
  ['', ' ', 'a b', 'x', 'né', '😀', '\t', '--', '7', '%41+b', ...words(raw`a\"b|a\\|\\\"|\x22|\xC3\xA9|\u00e9|\/|\ `)],
);
const url = mostly(
  words('/|/a|/a?b=1|/a?b=2|/0123456789abcdef/0123456789abcdef'),
  words(raw`-||*|?|/a?|/a??|/a b|/é|/\x41|/a\"|HTTP/1.1`),
);
const request = fc.oneof(
  { weight: 12, arbitrary: line`${mostly(['GET', 'POST'], words('M-SEARCH|-|a_b|G3T|{|@|'))} ${url} HTTP/1.1` },
  {
    weight: 1,
    arbitrary: fc.constantFrom(...words('-||GET|GET /|GET / |GET  / HTTP/1|GET / HTTP/|GET / HTTP|GET / HTTP/1 x')),
  },
);
const status = mostly(['200', '404'], words('-|0|20|007|2000|200.0|2e2|+20'));
const number = mostly(
  words('0|7|512|5000000000'),
  words('-||007|-1|+1|1.5|00.5|999999999999999|1000000000000000|9007199254740993|1e3|true|x'),
);
const decimal = fc.oneof(
  { weight: 3, arbitrary: fc.nat(99_999).map((thousandths) => (thousandths / 1000).toFixed(3)) },
  { weight: 1, arbitrary: fc.stringMatching(/^\d{1,12}\.\d{1,6}$/) },
  { weight: 1, arbitrary: mostly(['0.000', '1.001'], words('-|1|1.|.5|1.2.3|12ms|0.1, 0.2|1e-3')) },
);
const sixtieth = fc.oneof(
  { weight: 20, arbitrary: fc.nat(59).map((count) => String(count).padStart(2, '0')) },
  { weight: 1, arbitrary: fc.constantFrom('60', '61', '5', '5x', '123') },
);
const clock = line`${mostly(['01', '02'], ['23', '24', '2'])}:${sixtieth}:${sixtieth}`;
const fraction = mostly(['', '.123'], words('.5|.05|,123|.123456789|.|:123|.12345678901234567'));
const serverTime = line`${mostly(['03/Feb/2025', '28/Feb/2025'], words('29/Feb/2025|03/févr./2025|3/FEB/2025|03/Feb/25'))}:${clock} ${mostly(['+0000'], words('-0330|+0545|+2500|CET|XYZ|Europe/Paris|Europe/Atlantis'))}`;
// On 5 October 2025, Lord Howe's clocks skipped half an hour at 02:00, and on 6 April they repeated one.
const day = fc.constantFrom('2025-10-05', '2025-04-06');
const isoTime = line`${day}T${clock}${fraction}${mostly(['Z', ''], ['+01:00', '-03:30', '+01:00:00'])}`;
const epoch = line`${mostly(['1738576800', '1738576801'], words('1738576800123|173857680|202502031000|0000000001'))}${fraction}`;
const zone = parseZone('Australia/Lord_Howe');

const common = line`${host} - ${mostly(['-', 'mira'], words(raw`""|a b|a\"`))} [${serverTime}] "${request}" ${status} ${number}`;
const combined = line`${common} "${text}" "${text}"`;

const quoted = (values: fc.Arbitrary<string>) => line`"${values}"`;
const anyValue = fc.oneof(
  { weight: 4, arbitrary: quoted(text) },
  { weight: 4, arbitrary: number },
  fc.constantFrom(
    ...words('null|nullx|false|{}|{ }|{"x":1}|[]|[1,[2]]|["a"]|[ "a" ]|["a","b"]|["a"b"]|[{"a":"]"}]|[1}'),
  ),
);
const headerList = fc.oneof({ weight: 12, arbitrary: line`["${text}"]` }, anyValue);

/** A JSON object with most of these members, in any order, and now and then with one too many. */
function object(members: Record<string, fc.Arbitrary<string>>) {
  const all = Object.entries(members).map(([key, values]) => {
    const value = fc.oneof({ weight: 60, arbitrary: values }, anyValue);
    return line`"${fc.constant(key)}"${mostly([':'], [': ', ' : ', ':\t'])}${value}`;
  });
  const strangers = fc.constantFrom(
    ...words(raw`"new":1|"new":{}|"a.x":2|"\u006e":3|"n\":{}":{}|"":{"":4}|"a":{"x":5}`),
  );
  const extra = fc.oneof({ weight: 30, arbitrary: fc.constant([]) }, fc.tuple(strangers), fc.tuple(fc.oneof(...all)));
  return fc
    .tuple(fc.tuple(...all), extra)
    .chain(([usual, more]) => fc.shuffledSubarray([...usual, ...more], { minLength: all.length - 1 }))
    .chain((chosen) => line`{${mostly([chosen.join()], [` ${chosen.join(', ')} `, `${chosen.join()},`])}}`);
}

const event = object({
  time: quoted(isoTime),
  n: number,
  é: anyValue,
  a: object({ x: decimal, message: quoted(text) }),
});
const usualEvent = '{"time":"2025-02-03T10:00:00Z","n":1,"é":"c","a":{"x":0.5,"message":"b"}}';
const usualCombined = 'a - - [03/Feb/2025:10:00:00 +0000] "GET / HTTP/1.1" 200 7 "-" "b"';

const STAMP = '2025-02-03T10:00:00.123456789Z';
const stream = mostly(['stdout', 'stderr'], ['-', 'other']);
const escaped = (inner: string) =>
  JSON.stringify(inner)
    .slice(1, -1)
    .replaceAll('&', raw`\u0026`);
const dockerEnd = mostly([raw`\n`, raw`\r\n`], ['', ...words(raw`\\n|\r|\n\n|\\r\n|\u000a|\u00e9\n|\u00\n`)]);
const inDocker = (inner: fc.Arbitrary<string>) =>
  line`{"log":"${inner.map(escaped)}${dockerEnd}","stream":"${stream}","time":"${fc.constant(STAMP)}"}`;
const usualInDocker = (inner: string) => `{"log":"${escaped(inner)}\\n","stream":"stdout","time":"${STAMP}"}`;
const inCri = (inner: fc.Arbitrary<string>) =>
  line`${mostly([STAMP], ['2025-02-03'])} ${stream} ${mostly(['F'], ['P', 'F:x', 'F '])} ${inner}`;

const cell = (values: fc.Arbitrary<string>) =>
  fc.oneof(
    { weight: 20, arbitrary: values },
    { weight: 10, arbitrary: quoted(values) },
    fc.constantFrom('', '""', ' a', 'a ', '"a""b"', '"a" ', 'a"b', '"a,\tb"', '"a', 'a\u00a0'),
  );
const table = (name: string, separator: string): Family => {
  const header = ['client', 'time', 'url', 'status', 'bytes', 'note', 'n'].join(separator);
  const cells = fc.tuple(...[host, isoTime, url, status, number, text, number].map(cell));
  const row = cells.chain((all) => mostly([all.join(separator)], [header, all.slice(1).join(separator), separator]));
  return { name, header, usual: ['a', '2025-02-03T10:00:00Z', '/', 200, 7, 'b', 1].join(separator), lines: row };
};

const w3cFields = 'date time c-ip cs-uri-stem cs-uri-query cs(User-Agent) sc-status time-taken x-more';
const w3cCell = (values: fc.Arbitrary<string>) =>
  fc.oneof({ weight: 9, arbitrary: values.map((text) => text.replaceAll(' ', '+')) }, values);
const w3c = (name: string, fields: string, separator: string, order: number[]): Family => {
  const query = mostly(['-', '-', 'a=1'], words('?a|?|-a|a?b|"'));
  const taken = mostly(['12', '0'], ['-', '7ms']);
  const cells = fc.tuple(
    mostly(['2025-02-03'], ['2025-02-30']),
    clock,
    host,
    url,
    query,
    w3cCell(text),
    status,
    taken,
    number,
  );
  const row = (all: unknown[]) => order.map((index) => all[index]).join(separator);
  const usual = ['2025-02-03', '10:00:00', 'a', '/', '-', 'b', 200, 7, 1];
  const turns = [`#Fields: ${fields}`, `#Fields: ${fields}`, '#Fields: date time c-ip', row(usual.with(7, '0.5'))];
  const lines = fc.oneof({ weight: 60, arbitrary: cells.map(row) }, fc.constantFrom(...turns));
  return { name, header: `#Fields: ${fields}`, usual: row(usual), lines };
};

interface Family {
  name: string;
  header?: string;
  /** A line from which the format is detected. */
  usual: string;
  lines: fc.Arbitrary<string>;
  options?: ReadOptions;
}

export const families: Family[] = [
  { name: 'JSON in any order', usual: usualEvent, lines: event },
  {
    name: 'JSON with the query apart',
    usual: '{"time":1738576800,"uri":"/","args":"","status":200}',
    lines: object({ time: epoch, uri: quoted(url), args: quoted(mostly(['', '-'], ['a=1', '?a'])), status }),
  },
  {
    name: 'Caddy',
    usual:
      '{"ts":1738576800.5,"request":{"remote_ip":"a","uri":"/","headers":{"User-Agent":["b"],"Via":["c"]}},"size":7}',
    lines: line`{"ts":${epoch},"request":${object({
      remote_ip: quoted(host),
      uri: quoted(url),
      headers: object({ 'User-Agent': headerList, Via: headerList }),
    })}${mostly([',"size":7'], ['', ',"size":null', ',"size":7,"user_id":null', ',"size":7,"user_id":"d"'])}}`,
  },
  { name: 'combined in Docker', usual: usualInDocker(usualCombined), lines: inDocker(combined) },
  { name: 'JSON in Docker', usual: usualInDocker(usualEvent), lines: inDocker(event) },
  { name: 'combined in CRI', usual: `${STAMP} stdout F ${usualCombined}`, lines: inCri(combined) },
  { name: 'JSON in CRI', usual: `${STAMP} stdout F ${usualEvent}`, lines: inCri(event) },
  table('CSV', ','),
  table('TSV', '\t'),
  w3c('IIS', w3cFields, ' ', [0, 1, 2, 3, 4, 5, 6, 7, 8]),
  w3c(
    'CloudFront',
    'date time x-edge-location cs-uri-stem cs(User-Agent) cs-uri-query time-taken',
    '\t',
    [0, 1, 8, 3, 5, 4, 7],
  ),
  { name: 'common', usual: 'a - - [03/Feb/2025:10:00:00 +0000] "GET / HTTP/1.1" 200 7', lines: common },
  { name: 'combined', usual: usualCombined, lines: combined },
  {
    name: 'vhost, with a duration',
    usual: 'www.example.org:80 192.0.2.1 - - [03/Feb/2025:10:00:00 +0000] "GET / HTTP/1.1" 200 7 "-" "b" 0.001',
    lines: line`${host} ${combined} ${decimal}`,
  },
  {
    name: 'log_format',
    options: { format: '$time_iso8601|$remote_addr <$request_uri>, $request_time "$http_x" $status', zone },
    usual: '2025-02-03T10:00:00Z|a </>, 0.001 "b" 200',
    lines: line`${isoTime}|${host} <${url}>, ${decimal} "${text}" ${status}`,
  },
  {
    name: 'log_format with epochs',
    options: { format: '$msec $remote_addr $request_length "$request" $bytes_sent' },
    usual: '1738576800 a 12 "GET / HTTP/1.1" 7',
    lines: line`${epoch} ${host} ${number} "${request}" ${number}`,
  },
  {
    name: 'JSON Lines',
    options: { zone },
    usual: '{"time":"2025-02-03T10:00:00Z","n":1,"a":{"x":0.5,"message":"b"}}',
    lines: line`{"time":"${isoTime}","n":${number},"a":{"x":${decimal},"message":"${text}"}}`,
  },
  {
    name: 'JSON access log',
    usual: '{"time":1738576800,"remote_addr":"a","request":"GET / HTTP/1.1","status":200,"body_bytes_sent":"7"}',
    lines: line`{"time":${epoch},"remote_addr":"${host}","request":"${request}","status":${status},"body_bytes_sent":"${number}"}`,
  },
  {
    name: 'logfmt',
    usual: 'time=2025-02-03T10:00:00Z level=info n=1 msg="a b"',
    lines: line`time=${isoTime} level=${host} n=${number} msg="${text}"`,
  },
  {
    name: 'pattern',
    options: { pattern: raw`^(?<time>\S+) (?<who>\S+) n=(?<n>\d+) x=(?<x>\S+) (?<message>.*)$` },
    usual: '2025-02-03T10:00:00Z a n=1 x=0.5 b',
    lines: line`${isoTime} ${host} n=${number} x=${decimal} ${text}`,
  },
];

const splinter = fc.constantFrom(
  ...[...' "\\]}:,-09\t\r\n\0\x1a\x1b\x7f\xe9\xc3\xff', '', '\0\0\0\0\0\0', '\xef\xbb\xbf', '\xc2\xa0'].map((bytes) =>
    Buffer.from(bytes, 'latin1'),
  ),
);

/** The bytes of a line with its ending, one time in five with some of them replaced. */
export function damaged(lines: fc.Arbitrary<string>) {
  const edit = fc.record({ at: fc.nat(), length: fc.constantFrom(0, 0, 1, 1, 3, 1000), splinter });
  const edits = fc.oneof({ weight: 4, arbitrary: fc.constant([]) }, fc.array(edit, { minLength: 1, maxLength: 2 }));
  return fc.tuple(lines, edits, mostly(['\n', '\n', '\r\n'], ['\r', '\n\n', ' \n', ''])).map(([text, edits, end]) => {
    let bytes = Buffer.from(text);
    for (const { at, length, splinter } of edits) {
      const start = at % (bytes.length + 1);
      bytes = Buffer.concat([bytes.subarray(0, start), splinter, bytes.subarray(start + length)]);
    }
    return Buffer.concat([bytes, Buffer.from(end)]);
  });
}
