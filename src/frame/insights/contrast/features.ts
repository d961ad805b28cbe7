import { call, column, literal, type Expression } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import type { Column } from '../../../plan/schema.js';
import type { Named } from '../../../plan/steps.js';
import { route } from '../../expressions/urls.js';
import { has } from '../plans.js';

/** Something about a row whose values are compared. */
export interface Feature {
  readonly name: string;
  readonly value: Expression;
  /** Features of one subject tend to restate each other. Undefined for columns that lognb does not know. */
  readonly subject?: string;
  /** Makes a coarser feature of `value`. It is applied after counting, when there are far fewer rows. */
  readonly fold?: (value: Expression) => Expression;
  /** Of two findings that fit equally well, the likelier cause has the greater weight. */
  readonly weight: number;
}

const subjects = new Map(
  Object.entries({
    target: ['path', 'route', 'url', 'query', 'request', 'method', 'protocol'],
    client: ['host', 'agent', 'user', 'ident', 'forwardedFor'],
    referrer: ['referrer'],
    status: ['status'],
    vhost: ['vhost'],
  }).flatMap(([subject, names]) => names.map((name) => [name, subject] as const)),
);

/** The columns that a condition on a column settles as well. */
const settledBy = new Map([
  ['request', ['method', 'url', 'protocol', 'path', 'query']],
  ['url', ['request', 'path', 'query']],
  ['path', ['request', 'url']],
  ['query', ['request', 'url']],
  ['method', ['request']],
  ['protocol', ['request']],
  ['time', ['file']],
  ['line', ['file']],
]);

/** A size or a duration is an effect, and would outrank its cause. */
const isCategory = ({ name, type, unit }: Column): boolean =>
  ['string', 'integer', 'boolean'].includes(type) && !unit && name !== 'line';

export function feature([name, value]: Named): Feature {
  const isPlace = ['path', 'route', 'url'].includes(name);
  return { name, value, subject: subjects.get(name), weight: isPlace ? 1 : name === 'referrer' ? 0.8 : 0.9 };
}

/** Every category that the condition leaves open, and the route of the path. */
export function usualFeatures(plan: Plan, used: readonly string[]): Feature[] {
  const skipped = new Set(used.flatMap((name) => [name, ...(settledBy.get(name) ?? [])]));
  if (has(plan, 'path', 'string') && has(plan, 'query', 'string')) skipped.add('url');
  return plan.schema
    .filter((candidate) => isCategory(candidate) && !skipped.has(candidate.name))
    .flatMap(({ name, type }): Feature[] => {
      const plain = feature([name, column(name)]);
      if (name === 'path' && type === 'string' && !has(plan, 'route', 'string'))
        return [plain, { ...plain, name: 'route', fold: route }];
      if (name !== 'request' || !has(plan, 'url', 'string')) return [plain];
      // Its parts say it all, except of a request that has none.
      return [{ ...plain, value: call('when', call('isNull', column('url')), plain.value, literal(null)) }];
    });
}
