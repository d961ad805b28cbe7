import { summaryOf, withOffsets, type LoadedFile, type Tally } from '../../ingest/accounting.js';
import { loadFiles } from '../../ingest/load.js';
import type { ReadOptions, Watcher } from '../../ingest/options.js';
import { originColumns, rejectColumns, textColumns } from '../../plan/log-columns.js';
import type { Schema } from '../../plan/schema.js';
import type { Table } from '../../plan/table.js';
import type { OpenedLogs } from '../engine.js';
import type { Database } from './database.js';
import { parquetInput } from './segments-parquet.js';
import { segmentScan, type PlacedSegment } from './segments-scan.js';
import { tableOf, type Scan } from './segments-table.js';

const ownColumns = (schema: Schema): Schema => schema.filter((column) => !originColumns.includes(column));

function placed({ name, pieces }: LoadedFile, which: 'rows' | 'rejects'): PlacedSegment[] {
  return withOffsets(pieces).flatMap(({ piece, linesBefore }) => {
    const segment = piece.segments[which];
    return segment ? [{ ...segment, file: name, linesBefore }] : [];
  });
}

function segmentTable(files: readonly LoadedFile[], which: 'rows' | 'rejects', schema: Schema): Table {
  return tableOf(
    [
      segmentScan(
        files.flatMap((file) => placed(file, which)),
        ownColumns(schema),
      ),
    ],
    schema,
  );
}

export async function openLogs(
  database: Promise<Database>,
  paths: readonly string[],
  options: ReadOptions,
  watcher: Watcher,
): Promise<OpenedLogs> {
  const files = await loadFiles(paths, options, false, watcher);
  const tallies: Tally[] = files.flatMap(({ pieces }) => pieces);
  const scans: Scan[] = [];
  let run: LoadedFile[] = [];
  const endRun = (): void => {
    const declared = run.flatMap(({ probe }) => (probe.kind === 'lines' ? (probe.spec?.columns ?? []) : []));
    if (run.length > 0)
      scans.push(
        segmentScan(
          run.flatMap((file) => placed(file, 'rows')),
          declared,
        ),
      );
    run = [];
  };
  for (const file of files) {
    if (file.probe.kind !== 'parquet') {
      run.push(file);
      continue;
    }
    endRun();
    const { scan, tally } = await parquetInput(await database, file, options.zone, watcher);
    scans.push(scan);
    tallies.push(tally);
  }
  endRun();
  return {
    logs: tableOf(scans),
    rejects: segmentTable(files, 'rejects', rejectColumns),
    summary: summaryOf(files, tallies),
  };
}

export async function openText(
  _database: Promise<Database>,
  paths: readonly string[],
  options: ReadOptions,
  watcher: Watcher,
): Promise<Table> {
  return segmentTable(await loadFiles(paths, options, true, watcher), 'rows', textColumns);
}
