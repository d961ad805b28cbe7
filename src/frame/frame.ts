import { union } from '../plan/combine.js';
import { LognbError } from '../plan/errors.js';
import type { JoinKind, Plan } from '../plan/query.js';
import { columnNames, type Schema } from '../plan/schema.js';
import { aggregate, distinct, limit, project, sort } from '../plan/steps.js';
import { toOutput, type Displayable, type Output, type TableSource } from '../render/output.js';
import { CallSite } from './call-site.js';
import { createChart, type Chart, type ChartKind, type ChartOptions } from './chart/index.js';
import { sortKey, type Descending, type Literal } from './expressions/expr.js';
import { aggregatesOf, Grouped, type Aggregates } from './grouped.js';
import { contrast, overview, spikes, visits, type ContrastOptions, type Difference } from './insights/index.js';
import type { Overview, Period, Spike, SpikeOptions, Visit, VisitOptions } from './insights/index.js';
import { guardMethods, insteadOnFrames } from './misuse.js';
import { flatMapRows, mapRows, reducePairs, reduceRows } from './row-functions/index.js';
import type { Mapper, Reducer } from './row-functions/index.js';
import type { AnyRow, ColumnOf, Computed, Condition, Flat, Item, Names, PairOrOther } from './row-types.js';
import type { Described, Joined, Renamed, ResultOf, RowFrom, Selected, Selector, With } from './row-types.js';
import type { Runner } from './runner.js';
import type { Session } from './session.js';
import { Cache } from './verbs/cache.js';
import { addColumn, computing, drop, fillNull, planOf, rename, wantedBy, type Outcome } from './verbs/columns.js';
import { collect, explain, rowBatches } from './verbs/fetch.js';
import { filterBy } from './verbs/filter.js';
import { joinOn } from './verbs/join.js';
import { sample, type SampleOptions } from './verbs/sample.js';
import { save } from './verbs/save.js';
import { schemaOutput, tableOutput, type ShowOptions } from './verbs/show.js';
import { describe, nullCounts, top } from './verbs/summaries.js';
import { functionFor, wrongArgument } from './wrong-argument.js';

type SortKeyOf<Row> = ColumnOf<Row> | Descending<Names<Row>>;
type JoinKeys<Row, Other> =
  | (Names<Row> & Names<Other>)
  | readonly (Names<Row> & Names<Other>)[]
  | { readonly [Name in keyof Row]?: Names<Other> };

/** Rows with named columns: immutable and lazy. Verbs return frames; actions run them and return promises. */
export class Frame<Row = AnyRow> implements Displayable, AsyncIterable<Row> {
  readonly #session: Session;
  #source: Outcome;
  #cache?: Cache;

  /** @internal */
  constructor(session: Session, source: Outcome, site?: CallSite) {
    this.#session = session;
    if (typeof source === 'function') {
      const calledAt = site ?? new CallSite();
      this.#source = session.runner.once(async () => (this.#source = await calledAt.await(source)));
    } else this.#source = source;
  }

  select<const S extends readonly Selector<Row>[]>(...columns: S): Frame<Selected<S, Row>> {
    return this.derive((plan) => computing(this.#runner, plan, 'select', wantedBy('select', columns), project));
  }

  drop<Name extends Names<Row>>(...names: Name[]): Frame<Flat<Omit<Row, Name>>> {
    return this.derive((plan) => drop(plan, names.flat()));
  }

  rename<From extends Names<Row>, To extends string>(from: From, to: To): Frame<Renamed<Row, Record<From, To>>>;
  rename<const Map extends { readonly [Name in keyof Row]?: string }>(names: Map): Frame<Renamed<Row, Map>>;
  rename(from: unknown, to?: string): unknown {
    return this.derive((plan) => rename(plan, typeof from === 'string' ? { [from]: to } : from));
  }

  withColumn<Name extends string, C extends Computed<Row>>(
    name: Name,
    value: C,
  ): Frame<With<Row, Record<Name, ResultOf<C, Row>>>> {
    return this.derive((plan) => addColumn(this.#runner, plan, name, value));
  }

  fillNull(value: Literal | { readonly [Name in keyof Row]?: Literal }, columns?: readonly Names<Row>[]): Frame<Row> {
    return this.derive((plan) => fillNull(plan, value, columns && [columns].flat()));
  }

  filter(condition: Condition<Row>): Frame<Row> {
    return this.derive((plan, site) => filterBy(this.#runner, plan, condition, site));
  }

  where(condition: Condition<Row>): Frame<Row> {
    return this.filter(condition);
  }

  sort(...keys: SortKeyOf<Row>[]): Frame<Row> {
    if (keys.length === 0) throw wrongArgument('sort', "columns to sort by, such as desc('count')", undefined);
    return this.derive((plan) => sort(plan, keys.flat().map(sortKey)));
  }

  orderBy(...keys: SortKeyOf<Row>[]): Frame<Row> {
    return this.sort(...keys);
  }

  limit(count: number): Frame<Row> {
    return this.derive((plan) => limit(plan, count));
  }

  distinct(): Frame<Row> {
    return this.derive(distinct);
  }

  sample(size: number | SampleOptions, seed?: number | Pick<SampleOptions, 'seed'>): Frame<Row> {
    return this.derive((plan) => sample(plan, size, seed));
  }

  groupBy(key: (row: Row) => unknown): Grouped<Row, { key: AnyRow[string] }>;
  groupBy<const S extends readonly Selector<Row>[]>(...keys: S): Grouped<Row, Selected<S, Row>>;
  groupBy(...keys: unknown[]): unknown {
    return new Grouped(this, wantedBy('groupBy', keys));
  }

  agg<const A extends readonly Aggregates<Row>[]>(...aggregates: A): Frame<Selected<A, Row>> {
    return this.derive((plan) => aggregate(plan, [], aggregatesOf(aggregates)));
  }

  /** The most frequent values, by count and then by value. */
  top(by: (row: Row) => unknown, count?: number): Frame<{ key: AnyRow[string]; count: number }>;
  top<const S extends Selector<Row> | readonly Selector<Row>[]>(
    by: S,
    count?: number,
  ): Frame<Flat<Selected<S extends readonly unknown[] ? S : [S], Row> & { count: number }>>;
  top(by: unknown, count = 10): unknown {
    return this.derive((plan) =>
      computing(this.#runner, plan, 'top', wantedBy('top', [by]), (rows, keys) => top(rows, keys, count)),
    );
  }

  describe(...columns: Names<Row>[]): Frame<Described> {
    return this.derive((plan) => describe(this.#runner, plan, columns.flat()));
  }

  nullCounts(): Frame<{ column: string; nulls: number; empty: number }> {
    return this.derive((plan) => nullCounts(this.#runner, plan));
  }

  join<Other>(other: Frame<Other>, on: JoinKeys<Row, Other>, how: 'semi' | 'anti'): Frame<Row>;
  join<Other, const On extends JoinKeys<Row, Other>>(
    other: Frame<Other>,
    on: On,
    how?: 'inner' | 'left',
  ): Frame<Joined<Row, Other, On>>;
  join(other: Frame<unknown>, on: unknown, how: JoinKind = 'inner'): unknown {
    return this.#combine('join', other, (left, right) => joinOn(left, right, on, how));
  }

  union<Other>(other: Frame<Other>): Frame<With<Other, Row>> {
    return this.#combine('union', other, (first, second) => union([first, second]));
  }

  map<Result extends PairOrOther>(fn: (row: Row) => Result): Frame<RowFrom<Result>> {
    const mapper = functionFor<Mapper>('map', fn);
    return this.derive((plan) => () => mapRows(this.#runner, plan, mapper));
  }

  flatMap<Result extends PairOrOther>(fn: (row: Row) => Iterable<Result> | null | undefined): Frame<RowFrom<Result>> {
    const mapper = functionFor<Mapper>('flatMap', fn);
    return this.derive((plan) => () => flatMapRows(this.#runner, plan, mapper));
  }

  reduceByKey<Value = Row extends { value: infer V } ? V : AnyRow[string]>(
    fn: (a: NoInfer<Value>, b: NoInfer<Value>) => NoInfer<Value>,
  ): Frame<Row> {
    const reducer = functionFor<Reducer>('reduceByKey', fn);
    return this.derive((plan) => {
      if (plan.schema.length === 2) return () => reducePairs(this.#runner, plan, reducer);
      throw new LognbError('reduceByKey needs two columns, a key and a value; make them with map(r => [key, value])');
    });
  }

  reduce(fn: (total: Item<Row>, item: Item<Row>) => Item<Row>): Promise<Item<Row>>;
  reduce<Total>(fn: (total: Total, item: Item<Row>) => Total, start: Total): Promise<Total>;
  reduce(fn: unknown, ...start: [unknown] | []): Promise<unknown> {
    return this.#act('reduce', (runner, plan) => reduceRows(runner, plan, functionFor<Reducer>('reduce', fn), start));
  }

  overview(): Promise<Overview> {
    return overview(this);
  }

  contrast(condition: Condition<Row> | Period, options?: ContrastOptions<Row>): Frame<Difference> {
    return contrast(this, condition, options);
  }

  spikes(options?: SpikeOptions): Frame<Spike> {
    return spikes(this, options);
  }

  visits<By extends Names<Row> = Names<Row> & ('host' | 'agent')>(options?: VisitOptions<By>): Frame<Visit<Row, By>> {
    return visits(this, options);
  }

  /** With no kind, the columns' types choose one. */
  chart(kind?: ChartKind | ChartOptions<Names<Row>>, options?: ChartOptions<Names<Row>>): Chart {
    return createChart(this, kind, options);
  }

  /** Keeps this frame's rows in the engine from their next use on. */
  cache(): this {
    this.#cache ??= new Cache(this.#runner);
    return this;
  }

  get isCached(): boolean {
    return this.#cache !== undefined;
  }

  unpersist(): this {
    const cache = this.#cache;
    this.#cache = undefined;
    if (cache) void this.#session.act('unpersist', () => cache.release());
    return this;
  }

  count(): Promise<number> {
    return this.#act('count', (runner, plan) => runner.count(plan));
  }

  collect(): Promise<Row[]> {
    return this.#act('collect', collect) as Promise<Row[]>;
  }

  take(count: number): Promise<Row[]> {
    return this.#act('take', (runner, plan) => collect(runner, limit(plan, count))) as Promise<Row[]>;
  }

  /** Null where there are no rows. */
  first(): Promise<Row> {
    return this.#act('first', async (runner, plan) => ((await collect(runner, limit(plan, 1)))[0] ?? null) as Row);
  }

  columns(): Promise<Names<Row>[]> {
    return this.#act('columns', async (_, plan) => columnNames(plan.schema) as Names<Row>[]);
  }

  explain(): Promise<string> {
    return this.#act('explain', explain);
  }

  save(path: string): Promise<void> {
    return this.#act('save', (_, plan) => save(this.#session, plan, path));
  }

  show(options: ShowOptions | number = {}): void {
    this.#session.display(this, tableOutput(this, options));
  }

  printSchema(): void {
    this.#session.display(schemaOutput(this));
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Row> {
    for await (const rows of rowBatches(this.#runner, await this.plan())) yield* rows as Row[];
  }

  async [toOutput](): Promise<Output> {
    return { kind: 'table', source: await this.table() };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Frame [${this.knownSchema ? columnNames(this.knownSchema).join(', ') : '...'}]`;
  }

  /** @internal */
  get session(): Session {
    return this.#session;
  }

  /** @internal */
  get knownSchema(): Schema | undefined {
    return this.#known?.schema;
  }

  /** @internal */
  async table(): Promise<TableSource> {
    return this.#runner.table(await this.plan());
  }

  /** @internal */
  async plan(): Promise<Plan> {
    await planOf(this.#source);
    return this.#known!;
  }

  /**
   * The frame that `step` makes of this one: at once where this one's columns are known, so that mistakes show early.
   * @internal
   */
  derive<Result>(step: (plan: Plan, site: CallSite) => Outcome): Frame<Result> {
    const site = new CallSite();
    const known = this.#known;
    const source = known ? site.run(() => step(known, site)) : async () => planOf(step(await this.plan(), site));
    return new Frame(this.#session, source, site);
  }

  get #known(): Plan | undefined {
    return typeof this.#source === 'function' ? undefined : (this.#cache?.of(this.#source) ?? this.#source);
  }

  get #runner(): Runner {
    return this.#session.runner;
  }

  #act<T>(name: string, work: (runner: Runner, plan: Plan) => Promise<T>): Promise<T> {
    return this.#session.act(name, async () => work(this.#runner, await this.plan()));
  }

  #combine<Other, Result>(verb: string, other: Frame<Other>, step: (a: Plan, b: Plan) => Plan): Frame<Result> {
    if (!(other instanceof Frame)) throw wrongArgument(verb, 'another frame', other);
    if (other.#session !== this.#session)
      throw new LognbError(`cannot ${verb} frames of different engines; read both with the same one`);
    return this.derive((plan) =>
      other.#known ? step(plan, other.#known) : async () => step(plan, await other.plan()),
    );
  }
}

guardMethods(Frame.prototype, insteadOnFrames);
