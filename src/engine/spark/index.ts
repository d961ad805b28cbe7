import type { Watcher } from '../../ingest/options.js';
import { LognbError } from '../../plan/errors.js';
import type { Batch, Schema } from '../../plan/schema.js';
import { sqlNames } from '../../plan/table.js';
import type { Engine, Query } from '../engine.js';
import { parseAddress } from './address.js';
import { Cluster } from './cluster.js';
import { sparkDialect } from './dialect.js';
import { hasCondition } from './failures.js';
import { openLogs, openText } from './load/index.js';
import { identifier } from './quoting.js';
import { ORDER, pack, upload } from './upload.js';

const ROW_FUNCTION_LIMIT = 1_000_000;

/** The embedded engine writes the file, so that it is the same whichever engine made the rows. */
async function writeLocally(
  schema: Schema,
  batches: AsyncIterable<Batch>,
  path: string,
  watcher: Watcher,
): Promise<void> {
  const nested = schema.find(({ type }) => type === 'other');
  if (nested)
    throw new LognbError(`the column '${nested.name}' is nested; save it to a URL on the cluster, or as .jsonl`);
  const local = (await import('../duckdb/index.js')).embeddedDuckDB({});
  try {
    await local.writeParquet({ sql: (await local.store(schema, batches, watcher)).sql }, schema, path, watcher);
  } finally {
    await local.close();
  }
}

/** Connects to Spark 4 through Spark Connect. `address` is a connection string: sc://HOST:PORT/;NAME=VALUE */
export async function connectSpark(address: string, watcher: Watcher): Promise<Engine> {
  const cluster = await Cluster.connect(parseAddress(address), watcher);
  const isLocal = cluster.address.loopback;
  const run = (query: Query, watcher: Watcher): AsyncIterable<Batch> =>
    cluster.stream(watcher, (workspace) => workspace.run(query, watcher));

  return {
    name: 'spark',
    dialect: sparkDialect,
    rowFunctionLimit: ROW_FUNCTION_LIMIT,
    openLogs: (paths, options, watcher) =>
      cluster.attempt(watcher, (workspace) =>
        workspace.orRelease(() => openLogs(workspace, { paths, options, isLocal }, watcher)),
      ),
    openText: (paths, options, watcher) =>
      cluster.attempt(watcher, (workspace) => openText(workspace, { paths, options, isLocal }, watcher)),

    run,
    describe: (query, watcher) => cluster.attempt(watcher, (workspace) => workspace.describe(query, watcher)),

    async store(schema, batches, watcher) {
      const parts = await pack(schema, batches);
      const sql = await cluster.attempt(watcher, async (workspace) => upload(workspace, schema, parts));
      return { sql, schema, order: [ORDER], scansInOrder: false };
    },

    materialise: (query, watcher) =>
      cluster.attempt(watcher, async (workspace) => {
        const view = workspace.defineCached(query, { cacheLabel: 'Caching' });
        await workspace.make(view, watcher);
        return { sql: `SELECT * FROM ${view}`, release: () => cluster.release(view) };
      }),

    writeParquet: (query, schema, path, watcher) => writeLocally(schema, run(query, watcher), path, watcher),

    writeRemote: (query, schema, url, watcher) =>
      cluster.attempt(watcher, async (workspace) => {
        if (/\.(csv|tsv|jsonl?|md|txt)\/?$/i.test(url)) {
          throw new LognbError(`a URL gets a folder of Parquet files; for ${url} give a file's name on this machine`);
        }
        const renamed = sqlNames(schema).map(
          (name, index) => `${identifier(name)} AS ${identifier(schema[index].name)}`,
        );
        const input = await workspace.prepare(
          { ...query, sql: `SELECT ${renamed.join(', ')} FROM (${query.sql})` },
          watcher,
        );
        const write = { input, source: 'parquet', path: url, mode: 'ERROR_IF_EXISTS' };
        await workspace.command({ command: { write } }, watcher, 'Saving').catch((error: unknown) => {
          if (!hasCondition(error, /^PATH_ALREADY_EXISTS/)) throw error;
          throw new LognbError(`${url} exists, and nothing on the cluster is ever replaced; give another name`);
        });
      }),

    close: () => cluster.close(),
  };
}
