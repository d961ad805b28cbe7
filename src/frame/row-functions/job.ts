import type { Plan } from '../../plan/query.js';
import type { Zone } from '../../plan/zone.js';
import type { AnyRow } from '../row-types.js';
import type { Runner } from '../runner.js';

export type Mapper = (row: AnyRow) => unknown;
export type Reducer = (total: unknown, item: unknown) => unknown;

/** A function of the user's, and the rows that it is to run on. */
export interface Job<Fn = Mapper> {
  readonly runner: Runner;
  readonly input: Plan;
  readonly verb: string;
  readonly fn: Fn;
  readonly zone: Zone;
}
