import { isPlainObject } from '../render/values.js';

/** A copy of plain data, so that a value shown later looks as it did when it was displayed. */
export function snapshot(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (value instanceof Date) return new Date(value);
  if (value instanceof Set) return new Set(value);
  if (value instanceof Map) return new Map(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return value;

  const copy = Array.isArray(value) ? new Array<unknown>(value.length) : {};
  copies.set(value, copy);
  for (const key of Reflect.ownKeys(value)) {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    if ('value' in property) property.value = snapshot(property.value, copies);
    Object.defineProperty(copy, key, property);
  }
  return copy;
}
