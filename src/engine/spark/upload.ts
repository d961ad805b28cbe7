import { LognbError } from '../../plan/errors.js';
import type { Batch, ColumnType, Schema, Value } from '../../plan/schema.js';
import { sqlNames } from '../../plan/table.js';
import { encodeColumns } from './arrow.js';
import { identifier, typeNames } from './quoting.js';
import type { Workspace } from './workspace.js';

/** A request may hold 128 MB. */
const PART_BYTES = 16 << 20;
/** Uploads stay in this process, in case the server forgets them, and in the memory of Spark's driver. */
const UPLOAD_LIMIT = 256 << 20;

export const ORDER = '__order';

const sizeOf = (value: Value): number =>
  Array.isArray(value)
    ? value.reduce<number>((sum, item) => sum + sizeOf(item), 8)
    : 8 + (typeof value === 'string' ? value.length : 0);

/** Rows as Arrow streams of a size fit for one request each, with a last column that numbers them. */
export async function pack(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>): Promise<Uint8Array[]> {
  const types: ColumnType[] = [...schema.map(({ type }) => type), 'integer'];
  const parts: Uint8Array[] = [];
  let columns = types.map((): Value[] => []);
  let [rows, bytes, pending] = [0, 0, 0];
  const flush = (): void => {
    parts.push(encodeColumns(types, columns));
    [columns, bytes, pending] = [types.map(() => []), bytes + pending, 0];
    if (bytes <= UPLOAD_LIMIT) return;
    throw new LognbError(
      `these rows are over the ${UPLOAD_LIMIT >> 20} MB that can be sent to Spark; filter first, or use col() and F, which run on the cluster`,
    );
  };
  for await (const batch of batches) {
    for (let row = 0; row < batch.length; row++) {
      for (const [index, column] of columns.entries()) {
        const value = index < schema.length ? batch.columns[index][row] : rows++;
        column.push(value);
        pending += sizeOf(value);
      }
      if (pending >= PART_BYTES) flush();
    }
  }
  if (pending > 0) flush();
  return parts;
}

/** A SELECT of packed rows, with the schema's SQL names and `ORDER`. */
export function upload(workspace: Workspace, schema: Schema, parts: readonly Uint8Array[]): string {
  const names = [...sqlNames(schema).map(identifier), ORDER];
  const selects = parts.map((data) => {
    const values = [...schema, { type: 'integer' as const }].map(({ type }, index) =>
      type === 'time' ? `timestamp_millis(c${index})` : type === 'date' ? `CAST(c${index} AS DATE)` : `c${index}`,
    );
    const view = workspace.defineAs({ localRelation: { data } });
    return `SELECT ${values.map((value, index) => `${value} AS ${names[index]}`).join(', ')} FROM ${view}`;
  });
  if (selects.length > 0) return selects.join(' UNION ALL ');
  const nothing = schema.map(({ type }, index) => `CAST(NULL AS ${typeNames[type]}) AS ${names[index]}`);
  return `SELECT ${[...nothing, `0L AS ${ORDER}`].join(', ')} WHERE FALSE`;
}

export function batchOfRows(rows: readonly (readonly Value[])[], width: number): Batch {
  return { length: rows.length, columns: Array.from({ length: width }, (_, index) => rows.map((row) => row[index])) };
}
