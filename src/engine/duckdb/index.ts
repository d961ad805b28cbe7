import type { Schema } from '../../plan/schema.js';
import { sqlNames } from '../../plan/table.js';
import type { Engine } from '../engine.js';
import type { Database, DatabaseOptions } from './database.js';
import { duckdbDialect } from './dialect.js';
import { identifier, stringLiteral, typeNames } from './quoting.js';
import { openLogs, openText } from './segments.js';

const quotedNames = (schema: Schema): string[] => sqlNames(schema).map(identifier);

/** Returns at once: DuckDB itself starts when it is first needed, while logs are being scanned. */
export function embeddedDuckDB(options: DatabaseOptions): Engine {
  let starting: Promise<Database> | undefined;
  const database = (): Promise<Database> =>
    (starting ??= import('./database.js').then(({ Database }) => Database.open(options)));
  let tablesMade = 0;

  return {
    name: 'duckdb',
    dialect: duckdbDialect,
    openLogs: (paths, read, watcher) => openLogs(database(), paths, read, watcher),
    openText: (paths, read, watcher) => openText(database(), paths, read, watcher),

    async *run(query, watcher) {
      yield* (await database()).run(query, watcher);
    },
    describe: async (query, watcher) => (await database()).describe(query, watcher),

    async store(schema, batches, watcher) {
      const table = `__rows${++tablesMade}`;
      const columns = schema.map(({ type }, index) => `c${index} ${typeNames[type]}`);
      await (await database()).execute(`CREATE TABLE ${table} (${columns.join(', ')})`, watcher);
      await (await database()).append(table, schema, batches, watcher);
      const renamed = quotedNames(schema).map((name, index) => `c${index} AS ${name}`);
      // Qualified, because a column of the user's may be called rowid.
      const sql = `SELECT ${renamed.join(', ')}, ${table}.rowid AS __row FROM ${table}`;
      return { sql, schema, order: ['__row'], scansInOrder: true };
    },

    async materialise(query, watcher) {
      const table = `__rows${++tablesMade}`;
      await (await database()).execute({ ...query, sql: `CREATE TABLE ${table} AS ${query.sql}` }, watcher);
      const release = async (): Promise<void> => {
        await (await database()).execute(`DROP TABLE ${table}`, { ...watcher, signal: new AbortController().signal });
      };
      return { sql: `SELECT * FROM ${table}`, release };
    },

    async writeParquet(query, schema, path, watcher) {
      // A sum has 128 bits, which DuckDB would write as a float.
      const typed = quotedNames(schema).map((name, index) =>
        schema[index].type === 'integer' ? `${name}::BIGINT` : name,
      );
      const renamed = typed.map((value, index) => `${value} AS ${identifier(schema[index].name)}`);
      const rows = `SELECT ${renamed.join(', ')} FROM (${query.sql})`;
      const sql = `COPY (${rows}) TO ${stringLiteral(path)} (FORMAT parquet, COMPRESSION zstd, USE_TMP_FILE false)`;
      await (await database()).execute({ ...query, sql }, watcher);
    },

    close: async () => (await starting)?.close(),
  };
}
