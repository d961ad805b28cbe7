import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { DuckDBConnection, DuckDBInstance, DuckDBResult } from '@duckdb/node-api';
import type { Watcher } from '../../ingest/options.js';
import { InterruptedError, LognbError } from '../../plan/errors.js';
import type { Batch, Schema } from '../../plan/schema.js';
import type { Query } from '../engine.js';
import { duckdb } from './api.js';
import { explainFailure, isOutOfMemory } from './failures.js';
import { stringLiteral } from './quoting.js';
import { timeZoneSetting } from './session-zone.js';
import { batchOf, columnTypeOf, parameterType, parameterValue, writerFor } from './values.js';

export interface DatabaseOptions {
  /** The bytes past which queries spill to disk. */
  readonly memory?: number;
}

type Running = Map<Promise<unknown>, DuckDBConnection>;

const CHUNK_ROWS = 2048;

/** The embedded database. Each query has a connection of its own, so that several can stream at once. */
export class Database {
  private readonly connecting = new Set<Promise<unknown>>();
  /** The steps that DuckDB's threads are working on. The process cannot exit before they end. */
  private readonly running: Running = new Map();
  private closed = false;

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly removeSpillFolder: () => void,
  ) {
    process.once('exit', this.abandon);
  }

  private readonly abandon = (): void => {
    for (const connection of this.running.values()) connection.interrupt();
    this.removeSpillFolder();
  };

  static async open({ memory }: DatabaseOptions = {}): Promise<Database> {
    const spillFolder = join(tmpdir(), `lognb-spill-${randomUUID()}`);
    const removeSpillFolder = (): void => rmSync(spillFolder, { recursive: true, force: true });
    const instance = await duckdb.DuckDBInstance.create(':memory:', {
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      temp_directory: privateFolder(spillFolder) ? spillFolder : '',
      // This optimiser turns a long IN list into a join, and a join gives up the rows' order.
      disabled_optimizers: 'in_clause',
      ...(memory && { memory_limit: `${memory}B` }),
    });
    const database = new Database(instance, removeSpillFolder);
    const connection = await instance.connect();
    await connection.run(`SET GLOBAL TimeZone = 'UTC'; SET GLOBAL Calendar = 'gregorian'`);
    connection.closeSync();
    return database;
  }

  async *run(query: Query, watcher: Watcher): AsyncIterable<Batch> {
    const link = await this.connect(watcher);
    try {
      const result = await link.start(query);
      for (;;) {
        const chunk = await link.guard(() => result.fetchChunk());
        if (!chunk?.rowCount) break;
        yield batchOf(chunk);
      }
      // A stream that fails just ends, and the binding hides why. Running it again unstreamed brings out the error.
      if (result.returnType === duckdb.ResultReturnType.INVALID) {
        await link.start({ ...query, sql: `SELECT max(hash(COLUMNS(*))) FROM (${query.sql})` }, 'run');
        throw new LognbError('the query stopped before its last row; run it again');
      }
    } finally {
      link.close();
    }
  }

  async describe(query: Query, watcher: Watcher): Promise<Schema> {
    const result = await this.execute({ ...query, sql: `SELECT * FROM (${query.sql}\n) LIMIT 0` }, watcher);
    return result.columnNames().map((name, index) => ({ name, type: columnTypeOf(result.columnType(index)) }));
  }

  async execute(query: Query | string, watcher: Watcher): Promise<DuckDBResult> {
    const link = await this.connect(watcher);
    try {
      return await link.start(typeof query === 'string' ? { sql: query } : query, 'run');
    } finally {
      link.close();
    }
  }

  /** Adds rows to a table that has the schema's columns. */
  async append(table: string, schema: Schema, batches: AsyncIterable<Batch>, watcher: Watcher): Promise<void> {
    const link = await this.connect(watcher);
    const appender = await link.connection.createAppender(table);
    try {
      const types = schema.map((_, index) => appender.columnType(index));
      const writers = schema.map(({ type }) => writerFor(type));
      for await (const batch of batches) {
        for (let from = 0; from < batch.length; from += CHUNK_ROWS) {
          const chunk = duckdb.DuckDBDataChunk.create(types, Math.min(CHUNK_ROWS, batch.length - from));
          batch.columns.forEach((values, index) => {
            const part = values.slice(from, from + CHUNK_ROWS);
            chunk.setColumnValues(
              index,
              part.map((value) => (value === null ? null : writers[index](value))),
            );
          });
          await link.guard(async () => appender.appendDataChunk(chunk));
        }
      }
      await link.guard(async () => appender.flushSync());
    } finally {
      appender.clear();
      appender.closeSync();
      link.close();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    // Closing while another thread makes a connection crashes the process.
    await Promise.allSettled([...this.connecting, ...this.running.keys()]);
    this.instance.closeSync();
    process.off('exit', this.abandon);
    this.removeSpillFolder();
  }

  private async connect(watcher: Watcher): Promise<Link> {
    if (this.closed) throw new InterruptedError();
    const connection = this.instance.connect();
    this.connecting.add(connection);
    return new Link(await connection.finally(() => this.connecting.delete(connection)), watcher.signal, this.running);
  }
}

/** Spilled rows are a log's contents. Where there is no place for them, queries run without spilling. */
function privateFolder(path: string): boolean {
  try {
    mkdirSync(path, { mode: 0o700 });
    return true;
  } catch {
    return false;
  }
}

/** One connection, which a signal interrupts. */
class Link {
  constructor(
    readonly connection: DuckDBConnection,
    private readonly signal: AbortSignal,
    private readonly running: Running,
  ) {}

  async start({ sql, parameters = {}, zone }: Query, how: 'stream' | 'run' = 'stream'): Promise<DuckDBResult> {
    if (zone) {
      const setting = stringLiteral(timeZoneSetting(zone));
      await this.guard(() => this.connection.run(`SET SESSION TimeZone = ${setting}`));
    }
    const bound = Object.entries(parameters);
    const values = Object.fromEntries(bound.map(([name, value]) => [name, parameterValue(value)]));
    const types = Object.fromEntries(bound.map(([name, value]) => [name, parameterType(value)]));
    const attempt = (): Promise<DuckDBResult> =>
      this.connection[how](sql, bound.length > 0 ? values : undefined, types);
    return this.guard(() =>
      attempt().catch(async (failure: unknown) => {
        if (!isOutOfMemory(failure)) throw failure;
        // DuckDB can begin to spill too late. Spilling from the start is slower, so it is only the second try.
        await this.connection.run('SET SESSION debug_force_external = true');
        return attempt();
      }),
    );
  }

  async guard<T>(step: () => Promise<T>): Promise<T> {
    if (this.signal.aborted) throw new InterruptedError();
    const work = step();
    this.running.set(work, this.connection);
    // Repeated, because DuckDB forgets an interrupt that comes between preparing a query and running it.
    const poll = setInterval(() => this.signal.aborted && this.connection.interrupt(), 25);
    try {
      const result = await work;
      if (!this.signal.aborted) return result;
    } catch (failure) {
      if (!this.signal.aborted) throw explainFailure(failure);
    } finally {
      clearInterval(poll);
      this.running.delete(work);
    }
    throw new InterruptedError();
  }

  close(): void {
    this.connection.closeSync();
  }
}
