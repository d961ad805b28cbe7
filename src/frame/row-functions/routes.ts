import type { Plan } from '../../plan/query.js';
import { withNote } from '../../plan/steps.js';
import type { Zone } from '../../plan/zone.js';
import type { Runner } from '../runner.js';
import * as inEngine from './in-engine.js';
import * as inJavaScript from './in-javascript.js';
import type { Mapper, Reducer } from './in-javascript.js';
import { excerpt, type RowFunction } from './syntax.js';
import { Untranslatable } from './translate/conditions.js';
import { totalOf, totalsByKey } from './translate/reducers.js';

/** Runs a function in the engine where that is sure to give JavaScript's answer, and notes the route for `explain`. */
async function route(
  verb: string,
  fn: RowFunction,
  translated: () => Promise<Plan>,
  plain: () => Promise<Plan>,
): Promise<Plan> {
  const subject = `${verb}(${excerpt(fn)})`;
  try {
    return withNote(await translated(), `${subject} runs in the engine`);
  } catch (failure) {
    if (!(failure instanceof Untranslatable)) throw failure;
    return withNote(await plain(), `${subject} runs in JavaScript, because ${failure.message}`);
  }
}

export const filterRows = (runner: Runner, input: Plan, fn: Mapper, zone: Zone): Promise<Plan> =>
  route(
    'filter',
    fn,
    () => inEngine.filterRows(runner, input, fn, zone),
    () => inJavaScript.filterRows(runner, input, fn, zone),
  );

export const mapRows = (runner: Runner, input: Plan, fn: Mapper): Promise<Plan> =>
  route(
    'map',
    fn,
    () => inEngine.mapRows(runner, input, fn),
    () => inJavaScript.mapRows(runner, input, fn),
  );

export const flatMapRows = async (runner: Runner, input: Plan, fn: Mapper): Promise<Plan> =>
  withNote(
    await inJavaScript.flatMapRows(runner, input, fn),
    `flatMap(${excerpt(fn)}) runs in JavaScript, as flatMap always does`,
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
  route(
    verb,
    fn,
    () => inEngine.withResults(runner, input, target, name, fn),
    () => inJavaScript.withResults(runner, input, target, name, verb, fn),
  );

export const reducePairs = (runner: Runner, input: Plan, fn: Reducer): Promise<Plan> =>
  route(
    'reduceByKey',
    fn,
    () => totalsByKey(runner, input, fn),
    () => inJavaScript.reducePairs(runner, input, fn),
  );

export async function reduceRows(runner: Runner, input: Plan, fn: Reducer, start: [unknown] | []): Promise<unknown> {
  try {
    return await totalOf(runner, input, fn, start);
  } catch (failure) {
    if (!(failure instanceof Untranslatable)) throw failure;
    return inJavaScript.reduceRows(runner, input, fn, start);
  }
}
