import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { cacheStatus, clearCache } from '../../src/ingest/cache/index.js';
import * as pool from '../../src/ingest/pieces/pool.js';
import { fileWith, folderWith, projectRoot } from '../support/files.js';
import { hit, hits, load, open, rowsOf } from './support.js';

let cache: string;
/** The ranges of each load that had anything to read. */
let reads: [number, number][][];
/** Runs between a load's first look at its files and its reading of them. */
let meanwhile: () => void;

beforeEach(() => {
  vi.stubEnv('LOGNB_CACHE_DIR', (cache = join(folderWith(), "it's a [cache]*")));
  const { readPieces } = pool;
  reads = [];
  meanwhile = () => {};
  vi.spyOn(pool, 'readPieces').mockImplementation((tasks, watcher) => {
    if (tasks.length > 0 && reads.push(tasks.map(({ start, end }) => [start, end])) === 1) meanwhile();
    return readPieces(tasks, watcher);
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const inCache = (pattern: RegExp) =>
  fs
    .readdirSync(cache, { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => join(cache, name));

/** Makes the files that exist now look long settled, so that their times are trusted. */
const later = () => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);

/** Loads a log in a process of its own, which prints its number of rows or its error. */
function elsewhere(path: string, { onProgress = '', options = {}, shell = '' } = {}) {
  const script = `
    const { readdirSync } = await import('node:fs');
    const { loadFiles } = await import('#built/ingest/load.js');
    const watcher = { signal: new AbortController().signal, notice() {}, progress() { ${onProgress} } };
    await loadFiles([process.argv[1]], ${JSON.stringify(options)}, false, watcher).then(
      ([{ pieces }]) => console.log(pieces.reduce((sum, { rows }) => sum + rows, 0)),
      (error) => console.log(String(error)),
    );`;
  const command = [process.execPath, '--input-type=module', '-e', script, path];
  const [program, ...args] = shell ? ['sh', '-c', `${shell}; exec "$@"`, 'sh', ...command] : command;
  const child = spawn(program, args, { cwd: projectRoot, stdio: ['ignore', 'pipe', 'inherit'] });
  const output = child.stdout.toArray();
  return once(child, 'close').then(async () => (await output).join('').trim());
}

describe('reuse', () => {
  test.each([hits(3), gzipSync(hits(3))])('an unchanged file is not read again', async (content) => {
    const path = fileWith(content);
    const first = await load(path);
    later();
    expect([await load(path), await load(path)]).toEqual([first, first]);
    expect(reads).toEqual([[[0, content.length]]]);
  });

  test('an appended file is read from where it ended, even in the middle of a line', async () => {
    const path = fileWith(hits(300) + hit('/half').slice(0, 50));
    expect((await load(path)).rejects).toMatchObject([{ line: 301 }]);
    fs.appendFileSync(path, hit('/half').slice(50) + hit('/new'));
    const { rows, rejects } = await load(path);
    expect(reads[1]).toEqual([[hits(300).length + 50, fs.statSync(path).size]]);
    expect(rejects).toEqual([]);
    expect(rows.slice(299)).toMatchObject([{ url: '/299' }, { url: '/half', line: 301 }, { url: '/new', line: 302 }]);
  });

  test('many appends do not pile up segments', async () => {
    const path = fileWith(hits(300));
    for (let count = 0; count < 20; count++) {
      fs.appendFileSync(path, hit('/more'));
      expect((await open(path)).summary.rows).toBe(301 + count);
    }
    expect(inCache(/entry.*parquet$/).length).toBeLessThan(10);
  });

  test('only the user can read the cache', async () => {
    await open(fileWith(hits(3)));
    const modes = [cache, ...inCache(/./)].map((path) => fs.statSync(path).mode & 0o077);
    expect(new Set(modes)).toEqual(new Set([process.platform === 'win32' ? modes[0] : 0]));
  });

  test('--no-cache neither reads nor keeps one, and leaves nothing behind', async () => {
    vi.stubEnv('TMPDIR', folderWith());
    expect(await elsewhere(fileWith(hits(3)), { options: { cache: false } })).toBe('3');
    expect([fs.existsSync(cache), fs.readdirSync(process.env.TMPDIR!)]).toEqual([false, []]);
  });
});

describe('a change is noticed', () => {
  const before = hits(300);
  const edited = before.replace('/250 ', '/xyz ');
  test.each([
    ['rewritten at the same size, with its time put back', edited],
    ['edited and appended to', edited + hit('/new')],
    ['truncated', hits(10)],
    ['emptied and filled further', hits(400, '/other')],
  ])('%s', async (_, after) => {
    const path = fileWith(before);
    fs.utimesSync(path, 1e9, 1e9);
    await open(path);
    fs.writeFileSync(path, after);
    fs.utimesSync(path, 1e9, 1e9);
    later();
    expect((await load(path)).urls).toEqual(after.match(/(?<=GET )\S+/g));
  });

  test('other options', async () => {
    const path = fileWith(Buffer.from(hit('/\xe9'), 'latin1'));
    later();
    expect((await load(path)).urls).toEqual(['/é']);
    expect((await load(path, { encoding: 'windows-1251' })).urls).toEqual(['/й']);
  });

  test('another version of the reader', async () => {
    const path = fileWith(before);
    await open(path);
    const [manifest] = inCache(/manifest$/);
    const json = JSON.stringify({ ...JSON.parse(fs.readFileSync(manifest, 'utf8').split('\n')[1]), version: 'older' });
    fs.writeFileSync(manifest, `${crc32(json)}\n${json}`);
    await open(path);
    expect(reads[1]).toEqual(reads[0]);
  });
});

describe('while a file is being read', () => {
  test('what is appended waits for the next load, and so does the line that it finishes', async () => {
    const path = fileWith(hits(2) + hit('/2').replace(/ "-".*\n/, ''));
    meanwhile = () => fs.appendFileSync(path, '00 "-" "Heron/1"\n');
    expect(await load(path)).toMatchObject({ urls: ['/0', '/1'], rejects: [] });
    expect((await load(path)).rows.map(({ size }) => size)).toEqual([7, 7, 700]);
  });

  test('a rotation neither loses nor repeats a line', async () => {
    const folder = folderWith({ 'access.log': hit('/old') });
    meanwhile = () => {
      fs.renameSync(join(folder, 'access.log'), join(folder, 'access.log.1'));
      fs.writeFileSync(join(folder, 'access.log'), hit('/new'));
    };
    expect((await load(folder)).urls).toEqual(['/old', '/new']);
  });

  test('a truncation starts the load again', async () => {
    const path = fileWith(hits(9));
    meanwhile = () => fs.writeFileSync(path, hit('/new'));
    expect((await load(path)).urls).toEqual(['/new']);
  });
});

describe('mishaps', () => {
  const flipByte = (path: string) =>
    fs.writeFileSync(path, fs.readFileSync(path, 'latin1').replace('/1', '/X'), 'latin1');
  test.each([
    ['a changed byte in a segment', /entry.*parquet$/, flipByte],
    ['a cut segment', /entry.*parquet$/, (path: string) => fs.truncateSync(path, 100)],
    ['a missing segment', /parquet$/, fs.rmSync],
    ['a cut manifest', /manifest$/, (path: string) => fs.truncateSync(path, 100)],
  ])('%s has the log read again', async (_, which, damage) => {
    const path = fileWith(hits(3));
    later();
    const first = await load(path);
    inCache(which).forEach((each) => damage(each));
    expect([await load(path), await load(path)]).toEqual([first, first]);
    expect(reads).toHaveLength(2);
  });

  test('a kill in mid-load leaves nothing that is trusted, and is swept up', async () => {
    const path = fileWith(hits(150_000));
    const dieAtFirstSegment = `
      while (!readdirSync(process.env.LOGNB_CACHE_DIR, { recursive: true }).some((name) => name.endsWith('parquet')));
      process.kill(process.pid, 'SIGKILL');`;
    expect(await elsewhere(path, { onProgress: dieAtFirstSegment })).toBe('');
    expect(inCache(/work.*parquet$/)).not.toEqual([]);
    expect(await elsewhere(path)).toBe('150000');
    expect(inCache(/work/)).toEqual([]);
  });

  test('several processes at once', async () => {
    const path = fileWith(hits(20_000));
    expect(await Promise.all([1, 2, 3].map(() => elsewhere(path)))).toEqual(['20000', '20000', '20000']);
    expect((await load(path)).urls.at(-1)).toBe('/19999');
  });

  test.skipIf(process.platform === 'win32')('no room to write is a clear error, and harms no later load', async () => {
    const path = fileWith(hits(20_000));
    expect(await elsewhere(path, { shell: 'ulimit -f 8' })).toMatch(/^LognbError: cannot write to .*free some space/);
    expect(await elsewhere(path)).toBe('20000');
  });

  const unwritable = [['under a file', () => join(fileWith(''), 'cache')]];
  if (process.platform === 'linux') unwritable.push(['in /proc', () => '/proc/none/cache']);
  test.each(unwritable)('a cache that cannot be written, %s, costs only a notice', async (_, folder) => {
    vi.stubEnv('LOGNB_CACHE_DIR', folder());
    expect(await load(fileWith(hit('/a')))).toMatchObject({
      urls: ['/a'],
      notices: [expect.stringContaining('nothing is cached')],
    });
  });
});

describe('size', () => {
  test('the least recently used entry goes first', async () => {
    const [a, b, c] = [1, 2, 3].map(() => fileWith(hits(3)));
    later();
    const use = async (path: string) => void (await open(path), await new Promise((done) => setTimeout(done, 20)));
    for (const path of [a, b, a]) await use(path);
    vi.stubEnv('LOGNB_CACHE_LIMIT', String((await cacheStatus()).bytes + 100));
    await use(c);
    expect((await cacheStatus()).entries.map(({ file }) => file)).toEqual([c, a].map((path) => fs.realpathSync(path)));
  });

  test('a log too large for the cache is still answered', async () => {
    vi.stubEnv('LOGNB_CACHE_LIMIT', '1KB');
    expect(await load(fileWith(hit('/a')))).toMatchObject({
      urls: ['/a'],
      notices: [expect.stringContaining('LOGNB_CACHE_LIMIT')],
    });
    expect(await cacheStatus()).toMatchObject({ bytes: 0, limit: 1000 });
  });

  test('clearing removes only what is ours, and open logs outlive it', async () => {
    const { logs } = await open(fileWith(hits(3)));
    const mine = [join(cache, 'compiled/notes.txt'), join(cache, 'notes.txt')];
    fs.mkdirSync(join(cache, 'compiled'));
    for (const path of [...mine, join(cache, 'compiled', 'f'.repeat(32))]) fs.writeFileSync(path, 'text');
    const { bytes } = await cacheStatus();
    expect(bytes).toBeGreaterThan(0);
    expect(await clearCache()).toBe(bytes + 'text'.length);
    expect(inCache(/entry|notes|f{32}/).sort()).toEqual(mine);
    expect(await rowsOf(logs)).toHaveLength(3);
  });
});
