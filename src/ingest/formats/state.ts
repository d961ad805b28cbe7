import type { LogColumn, WrapperName } from './spec.js';
import type { YearProgress } from './time/reader.js';
import type { Entry, SplitLines } from './unwrap.js';

/**
 * All that a parser knows from earlier lines, which it keeps here and nowhere else. It is plain data, so that another
 * parser can go on from it when the file has grown.
 */
export interface ParserState {
  columns: readonly LogColumn[];
  /** The lines of a record that may have more to come. */
  readonly record: Entry[];
  readonly split: Partial<Record<WrapperName, SplitLines>>;
  /** By column. */
  readonly years: Record<string, YearProgress>;
  /** Of a table. */
  pastHeader?: boolean;
  /** What the latest directives of a W3C, Exchange or Zeek log said. */
  fields?: readonly string[];
  date?: string;
  /** Where lines have only a time of day: the latest, in seconds from the start of that date. */
  clock?: number;
  /** Whether a `time-taken` under those fields has had a fraction. */
  inSeconds?: boolean;
}

export const initialState = (): ParserState => ({ columns: [], record: [], split: {}, years: {} });

/** The lines that a parser has been given and has not yet accounted for. */
export function heldLines({ record, split }: ParserState): Entry[] {
  const wrapped = Object.values(split).flatMap(({ unfinished, waiting }) => [
    ...Object.values(unfinished).flatMap(({ parts }) => parts),
    ...waiting,
  ]);
  return [...record, ...wrapped];
}

/** A copy for a parser that numbers the next line 1, after this one has had so many `lines`. */
export function stateAfter(state: ParserState, lines: number): ParserState {
  const copy = structuredClone(state);
  for (const held of heldLines(copy)) Object.assign(held, { line: held.line - lines });
  return copy;
}
