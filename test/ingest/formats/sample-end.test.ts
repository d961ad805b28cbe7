import { expect, test } from 'vitest';
import { SAMPLE_LINES } from '../../../src/ingest/formats/index.js';
import { time } from './lines.js';
import { read } from './read.js';

const times = (count: number, line: string): string[] => Array(count).fill(line);

test.each([0, 3, 197, 198])("a quoted cell that the sample's end cuts, after %i rows", (before) => {
  for (const [names, cells] of [
    ['id,msg', ''],
    ['id,n,msg', '5,'],
  ]) {
    const trace = ['Error: boom', ...times(SAMPLE_LINES, '  at foo')].join('\n');
    const { rows, rejects, types } = read([names, ...times(before, `1,${cells}ok`), `2,${cells}"${trace}"`].join('\n'));
    expect([types.id, rows.length, rows.at(-1).message, rejects]).toEqual(['integer', before + 1, trace, []]);
  }
});

const docker = (text: string, isLast: boolean) =>
  JSON.stringify({ log: isLast ? `${text}\n` : text, stream: 'stdout', time });
const cri = (text: string, isLast: boolean) => `${time} stdout ${isLast ? 'F' : 'P'} ${text}`;

test.each([docker, cri])("a split line that the sample's end cuts adds no column and widens none", (wrap) => {
  const whole = times(SAMPLE_LINES - 1, wrap('a=1 b=2 count=3', true));
  const { types } = read(whole);
  expect(read([...whole, wrap('a=1 b=2 cou', false), wrap('nt=3', true)]).types).toEqual(types);
  expect(read([...whole, wrap('a=1 b=2 count=-', false), wrap('3', true)]).types).toEqual(types);
});

test("a message that the sample's end cuts is whole", () => {
  const line = '2025/02/03 10:00:00 [error] 7#7: boom';
  const { rows, rejects } = read([...times(SAMPLE_LINES - 2, line), line, 'one', 'two', line]);
  expect([rows.at(-2).message, rejects]).toEqual(['boom\none\ntwo', []]);
});
