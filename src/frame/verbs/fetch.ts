import { LognbError } from '../../plan/errors.js';
import type { Plan } from '../../plan/query.js';
import { columnNames } from '../../plan/schema.js';
import { grouped } from '../../render/numbers.js';
import { rowMaker, rowsOf } from '../row-objects.js';
import type { AnyRow } from '../row-types.js';
import type { Runner } from '../runner.js';

const MOST_COLLECTED = 1_000_000;
/** Past this many rows it pays to count before fetching on. */
const WORTH_COUNTING = 50_000;

export async function* rowBatches(runner: Runner, plan: Plan): AsyncIterable<AnyRow[]> {
  const make = rowMaker(columnNames(plan.schema));
  for await (const batch of runner.batches(plan)) yield rowsOf(batch, make);
}

export async function collect(runner: Runner, plan: Plan): Promise<AnyRow[]> {
  const rows: AnyRow[] = [];
  let total: number | undefined;
  for await (const batch of rowBatches(runner, plan)) {
    for (const row of batch) rows.push(row);
    if (rows.length > WORTH_COUNTING && (total ??= await runner.count(plan)) > MOST_COLLECTED) {
      const size = `that is ${grouped(total)} rows, and an array holds at most ${grouped(MOST_COLLECTED)} here`;
      throw new LognbError(`${size}; stream them with 'for await (const row of frame)', or use save() or limit()`);
    }
  }
  return rows;
}

export async function explain(runner: Runner, plan: Plan): Promise<string> {
  const { notes = [] } = (await runner.settle(plan)).lineage;
  const { sql, parameters = {} } = await runner.query(plan);
  const bound = Object.entries(parameters).map(
    ([name, value]) => `${name} = ${JSON.stringify(typeof value === 'bigint' ? String(value) : value)}`,
  );
  return [...[...notes, ...bound].map((note) => `-- ${note.replace(/\s*[\r\n]\s*/g, ' ')}`), sql].join('\n');
}
