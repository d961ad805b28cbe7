import { Chart, createChart } from '../../frame/chart/index.js';
import { Frame } from '../../frame/frame.js';
import { frameOf } from '../../frame/sources/rows.js';
import { LognbError, suggestion } from '../../plan/errors.js';
import { chartKinds } from '../../render/chart/description.js';
import type { TableOutput } from '../../render/output.js';
import { objectsSource } from '../../render/values.js';
import type { Repl } from '../repl.js';
import { pathOf } from './words.js';

const PAGE = 20;

function lastTable({ lastShown }: Repl): TableOutput | undefined {
  const output = lastShown?.output;
  if (output?.kind !== 'value') return output?.kind === 'table' ? output : undefined;
  const source = objectsSource(output.value, output.zone);
  return source && { kind: 'table', source };
}

export async function more(repl: Repl, count: string): Promise<void> {
  const { printer } = repl.kernel;
  const table = lastTable(repl);
  if (!table) throw new LognbError('the last result is not a table; show one first');
  if (count && !/^[1-9]\d*$/.test(count)) throw new LognbError(':more takes a number of rows, as in :more 50');
  const offset = (table.offset ?? 0) + (table.rows ?? PAGE);
  await repl.attempt(async () => {
    const isOver = printer.form !== 'table' || (await table.source.page(offset, 1)).length === 0;
    if (isOver) printer.remark('There are no more rows.');
    else await printer.show({ ...table, offset, rows: Number(count) || table.rows || PAGE }, repl.lastShown!.value);
  });
}

/** It is run as a cell, so that a saved notebook draws the chart too. */
export async function chart(repl: Repl, kind: string): Promise<void> {
  if (!chartKinds.some((known) => known === kind))
    throw new LognbError(`no chart '${kind}'; ${suggestion(kind, chartKinds)}`);
  const last = repl.kernel.evaluator.scope.variables._;
  if (last instanceof Chart) await repl.run(`_.as('${kind}')`);
  else if (last instanceof Frame) await repl.run(`_.chart('${kind}')`);
  else if (Array.isArray(last)) await repl.run(`frame(_).chart('${kind}')`);
  else throw new LognbError("the last result is not a table or a chart; try logs.top('url', 10) first");
}

export async function exportLast(repl: Repl, argument: string, forced: boolean): Promise<void> {
  const { session } = repl.kernel;
  const path = pathOf(argument);
  if (!repl.lastShown) throw new LognbError('there is no table or chart to export; show one first');
  if (!(await repl.mayWrite(path, 'export', forced))) return;
  const { value, output } = repl.lastShown;
  await repl.attempt(async () => {
    const isPicture = /\.(svg|png|vl\.json)$/i.test(path);
    if (value instanceof Chart && isPicture) await value.save(path);
    else {
      const frame: Frame = value instanceof Frame ? value : frameOf(session, await rowsOf(output, value));
      await (isPicture ? createChart(frame) : frame).save(path);
    }
  });
}

async function rowsOf(output: NonNullable<Repl['lastShown']>['output'], value: unknown): Promise<unknown[]> {
  if (!('source' in output)) return value as unknown[];
  const rows = await output.source.page(0, await output.source.count());
  return rows.map((row) => Object.fromEntries(output.source.schema.map(({ name }, index) => [name, row[index]])));
}
