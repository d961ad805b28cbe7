import { createRequire } from 'node:module';
import type * as DuckDB from '@duckdb/node-api';
import type * as Bindings from '@duckdb/node-bindings';

// `import` would copy their hundreds of exports, one getter each.
export const duckdb = createRequire(import.meta.url)('@duckdb/node-api') as typeof DuckDB;
export const bindings = createRequire(import.meta.url)('@duckdb/node-bindings') as typeof Bindings;
