import type { Target } from '../spec.js';

/** One variable of a server's log format. */
export interface Variable extends Target {
  /** Its column if a variable of a lower `rank` has the usual one. */
  readonly name: string;
  readonly rank: number;
  /** What it may hold besides one word: free text, a list of tries or addresses, or text of this shape. */
  readonly holds?: 'text' | 'list' | { readonly shape: string };
}

export type Token = string | Variable;

export type Meaning = Omit<Variable, 'name' | 'rank'>;

/** Looks a variable up in a table whose order is the rank. */
export function variableOf(table: Readonly<Record<string, Meaning>>, key: string, name: string): Variable | undefined {
  return Object.hasOwn(table, key) ? { ...table[key], name, rank: Object.keys(table).indexOf(key) } : undefined;
}

export const ownVariable = (name: string): Variable => ({
  column: name,
  as: 'inferred',
  dashIsNull: true,
  holds: 'text',
  name,
  rank: Infinity,
});

const escaped: Record<string, string> = { t: '\t', n: '\n', r: '\r' };

/** The inside of a string in a server's configuration. */
export function unquote(text: string): string {
  return text.replace(/\\(["'\\tnr])/g, (_, character: string) => escaped[character] ?? character);
}
