import { LognbError } from '../../plan/errors.js';
import type { Plan } from '../../plan/query.js';
import { findColumn } from '../../plan/schema.js';
import { withNote } from '../../plan/steps.js';
import type { Zone } from '../../plan/zone.js';
import type { Runner } from '../runner.js';
import * as inEngine from './in-engine.js';
import * as inJavaScript from './in-javascript.js';
import type { Job, Mapper, Reducer } from './job.js';
import { pitfallsIn, readsAsRow } from './pitfalls.js';
import { columnsNamed, excerpt, type RowFunction } from './syntax.js';
import { Untranslatable } from './translate/conditions.js';
import { totalOf, totalsByKey } from './translate/reducers.js';

type Route<Fn> = (job: Job<Fn>) => Promise<Plan>;

function checkRowFunction({ runner, input, verb, fn }: Job<RowFunction>): void {
  // An array's callback also gets an index, which would be undefined here.
  if (fn.length > 1) {
    throw new LognbError(
      `the function given to ${verb} gets only a row; for its number, add a column of F.rowNumber()`,
    );
  }
  for (const name of columnsNamed(fn).names) findColumn(input.schema, name);
  for (const warning of pitfallsIn(verb, fn, input.schema)) runner.session.watcher.notice(warning);
}

/** Runs a function in the engine where that is sure to give JavaScript's answer, and notes the route for `explain`. */
async function run<Fn extends RowFunction>(job: Job<Fn>, translated: Route<Fn>, plain: Route<Fn>): Promise<Plan> {
  if (job.verb !== 'reduceByKey') checkRowFunction(job);
  // Functions of earlier steps run first, and may change the variables that this one reads.
  const { notes } = (await job.runner.settle(job.input, job.zone)).lineage;
  const noted = (plan: Plan, where: string): Plan =>
    withNote({ ...plan, lineage: { ...job.input.lineage, notes } }, `${job.verb}(${excerpt(job.fn)}) runs in ${where}`);
  try {
    return noted(await translated(job), 'the engine');
  } catch (failure) {
    if (!(failure instanceof Untranslatable)) throw failure;
    return noted(await plain(job), `JavaScript, because ${failure.message}`);
  }
}

/** For a step whose columns come from its results. Its input may hold hours or days, so it runs again in a new zone. */
async function learningColumns<Fn extends RowFunction>(
  job: Omit<Job<Fn>, 'zone'>,
  translated: Route<Fn>,
  plain: Route<Fn>,
): Promise<Plan> {
  const firstZone = job.runner.zoneOf(job.input);
  const first = await run({ ...job, zone: firstZone }, translated, plain);
  const columnsOf = ({ schema }: Plan): string => JSON.stringify(schema.map(({ name, type }) => [name, type]));
  return job.runner.defer(first, async (zone) => {
    const plan = zone.name === firstZone.name ? first : await run({ ...job, zone }, translated, plain);
    if (columnsOf(plan) === columnsOf(first)) return plan;
    throw new LognbError(`${job.verb} gives other columns or types in the zone ${zone.name}; make this frame again`);
  });
}

export const filterRows = (runner: Runner, input: Plan, fn: Mapper, zone: Zone): Promise<Plan> =>
  run({ runner, input, verb: 'filter', fn, zone }, inEngine.filterRows, inJavaScript.filterRows);

export const mapRows = (runner: Runner, input: Plan, fn: Mapper): Promise<Plan> =>
  learningColumns({ runner, input, verb: 'map', fn }, inEngine.mapRows, inJavaScript.mapRows);

export const flatMapRows = (runner: Runner, input: Plan, fn: Mapper): Promise<Plan> =>
  learningColumns(
    { runner, input, verb: 'flatMap', fn },
    () => Promise.reject(new Untranslatable('flatMap always does')),
    inJavaScript.flatMapRows,
  );

/** `target`, which has the rows and columns of `input`, with the function's results as a further column. */
export const withResults = (
  runner: Runner,
  input: Plan,
  target: Plan,
  name: string,
  verb: string,
  fn: Mapper,
): Promise<Plan> =>
  learningColumns(
    { runner, input, verb, fn },
    (job) => inEngine.withResults(job, target, name),
    (job) => inJavaScript.withResults(job, target, name),
  );

export const reducePairs = (runner: Runner, input: Plan, fn: Reducer): Promise<Plan> =>
  learningColumns({ runner, input, verb: 'reduceByKey', fn }, totalsByKey, inJavaScript.reducePairs);

export async function reduceRows(runner: Runner, input: Plan, fn: Reducer, start: [unknown] | []): Promise<unknown> {
  const [{ name, type }, ...others] = input.schema;
  // A nested value may have a property of that name, as a text or a list has a length.
  if (others.length === 0 && type !== 'other' && name !== 'length' && readsAsRow(fn, name)) {
    throw new LognbError(`reduce gets the values of a frame with one column, not rows; leave out '.${name}'`);
  }
  const job = { runner, input, verb: 'reduce', fn, zone: runner.zoneOf(input) };
  try {
    return await totalOf(job, start);
  } catch (failure) {
    if (!(failure instanceof Untranslatable)) throw failure;
    return inJavaScript.reduceRows(job, start);
  }
}
