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

test('a query spills under a memory limit, and one that cannot says what to do', async () => {
  const database = await Database.open({ memory: 80e6 });
  const groups = `select count(*) from (select distinct 'a host with a long name ' || i from range(3000000) t(i))`;
  for await (const { columns } of database.run({ sql: groups }, watcher)) expect(columns).toEqual([[3_000_000]]);
  const oneHugeValue = database.execute('select list(i) from range(30000000) t(i)', watcher);
  await expect(oneHugeValue).rejects.toThrow('raise --memory');
  await database.close();
});
