import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { detectFormat } from '../../../src/ingest/formats/index.js';
import { examples } from './lines.js';
import { parse, read } from './read.js';

const awkward = fc.constantFrom(...'"\\ \t[]{},:=#|-0é\0\r\u2028', '\\x', '" "', ', ', '\ud83d', '9'.repeat(25));

/** The format's lines: whole, blank, cut, run together, or with a stretch replaced. */
function damaged(lines: string[]) {
  const whole = fc.constantFrom(...lines);
  const splice = (line: string, at: number, cut: number, put: string) =>
    line.slice(0, at % (line.length + 1)) + put + line.slice((at % (line.length + 1)) + cut);
  const spliced = fc
    .tuple(whole, fc.nat(999), fc.constantFrom(0, 1, 5, 999), fc.oneof(awkward, fc.constant(''), whole))
    .map((edit) => splice(...edit));
  return fc.array(fc.oneof(whole, spliced, spliced, fc.constantFrom('', ' '), awkward), { maxLength: 12 });
}

const settings = { seed: Number(process.env.FUZZ_SEED ?? 6), numRuns: Number(process.env.FUZZ_RUNS ?? 20) };

function expectAccounted(spec, lines: string[]) {
  const result = parse(spec, lines);
  const numbers = [...result.rows, ...result.rejects].map(({ line }) => line);
  expect(numbers.length + result.skipped).toBe(lines.length);
  expect(new Set(numbers).size).toBe(numbers.length);
  expect(result.rejects.filter(({ reason, text, line }) => !reason || !text.startsWith(lines[line - 1]))).toEqual([]);
  const names = [...Object.keys(result.types), 'file', 'line'];
  expect(new Set(names).size).toBe(names.length);
  return result;
}

describe.each(Object.entries(examples))('%s', (_, { lines, options }) => {
  const { spec } = read(lines, options);

  test('lines = rows + rejects + skipped, however they are damaged', () => {
    fc.assert(
      fc.property(damaged(lines), (more) => {
        const result = expectAccounted(spec, [...lines, ...more]);
        // The usual layout is only a short cut, except that it keeps a file's `extra` fields together.
        if (spec.syntax.usual && !JSON.stringify(spec.syntax.usual).includes('"extra"')) {
          expect(parse({ ...spec, syntax: { ...spec.syntax, usual: undefined } }, [...lines, ...more])).toEqual(result);
        }
        const detected = detectFormat({ lines: more }, options).spec;
        if (detected) expectAccounted(detected, more);
      }),
      settings,
    );
  });

  if (spec.sequential) return;

  test('any parser reads any line the same', () => {
    const outcome = (texts: string[]) => {
      const { rows, rejects } = parse(spec, texts);
      const filled = (row: object) => Object.entries(row).filter(([name, value]) => value !== null && name !== 'line');
      // Types widen with the lines seen, so only presence is compared for inferred columns.
      const isInferred = (name: string) => spec.columns.find((column) => column.name === name)?.inferred ?? true;
      const shown = (row: object) => filled(row).map(([name, value]) => (isInferred(name) ? name : `${name}=${value}`));
      return [...rows.map((row) => shown(row).sort().join()), ...rejects.map(({ reason }) => reason)];
    };
    fc.assert(
      fc.property(damaged(lines), (more) => {
        expect(more.flatMap((line) => outcome([line])).sort()).toEqual(outcome(more).sort());
      }),
      { ...settings, numRuns: settings.numRuns / 4 },
    );
  });
});
