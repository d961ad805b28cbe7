import { join } from '../plan/combine.js';
import { call, column, nodesOf, rewrite, type Expression, type Typed } from '../plan/expression.js';
import type { Plan, PlanOf } from '../plan/query.js';
import { columnNames, findColumn, freshName, type Batch } from '../plan/schema.js';
import { aggregate, filter, project, select, sort, unchanged, withNote, withScratch } from '../plan/steps.js';
import type { Zone } from '../plan/zone.js';
import type { Runner } from './runner.js';

type Step = PlanOf<'project' | 'filter' | 'sort'>;
type PerValue = Extract<Typed, { kind: 'perValue' }>;

const replacements = new WeakMap<Plan, Plan>();

/**
 * Replaces a step that calls a JavaScript function per value. The function runs once for each distinct value, and the
 * answers are joined back in, so any engine can use it.
 */
export function withLookups(runner: Runner, step: Plan): Plan {
  if (step.kind !== 'project' && step.kind !== 'filter' && step.kind !== 'sort') return step;
  const innermost = expressionsOf(step)
    .flatMap((value) => nodesOf(value))
    .find((node): node is PerValue => node.kind === 'perValue');
  if (!innermost) return step;
  if (!replacements.has(step))
    replacements.set(
      step,
      runner.defer(step, (zone) => lookUp(runner, step, innermost, zone)),
    );
  return replacements.get(step)!;
}

function expressionsOf(step: Step): readonly Typed[] {
  if (step.kind === 'project') return step.values;
  return step.kind === 'filter' ? [step.condition] : step.keys.map(({ by }) => by);
}

async function lookUp(runner: Runner, step: Step, target: PerValue, zone: Zone): Promise<Plan> {
  const [argument] = target.args;
  // A Date has no room for an engine's microseconds, so it would not match the time that it came from.
  const isTime = argument.shape.type === 'time';
  const [keyed, key] = withScratch(step.input, isTime ? call('epochMs', argument) : argument, 'key');
  const keys = aggregate(filter(keyed, call('not', call('isNull', column(key)))), unchanged([key]), []);

  async function* answers(): AsyncIterable<Batch> {
    for await (const { length, columns } of runner.batchesFor(target.name, keys, zone)) {
      const results = columns[0].map((value) => target.compute(isTime ? new Date(value as number) : value, zone));
      yield { length, columns: [columns[0], results] };
    }
  }
  const answer = freshName(keyed.schema, 'answer');
  const table = await runner.store([findColumn(keyed.schema, key), { ...target.result, name: answer }], answers(), {});
  const joined = join(
    keyed,
    withNote(table, `${target.name} runs in JavaScript, once per distinct value`),
    [[key, key]],
    'left',
  );

  const sameArguments = JSON.stringify(target.args);
  const isTarget = (node: Expression): boolean =>
    node.kind === 'perValue' && node.compute === target.compute && JSON.stringify(node.args) === sameArguments;
  return rebuilt(step, joined, (value) => rewrite(value, (node) => (isTarget(node) ? column(answer) : undefined)));
}

function rebuilt(step: Step, input: Plan, change: (value: Expression) => Expression): Plan {
  const names = columnNames(step.schema);
  if (step.kind === 'project')
    return project(
      input,
      step.values.map((value, index) => [names[index], change(value)]),
    );
  if (step.kind === 'filter') return select(filter(input, change(step.condition)), names);
  return select(
    sort(
      input,
      step.keys.map((key) => ({ ...key, by: change(key.by) })),
    ),
    names,
  );
}
