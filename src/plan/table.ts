import type { Facts } from './facts.js';
import type { Schema } from './schema.js';

/** Rows that an engine holds, as a query in its own dialect. */
export interface Table {
  /** A SELECT whose columns are `sqlNames(schema)` and the `order` columns. */
  readonly sql: string;
  readonly schema: Schema;
  /** Extra, non-null columns, named `__…`, that ascending give the rows' order, with no ties. */
  readonly order: readonly string[];
  /** Whether a plain scan of `sql` already yields that order, so that a sort can be left out. */
  readonly scansInOrder: boolean;
  /** Whether its values are those of logs, and not the results of a query. */
  readonly isLogged?: boolean;
  /** By the names of some of its columns. */
  readonly facts?: ReadonlyMap<string, Facts>;
}

/**
 * The names that a schema's columns have in SQL: their own, except where an engine would confuse two of them
 * (engines ignore case), or one could be taken for an order column.
 */
export function sqlNames(schema: Schema): string[] {
  const taken = new Set<string>();
  return schema.map(({ name }) => {
    let unique = name === '' || name.startsWith('__') || name.includes('\0') ? `c${name.replaceAll('\0', '')}` : name;
    while (taken.has(unique.toLowerCase())) unique += '_';
    taken.add(unique.toLowerCase());
    return unique;
  });
}
