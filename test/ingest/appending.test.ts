// Whatever a log is and wherever it stopped, loading it after an append gives what loading it afresh gives.
import { spawnSync } from 'node:child_process';
import { appendFileSync, utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import * as pool from '../../src/ingest/pieces/pool.js';
import { fileWith, folderWith } from '../support/files.js';
import { hit, hits, load, loadText } from './support.js';

/** Raise it to search for longer. */
const runs = { seed: Number(process.env.LOGNB_TEST_SEED ?? 6), numRuns: Number(process.env.LOGNB_TEST_RUNS ?? 2) };

/** Where each task since the last look began. */
let starts: number[];

beforeEach(() => {
  vi.stubEnv('LOGNB_CACHE_DIR', folderWith());
  const { readPieces } = pool;
  starts = [];
  vi.spyOn(pool, 'readPieces').mockImplementation((tasks, watcher) => {
    starts.push(...tasks.map(({ start }) => start));
    return readPieces(tasks, watcher);
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const time = '2025-02-03T10:00:00Z';
const docker = (log: string, stream = 'stdout') => `${JSON.stringify({ log, stream, time })}\n`;
const cri = (tag: string, text: string, stream = 'stdout') => `${time} ${stream} ${tag} ${text}\n`;
const syslog = (day: string, message = 'ran') => `${day} 10:00:00 kiln cron[5]: ${message}\n`;
const nginxError = '2025/02/03 10:00:00 [error] 7#7: *1 it failed\n';
const [front, back] = [hit('/split').slice(0, 30), hit('/split').slice(30, -1)];

/** A start that is longer than the sample for detection, and what may follow it in any order. */
const logs = {
  combined: {
    start: hits(210),
    more: [hit('/日本語'), hit('/😀'), '\n', 'junk\n', hit('/crlf').replace('\n', '\r\n')],
  },
  json: {
    start: `{"ts":"${time}","n":1}\n`.repeat(210),
    more: ['{"n":1.5}\n', '{"n":"x","late":1}\n', '{"Late":true}\n', '{"file":"a"}\n', '{"n":\n'],
  },
  w3c: {
    start: `#Date: 2025-02-03 00:00:00\n#Fields: time c-ip cs-uri-stem sc-status\n${'10:00:00 ::1 /a 200\n'.repeat(210)}`,
    more: [
      '10:00:01 ::1 /b 404\n',
      '10:00:02 ::1 /c 7\n',
      '23:59:59 ::1 /e 200\n',
      '00:00:01 ::1 /f 200\n',
      '#Date: 2025-02-04 00:00:00\n',
      '#Fields: time cs-uri-stem x-late time-taken\n',
      '#Fields: time cs-uri-stem sc-status x-duration\n',
      '10:00:03 /d 200 0.5\n',
    ],
  },
  zeek: {
    start: `#separator \\x09\n#fields\tts\tn\n${'1738576800.5\t1\n'.repeat(210)}`,
    more: ['1738576801.5\t-\n', '#close\tnow\n', '#fields\tts\tlate\tn\n', '1738576802.5\tx\t2.5\n'],
  },
  csv: {
    start: `Export\ntime,message,n\n${`${time},a,1\n`.repeat(210)}`,
    more: [`${time},"b\n\nc ""d""",2\n`, `${time},"open,3\n`, 'closed",1.5\n', 'time,message,n\n', `${time},e,f,g\n`],
  },
  'csv, under #Fields': {
    start: `#Fields: date-time,a,n\n${`${time},a,1\n`.repeat(210)}`,
    more: [`${time},b,2\n`, '#Fields: date-time,n,a\n', '#Fields: date-time,a,n\n', `#Date: ${time}\n`],
  },
  tsv: {
    start: `time\tmessage\tn\n${`${time}\ta\t1\n`.repeat(210)}`,
    more: [`${time}\t"b\nc"\t2\n`, `${time}\t"stray\t3\n`, `${time}\tstray"\t4\n`, `${time}\té\tx\n`],
  },
  'nginx-error': { start: nginxError.repeat(210), more: [nginxError, 'Stack trace:\n#0 main\n', '\n', '2025/02/ x\n'] },
  syslog: {
    start: syslog('Nov 30').repeat(210),
    more: [syslog('Dec 31'), syslog('Jan  1'), `<13>${syslog('Jan  2')}`, '\tand more\n', syslog('Feb 30'), 'junk\n'],
  },
  'combined in docker': {
    start: docker(hit('/a')).repeat(210),
    more: [docker(front), docker(`${back}\n`), docker(hit('/e'), 'stderr'), docker(front, 'stderr'), 'junk\n'],
  },
  'nginx-error in cri': {
    start: cri('F', nginxError.trim()).repeat(210),
    more: [cri('P', nginxError.trim()), cri('F', ' badly'), cri('F', nginxError.trim(), 'stderr'), cri('F', '')],
  },
};

const returns = (text: string) => text.replace(/\r?\n/g, '\r');
const encoded =
  (encoding: string, mark = '') =>
  (text: string) =>
    iconv.encode(mark + text, encoding);
const storages = {
  'UTF-8': { encode: encoded('utf-8') },
  'Windows-1252': { encode: (text: string) => iconv.encode(`${text}é\n`, 'latin1') },
  'UTF-16LE with a mark': { encode: encoded('utf-16le', '\ufeff') },
  'UTF-16BE': { encode: encoded('utf-16be') },
  'UTF-32LE': { encode: encoded('utf-32le') },
  Shift_JIS: { encode: encoded('shift_jis'), options: { encoding: 'shift_jis' } },
  GB18030: { encode: encoded('gb18030'), options: { encoding: 'gb18030' } },
  CR: { encode: (text: string) => Buffer.from(text.replaceAll('\n', '\r').replaceAll('\r\r', '\r\n')) },
  'UTF-16LE with CR': { encode: (text: string) => iconv.encode(returns(text), 'utf-16le') },
};

const tool = (name: string) => (input: Buffer) => spawnSync(name, ['-c'], { input }).stdout;
const packers = { gzip: gzipSync, bzip2: tool('bzip2'), xz: tool('xz'), zstd: tool('zstd') };
const isInstalled = (name: string) => name === 'gzip' || !spawnSync(name, ['--help']).error;

const NEW_YEAR = new Date('2025-01-05T00:00:00Z');

/** Appends a part, holds the load equal to one without the cache, and gives it with the place that it read from. */
async function afterAppending(
  path: string,
  part: Buffer | string,
  { options = {}, modified = NEW_YEAR, read = load } = {},
) {
  appendFileSync(path, part);
  utimesSync(path, modified, modified);
  starts = [];
  const cached = await read(path, options);
  const [from] = starts;
  expect(cached).toEqual(await read(path, { ...options, cache: false }));
  return { ...cached, from };
}

/** A log as the parts in which it was written. All but the first are cut at any byte. */
function writings({ start, more }, encode = encoded('utf-8')) {
  const rest = fc.array(fc.constantFrom(...more), { minLength: 12, maxLength: 20 });
  const shares = fc.array(fc.noBias(fc.integer({ min: 0, max: 999 })), { minLength: 4, maxLength: 4 });
  return fc.tuple(fc.noBias(rest), shares).map(([records, places]) => {
    const [first, bytes] = [encode(start).length, encode(start + records.join(''))];
    const cuts = places.map((place) => first + Math.floor(((bytes.length - first) * place) / 1000));
    const ends = [...new Set([...cuts, bytes.length])].sort((a, b) => a - b);
    return ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
  });
}

async function expectOnlyNewBytesRead(parts: Buffer[], how = {}) {
  const path = fileWith('');
  let [size, last] = [0, undefined];
  for (const part of parts) {
    last = await afterAppending(path, part, how);
    expect(last.from).toBe(size);
    size += part.length;
  }
  return last;
}

const check = (arbitrary, holds) => fc.assert(fc.asyncProperty(arbitrary, holds), { ...runs, endOnFailure: true });

describe(
  'only the new bytes are parsed, and the result is that of a fresh load',
  { timeout: 30_000 * runs.numRuns },
  () => {
    test.each(Object.entries(logs))('%s', (name, log) =>
      check(writings(log), async (parts) => {
        expect((await expectOnlyNewBytesRead(parts)).summary.formats).toEqual([name.split(',')[0]]);
      }),
    );

    test.each(Object.entries(storages).slice(1))('in %s', (name, { encode, options }) => {
      // An LF in the first lines would make it another kind of file.
      const log = name === 'CR' ? { ...logs.combined, start: hits(1700) } : logs.combined;
      const either = fc.oneof(writings(log, encode), ...(name === 'CR' ? [] : [writings(logs.csv, encode)]));
      return check(either, async (parts) => void (await expectOnlyNewBytesRead(parts, { options })));
    });

    test.for(Object.entries(packers))('with further streams of %s', ([name, pack], { skip }) => {
      skip(!isInstalled(name), `${name} is not installed`);
      const either = fc.oneof(writings(logs['nginx-error']), writings(logs.csv, encoded('utf-16le')));
      return check(either, async (parts) => void (await expectOnlyNewBytesRead(parts.map((part) => pack(part)))));
    });

    test('in a JSON array', () => {
      const element = `${JSON.stringify({ time, list: [1, 2], text: 'a "b" \\' }, null, 1)},\n`;
      const log = { start: `[${element.repeat(210)}`, more: [element, '{"late":1 2},', '][', '7,'] };
      return check(writings(log), async (parts) => void (await expectOnlyNewBytesRead(parts)));
    });

    test('as text', () =>
      check(writings(logs.combined, encoded('utf-16be')), async (parts) => {
        await expectOnlyNewBytesRead(parts, { read: loadText });
      }));
  },
);

test.for(Object.entries(packers))(
  'a stream of %s that was half written is read again from its start',
  async ([name, pack], { skip }) => {
    skip(!isInstalled(name), `${name} is not installed`);
    const [first, second] = [hits(210), hits(3, '/new')].map((text) => pack(Buffer.from(text)));
    const path = fileWith('');
    await afterAppending(path, Buffer.concat([first, Buffer.alloc(4)]));
    const ends = [1, 11, second.length >> 1, second.length - 1, second.length];
    for (const [index, end] of ends.entries()) {
      const { from, notices } = await afterAppending(path, second.subarray(ends[index - 1] ?? 0, end));
      expect([from, notices.length]).toEqual([first.length + 4, Number(end < second.length)]);
    }
  },
);

test('an encoding with shifts is read again from the start', async () => {
  const path = fileWith('');
  const how = { options: { encoding: 'utf-7' } };
  const bytes = iconv.encode(hits(210) + hit('/日本語日本語'), 'utf-7');
  await afterAppending(path, bytes.subarray(0, -50), how);
  const { from, urls } = await afterAppending(path, bytes.subarray(-50), how);
  expect([from, urls.at(-1)]).toEqual([0, '/日本語日本語']);
});

test('a record that went on is one row, with the number of its first line', async () => {
  const path = fileWith('');
  await afterAppending(path, `${logs['nginx-error'].start}one\n`);
  const { rows, summary } = await afterAppending(path, `two\n${nginxError}`);
  expect(rows.slice(209)).toMatchObject([{ line: 210, message: 'it failed\none\ntwo' }, { line: 213 }]);
  expect(summary).toMatchObject({ lines: 213, rows: 211, skipped: 2 });
});

test('notices keep their order', async () => {
  const path = fileWith('');
  await afterAppending(path, hits(210) + hit('/a').replace(' 7 ', ' 1,2 '));
  const { notices } = await afterAppending(
    path,
    hit('/a').replace(' 200 ', ' 2x ') + hit('/a').replace(' 7 ', ' 3,4 '),
  );
  expect(notices).toEqual([expect.stringContaining("'1,2'"), expect.stringContaining("'2x'")]);
});

test('an open record too long to keep is read again', async () => {
  const path = fileWith('');
  await afterAppending(path, logs['nginx-error'].start);
  await afterAppending(path, `${'x'.repeat(1 << 20)}\n`);
  expect((await afterAppending(path, 'y\n')).from).toBe(logs['nginx-error'].start.length);
});

describe('times without a year', () => {
  const { start } = logs.syslog;
  const on = (day: string) => ({ modified: new Date(day) });
  const lastYears = ({ rows }) => rows.slice(209).map((row) => new Date(row.time).getUTCFullYear());

  test('go on into the New Year', async () => {
    const path = fileWith('');
    await afterAppending(path, start, on('2024-12-01'));
    const loaded = await afterAppending(path, syslog('Jan  1') + syslog('Jan  2'), on('2025-01-02'));
    expect([loaded.from, lastYears(loaded)]).toEqual([start.length, [2024, 2025, 2025]]);
  });

  test('are read again if the New Year moves one that was read', async () => {
    const path = fileWith('');
    expect(lastYears(await afterAppending(path, start + syslog('Jan  1').repeat(2), on('2024-12-01')))[1]).toBe(2024);
    const loaded = await afterAppending(path, syslog('Jan  2'), on('2025-01-02'));
    expect([loaded.from, lastYears(loaded)]).toEqual([0, [2024, 2025, 2025, 2025]]);
  });

  test('are read again if the append comes a year later', async () => {
    const path = fileWith('');
    await afterAppending(path, start, on('2024-12-01'));
    const loaded = await afterAppending(path, syslog('Dec  5'), on('2025-12-05'));
    expect([loaded.from, lastYears(loaded)]).toEqual([0, [2025, 2025]]);
  });
});
