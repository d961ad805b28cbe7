import type { LoadSummary, ReadOptions, Watcher } from '../ingest/options.js';
import type { Batch, Schema, Value } from '../plan/schema.js';
import type { Table } from '../plan/table.js';
import type { Zone } from '../plan/zone.js';
import type { Dialect } from './dialect.js';

export interface Query {
  readonly sql: string;
  /** Bound values, by the names that `Dialect.parameter` was given. */
  readonly parameters?: Readonly<Record<string, Value>>;
  /** Set where the query holds the user's own SQL, whose time functions must follow the display zone. */
  readonly zone?: Zone;
}

export interface OpenedLogs {
  readonly logs: Table;
  readonly rejects: Table;
  readonly summary: LoadSummary;
}

/** Where queries run. Every method rejects with a LognbError that a user can act on. */
export interface Engine {
  readonly name: 'duckdb' | 'spark';
  readonly dialect: Dialect;
  /** The most rows that may be streamed to a row function, where they have to cross a network. */
  readonly rowFunctionLimit?: number;

  /** With no paths, opens the built-in sample. */
  openLogs(paths: readonly string[], options: ReadOptions, watcher: Watcher): Promise<OpenedLogs>;
  /** Every line, blank ones too, with `textColumns`. */
  openText(paths: readonly string[], options: ReadOptions, watcher: Watcher): Promise<Table>;

  /** Streams a result. Several may be open at once, and leaving the loop early ends the query. */
  run(query: Query, watcher: Watcher): AsyncIterable<Batch>;
  /** The columns of a query, without running it. */
  describe(query: Query, watcher: Watcher): Promise<Schema>;

  /** Keeps rows from JavaScript, in their order. `schema` has no column of type `other`. */
  store(schema: Schema, batches: AsyncIterable<Batch>, watcher: Watcher): Promise<Table>;
  /** Runs a query and keeps its result. Resolves to a SELECT of all that was kept, and a way to free it. */
  materialise(query: Query, watcher: Watcher): Promise<{ sql: string; release(): Promise<void> }>;
  /** Writes one Parquet file on this machine, with the schema's names. */
  writeParquet(query: Query, schema: Schema, path: string, watcher: Watcher): Promise<void>;
  /** Writes a folder of Parquet files to storage that the engine resolves, where that differs from this machine's. */
  writeRemote?(query: Query, schema: Schema, url: string, watcher: Watcher): Promise<void>;

  close(): Promise<void>;
}
