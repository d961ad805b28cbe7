import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { LenientDecoder } from '../../src/ingest/bytes/encoding.js';
import { MAX_LINE_BYTES } from '../../src/ingest/bytes/lines.js';
import { loadFiles } from '../../src/ingest/load.js';
import { fileWith } from '../support/files.js';
import { hit, hits, load, loadText, newWatcher, open } from './support.js';

const values = async (content: string | Buffer) => (await loadText(fileWith(content))).map(({ value }) => value);

describe('encodings', () => {
  const marked = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'];
  test.each(marked.flatMap((name) => [true, false].map((addBOM) => ({ name, addBOM }))))(
    '$name, with a mark: $addBOM',
    async ({ name, addBOM }) => {
      const { rows, notices } = await load(fileWith(iconv.encode(hit('/né😀') + hit('/b'), name, { addBOM })));
      expect(rows).toMatchObject([{ host: '192.0.2.1', url: '/né😀' }, { url: '/b' }]);
      expect(notices).toEqual([]);
    },
  );

  test('bytes that are not UTF-8 are Windows-1252, beside UTF-8 in the same line, with a notice each time', async () => {
    const path = fileWith(Buffer.from(hit('/\xe9\x80\xc3\xa9'), 'latin1'));
    for (const opened of [await load(path), await load(path)]) {
      expect(opened.urls).toEqual(['/é€é']);
      expect(opened.notices).toEqual([expect.stringMatching(/Windows-1252.*--encoding/)]);
    }
  });

  test('whatever the bytes, the decoded text is well formed, and UTF-8 is unchanged', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), fc.uint8Array(), (text, junk) => {
        const decoded = new LenientDecoder().decode(Buffer.concat([Buffer.from(`${text} `), junk]));
        expect(decoded.startsWith(text) && decoded.isWellFormed()).toBe(true);
      }),
      { seed: 1 },
    );
  });

  test.each([
    ['windows-1251', '/привет'],
    ['shift_jis', '/表示'],
  ])('--encoding %s', async (encoding, url) => {
    expect((await load(fileWith(iconv.encode(hit(url), encoding)), { encoding })).urls).toEqual([url]);
  });

  test('an unknown encoding is a usage error', async () => {
    await expect(open(fileWith(hit('/')), { encoding: 'klingon' })).rejects.toMatchObject({ name: 'UsageError' });
  });
});

describe('lines', () => {
  test.each([
    ['a\nb\r\nc\rd', ['a', 'b', 'c', 'd']],
    ['a"\rb\r\rc\r', ['a"', 'b', '', 'c']],
    ['a\r\r\nb\n', ['a', 'b']],
    ['"a\rb" c\n', ['"a\rb" c']],
    ['\n\na\n\n', ['', '', 'a', '']],
    ['\ufeffa\n\ufeffb\n', ['a', 'b']],
    ['a\0b\n\0\0c\0\0\0\0\0d\0\n', ['a\0b', 'c', 'd']],
    ['', []],
  ])('%j', async (content, expected) => {
    expect(await values(content)).toEqual(expected);
  });

  test('a long file whose lines end in CR', async () => {
    expect((await open(fileWith(hits(70_000).replaceAll('\n', '\r')))).summary).toMatchObject({
      rows: 70_000,
      rejects: 0,
    });
  });

  test('a hole longer than any line may be does not cost the line after it', async () => {
    const { rows } = await load(fileWith('\0'.repeat(3 * MAX_LINE_BYTES) + hit('/n')));
    expect(rows).toMatchObject([{ host: '192.0.2.1', url: '/n', line: 1 }]);
  });

  test('a line at the limit is read, and one past it is a reject', async () => {
    const longest = '/'.padEnd(MAX_LINE_BYTES - hit('').length + 1, 'z');
    const { urls, rejects } = await load(fileWith(hits(3) + hit(longest) + hit(`${longest}z`) + hit('/last')));
    expect(urls.map((url) => (url as string).length)).toEqual([2, 2, 2, longest.length, 5]);
    expect(rejects).toMatchObject([
      { line: 5, reason: 'the line is longer than 4 MB', text: hit(longest).slice(0, 1000) },
    ]);
  });

  test('text cannot drop a line in silence', async () => {
    await expect(loadText(fileWith(`a\n${'z'.repeat(MAX_LINE_BYTES + 1)}\nb\n`))).rejects.toThrow(
      /:2: the line is longer/,
    );
  });
});

test('reading a log as text does not repeat what opening it said', async () => {
  const [opened, other] = [1, 2].map(() => fileWith(Buffer.from(hit('/\xe9'), 'latin1')));
  const watcher = newWatcher();
  await loadFiles([opened], {}, false, watcher);
  await loadFiles([opened, other], {}, true, watcher);
  expect(watcher.notices).toEqual(
    [opened, other].map((path) => expect.stringContaining(`${path}: bytes that are not`)),
  );
  expect(watcher.notices[1]).not.toContain(opened);
});
