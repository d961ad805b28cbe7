import { expect, test } from 'vitest';
import { Database } from '../../src/engine/duckdb/database.js';

const watcher = { signal: new AbortController().signal, notice() {}, progress() {} };

test('closing waits for connections that are being made, and refuses new ones', async () => {
  for (let round = 0; round < 10; round++) {
    const database = await Database.open();
    const queries = Array.from({ length: 30 }, () => database.describe({ sql: 'select 1 as n' }, watcher));
    await database.close();
    expect(await Promise.all(queries)).toEqual(Array(30).fill([{ name: 'n', type: 'integer' }]));
    await expect(database.execute('select 1', watcher)).rejects.toThrow('interrupted');
  }
});
