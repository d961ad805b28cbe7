import { codeTokens } from './tokens.js';

/** A cell's text and where it came from. */
export interface Cell {
  readonly source: string;
  /** What errors call it: a notebook's path, `-e` or `cell 3`. */
  readonly file: string;
  /** The line of `file` on which the source begins, from 1. */
  readonly line: number;
  /** Where its imports are resolved from. */
  readonly folder: string;
}

/** A place in a cell's source. Lines count from 1 and columns from 0, as in source maps. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export function positionAt(source: string, index: number): Position {
  const lines = source.slice(0, index).split(/\r\n|[\r\n\u2028\u2029]/);
  return { line: lines.length, column: lines.at(-1)!.length };
}

/** Undefined where there are only comments. */
export function startOfCode(source: string): Position | undefined {
  const [first] = codeTokens(source);
  return first && positionAt(source, first.start);
}

export class CellSyntaxError extends SyntaxError {
  constructor(
    message: string,
    readonly position: Position,
  ) {
    super(message);
  }
}
