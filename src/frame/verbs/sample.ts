import { createHash } from 'node:crypto';
import { call, column, literal, rowNumber, type Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/query.js';
import { columnNames } from '../../plan/schema.js';
import { filter, limit, select, sort, withScratch } from '../../plan/steps.js';
import { isPlainObject } from '../../render/values.js';
import { checkOptions, wrongArgument } from '../wrong-argument.js';

export interface SampleOptions {
  readonly count?: number;
  readonly fraction?: number;
  readonly seed?: number;
}

const PRIME = 2 ** 31 - 1;

/** A random polynomial of the row's number: evenly spread below PRIME, and the same on every engine. */
function lottery(row: Expression, seed: number): Expression {
  const bytes = createHash('sha256').update(String(seed)).digest();
  const [first, ...rest] = [0, 4, 8, 12, 16, 20].map((offset) => literal(bytes.readUInt32LE(offset) % PRIME));
  const x = call('mod', row, literal(PRIME));
  return rest.reduce((sum, next) => call('mod', call('add', call('mul', sum, x), next), literal(PRIME)), first);
}

/** A bare number below 1 is a fraction; any other is a count. The rows keep their order. */
export function sample(plan: Plan, size: unknown, more: unknown): Plan {
  const sizeOptions = typeof size === 'number' ? { [size > 0 && size < 1 ? 'fraction' : 'count']: size } : size;
  const seedOptions = typeof more === 'number' ? { seed: more } : (more ?? {});
  for (const options of [sizeOptions, seedOptions]) checkOptions('sample', options, ['count', 'fraction', 'seed']);
  const {
    count,
    fraction,
    seed = 1,
  }: SampleOptions = { ...(sizeOptions as object), ...(isPlainObject(seedOptions) && seedOptions) };
  if ((count === undefined) === (fraction === undefined))
    throw wrongArgument('sample', 'either a count or a fraction', size);

  const [numbered, row] = withScratch(plan, rowNumber, 'row');
  const ticket = lottery(column(row), seed);
  const by = (key: Expression): { by: Expression; descending: boolean }[] => [{ by: key, descending: false }];
  if (count !== undefined)
    return select(sort(limit(sort(numbered, by(ticket)), count), by(column(row))), columnNames(plan.schema));
  if (!(fraction! >= 0 && fraction! <= 1)) throw wrongArgument('sample', 'a fraction from 0 to 1', fraction);
  return select(filter(numbered, call('lt', ticket, literal(Math.round(fraction! * PRIME)))), columnNames(plan.schema));
}
