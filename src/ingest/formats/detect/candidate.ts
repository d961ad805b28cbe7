import type { Definition } from '../definitions/definition.js';
import type { TimeSettings } from '../spec.js';

/** A way in which a sample might be read. */
export interface Candidate extends Definition {
  readonly notices?: readonly string[];
  /** Text of many kinds can fit it by chance, so it is taken only if most lines do. */
  readonly loose?: boolean;
  /** Its lines begin with fields that it does not know, which may be a wrapper's. */
  readonly crowded?: boolean;
}

/** What a candidate is made from. */
export interface Evidence {
  /** With their wrappers off. */
  readonly lines: readonly string[];
  readonly times: TimeSettings;
  /** The columns that the wrappers add. */
  readonly reserved: readonly string[];
}

/** The value that occurs most often, by its JSON. The earliest wins a tie. */
export function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<string, { value: T; count: number }>();
  for (const value of values) {
    const key = JSON.stringify(value);
    counts.set(key, { value, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count)[0]?.value;
}

/** Up to `count` values, evenly spread. */
export function spread<T>(values: readonly T[], count: number): T[] {
  const step = Math.ceil(values.length / count);
  return values.filter((_, index) => index % step === 0);
}
