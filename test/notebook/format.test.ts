import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeNotebook, encodeNotebook } from '../../src/notebook/file.js';
import { cellText, parseNotebook, proseOf } from '../../src/notebook/format.js';

const outline = (text) => parseNotebook(text).map(({ kind, title, body, line }) => [kind, title, body, line]);
const example = '// %% [markdown]\n// # Café\n//\n//     code\n\n//%% Most wanted\nlogs\n';

const encodings = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE without a BOM': (text) => Buffer.from(`/${text.slice(1)}`, 'utf16le'),
};

describe('the notebook format', () => {
  test.each(Object.entries(encodings))('reads %s with any line end', (_, encode) => {
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      const [prose, code] = decodeNotebook(encode(example.replaceAll('\n', lineEnd)), 'n.lognb').cells;
      expect(proseOf(prose)).toBe('# Café\n\n    code');
      expect(code).toMatchObject({ kind: 'code', title: 'Most wanted', body: `logs${lineEnd}`, line: 7 });
    }
  });

  test('reading and then writing changes no byte', () => {
    const piece = fc.constantFrom(
      ...'// %%|//%%| [markdown]|\n|\r\n|\r| |\t|`|${|}|/*|*/|/|\\|"|é|😀|x|\ufeff'.split('|'),
    );
    const text = fc.array(piece, { maxLength: 40 }).map((pieces) => pieces.join(''));
    const property = fc.property(text, fc.constantFrom(...Object.values(encodings).slice(0, 4)), (written, encode) => {
      expect(encodeNotebook(decodeNotebook(encode(written), 'n.lognb'))).toEqual(encode(written));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test.each([
    'const s = `\n// %% no\n`',
    'const s = `${`\n// %% no\n${{ a: 1 }.a}`}\n// %% no\n`',
    'const s = `\\`\n// %% no\n`',
    '/*\n// %% no\n*/',
    'f() // %% no',
    '// %%% no',
  ])('finds no marker in %j', (code) => {
    expect(outline(`${code}\n// %% yes\n1`).map(([, title]) => title)).toEqual(['', 'yes']);
  });

  test.each([
    "'`'",
    '/`/.test(s)',
    'if (a) /[/`]/.test(s)',
    '// it`s',
    'a / b; `/`',
    'x!/2; `/`',
    "f('unclosed",
    'f({',
  ])('finds the marker after %j', (code) =>
    expect(parseNotebook(`${code}\n  // %% yes\n1`).at(-1)).toMatchObject({ title: 'yes', body: '1' }),
  );

  test('a file without markers is one cell', () => {
    expect(outline('const a = 1\n\na')).toEqual([['code', '', 'const a = 1\n\na', 1]]);
    expect(outline('')).toEqual([]);
  });

  test('code under prose is not dropped', () => {
    expect(outline('// %% Why [md]\n// text\nlogs\n')).toEqual([
      ['markdown', 'Why', '// text\n', 2],
      ['code', '', 'logs\n', 3],
    ]);
  });

  test('prose may be a block comment, and may look like a marker', () => {
    expect(proseOf(parseNotebook('// %% [markdown]\n/*\n# A\n* b\n*/\n')[0])).toBe('# A\n* b');
    expect(parseNotebook(cellText('markdown', '%% a `b\nc')).map(proseOf)).toEqual(['\\%% a `b\nc']);
  });

  test('another encoding is refused at its first line', () => {
    expect(() => decodeNotebook(Buffer.from('1\n"é"', 'latin1'), 'n.lognb')).toThrow(
      'n.lognb:2: this line is not UTF-8',
    );
    expect(() => decodeNotebook(Buffer.from([31, 139, 8, 0]), 'a.gz')).toThrow('a.gz is not a notebook');
  });
});
