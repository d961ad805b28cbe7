import { closerAfter, codeTokens, type Token } from './tokens.js';

export interface ObjectReading {
  /** The object in parentheses, one line further down than it was. */
  readonly text: string;
  /** Where it ends in the cell. */
  readonly end: number;
}

/** TypeScript would pass `{ f() }` as an object whose method lacks a body, and `{ if (x) {} }` as one with a method `if`. */
function beginsWithStatement(tokens: readonly Token[]): boolean {
  if (tokens[2]?.text !== '(') return false;
  return /^(if|for|while|switch)$/.test(tokens[1].text) || !/^[{:]$/.test(tokens[closerAfter(tokens, 2) + 1].text);
}

/** For a cell that may be one object, such as `{ a: 1 }`, which JavaScript would take for a block. */
export function objectReading(source: string): ObjectReading | undefined {
  const tokens = codeTokens(source);
  const last = tokens.findLast((token) => token.text !== ';');
  if (tokens[0]?.text !== '{' || last?.text !== '}' || beginsWithStatement(tokens)) return undefined;
  return { text: `(\n${source.slice(0, last.end)})`, end: last.end };
}
