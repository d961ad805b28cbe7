import { compileNumbered } from '../../engine/compile/index.js';
import type { Plan } from '../../plan/query.js';
import { scan, withNote } from '../../plan/steps.js';
import type { Zone } from '../../plan/zone.js';
import type { Runner } from '../runner.js';

/** A frame's rows, kept in the engine from their first use until they are released. */
export class Cache {
  private readonly releases: (() => Promise<void>)[] = [];
  private readonly plans = new WeakMap<Plan, Plan>();
  private released = false;

  constructor(private readonly runner: Runner) {}

  /** Frames made from the answer go back to computing `plan` once the cache is released. */
  of(plan: Plan): Plan {
    if (!this.plans.has(plan)) {
      const kept = this.runner.defer(plan, (zone) => this.materialise(plan, zone));
      const resolve = async (): Promise<Plan> => (this.released ? plan : kept);
      this.plans.set(plan, { kind: 'deferred', schema: plan.schema, lineage: plan.lineage, resolve });
    }
    return this.plans.get(plan)!;
  }

  async release(): Promise<void> {
    this.released = true;
    await Promise.all(this.releases.splice(0).map((release) => release()));
  }

  private async materialise(plan: Plan, zone: Zone): Promise<Plan> {
    const { session } = this.runner;
    const engine = await session.engine();
    const query = compileNumbered(await this.runner.settle(plan, zone), '__row', engine.dialect, zone);
    const { sql, release } = await engine.materialise(query, session.watcher);
    this.releases.push(release);
    const table = { sql, schema: plan.schema, order: ['__row'], scansInOrder: engine.dialect.keepsOrder };
    return withNote(scan(table, plan.lineage), 'reads rows kept by cache()');
  }
}
