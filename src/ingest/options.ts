import type { Zone } from '../plan/zone.js';

/** How logs are read: the command line's options, and those of `readLogs`. */
export interface ReadOptions {
  /** A format's name, or the server's own `LogFormat` or `log_format` text. */
  readonly format?: string;
  readonly pattern?: string | RegExp;
  readonly timeFormat?: string;
  readonly encoding?: string;
  /** The zone of times that are logged without an offset. */
  readonly zone?: Zone;
  readonly strict?: boolean;
  /** False: neither read nor keep a cache. */
  readonly cache?: boolean;
}

/** How slow work reports to the user and learns that it should stop. */
export interface Watcher {
  /** Once this aborts, the work rejects with an InterruptedError. */
  readonly signal: AbortSignal;
  /** One plain sentence. It may quote a log, so whoever prints it makes it safe. */
  notice(message: string): void;
  /** Called often. The work is over once `done` reaches `total`. */
  progress(label: string, done: number, total: number): void;
}

/** What a load read. Always, `lines` = `rows` + `rejects` + `skipped`. */
export interface LoadSummary {
  readonly files: readonly string[];
  readonly formats: readonly string[];
  /** Whether this is the built-in sample. */
  readonly synthetic: boolean;
  readonly lines: number;
  readonly rows: number;
  readonly rejects: number;
  /** Blank and header lines, and those that continue a row begun on an earlier line. */
  readonly skipped: number;
  /** The earliest and the latest time, in epoch milliseconds. */
  readonly span?: readonly [number, number];
  /** The distinct offsets that times were logged with, in minutes east of UTC. */
  readonly offsets: readonly number[];
}
