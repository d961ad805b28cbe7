import { createRequire } from 'node:module';
import type * as DuckDB from '@duckdb/node-api';

// `import` would first scan each of the package's many CommonJS files for its exports.
export const duckdb = createRequire(import.meta.url)('@duckdb/node-api') as typeof DuckDB;
