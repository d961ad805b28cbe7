import { randomUUID } from 'node:crypto';
import type { Watcher } from '../../ingest/options.js';
import type { Batch, Schema, Value } from '../../plan/schema.js';
import type { Query } from '../engine.js';
import { decodeBatch, schemaOf } from './arrow.js';
import { createView, sqlRelation, statement, type DataType, type Plan, type Relation } from './protocol.js';
import type { RemoteSession } from './remote-session.js';

/** How to make a view, as often as the server forgets it. */
export interface Recipe {
  relation(workspace: Workspace, watcher: Watcher): Relation | Promise<Relation>;
  /** With this, the executors keep the view's rows. It names that work on the progress bar. */
  readonly cacheLabel?: string;
  /** Runs each time the view has been made, which fails if this does. */
  check?(rowsOf: (sql: string) => Promise<Value[][]>, view: string): Promise<void>;
}

const VIEW_NAME = /lognb_[\da-f]{32}/g;

/** A session, in which a view is made when a query first names it. */
export class Workspace {
  readonly #made = new Map<string, Promise<void>>();
  readonly #cached = new Set<string>();
  #zone = 'UTC';

  constructor(
    readonly session: RemoteSession,
    private readonly recipes: Map<string, Recipe>,
  ) {}

  /** Answers the view's name. Nothing is sent yet. */
  define(recipe: Recipe): string {
    const name = `lognb_${randomUUID().replaceAll('-', '')}`;
    this.recipes.set(name, recipe);
    return name;
  }

  defineAs(relation: Relation): string {
    return this.define({ relation: () => relation });
  }

  /** A view whose rows the executors keep. They can still work out again what is lost with one of them. */
  defineCached(query: Query, recipe: Omit<Recipe, 'relation'>): string {
    // Spark shares a cache among equal plans, across sessions too: one could get another's stale rows, or free them.
    const sql = `SELECT * FROM (${query.sql}\n) WHERE '${randomUUID()}' IS NOT NULL`;
    return this.define({ ...recipe, relation: (workspace, watcher) => workspace.prepare({ ...query, sql }, watcher) });
  }

  /** Readies the session for a query. */
  async prepare(query: Query, watcher: Watcher): Promise<Relation> {
    for (const [name] of query.sql.matchAll(VIEW_NAME)) await this.make(name, watcher);
    if (query.zone && query.zone.name !== this.#zone) {
      await this.session.configure({ 'spark.sql.session.timeZone': query.zone.name }, watcher.signal);
      this.#zone = query.zone.name;
    }
    return sqlRelation(query);
  }

  async make(name: string, watcher: Watcher): Promise<void> {
    const recipe = this.recipes.get(name);
    if (!recipe) return;
    if (!this.#made.has(name)) {
      const made = this.#follow(recipe, name, watcher);
      this.#made.set(name, made);
      made.catch(() => this.#made.delete(name));
    }
    await this.#made.get(name);
  }

  async *run(query: Query, watcher: Watcher, label?: string): AsyncGenerator<Batch> {
    yield* this.#batches(await this.prepare(query, watcher), watcher, label);
  }

  /** A small result, row by row. */
  rows<Row = Value[]>(sql: string, watcher: Watcher, label?: string): Promise<Row[]> {
    return rowsIn(this.run({ sql }, watcher, label)) as Promise<Row[]>;
  }

  async describe(query: Query, watcher: Watcher): Promise<Schema> {
    const question = { schema: { plan: { root: await this.prepare(query, watcher) } } };
    const { schema } = await this.session.analyze<{ schema: { schema: DataType } }>(question, watcher.signal);
    return schemaOf(schema.schema);
  }

  async command(plan: Plan, watcher: Watcher, label?: string): Promise<void> {
    for await (const result of this.session.execute(plan, watcher, label)) void result;
  }

  /** Runs `work`. If it fails, the rows that it had cached are freed. */
  async orRelease<T>(work: () => Promise<T>): Promise<T> {
    const before = new Set(this.recipes.keys());
    try {
      return await work();
    } catch (error) {
      await Promise.all([...this.#cached].filter((name) => !before.has(name)).map((name) => this.release(name)));
      throw error;
    }
  }

  /** The view stays, for the sake of the recipes that name it. */
  async release(name: string): Promise<void> {
    this.recipes.set(name, { ...this.recipes.get(name)!, cacheLabel: undefined });
    if (this.#cached.delete(name)) await this.session.cleanUp(statement(`UNCACHE TABLE ${name}`));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#cached].map((name) => this.release(name)));
    await this.session.close();
  }

  async *#batches(root: Relation, watcher: Watcher, label?: string): AsyncGenerator<Batch> {
    for await (const data of this.session.execute({ root }, watcher, label)) {
      const batch = decodeBatch(data);
      if (batch.length > 0) yield batch;
    }
  }

  async #follow(recipe: Recipe, name: string, watcher: Watcher): Promise<void> {
    await this.command(createView(name, await recipe.relation(this, watcher)), watcher);
    try {
      if (recipe.cacheLabel) {
        this.#cached.add(name);
        await this.command(statement(`CACHE TABLE ${name}`), watcher, recipe.cacheLabel);
      }
      await recipe.check?.((sql) => rowsIn(this.#batches(sqlRelation({ sql }), watcher)), name);
    } catch (error) {
      if (this.#cached.delete(name)) await this.session.cleanUp(statement(`UNCACHE TABLE ${name}`));
      throw error;
    }
  }
}

async function rowsIn(batches: AsyncIterable<Batch>): Promise<Value[][]> {
  const rows: Value[][] = [];
  for await (const { length, columns } of batches) {
    for (let row = 0; row < length; row++) rows.push(columns.map((values) => values[row]));
  }
  return rows;
}
