import { column, type Expression } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import { filter, limit, project, type Named } from '../../../plan/steps.js';
import type { Job } from '../job.js';
import { keyOf, some, Untranslatable, type Doubt } from './conditions.js';

/** A plan's rows never change, so what was learnt of them serves the next function too. */
const learnt = new WeakMap<Plan, Map<string, boolean>>();

/** Looks for a row that meets each condition, reading no further than it must. Refuses if there is one in doubt. */
export async function findRows(
  { runner, input: plan, zone }: Job,
  doubts: readonly Doubt[],
  conditions: readonly Expression[] = [],
): Promise<(condition: Expression) => boolean> {
  const answers = learnt.get(plan) ?? new Map<string, boolean>();
  learnt.set(plan, answers);
  const key = (condition: Expression): string => `${zone.name} ${keyOf(condition)}`;
  const isMet = (condition: Expression): boolean => answers.get(key(condition)) === true;
  const questions = new Map([...doubts.map(({ when }) => when), ...conditions].map((each) => [key(each), each]));

  const tests = [...questions].filter(([asked]) => !answers.has(asked));
  const named = tests.map(([, condition], index): Named => [`test${index}`, condition]);
  const tested = named.length > 0 ? project(plan, named) : plan;
  for (;;) {
    const doubt = doubts.find(({ when }) => isMet(when));
    if (doubt) throw new Untranslatable(doubt.reason);
    const open = named.filter((_, index) => !answers.has(tests[index][0])).map(([name]) => column(name));
    if (open.length === 0) return isMet;
    const [row] = await runner.rows(limit(filter(tested, some(...open)), 1), zone);
    tests.forEach(([asked], index) => {
      if (row?.[index] === true) answers.set(asked, true);
      else if (!row && !answers.has(asked)) answers.set(asked, false);
    });
  }
}
