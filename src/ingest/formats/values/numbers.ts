import { type ColumnType, commonType } from '../../../plan/schema.js';
import type { Target } from '../spec.js';

// Spreadsheets and dataframes write whole numbers as 200.0.
export function readInteger(text: string): number | null {
  return /^[+-]?\d{1,15}(?:\.0+)?$/.test(text) ? Number(text) + 0 : null;
}

export function readFloat(text: string): number | null {
  return /^[+-]?\d{1,30}(?:\.\d+)?(?:[eE][+-]?\d\d?)?$/.test(text) ? Number(text) : null;
}

export function readStatus(text: string): number | null {
  return /^\d{1,3}(?:\.0+)?$/.test(text) ? Number(text) : null;
}

export function readSize(text: string): number | null {
  if (text === '-') return 0;
  return /^\+?\d{1,15}(?:\.0+)?$/.test(text) ? Number(text) : null;
}

/** A unit in milliseconds, as a power of ten. */
const exponents: Record<string, number> = { s: 3, ms: 0, us: -3, µs: -3, μs: -3, ns: -6 };
export const DURATION_AMOUNT = /^\+?(\d{1,20}(?:\.\d+)?)(?:[eE]([+-]?\d\d?))? ?(s|ms|[uµμ]s|ns)?$/;
const withMinutes = /^(?:(\d+)h)?(\d+)m(\d[\d.]*s)$/;

function oneDuration(text: string, unit: Target['unit']): number | null {
  const parts = DURATION_AMOUNT.exec(text);
  if (!parts) {
    const long = withMinutes.exec(text);
    const seconds = long && oneDuration(long[3], unit);
    return long && seconds !== null ? (Number(long[1] ?? 0) * 60 + Number(long[2])) * 60_000 + seconds : null;
  }
  const written = parts[3] ?? unit;
  // Moving the decimal point keeps 1.001 s at 1001 ms, which multiplying does not.
  return written ? Number(`${parts[1]}e${exponents[written] + Number(parts[2] ?? 0)}`) : null;
}

/** Milliseconds. nginx lists the tries of a request with `, ` and ` : `, and writes `-` for one that took no time. */
export function readDuration(text: string, unit: Target['unit']): number | null {
  if (!text.includes(', ') && !text.includes(' : ')) return oneDuration(text, unit);
  let total: number | null = null;
  for (const one of text.split(/, | : /)) {
    if (one === '-') continue;
    const milliseconds = oneDuration(one, unit);
    if (milliseconds === null) return null;
    total = (total ?? 0) + milliseconds;
  }
  return total;
}

/** The narrowest type that loses nothing of a text. '007', '+1' and whole numbers past 2^53 stay text. */
export function inferType(text: string): ColumnType {
  if (/^(?:0|-?[1-9]\d{0,15})$/.test(text)) return Number.isSafeInteger(Number(text)) ? 'integer' : 'string';
  // An exponent needs a point or a sign, or else the hex id 12e45 would be a number.
  if (/^-?(?:0|[1-9]\d{0,14})(?:\.\d+(?:[eE][+-]?\d\d?)?|[eE][+-]\d\d?)$/.test(text)) return 'float';
  return text === 'true' || text === 'false' ? 'boolean' : 'string';
}

/** The type of an inferred column that holds values of both types. */
export function widerType(a: ColumnType, b: ColumnType): ColumnType {
  return commonType(a, b) ?? 'string';
}
