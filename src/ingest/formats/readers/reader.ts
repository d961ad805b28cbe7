/** Reads records of one syntax into a `Row`. A record is a line, or several joined by newlines. */
export interface Reader {
  /** Whether the record is data: false for a header. A record that cannot be read sets the row's `problem`. */
  read(text: string): boolean;
  /** Where records may span lines. */
  readonly spanning?: Spanning;
}

export interface Spanning {
  /** Whether a record that was opened is only whole once it has had its `last` line. */
  readonly needsLast: boolean;
  /** Whether more lines may follow this first one. */
  opens(first: string): boolean;
  /** What the next line is to the open record. */
  next(line: string): 'part' | 'last' | 'other';
}
