import type { Ending } from '../bytes/decompress.js';
import type { Snapshot } from '../bytes/file.js';
import type { Storage } from '../bytes/storage.js';
import type { FormatSpec, LogColumn } from '../formats/index.js';
import type { Segment } from '../segments/segment.js';

/** The reading of one range of a file. Plain data, for a worker thread. */
export interface Task {
  readonly name: string;
  readonly snapshot: Snapshot;
  readonly storage: Storage;
  /** Without one, each line is a row of `value`. */
  readonly spec?: FormatSpec;
  /** Begins at the start of a line. It is the whole file unless the storage is plain. */
  readonly start: number;
  readonly end: number;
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

/** What a task found. Its lines are numbered from 1. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** Of the file's bytes in the range. Absent if they were not all taken. */
  readonly checksum?: number;
  /** Whether it stays right when the file is appended to. */
  readonly closed: boolean;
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
