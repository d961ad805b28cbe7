import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { segmentScan } from '../../src/engine/duckdb/segments-scan.js';
import { tableOf } from '../../src/engine/duckdb/segments-table.js';
import { LenientDecoder } from '../../src/ingest/bytes/encoding.js';
import { SourceFile, withFile } from '../../src/ingest/bytes/file.js';
import { eachLine } from '../../src/ingest/bytes/lines.js';
import { temporaryFolder } from '../../src/ingest/cache/work-folder.js';
import { createParser, detectFormat, type Cell, type FormatSpec } from '../../src/ingest/formats/index.js';
import { rangesOf } from '../../src/ingest/pieces/ranges.js';
import { readPiece } from '../../src/ingest/pieces/read.js';
import { automatonFor } from '../../src/ingest/scanner/automaton.js';
import { SegmentWriter } from '../../src/ingest/segments/writer.js';
import { fileWith } from '../support/files.js';
import { damaged, families } from './generated-lines.js';
import { hit, open, query, rowsOf } from './support.js';

// FUZZ=5000 runs longer, from a new seed.
const runs = process.env.FUZZ ? { numRuns: Number(process.env.FUZZ) } : { numRuns: 30, seed: 7, endOnFailure: true };

afterEach(() => vi.restoreAllMocks());

/** The whole input through the plain parser alone. */
function byParser(bytes: Buffer, spec: FormatSpec) {
  const found: { values: Cell[]; line: number }[] = [];
  const rejects: object[] = [];
  const offsets = new Set<number>();
  let skipped = 0;
  let lines = 0;
  const parser = createParser(spec, {
    row(values, line, offset) {
      found.push({ values: [...values], line });
      if (offset !== undefined) offsets.add(offset);
    },
    reject: (line, reason, text) => rejects.push({ reason, text, file: 'log', line }),
    skip: () => skipped++,
  });
  const decoder = new LenientDecoder();
  eachLine(decoder.decode(bytes).replace(/[^\n]$/, '$&\n'), (text) => parser.line(text, ++lines));
  parser.end();
  const read = {
    time: (cell: Cell) => new Date(cell!),
    boolean: (cell: Cell) => cell === 'true',
    integer: Number,
    float: Number,
    // A pattern can cut an emoji in two, and UTF-8 has no halves.
    string: (cell: Cell) => String(cell).toWellFormed(),
  };
  const rows = found.map(({ values, line }) => {
    const cells = parser.columns.map(({ name, type }, at) => [
      name,
      values[at] == null ? null : (read[type] ?? String)(values[at]),
    ]);
    return { ...Object.fromEntries(cells), file: 'log', line };
  });
  return { rows, rejects, lines, skipped, offsets, usedFallback: decoder.usedFallback, notices: parser.notices };
}

/** The same through the loader, cut into pieces as for threads, and each piece into chunks. */
async function byLoader(bytes: Buffer, spec: FormatSpec, pieceBytes: number, chunkBytes: number) {
  const { chunks } = SourceFile.prototype;
  const spy = vi.spyOn(SourceFile.prototype, 'chunks').mockImplementation(function (this: SourceFile, start, end) {
    return chunks.call(this, start, end, chunkBytes);
  });
  const pieces = await withFile('log', fileWith(bytes), async (file) => {
    const task = { name: 'log', snapshot: file.snapshot, storage: {}, spec, strict: false };
    const read = [];
    for (const [start, end] of spec.sequential ? [[0, bytes.length]] : rangesOf(file, 0, pieceBytes)) {
      read.push(await readPiece({ ...task, start, end, output: temporaryFolder().newFile('') }, () => {}));
    }
    return read;
  });
  spy.mockRestore();
  const all = (which: 'rows' | 'rejects') => rowsOf(tableOf([segmentScan([{ name: 'log', pieces }], which)]));
  return {
    rows: await all('rows'),
    rejects: await all('rejects'),
    lines: pieces.reduce((sum, { lines }) => sum + lines, 0),
    skipped: pieces.reduce((sum, { skipped }) => sum + skipped, 0),
    offsets: new Set(pieces.flatMap(({ offsets }) => offsets)),
    notices: new Map(pieces.flatMap(({ notices = [] }) => notices).reverse()),
    usedFallback: pieces.some((piece) => piece.usedFallbackEncoding),
  };
}

describe.each(families)('$name', ({ header, usual, lines, options }) => {
  test('the scanner and the plain parser agree, wherever pieces and chunks end', async () => {
    const top = header === undefined ? [] : [header];
    const spec = detectFormat({ lines: [...top, usual, usual, usual] }, options).spec!;
    const parsed = vi.spyOn(SegmentWriter.prototype, 'add');
    let read = 0;
    const file = fc
      .array(damaged(lines), { minLength: 1, maxLength: 150, size: 'max' })
      .map((all) => Buffer.concat([...top.map((text) => Buffer.from(`${text}\n`)), ...all]));
    const [pieceBytes, chunkBytes] = [fc.integer({ min: 1000, max: 20_000 }), fc.integer({ min: 1, max: 3000 })];
    await fc.assert(
      fc.asyncProperty(file, pieceBytes, chunkBytes, async (bytes, pieceBytes, chunkBytes) => {
        const loaded = await byLoader(bytes, spec, pieceBytes, chunkBytes);
        expect(loaded).toEqual(byParser(bytes, spec));
        expect(loaded.rows.length + loaded.rejects.length + loaded.skipped).toBe(loaded.lines);
        read += loaded.rows.length + loaded.rejects.length;
      }),
      runs,
    );
    // Otherwise this would compare the parser with itself.
    expect(read - parsed.mock.calls.length).toBeGreaterThan(read / 4);
  }, 3_600_000);
});

test('a generated pattern finds the same in the scanner as in JavaScript', async () => {
  const single = fc.constantFrom(...String.raw`a b : \t . \d \S \s \w \W [^:] [^\s:] [a-b1] [^é] A`.split(' '), ' ');
  const quantifier = fc.constantFrom(
    '',
    '',
    '',
    '*',
    '+',
    '+',
    '?',
    '*?',
    '+?',
    '??',
    '{2}',
    '{1,2}',
    '{2,}',
    '{0,2}?',
  );
  const { sequence } = fc.letrec<{ sequence: string; atom: string }>((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      { weight: 4, arbitrary: fc.tuple(single, quantifier).map((parts) => parts.join('')) },
      fc
        .tuple(
          fc.constantFrom('(?:', '(', '(?<G>'),
          fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }),
          quantifier,
        )
        .map(([open, alternatives, times]) => `${open}${alternatives.join('|')})${times}`),
    ),
    sequence: fc.array(tie('atom'), { minLength: 1, maxLength: 3 }).map((atoms) => atoms.join('')),
  }));
  const pattern = fc
    .tuple(
      fc.constantFrom('', '^', '(?:^|:)'),
      sequence,
      sequence,
      fc.constantFrom('', '$'),
      fc.constantFrom('', '', 'i', 'u'),
    )
    .map(([start, first, second, end, flags]) => {
      let groups = 0;
      return new RegExp(
        `${start}(?<G>${first})${second}${end}`.replaceAll('<G>', () => `<g${groups++}>`),
        flags,
      );
    });
  const unit = fc.constantFrom(...'aaab11  ::\tAé😀\u00a0');
  // On longer lines, JavaScript would never finish some of these patterns.
  const lines = fc.array(fc.string({ unit, maxLength: 6 }), { minLength: 80, maxLength: 80 });
  const parsed = vi.spyOn(SegmentWriter.prototype, 'add');
  let [read, rows] = [0, 0];
  const examples = [
    // A group that matched on a way that then failed.
    [/(?<a>a)(?:(?<b>b)1|b:)/, ['ab1', 'ab:', 'ab1', 'ab:']],
    // Runs longer than a vector, and one that gives back.
    [/^(?<a>\w+) (?<b>.*):(?<c>.+?)b/, Array(4).fill(`${'a1'.repeat(20)} ${'é:'.repeat(20)}${'a'.repeat(20)}bb`)],
  ];
  await fc.assert(
    fc.asyncProperty(pattern, lines, async (pattern, lines) => {
      const spec = detectFormat({ lines: [''] }, { pattern }).spec!;
      const bytes = Buffer.from(lines.map((text) => `${text}\n`).join(''));
      const loaded = await byLoader(bytes, spec, 20_000, 3000);
      expect(loaded).toEqual(byParser(bytes, spec));
      read += loaded.rows.length + loaded.rejects.length;
      rows += loaded.rows.length;
    }),
    { ...runs, numRuns: runs.numRuns * 5, examples },
  );
  expect(read - parsed.mock.calls.length).toBeGreaterThan(rows / 5);
}, 3_600_000);

test('an automaton accepts what its regular expression matches', () => {
  const { shape } = fc.letrec<{ shape: string; atom: string }>((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('a', 'b', '[^a]', '.', '\\d'),
      tie('shape').map((inner) => `(?:${inner})`),
    ),
    shape: fc
      .array(fc.tuple(tie('atom'), fc.constantFrom('', '', '*', '+', '?', '{2}', '{0,2}', '+?', '|')), { maxLength: 3 })
      .map((parts) => parts.flat().join('')),
  }));
  fc.assert(
    fc.property(shape, fc.array(fc.stringMatching(/^[ab1]{0,5}$/), { minLength: 30 }), (shape, texts) => {
      const table = automatonFor(shape);
      fc.pre(table !== undefined);
      for (const text of texts) {
        const state = Buffer.from(text).reduce((state, byte) => table[state * 256 + byte], 1);
        expect(table[state * 256 + 255] === 1, text).toBe(new RegExp(`^(?:${shape})$`).test(text));
      }
    }),
    { ...runs, numRuns: runs.numRuns * 5 },
  );
  expect(automatonFor('a(?=b)')).toBeUndefined();
});

test('row groups that fill up with distinct values and with lines left to the parser keep every value', async () => {
  const count = 140_000;
  // Every third line is given up by the scanner only at its end, and its URL is spelled with an escape.
  const lines = Array.from({ length: count }, (_, i) =>
    i % 3 ? hit(`/${i}?${i}`) : hit(`\\x2F${i}?${i}`).replace('\n', ' x\n'),
  );
  const { logs } = await open(fileWith(lines.join('')), { encoding: 'latin1' });
  const right = `url = '/' || (line - 1) || '?' || query AND path = '/' || query AND request = 'GET ' || url || ' HTTP/1.1'`;
  expect(await query(`SELECT count(*), count(DISTINCT line) FROM (${logs.sql}) WHERE ${right}`)).toEqual([
    [count, count],
  ]);
});
