// Nothing here is timed. Work that grew with the square of these lines would take hours, and so fail.
import { expect, test } from 'vitest';
import { examples, hit, T } from './lines.js';
import { parse, read } from './read.js';

const pumps = [
  ' ',
  '"',
  '\\"',
  '" "',
  '1',
  ':1',
  ', a',
  ' [a] "',
  '" 200 1 "',
  '{"a":',
  'a=" ',
  '\\x41',
  '.1',
  ' HTTP/1.1" 200 1 "',
  ` ${T} `,
];

test.each(Object.entries(examples))('%s gets through long runs of its own punctuation', (_, { lines, options }) => {
  const { spec } = read(lines, options);
  const line = lines.at(-1);
  const long = pumps.map((pump, index) => {
    const at = Math.floor((line.length * index) / (pumps.length - 1));
    return line.slice(0, at) + pump.repeat(300_000 / pump.length);
  });
  const { rows, rejects, skipped } = parse(spec, [...lines, ...long]);
  expect(rows.length + rejects.length + skipped).toBe(lines.length + long.length);
});

test('a line of megabytes is read whole', () => {
  const url = `/s?k=${'z'.repeat(3 << 20)}`;
  expect(read(hit(url)).rows[0].url === url).toBe(true);
  expect(read(hit('\\"'.repeat(1 << 20))).rows[0].url).toHaveLength(1 << 20);
});

test('many unquoted variables do not multiply the work on a line that does not fit', () => {
  const format = `${Array.from({ length: 20 }, (_, n) => `$v${n}`).join(' ')} $status`;
  expect(read('word '.repeat(80), { format }).rejects).toHaveLength(1);
});

test('lines that each reopen a quote are not searched again and again', () => {
  expect(read(['time,n', ...Array(20_000).fill('a","b')], { format: 'csv' }).rejects).toHaveLength(20_000);
});
