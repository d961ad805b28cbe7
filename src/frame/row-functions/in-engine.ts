import type { Plan } from '../../plan/query.js';
import { findColumn } from '../../plan/schema.js';
import { filter, project, withColumns, type Named } from '../../plan/steps.js';
import type { Zone } from '../../plan/zone.js';
import { withShapes } from '../row-store.js';
import type { Runner } from '../runner.js';
import { expectedColumns, expectedShape } from './expected.js';
import type { Mapper } from './in-javascript.js';
import { columnsRead, type FunctionNode } from './syntax.js';
import { anyOf } from './translate/cases.js';
import { draftOf, spread } from './translate/columns.js';
import { Untranslatable, withoutNullTests } from './translate/conditions.js';
import { Evaluation, sourceOf } from './translate/evaluate.js';
import { findRows } from './translate/evidence.js';
import { toBoolean } from './translate/operators.js';

// Each of these throws Untranslatable where the function has to run in JavaScript.

async function evaluate(runner: Runner, input: Plan, fn: Mapper, zone: Zone): Promise<[Evaluation, FunctionNode]> {
  const node = sourceOf(fn);
  for (const name of columnsRead(fn) ?? []) findColumn(input.schema, name);
  // Functions of earlier steps run first, and may change the variables that this one reads.
  await runner.settle(input, zone);
  return [new Evaluation(fn, node, input.schema), node];
}

export async function filterRows(runner: Runner, input: Plan, fn: Mapper, zone: Zone): Promise<Plan> {
  const [{ result, doubts }] = await evaluate(runner, input, fn, zone);
  const passes = anyOf(toBoolean(result).filter(({ term }) => term.kind === 'constant' && term.value));
  await findRows(runner, input, zone, doubts);
  return filter(input, withoutNullTests(passes));
}

export async function mapRows(runner: Runner, input: Plan, fn: Mapper): Promise<Plan> {
  const zone = runner.zoneOf(input);
  const [{ result, doubts }, node] = await evaluate(runner, input, fn, zone);
  const expected = expectedColumns(node, input.schema);
  const columns = spread(result);
  const names = [...columns.keys()];
  if (names.length === 0 || JSON.stringify(names) !== JSON.stringify([...expected.keys()])) {
    throw new Untranslatable('its last result does not show its columns');
  }
  const drafts = names.map((name) => draftOf(columns.get(name)!, expected.get(name), doubts));
  const isMet = await findRows(
    runner,
    input,
    zone,
    doubts,
    drafts.flatMap(({ questions }) => questions),
  );
  const made = drafts.map(({ finish }) => finish(isMet));
  const rows = project(
    input,
    made.map(({ sql }, index): Named => [names[index], sql]),
  );
  return withShapes(
    rows,
    made.map(({ shape }) => shape),
  );
}

export async function withResults(runner: Runner, input: Plan, target: Plan, name: string, fn: Mapper): Promise<Plan> {
  const zone = runner.zoneOf(input);
  const [{ result, doubts }, node] = await evaluate(runner, input, fn, zone);
  const { questions, finish } = draftOf(result, expectedShape(node, input.schema), doubts);
  const { sql, shape } = finish(await findRows(runner, input, zone, doubts, questions));
  return withShapes(withColumns(target, [[name, sql]]), [...target.schema, shape]);
}
