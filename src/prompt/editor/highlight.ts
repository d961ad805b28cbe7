import { keywords, tokenise, type Token } from '../../kernel/tokens.js';

const byKind: Partial<Record<Token['kind'], number>> = { comment: 90, string: 32, template: 32, regex: 31, number: 33 };
const KEYWORD = 35;
const CALL = 36;

/** The terminal's colour number for each index of a text, or 0 for the default. */
export function colorsOf(text: string): Uint8Array {
  const colors = new Uint8Array(text.length);
  const command = /^\s*:\w*/.exec(text);
  if (command) return colors.fill(KEYWORD, 0, command[0].length);
  tokenise(text).forEach((token, index, tokens) => {
    let color = byKind[token.kind] ?? 0;
    if (token.kind === 'word') {
      if (keywords.has(token.text) && tokens[index - 1]?.text !== '.') color = KEYWORD;
      else if (tokens[index + 1]?.text === '(') color = CALL;
    }
    colors.fill(color, token.start, token.end);
  });
  return colors;
}
