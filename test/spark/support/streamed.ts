/** Streams 4,000 rows whose last quarter is held back for a while, and calls `midway` after the first. */
export async function streamed(session, milliseconds: number, midway: () => unknown) {
  const sleep = `if(id = 3000, java_method('java.lang.Thread', 'sleep', id * 0 + ${milliseconds}), '')`;
  const sql = `SELECT id, ${sleep} FROM range(0, 4000, 1, 4)`;
  const ids: number[] = [];
  for await (const { columns } of (await session.engine()).run({ sql }, session.watcher)) {
    if (ids.length === 0) await midway();
    ids.push(...columns[0]);
  }
  return ids;
}
