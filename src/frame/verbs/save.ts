import { createWriteStream } from 'node:fs';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { LognbError } from '../../plan/errors.js';
import type { Plan } from '../../plan/query.js';
import { exportTable, type ExportType } from '../../render/export.js';
import type { Session } from '../session.js';
import { wrongArgument } from '../wrong-argument.js';

const types: readonly string[] = ['csv', 'tsv', 'json', 'jsonl', 'md', 'parquet', 'txt'];

export async function save(session: Session, plan: Plan, path: string): Promise<void> {
  if (typeof path !== 'string') throw wrongArgument('save', "a file's name, such as 'top.csv'", path);
  const { runner, watcher } = session;
  const engine = await session.engine();
  if (/^[a-z][a-z\d+.-]+:\//i.test(path)) {
    if (!engine.writeRemote)
      throw new LognbError(`cannot write ${path}: only --engine writes to a URL; give a file's name`);
    await engine.writeRemote(await runner.query(plan), plan.schema, path, watcher);
    return watcher.notice(`Saved ${path}`);
  }
  const type = extname(path).slice(1).toLowerCase();
  if (!types.includes(type)) {
    throw new LognbError(
      `cannot tell how to save ${path}; end its name in ${types.map((each) => `.${each}`).join(', ')}`,
    );
  }
  await session.writeFile(path, async (temporary) => {
    if (type === 'parquet') return engine.writeParquet(await runner.query(plan), plan.schema, temporary, watcher);
    await pipeline(exportTable(runner.table(plan), type as ExportType), createWriteStream(temporary));
  });
  watcher.notice(`Saved ${path}`);
}
