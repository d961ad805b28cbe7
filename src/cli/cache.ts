import { cacheStatus, clearCache } from '../ingest/cache/index.js';
import type { Printer } from '../kernel/printer.js';
import type { Schema } from '../plan/schema.js';
import { UTC } from '../plan/zone.js';
import { valueLabel } from '../render/chart/labels.js';
import { counted } from '../render/numbers.js';
import { rowsSource } from '../render/values.js';

const entryColumns: Schema = [
  { name: 'file', type: 'string' },
  { name: 'bytes', type: 'integer', unit: 'bytes' },
  { name: 'used', type: 'time' },
];

const size = (bytes: number): string => valueLabel(bytes, { unit: 'bytes' });

export async function showCache(printer: Printer, zone = UTC): Promise<void> {
  const { folder, bytes, limit, entries } = await cacheStatus();
  const overview = `${folder} holds ${counted(entries.length, 'log')} in ${size(bytes)}, of at most ${size(limit)}.`;
  printer.print(overview);
  if (entries.length === 0 && printer.form === 'table') return;
  const source = rowsSource(
    entryColumns,
    entries.map(({ file, bytes, used }) => [file, bytes, used]),
    zone,
  );
  await printer.show({ kind: 'table', source, rows: entries.length }, entries);
}

export async function emptyCache(printer: Printer): Promise<void> {
  printer.remark(`Emptied the cache, freeing ${size(await clearCache())}.`);
}
