import { accessColumns } from '../plan/log-columns.js';
import { commonType, type Column, type Schema } from '../plan/schema.js';

/** Where files disagree on a column's type, it gets the one that loses nothing, and at worst text. */
export function unionOf(columns: Schema): Column[] {
  const byName = new Map<string, Column>();
  for (const { name, type, unit, label } of columns) {
    const earlier = byName.get(name);
    const united = earlier ? (commonType(earlier.type, type) ?? 'string') : type;
    const meaning = { unit: earlier?.unit ?? unit, label: earlier?.label ?? label };
    const kept = Object.entries(meaning).filter(([, value]) => value && united !== 'string');
    byName.set(name, { name, type: united, ...Object.fromEntries(kept) });
  }
  const isAccessLog = accessColumns.every(({ name }) => byName.has(name));
  const first = isAccessLog ? accessColumns.map(({ name }) => byName.get(name)!) : [];
  return [...new Set([...first, ...byName.values()])];
}
