import { describe, expect, test } from 'vitest';
import { Editing } from '../../src/prompt/editor/editing.js';
import { KeyDecoder } from '../../src/prompt/editor/keys.js';
import { splitAtCommands } from '../../src/prompt/entries.js';
import { isIncomplete } from '../../src/prompt/incomplete.js';

/** The draft after some pieces of terminal input, with | for the cursor. */
function edited(pieces: string[]) {
  const editing = new Editing(['b 2', 'a 2', 'b 1'], () => ({ start: 0, choices: ['one', 'only'] }));
  const decoder = new KeyDecoder();
  for (const key of pieces.flatMap((piece) => decoder.decode(piece))) editing.press(key);
  const { text, cursor } = editing.draft;
  return `${text.slice(0, cursor)}|${text.slice(cursor)}`;
}

describe('keys', () => {
  test.each([
    [['ab\x01x\x05y'], 'xaby|'],
    [['a👨‍👩‍👧e\u0301\x7f\x7f'], 'a|'],
    [['one.two three\x1bb\x1b[1;5D\x1bd'], 'one.| three'],
    [['one two\x17\x01\x19'], 'two|one '],
    [['abc\x1b[D\x15\x1f'], 'ab|c'],
    [['abc\x1b[H\x1b[3~\x1bOC\x0b'], 'b|'],
    [['ab\x1b\rc\x1b[A'], 'a|b\nc'],
    [['ab\x1b[', 'D'], 'a|b'],
    [['a\x1b[15~\x1b[<0;1;1Mb'], 'ab|'],
    [['\x1b[200~a\r\n', '\tb\x03\x1b[2', '01~'], 'a\n\tb\x03|'],
    [['b\x1b[A\x1b[A\x1b[A'], 'b 1|'],
    [['b\x1b[A\x1b[B'], 'b|'],
    [['\x12 2\x12'], 'a 2|'],
    [['x\x12b\x07'], 'x|'],
    [['o\t'], 'on|'],
    [['o\t\t\t'], 'only|'],
    [['o\t\x1b[Z'], 'only|'],
    [['`{\r', ' a\r'], '`{\n a\n|'],
  ])('%j', (pieces, wanted) => expect(edited(pieces)).toBe(wanted));
});

describe('input', () => {
  const incomplete = [
    'f(',
    '[1,',
    'a +',
    'a ? f(b)',
    'a.',
    'x =>',
    '`a',
    '`${a',
    '/* a',
    'if (a)',
    'try {}',
    'await',
    ':sql select (1',
    ':md a\\',
  ];
  const complete = [
    '',
    'f(])',
    "'(",
    'a++',
    'a ?? b',
    'a ? b : c',
    'a!',
    'type A = B<C>',
    '/[(]/',
    '1 // (',
    'a.new',
    '[] as const',
    'do {} while (a)',
    ":md it's (",
  ];
  test.each(incomplete)('%j goes on', (input) => expect(isIncomplete(input)).toBe(true));
  test.each(complete)('%j is complete', (input) => expect(isIncomplete(input)).toBe(false));

  test('a command in a pasted block stands alone', () => {
    expect(splitAtCommands('a\n? b\n: c\n:tz UTC\n`\n:no`\n:sql select 1\nfrom logs')).toEqual([
      'a\n? b\n: c',
      ':tz UTC',
      '`\n:no`',
      ':sql select 1\nfrom logs',
    ]);
  });
});
