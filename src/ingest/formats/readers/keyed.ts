import { MAX_COLUMNS } from '../limits.js';
import { Names } from '../names.js';
import { type Row, TOO_MANY_COLUMNS, type Writer } from '../row.js';
import type { KeyedSyntax, Target } from '../spec.js';
import { targetColumns } from '../values/convert.js';
import { scanJson } from './json.js';
import { layoutMatcher } from './layout.js';
import { scanLogfmt } from './logfmt.js';
import { Pairs, type PairScanner, type ValueKind } from './pairs.js';
import type { Reader } from './reader.js';

export const pairScanners: Record<KeyedSyntax['kind'], PairScanner> = { json: scanJson, logfmt: scanLogfmt };

/** How a key's value of some kind is converted. A JSON string stays text even if it holds digits. */
export function targetOfKind(target: Target, kind: ValueKind): Target {
  if (kind === 'string') return { ...target, escapes: 'json', as: target.as === 'inferred' ? 'verbatim' : target.as };
  return kind === 'quoted' ? { ...target, escapes: 'json' } : target;
}

export function rawValue(text: string, { starts, ends }: Pairs, index: number): string {
  return ends[index] < starts[index] ? 'true' : text.slice(starts[index], ends[index]);
}

interface Key {
  readonly name: string;
  readonly target: Target;
  readonly writers: Partial<Record<ValueKind, Writer>>;
}

const listOfStrings = /^\[ ?"(.*)" ?\]$/s;

export function keyedReader(syntax: KeyedSyntax, row: Row): Reader {
  const scan = pairScanners[syntax.kind];
  const fitsUsual = layoutMatcher(syntax.usual, row);
  const pairs = new Pairs();
  const known = new Map(syntax.keys.map(([name, target]): [string, Key] => [name, { name, target, writers: {} }]));
  // Names are never taken here, so that every parser of a file gives a late key the same one.
  const names = new Names([...row.columns, ...syntax.keys.flatMap(([, target]) => targetColumns(target))]);
  /** The keys of the line, in order. Most lines have those of the line before. */
  const keys: Key[] = [];

  function lookUpKeys(): string | undefined {
    let added = 0;
    let hasRequired = syntax.required === undefined;
    for (let index = 0; index < pairs.count; index++) {
      const name = pairs.keys[index];
      if (keys[index]?.name !== name) {
        keys[index] = known.get(name) ?? { name, target: { column: names.free(name), as: 'inferred' }, writers: {} };
      }
      if (!keys[index].writers[pairs.kinds[index]] && !row.has(keys[index].target.column)) added++;
      hasRequired ||= name === syntax.required;
    }
    if (!hasRequired) return `it is not a request: it has no field '${syntax.required}'`;
    return row.columns.length + added > MAX_COLUMNS ? TOO_MANY_COLUMNS : undefined;
  }

  function write(text: string, index: number): void {
    const key = keys[index];
    let kind = pairs.kinds[index];
    let raw = rawValue(text, pairs, index);
    if (syntax.dateKey !== undefined && key.target.as === 'time') {
      const dateAt = pairs.keys.indexOf(syntax.dateKey);
      if (dateAt >= 0 && dateAt < pairs.count && /^\d\d?:/.test(raw)) raw = `${rawValue(text, pairs, dateAt)} ${raw}`;
    }
    const entries = kind === 'list' && syntax.joinsLists && listOfStrings.exec(raw);
    if (entries)
      [kind, raw] = ['string', entries[1].replace(/\\.|", ?"/gs, (found) => (found[0] === '"' ? ', ' : found))];
    if (!key.writers[kind]) {
      known.set(key.name, key);
      for (const column of targetColumns(key.target)) row.slot(column);
      key.writers[kind] = kind === 'null' ? () => {} : row.writer(targetOfKind(key.target, kind));
    }
    key.writers[kind]!(raw);
  }

  return {
    read(text) {
      if (fitsUsual(text)) return true;
      if ((row.problem = scan(text, pairs) ?? lookUpKeys()) !== undefined) return true;
      for (let index = 0; index < pairs.count; index++) if (keys[index].target.as === 'time') write(text, index);
      if (row.problem !== undefined) return true;
      for (let index = 0; index < pairs.count; index++) if (keys[index].target.as !== 'time') write(text, index);
      return true;
    },
  };
}
