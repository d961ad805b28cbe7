import type { Tally } from '../../../ingest/accounting.js';
import type { Watcher } from '../../../ingest/options.js';
import { accessColumns, optionalAccessColumns, originColumns } from '../../../plan/log-columns.js';
import type { Column, Schema } from '../../../plan/schema.js';
import { UTC, type Zone } from '../../../plan/zone.js';
import { when } from '../parse/steps.js';
import { filesRelation } from '../protocol.js';
import { identifier, stringLiteral, typeNames } from '../quoting.js';
import { batchOfRows, pack, upload } from '../upload.js';
import type { Workspace } from '../workspace.js';
import type { NumberedFile } from './lines.js';
import { originValues, type Scan } from './table.js';

const known = [...accessColumns, ...optionalAccessColumns];

/** Decodes the address as `normalUri` does. In a path, + is itself. */
const URI = `regexp_replace(url_decode(replace(_metadata.file_path, '+', '%2B')), '^file:/+', 'file:///')`;

/** A column as the one SQL type for its kind. A time without an offset is read in `zone`. */
function normalised({ name, type }: Column, zone: Zone): string {
  const value = identifier(name);
  if (type === 'other') return value;
  if (type !== 'time') return `CAST(${value} AS ${typeNames[type]})`;
  const parts = ['year', 'month', 'day', 'hour', 'minute', 'second'].map((part) => `extract(${part} FROM ${value})`);
  const inZone = `make_timestamp(${parts.join(', ')}, ${stringLiteral(zone.name)})`;
  return when(`typeof(${value}) = 'timestamp_ntz'`, inZone, `timestamp(${value})`);
}

/** Parquet files are queried where they lie, as one table. */
export async function openParquet(
  workspace: Workspace,
  files: readonly NumberedFile[],
  zone: Zone = UTC,
  watcher: Watcher,
): Promise<{ scan: Scan; columns: Schema; tally: Tally }> {
  const uris = files.map(({ path }) => path);
  const view = workspace.defineAs(filesRelation('parquet', uris, [`${URI} AS __uri`, '_metadata.row_index AS __row']));
  const found = (await workspace.describe({ sql: `SELECT * FROM ${view}` }, watcher)).slice(0, -2);

  // Rows that lognb saved still say which log and line they came from.
  const isSaved = originColumns.every(({ name, type }) =>
    found.slice(-2).some((own) => own.name === name && own.type === type),
  );
  const values = new Map(isSaved ? originValues('file', 'bigint(line)') : originValues('__name', '__row + 1'));
  const columns = (isSaved ? found.slice(0, -2) : found).map((own) => {
    const column = known.find(({ name, type }) => name === own.name && type === own.type) ?? own;
    const name = originColumns.some((origin) => origin.name === own.name) ? `${own.name}_` : own.name;
    values.set(name, { sql: normalised(own, zone), held: own.type });
    return { ...column, name };
  });

  const schema: Schema = [
    { name: 'uri', type: 'string' },
    { name: 'name', type: 'string' },
    { name: 'file', type: 'integer' },
  ];
  const names = upload(
    workspace,
    schema,
    await pack(schema, [
      batchOfRows(
        files.map(({ path, name, index }) => [path, name, index]),
        3,
      ),
    ]),
  );
  const from = `FROM ${view} JOIN (SELECT uri AS __uri, name AS __name, file AS __file FROM (${names})) USING (__uri)`;

  const time = values.get('time')?.held === 'time' ? values.get('time')!.sql : 'timestamp(NULL)';
  const totals = `SELECT count(*), min(${time}), max(${time}) ${from}`;
  const [[rows, first, last]] = await workspace.rows<[number, Date | null, Date | null]>(totals, watcher, 'Reading');
  const span = first && last ? ([first.getTime(), last.getTime()] as const) : undefined;
  return {
    scan: { from, values, position: '__row' },
    columns,
    tally: { lines: rows, rows, rejects: 0, skipped: 0, span, offsets: [] },
  };
}
