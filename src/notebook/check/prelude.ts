import { fileURLToPath } from 'node:url';
import { rejectColumns } from '../../plan/log-columns.js';
import type { ColumnType, Schema } from '../../plan/schema.js';

// No column is typed as nullable: any may be null, and every use would need a test for it.
const typeNames: Readonly<Record<ColumnType, string>> = {
  string: 'string',
  integer: 'number',
  float: 'number',
  boolean: 'boolean',
  time: 'globalThis.Date',
  date: 'string',
  list: 'string[]',
  null: 'any',
  other: 'any',
};

function frameType(schema: Schema): string {
  const columns = schema.map(({ name, type }) => `${JSON.stringify(name)}: ${typeNames[type]}`);
  return `import('lognb').Frame<{ ${columns.join('; ')} }>`;
}

/** Declarations of the names that cells begin with. */
export function preludeOf(preloaded: readonly string[], logs: Schema): string {
  const kernel = JSON.stringify(fileURLToPath(new URL('../../kernel/preloaded.js', import.meta.url)));
  const types: Record<string, string> = {
    logs: frameType(logs),
    rejects: frameType(rejectColumns),
    _: 'any',
    openLogs: `import(${kernel}).CellHelpers['openLogs']`,
    setZone: `import(${kernel}).CellHelpers['setZone']`,
  };
  return preloaded.map((name) => `declare let ${name}: ${types[name] ?? `typeof import('lognb').${name}`};`).join('\n');
}
