import { codeTokens } from './tokens.js';

export interface ObjectReading {
  /** The object in parentheses, one line further down than it was. */
  readonly text: string;
  /** Where it ends in the cell. */
  readonly end: number;
}

/** For a cell that may be one object, such as `{ a: 1 }`, which JavaScript would take for a block. */
export function objectReading(source: string): ObjectReading | undefined {
  const tokens = codeTokens(source);
  const last = tokens.findLast((token) => token.text !== ';');
  if (tokens[0]?.text !== '{' || last?.text !== '}') return undefined;
  return { text: `(\n${source.slice(0, last.end)})`, end: last.end };
}
