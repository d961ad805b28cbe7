const COMPRESSED = /\.(gz|bz2|xz|zst|zstd)$/i;
/** `access.log-20250203`, `access.log.1738540800`, `access-2025-02-03T10-00-00.000.log`. */
const DATED = /^(.+?)[._-](\d{4}-?\d\d-?\d\d(?:[\dT:._-]*\d)?Z?)(\.[a-z]+)?$/i;
/** `access.log.2`, `access.2.log`. */
const NUMBERED = /^(.+)\.(\d{1,4})(\.[a-z]+)?$/i;

interface Generation {
  /** The path that the file had while it was being written. */
  readonly family: string;
  /** Ascending is oldest first. */
  readonly age: number;
  readonly date: string;
}

export const withoutCompression = (path: string): string => path.replace(COMPRESSED, '');

function generationOf(path: string): Generation {
  const name = withoutCompression(path);
  const dated = DATED.exec(name);
  if (dated) return { family: dated[1] + (dated[3] ?? ''), age: 0, date: dated[2] };
  const numbered = NUMBERED.exec(name);
  if (numbered) return { family: numbered[1] + (numbered[3] ?? ''), age: -1 - Number(numbered[2]), date: '' };
  return { family: name, age: 1, date: '' };
}

/** Compares names with their numbers by value, the same in every locale. */
export function byName(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0')));
  return left < right ? -1 : left > right ? 1 : a < b ? -1 : Number(a > b);
}

/** Puts each rotated set in oldest-first order, at the place of its first member. */
export function oldestFirst<T extends { readonly name: string }>(files: readonly T[]): T[] {
  const families = new Map<string, (Generation & { file: T })[]>();
  for (const file of files) {
    const generation = generationOf(file.name);
    if (!families.has(generation.family)) families.set(generation.family, []);
    families.get(generation.family)!.push({ ...generation, file });
  }
  return [...families.values()].flatMap((members) =>
    members.sort((a, b) => a.age - b.age || byName(a.date, b.date)).map(({ file }) => file),
  );
}
