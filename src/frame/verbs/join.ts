import { join } from '../../plan/combine.js';
import { LognbError, suggestion } from '../../plan/errors.js';
import type { JoinKind, Plan } from '../../plan/query.js';
import { isPlainObject } from '../../render/values.js';
import { wrongArgument } from '../wrong-argument.js';

const kinds: readonly JoinKind[] = ['inner', 'left', 'semi', 'anti'];

/** `on` is a shared name, a list of them, or an object from the left's names to the right's. */
export function joinOn(left: Plan, right: Plan, on: unknown, how: JoinKind): Plan {
  if (typeof how !== 'string') throw wrongArgument('join', "its kind as a text, such as 'left'", how);
  if (!kinds.includes(how)) throw new LognbError(`no join '${String(how)}'; ${suggestion(String(how), kinds)}`);
  const pairs = isPlainObject(on) ? Object.entries(on) : [on].flat().map((name) => [name, name]);
  if (pairs.flat().some((name) => typeof name !== 'string')) {
    throw wrongArgument('join', "the columns to match: a name, a list of names, or { left: 'right' }", on);
  }
  return join(left, right, pairs as [string, string][], how);
}
