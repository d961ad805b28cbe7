import { createRequire } from 'node:module';
import type * as DuckDB from '@duckdb/node-api';
import type * as Bindings from '@duckdb/node-bindings';

// `import` would first scan each of the package's many CommonJS files for its exports.
const load = createRequire(import.meta.url);

export const duckdb = load('@duckdb/node-api') as typeof DuckDB;
export const bindings = load('@duckdb/node-bindings') as typeof Bindings;
