// Translates the keys of a scan plan into the terms of ../wasm/keys.ts.
import { columnsOf, type ScanKey, type ScanKeys } from '../formats/parsing.js';
import { stepFor, type Setting } from './program.js';

export const valueKinds = ['string', 'bare', 'list'] as const;
const LONGEST_PATH = 500;

export interface Path {
  readonly bytes: Buffer;
  /** Absent where it only holds other keys. */
  readonly key?: ScanKey;
  /** Keys that fill one column have the same. It counts from 1, and is 0 without a `key`. */
  readonly claim: number;
  readonly marks: number;
}

export interface KeyProgram {
  readonly paths: readonly Path[];
  /** The `marks` that a line must have. */
  readonly needed: number;
  readonly joinsLists: boolean;
}

/** For each key, the first of those that it is tied to by a column, directly or through others. */
function claimsOf(keys: readonly ScanKey[]): number[] {
  const ties = keys.map((_, index) => index);
  const firstTied = (index: number): number => (ties[index] === index ? index : firstTied(ties[index]));
  const fillers = new Map<string, number>();
  for (const [index, { fields }] of keys.entries()) {
    for (const column of columnsOf(fields.string)) {
      ties[firstTied(index)] = firstTied(fillers.get(column) ?? index);
      fillers.set(column, index);
    }
  }
  return keys.map((_, index) => firstTied(index) + 1);
}

/** A name with no other spelling than its bytes. */
const isPlainName = (name: string): boolean => !/["\\\p{Cc}]/u.test(name) && Buffer.byteLength(name) <= LONGEST_PATH;

export function keyProgramFor({ keys: all, joinsLists }: ScanKeys, setting: Setting): KeyProgram {
  const needed = all.filter(({ isNeeded }) => isNeeded);
  // Even a null makes the parser add a key's column, so a key whose column it lacks is left out altogether.
  const keys = all.filter(({ name, fields }) => isPlainName(name) && stepFor(fields.string, '', setting));
  const claims = claimsOf(keys);
  const paths = new Map<string, Path>();
  for (const [index, key] of keys.entries()) {
    const marks = key.isNeeded ? 1 << needed.indexOf(key) : 0;
    paths.set(key.name, { bytes: Buffer.from(key.name), key, claim: claims[index], marks });
    for (const { index: dot } of key.name.matchAll(/\./g)) {
      const holder = key.name.slice(0, dot);
      if (!paths.has(holder)) paths.set(holder, { bytes: Buffer.from(holder), claim: 0, marks: 0 });
    }
  }
  return { paths: [...paths.values()], needed: (1 << needed.length) - 1, joinsLists };
}
