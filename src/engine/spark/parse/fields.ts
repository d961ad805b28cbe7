import type { Target } from '../../../ingest/formats/index.js';

/** A field of a line, as SQL. */
export interface FieldSql {
  readonly target: Target;
  /** Null where the line lacks the field. */
  readonly raw: string;
  /** Whether the line has the field, where it may have it without a value. */
  readonly present?: string;
  /** Whether the syntax says that the value is text, whatever it looks like. */
  readonly isText?: string;
}

/** What a syntax finds in a line, as SQL. */
export interface Fields {
  /** Whether the line is of this syntax. */
  readonly fits: string;
  /** Of several that fill one column, the last that is not null wins. */
  readonly fields: readonly FieldSql[];
  /** An array of the keys that the sample did not have: `key`, `text` and `types` for each. */
  readonly lateKeys?: string;
  /** Columns that need a notice if they are null, each with the condition under which they do. */
  readonly missed?: readonly (readonly [column: string, condition: string])[];
}
