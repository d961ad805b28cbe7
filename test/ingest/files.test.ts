import { execFileSync } from 'node:child_process';
import { createWriteStream, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openLogs } from '../../src/engine/duckdb/segments.js';
import { oldestFirst } from '../../src/ingest/paths/rotation.js';
import { InterruptedError } from '../../src/plan/errors.js';
import { displayed } from '../support/command.js';
import { fileWith, folderWith, hasPublicData, publicData } from '../support/files.js';
import { database, hit, hits, load, loadText, newWatcher, open, query } from './support.js';

describe('paths', () => {
  test.each([
    [['access.log.10.gz', 'access.log.2.gz', 'access.log.1', 'access.log']],
    [['access.log-20241231.gz', 'access.log-20250101', 'access.log']],
    [['access.log.1738540800', 'access.log.1738627200']],
    [['access-2025-02-03T09-00-00.000.log.gz', 'access-2025-02-03T10-00-00.000.log', 'access.log']],
    [['access.2.log', 'access.1.log', 'access.log']],
    [['0.log.20250203-090000.gz', '0.log.20250203-100000', '0.log']],
  ])('a rotated set is oldest first: %s', (names) => {
    expect(oldestFirst(names.toReversed().map((name) => ({ name }))).map(({ name }) => name)).toEqual(names);
  });

  test('unrelated files keep the order they were given in, and each is read once', async () => {
    const folder = folderWith({ 'a.log': hit('/a'), 'b.log': hit('/b') });
    symlinkSync(join(folder, 'a.log'), join(folder, 'link'));
    const { rows } = await load(['b.log', 'a.log', 'link', 'b.log'].map((name) => join(folder, name)));
    expect(rows).toMatchObject([
      { url: '/b', file: join(folder, 'b.log'), line: 1 },
      { url: '/a', file: join(folder, 'a.log'), line: 1 },
    ]);
  });

  test('a folder gives its logs at any depth, and names what it left out', async () => {
    const folder = folderWith({
      'access.log': hit('/c'),
      'access.log.1': hit('/b'),
      'access.log.2.gz': gzipSync(hit('/a')),
      'shop/access.log': hit('/d'),
      'empty.log': '',
      'logo.png': Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'),
      '.hidden': hit('/hidden'),
    });
    const { urls, notices } = await load(folder);
    expect(urls).toEqual(['/a', '/b', '/c', '/d']);
    expect(notices).toEqual([expect.stringMatching(/^left out .*logo\.png \(not recognised/)]);
  });

  test('of a folder, the access logs are read, and its other logs when it has none or they are named', async () => {
    const errors = '2025/02/03 10:00:00 [error] 88#88: *1 open() failed\n';
    const folder = folderWith({ 'access.log': hit('/a'), 'error.log': errors, 'only/error.log': errors });
    expect(await load(folder)).toMatchObject({
      urls: ['/a'],
      notices: [expect.stringMatching(/^left out .*error\.log, .*error\.log \(not access logs/)],
    });
    expect((await load(join(folder, 'only'))).rows).toMatchObject([{ level: 'error' }]);
    expect((await load([folder, join(folder, 'error.log')])).rows).toMatchObject([
      { url: '/a', level: null },
      { url: null, level: 'error' },
    ]);
  });

  test('standard input is read, and can be read again', () => {
    const code = `display(logs.select('url', 'file')); await readText('-').count()`;
    expect(displayed(['-', '-e', code], { input: gzipSync(hit('/a')) })).toEqual([[{ url: '/a', file: '-' }], 1]);
  });

  test('globs are expanded, but a file whose name looks like one is itself', async () => {
    const folder = folderWith({ 'a.log': hit('/a'), 'x/y/b.log': hit('/b'), '[a].log': hit('/c'), 'd.txt': hit('/d') });
    expect((await load(join(folder, '?.log'))).summary.files).toEqual([join(folder, 'a.log')]);
    expect((await load(join(folder, '**/*.log'))).urls).toEqual(['/c', '/a', '/b']);
    expect((await load(join(folder, '[a].log'))).urls).toEqual(['/c']);
  });

  test('a log beside its compressed twin gets a warning', async () => {
    const { notices } = await load(folderWith({ 'a.log.1': hit('/'), 'a.log.1.gz': gzipSync(hit('/')) }));
    expect(notices).toEqual([expect.stringContaining('count twice')]);
  });

  test.skipIf(process.platform === 'win32')(
    'a named pipe is read, compressed or not, and can be opened again',
    async () => {
      const pipe = join(folderWith(), 'pipe');
      execFileSync('mkfifo', [pipe]);
      setTimeout(() => createWriteStream(pipe).end(gzipSync(hits(2))), 100);
      expect((await load(pipe)).urls).toEqual(['/0', '/1']);
      expect(await loadText(pipe)).toHaveLength(2);
    },
  );

  test('with no paths, the sample is read, and no path of this machine shows', async () => {
    const { summary, logs } = await open([]);
    expect(summary).toMatchObject({ synthetic: true, files: ['synthetic'] });
    expect(await query(`SELECT file, count(*) FROM (${logs.sql}) GROUP BY 1`)).toEqual([['synthetic', summary.rows]]);
    expect((await open([])).summary).toEqual(summary);
  });
});

describe('what cannot be read gets one sentence', () => {
  const folder = folderWith({
    'access.log': '',
    'blank.log': '\n \n',
    'poem.txt': 'The heron stands\nin shallow water\n',
    'logs.zip': 'PK\x03\x04',
    'logs.tgz': gzipSync(Buffer.concat([Buffer.alloc(257, 'a'), Buffer.from('ustar\x0000'), Buffer.from(hits(3))])),
    'cut.parquet': 'PAR1 and nothing more',
    'nothing/.keep': '',
  });
  test.each([
    ['acess.log', /acess\.log does not exist; did you mean 'access\.log'\?$/],
    ['no/such/file', /does not exist; check the path$/],
    ['*.gz', /no file matches .*\*\.gz/],
    ['access.log', /access\.log is empty; /],
    ['blank.log', /blank\.log is empty; /],
    ['poem.txt', /poem\.txt: .*--format/],
    ['logs.zip', /is a zip archive; unpack/],
    ['logs.tgz', /is a tar archive; unpack/],
    ['cut.parquet', /cut\.parquet: it cannot be read as Parquet/],
    ['nothing', /nothing holds no files/],
  ])('%s', async (name, message) => {
    await expect(open(join(folder, name))).rejects.toMatchObject({
      name: 'LognbError',
      message: expect.stringMatching(message),
    });
  });
});

describe('accounting', () => {
  test('lines are numbered and counted across threads', async () => {
    const path = fileWith(`${hits(60_000)}\nnot a log line\n${hits(60_000)}cut`);
    const watcher = newWatcher();
    const { summary, logs, rejects } = await openLogs(database, [path], {}, watcher);
    expect(summary).toMatchObject({ lines: 120_003, rows: 120_000, rejects: 2, skipped: 1, offsets: [0] });
    expect(await query(`SELECT line, text FROM (${rejects.sql})`)).toEqual([
      [60_002, 'not a log line'],
      [120_003, 'cut'],
    ]);
    expect(await query(`SELECT line FROM (${logs.sql}) WHERE url = '/59999'`)).toEqual([[60_000], [120_002]]);
    const [done, total] = watcher.steps.at(-1)!;
    expect([watcher.steps[0][0], done]).toEqual([0, total]);
  });

  test('--strict names the first unreadable line, cached or not', async () => {
    const path = fileWith(`${hits(70_000)}first\n${hits(70_000)}second\n`);
    await expect(open(path, { strict: true })).rejects.toThrow(/access\.log:70001: .*first$/);
    expect((await open(path)).summary.rejects).toBe(2);
    await expect(open(path, { strict: true })).rejects.toThrow(/access\.log:70001: .*first$/);
  });

  test('a file of mostly rejects is called out, with an example', async () => {
    const { notices } = await open(fileWith(hits(300) + 'something else\n'.repeat(1000)));
    expect(notices).toEqual([
      expect.stringMatching(/WARNING: most lines \(1,000 of 1,300\).*--pattern.*Line 301.*something else/),
    ]);
  });

  test('a size that is no number gets one notice, however late it comes', async () => {
    const odd = (size: string) => hit('/odd').replace(' 7 ', ` ${size} `);
    const { notices } = await open(fileWith(hits(300) + odd('1,234') + hits(70_000) + odd('many')));
    expect(notices).toEqual([expect.stringMatching(/'size' is null .*'1,234'/)]);
  });

  test('an access log is found after a long start-up', async () => {
    const { summary } = await open(fileWith('Starting up, please wait\n'.repeat(450) + hits(1000)));
    expect(summary).toMatchObject({ formats: ['combined'], rows: 1000, rejects: 450 });
  });

  test('a load can be interrupted', async () => {
    const controller = new AbortController();
    const watcher = { ...newWatcher(controller.signal), progress: () => controller.abort() };
    await expect(openLogs(database, [fileWith(hits(150_000))], {}, watcher)).rejects.toThrow(InterruptedError);
  });

  test.skipIf(!hasPublicData)('the public logs add up to their known totals (needs ../shared/data)', async () => {
    const { logs } = await open(publicData('*.log.gz'));
    const totals = await query(`SELECT file, count(*), sum(size) FROM (${logs.sql}) GROUP BY 1 ORDER BY 1`);
    expect(totals.map(([file, ...rest]) => [basename(file as string), ...rest])).toEqual([
      ['elastic-combined-10k.log.gz', 10_000, 2_747_282_740],
      ['nasa-aug95-20k.log.gz', 20_000, 321_739_411],
      ['nasa-jul95-200k.log.gz', 200_000, 4_878_447_174],
    ]);
  });
});
