import { compile } from '../engine/compile/index.js';
import type { Engine, Query } from '../engine/engine.js';
import type { Watcher } from '../ingest/options.js';
import { LognbError } from '../plan/errors.js';
import { call } from '../plan/expression.js';
import { inputsOf, originOf, withInputs, type Lineage, type Plan } from '../plan/query.js';
import type { Batch, Schema, Value } from '../plan/schema.js';
import { aggregate, limit, scan } from '../plan/steps.js';
import type { Zone } from '../plan/zone.js';
import { counted, grouped } from '../render/numbers.js';
import type { TableSource } from '../render/output.js';
import { CallSite } from './call-site.js';
import { packBatches, unpackBatch } from './packing.js';
import { withLookups } from './per-value.js';

export interface Surroundings {
  engine(): Promise<Engine>;
  /** The watcher for work that starts now. */
  readonly watcher: Watcher;
  zoneFor(lineage: Lineage): Zone;
}

/** Takes plans to the engine and rows back. */
export class Runner {
  constructor(readonly session: Surroundings) {}

  zoneOf(plan: Plan): Zone {
    return this.session.zoneFor(plan.lineage);
  }

  /** `work`, done on first use and then remembered. After a failure or an interrupt it is done again. */
  once<T>(work: () => Promise<T>): () => Promise<T> {
    let attempt: { outcome: Promise<T>; stale: () => boolean } | undefined;
    return () => {
      if (!attempt || attempt.stale()) {
        const { signal } = this.session.watcher;
        // An interrupt can end JavaScript in mid-step, and then the promise never settles.
        const current = { outcome: work(), stale: () => signal.aborted };
        current.outcome.then(
          () => (current.stale = () => false),
          () => (current.stale = () => true),
        );
        attempt = current;
      }
      return attempt.outcome;
    };
  }

  /** A step with known columns whose rows `work` makes when a query first needs them, once per display zone. */
  defer(like: Pick<Plan, 'schema' | 'lineage'>, work: (zone: Zone) => Promise<Plan>, site = new CallSite()): Plan {
    const byZone = new Map<string, () => Promise<Plan>>();
    const resolve = (zone: Zone): Promise<Plan> => {
      if (!byZone.has(zone.name))
        byZone.set(
          zone.name,
          this.once(() => site.await(() => work(zone))),
        );
      return byZone.get(zone.name)!();
    };
    return { kind: 'deferred', schema: like.schema, lineage: like.lineage, resolve };
  }

  /** Does all of a plan's work that is not the engine's, so that what is left can be compiled. */
  async settle(plan: Plan, zone = this.zoneOf(plan)): Promise<Plan> {
    const step = withLookups(this, plan);
    if (step.kind === 'deferred') return this.settle(await step.resolve(zone), zone);
    return withInputs(step, await Promise.all(inputsOf(step).map((input) => this.settle(input, zone))));
  }

  async query(plan: Plan, zone = this.zoneOf(plan)): Promise<Query> {
    return compile(await this.settle(plan, zone), (await this.session.engine()).dialect, zone);
  }

  async *batches(plan: Plan, zone = this.zoneOf(plan)): AsyncIterable<Batch> {
    const { watcher } = this.session;
    const settled = await this.settle(plan, zone);
    const engine = await this.session.engine();
    // A duration has been scaled or summed, so its last bits are not the log's.
    const asLogged = settled.schema.map(
      ({ name, type, unit }) => type === 'float' && !unit && !!originOf(settled, name)?.table.isLogged,
    );
    for await (const batch of engine.run(compile(settled, engine.dialect, zone), watcher)) {
      yield { ...unpackBatch(plan.schema, batch), asLogged };
    }
  }

  /** Streams rows for JavaScript to work on. From a cluster, that is announced and bounded. */
  async *batchesFor(purpose: string, plan: Plan, zone = this.zoneOf(plan)): AsyncIterable<Batch> {
    const { rowFunctionLimit } = await this.session.engine();
    if (rowFunctionLimit !== undefined) {
      const rows = await this.count(plan, zone);
      const transfer = `${purpose} runs in JavaScript, which brings ${counted(rows, 'row')} from the cluster to this machine`;
      if (rows > rowFunctionLimit) {
        const remedy = 'so filter first, or write it with col() and F';
        throw new LognbError(`${transfer}; the most is ${grouped(rowFunctionLimit)}, ${remedy}`);
      }
      this.session.watcher.notice(`${transfer}.`);
    }
    yield* this.batches(plan, zone);
  }

  async rows(plan: Plan, zone = this.zoneOf(plan)): Promise<Value[][]> {
    const rows: Value[][] = [];
    for await (const { length, columns } of this.batches(plan, zone)) {
      for (let row = 0; row < length; row++) rows.push(columns.map((values) => values[row]));
    }
    return rows;
  }

  async count(plan: Plan, zone = this.zoneOf(plan)): Promise<number> {
    const [[count]] = await this.rows(aggregate(plan, [], [['count', call('count')]]), zone);
    return count as number;
  }

  async store(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, lineage: Lineage): Promise<Plan> {
    const { watcher } = this.session;
    const stored = schema.map((column) => (column.type === 'other' ? { ...column, type: 'string' as const } : column));
    const table = await (await this.session.engine()).store(stored, packBatches(schema, batches), watcher);
    return scan({ ...table, schema }, lineage);
  }

  table(plan: Plan): TableSource {
    const zone = this.zoneOf(plan);
    return {
      schema: plan.schema,
      zone,
      count: () => this.count(plan, zone),
      page: (offset, count) => this.rows(limit(plan, count, offset), zone),
      batches: () => this.batches(plan, zone),
    };
  }
}
