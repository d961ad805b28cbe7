import type { Conversion, Derived, Syntax, Target } from '../spec.js';

/** A format that is known by name. */
export interface Definition {
  readonly name: string;
  /** Whether it logs requests, and so has the common columns. */
  readonly access: boolean;
  /** Where a JSON format lists several keys for one column, the first that a file has gets it. */
  readonly syntax: Syntax;
  /** The keys by which a JSON format is recognised. */
  readonly signature?: readonly string[];
  /** Lines that say little of what the rest of a file is, and so count for nothing in detection. */
  readonly chatter?: RegExp;
  readonly derived?: readonly Derived[];
}

export const to = (column: string, as: Conversion = 'text', details?: Partial<Target>): Target => ({
  column,
  as,
  ...details,
});

/** The time under a key or in a table's column, which writers leave empty as they do any other. */
export const keyedTime: Target = to('time', 'time', { mayBeAbsent: true });
