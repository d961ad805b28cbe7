import { LognbError } from '../plan/errors.js';
import type { Batch, Schema, Value } from '../plan/schema.js';

// Arrays and objects in a column are held as JSON. What JSON lacks is written as a one-key object under this key.
const TAG = '\u0001';

function pack(value: Value): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    const original = this[key];
    if (original instanceof Date) return { [TAG]: `d${original.getTime()}` };
    if (typeof item === 'bigint') return { [TAG]: `b${item}` };
    if (typeof item === 'number' && !Number.isFinite(item)) return { [TAG]: `n${item}` };
    if (item === undefined) return null;
    // A log can supply keys, as through a query string, so an object may have the tag for one of its own.
    if (Object.hasOwn(Object(item), TAG)) return { [TAG]: `o${pack(Object.entries(item as object))}` };
    if (Object(item) !== item || Array.isArray(item) || Object.prototype.toString.call(item) === '[object Object]')
      return item;
    const kind = (item as object).constructor.name;
    throw new LognbError(
      `a frame cannot hold a ${kind}; give texts, numbers, booleans, dates, arrays or plain objects`,
    );
  });
}

function unpack(text: string): Value {
  if (!text.includes('\\u0001')) return JSON.parse(text) as Value;
  return JSON.parse(text, (_, item: { [TAG]?: string } | null) => {
    const tagged = item?.[TAG];
    if (typeof tagged !== 'string') return item;
    const [kind, rest] = [tagged[0], tagged.slice(1)];
    if (kind === 'o') return Object.fromEntries(unpack(rest) as [string, Value][]);
    return kind === 'd' ? new Date(Number(rest)) : kind === 'b' ? BigInt(rest) : Number(rest);
  }) as Value;
}

function convert(schema: Schema, batch: Batch, change: (value: never) => Value): Batch {
  const columns = batch.columns.map((values, index) =>
    schema[index].packed ? values.map((value) => (value === null ? null : change(value as never))) : values,
  );
  return { length: batch.length, columns };
}

export const unpackBatch = (schema: Schema, batch: Batch): Batch => convert(schema, batch, unpack);

export async function* packBatches(
  schema: Schema,
  batches: AsyncIterable<Batch> | Iterable<Batch>,
): AsyncIterable<Batch> {
  for await (const batch of batches) yield convert(schema, batch, pack);
}
