import { types } from 'node:util';
import { isoTime, type Zone } from '../plan/zone.js';
import { rounded } from './numbers.js';
import { jsonString } from './safe-text.js';

/** A finite number to be written with all its digits. */
export class Unrounded {
  constructor(readonly value: number) {}
}

/** Any value as one line of JSON. What JSON lacks (undefined, NaN, a function) is null. */
export function toJson(value: unknown, zone: Zone, ancestors: readonly object[] = []): string {
  if (typeof value === 'string') return jsonString(value);
  if (typeof value === 'number') return Number.isFinite(value) ? String(rounded(value)) : 'null';
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'object' || value === null) return 'null';
  if (value instanceof Unrounded) return String(value.value);
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'null' : `"${isoTime(zone, value.getTime())}"`;
  if (ancestors.includes(value)) return '"[Circular]"';

  const path = [...ancestors, value];
  const inner = (item: unknown): string => toJson(item, zone, path);
  const object = (entries: [unknown, unknown][]): string =>
    `{${entries.map(([key, item]) => `${jsonString(toText(key, zone, path))}:${inner(item)}`).join(',')}}`;

  if (types.isRegExp(value)) return jsonString(String(value));
  if (types.isNativeError(value)) return inner({ name: value.name, message: value.message });
  if (types.isMap(value)) return object([...value]);
  if (Array.isArray(value) || types.isSet(value) || types.isTypedArray(value)) {
    return `[${Array.from(value as Iterable<unknown>, inner).join(',')}]`;
  }
  if ('toJSON' in value && typeof value.toJSON === 'function') return inner(value.toJSON());
  return object(Object.entries(value));
}

/** Any value as the bare text of a field: a string as it is, a time in ISO 8601, anything nested as JSON. */
export function toText(value: unknown, zone: Zone, ancestors: readonly object[] = []): string {
  if (typeof value === 'number') return String(rounded(value));
  if (typeof value !== 'object') return String(value);
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return isoTime(zone, value.getTime());
  return toJson(value, zone, ancestors);
}
