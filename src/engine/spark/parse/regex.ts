import { stringLiteral } from '../quoting.js';
import { javaPattern } from './java-pattern.js';
import { when } from './steps.js';

/** A regular expression of ours, as an SQL literal. */
export const patternSql = ({ source, flags }: RegExp): string => stringLiteral(javaPattern(source, flags, true).source);

export const matches = (text: string, pattern: RegExp): string => `regexp_like(${text}, ${patternSql(pattern)})`;

/** As `String.trim`. */
export const trimmed = (text: string): string =>
  when(
    `ascii(${text}) BETWEEN 33 AND 126 AND ascii(right(${text}, 1)) BETWEEN 33 AND 126`,
    text,
    `regexp_replace(${text}, ${patternSql(/^\s+|(?<!\s)\s+$/)}, '')`,
  );

/**
 * Spark has no function that gives all the groups of one match. So a text that matches is replaced by a record: for
 * each cell, a line feed and then the text of the cell's groups. Any other text stays as it is, and starts otherwise.
 */
export function record(text: string, javaSource: string, cells: readonly (readonly number[])[]): string {
  const replacement = cells.map((groups) => `\n${groups.map((group) => `$${group}`).join('')}`).join('') || '\n';
  return `regexp_replace(${text}, ${stringLiteral(`\\A${javaSource}\\z`)}, ${stringLiteral(replacement)})`;
}

export const isRecord = (text: string): string => `startswith(${text}, '\\n')`;

/** Null unless `text` is a record. Its first cell is at index 1. */
export const cellsOf = (text: string): string => when(isRecord(text), `split(${text}, '\\n')`);

/** Cuts a text into the matches of `piece` and the characters between them, and joins what `change` makes of each. */
export function mapPieces(text: string, piece: string, change: (piece: string) => string): string {
  const pieces = `regexp_extract_all(${text}, ${patternSql(new RegExp(`${piece}|.`, 's'))}, 0)`;
  return `array_join(transform(${pieces}, __piece -> ${change('__piece')}), '')`;
}
