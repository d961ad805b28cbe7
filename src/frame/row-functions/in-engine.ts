import type { Plan } from '../../plan/query.js';
import { filter, project, withColumns, type Named } from '../../plan/steps.js';
import { withShapes } from '../row-store.js';
import { expectedColumns, expectedShape } from './expected.js';
import type { Job } from './job.js';
import { whereTrue } from './translate/cases.js';
import { draftOf, spread } from './translate/columns.js';
import { Untranslatable, withoutNullTests } from './translate/conditions.js';
import { Evaluation } from './translate/evaluate.js';
import { findRows } from './translate/evidence.js';
import { toBoolean } from './translate/operators.js';

async function evaluate({ runner, input, fn, zone }: Job): Promise<Evaluation> {
  return new Evaluation(fn, await runner.settle(input, zone));
}

// Each of these throws Untranslatable where the function has to run in JavaScript.

export async function filterRows(job: Job): Promise<Plan> {
  const { result, doubts } = await evaluate(job);
  const passes = whereTrue(toBoolean(result));
  await findRows(job, doubts);
  return filter(job.input, withoutNullTests(passes));
}

export async function mapRows(job: Job): Promise<Plan> {
  const { result, doubts } = await evaluate(job);
  const expected = expectedColumns(job.fn, job.input.schema);
  const columns = spread(result);
  const names = [...columns.keys()];
  if (names.length === 0 || JSON.stringify(names) !== JSON.stringify([...expected.keys()])) {
    throw new Untranslatable('its last result does not show its columns');
  }
  const drafts = names.map((name) => draftOf(columns.get(name)!, expected.get(name), doubts));
  const questions = drafts.flatMap((draft) => draft.questions);
  const isMet = await findRows(job, doubts, questions);
  const made = drafts.map(({ finish }) => finish(isMet));
  const values = made.map(({ sql }, index): Named => [names[index], sql]);
  return withShapes(
    project(job.input, values),
    made.map(({ shape }) => shape),
  );
}

export async function withResults(job: Job, target: Plan, name: string): Promise<Plan> {
  const { result, doubts } = await evaluate(job);
  const { questions, finish } = draftOf(result, expectedShape(job.fn, job.input.schema), doubts);
  const { sql, shape } = finish(await findRows(job, doubts, questions));
  return withShapes(withColumns(target, [[name, sql]]), [...target.schema, shape]);
}
