import { LognbError } from '../../plan/errors.js';
import type { Value } from '../../plan/schema.js';
import { toWallClock, type Zone } from '../../plan/zone.js';
import { grouped, rounded } from '../../render/numbers.js';
import type { ChartOutput } from '../../render/output.js';
import { safeText } from '../../render/safe-text.js';
import { rowsSource } from '../../render/values.js';
import type { Frame } from '../frame.js';

const MOST_CUSTOM_ROWS = 50_000;

/** A time without an offset reads the same on every machine: as the display zone's clock. */
function forVega(value: Value, zone: Zone): unknown {
  if (value instanceof Date) return new Date(toWallClock(zone, value.getTime())).toISOString().slice(0, -1);
  if (typeof value === 'string') return safeText(value);
  if (typeof value === 'number' || typeof value === 'bigint') return rounded(Number(value));
  if (Array.isArray(value)) return value.map((item) => forVega(item, zone));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, forVega(item, zone)]));
}

export async function customOutput(spec: Readonly<Record<string, unknown>>, frame: Frame): Promise<ChartOutput> {
  const table = await frame.table();
  const { schema, zone } = table;
  const rows = await table.page(0, MOST_CUSTOM_ROWS + 1);
  if (rows.length > MOST_CUSTOM_ROWS) {
    throw new LognbError(
      `vegaLite takes at most ${grouped(MOST_CUSTOM_ROWS)} rows; group or sample the frame first, or use chart()`,
    );
  }
  const values = rows.map((row) =>
    Object.fromEntries(schema.map(({ name }, index) => [name, forVega(row[index], zone)])),
  );
  const title = typeof spec.title === 'string' ? safeText(spec.title) : undefined;
  return {
    kind: 'chart',
    chart: { kind: 'custom', spec: { ...spec, data: { values } }, title },
    source: rowsSource(schema, rows, zone),
  };
}
