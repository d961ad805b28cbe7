import type { Ending } from '../bytes/decompress.js';
import type { Snapshot } from '../bytes/file.js';
import type { Storage, TextState } from '../bytes/storage.js';
import type { FormatSpec, LogColumn, ParserState } from '../formats/index.js';
import type { Segment } from '../segments/segment.js';

/** What each stage knows at the end of a piece, and needs in order to go on from there. Plain data. */
export interface Carry {
  readonly text: TextState;
  /** The start of a line that has not ended, as Latin-1. */
  readonly line: string;
  readonly parser?: ParserState;
  /** Whether some of the input is still in here, and so in no row or reject yet. */
  readonly holdsInput: boolean;
}

/** The reading of one range of a file. Plain data, for a worker thread. */
export interface Task {
  readonly name: string;
  readonly snapshot: Snapshot;
  readonly storage: Storage;
  /** Without one, each line is a row of `value`. */
  readonly spec?: FormatSpec;
  /** It ends with a line, or with the file. */
  readonly start: number;
  readonly end: number;
  /** From the piece before. Without it, the range begins a line that can be read on its own. */
  readonly carry?: Carry;
  /** Whether a later load may go on from its end. */
  readonly resumable: boolean;
  /** Stop at the first reject. */
  readonly strict: boolean;
  /** The start of the paths of its segments. */
  readonly output: string;
}

export interface Reject {
  readonly line: number;
  readonly reason: string;
  readonly text: string;
}

/** What a task found. Its lines are numbered from 1, and those that were carried into it from 0 down. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** Of the file's bytes in the range. Absent if they were not all taken. */
  readonly checksum?: number;
  /** Whether it stays right when the file is appended to. */
  readonly closed: boolean;
  /** Where it is closed. */
  readonly carry?: Carry;
  /** What becomes of the input in `carry` as long as the file ends here. It is the next piece, and has no bytes. */
  readonly tail?: Piece;
  readonly ending: Ending;
  readonly usedFallbackEncoding: boolean;
  readonly lines: number;
  readonly rows: number;
  readonly rejects: number;
  readonly skipped: number;
  /** The parser's, by column. */
  readonly notices?: readonly (readonly [column: string, sentence: string])[];
  readonly firstReject?: Reject;
  readonly span?: readonly [number, number];
  readonly offsets: readonly number[];
  /** Of its rows, without `file` and `line`. */
  readonly columns: readonly LogColumn[];
  readonly segments: { readonly rows?: Segment; readonly rejects?: Segment };
}

/** How a task in progress tells how far into the file it is. It throws if the work should stop. */
export type Reached = (position: number) => void;
