import { summaryOf, type Tally } from '../../ingest/accounting.js';
import { loadFiles } from '../../ingest/load.js';
import type { ReadOptions, Watcher } from '../../ingest/options.js';
import { rejectColumns, textColumns } from '../../plan/log-columns.js';
import type { Table } from '../../plan/table.js';
import type { OpenedLogs } from '../engine.js';
import type { Database } from './database.js';
import { parquetInput } from './segments-parquet.js';
import { segmentScan } from './segments-scan.js';
import { tableOf, type Scan } from './segments-table.js';

export async function openLogs(
  database: Promise<Database>,
  paths: readonly string[],
  options: ReadOptions,
  watcher: Watcher,
): Promise<OpenedLogs> {
  const files = await loadFiles(paths, options, false, watcher);
  const tallies: Tally[] = files.flatMap(({ pieces }) => pieces);
  const scans: Scan[] = [];
  let from = 0;
  for (const [index, file] of files.entries()) {
    if (file.probe.kind !== 'parquet') continue;
    const { scan, tally } = await parquetInput(await database, file, options.zone, watcher);
    if (index > from) scans.push(segmentScan(files.slice(from, index), 'rows'));
    scans.push(scan);
    tallies.push(tally);
    from = index + 1;
  }
  if (from < files.length) scans.push(segmentScan(files.slice(from), 'rows'));
  return {
    logs: tableOf(scans),
    rejects: tableOf([segmentScan(files, 'rejects')], rejectColumns),
    summary: summaryOf(files, tallies),
  };
}

export async function openText(
  _database: Promise<Database>,
  paths: readonly string[],
  options: ReadOptions,
  watcher: Watcher,
): Promise<Table> {
  return tableOf([segmentScan(await loadFiles(paths, options, true, watcher), 'rows')], textColumns);
}
