const STEP_NAME = /\b__v\d+\b/g;

/**
 * Named values that build on one another, row by row. Spark works each out once, where a repeated expression would be
 * worked out each time. A filter on them would undo that, because it is pushed down with their SQL pasted in.
 */
export class Steps {
  readonly #steps = new Map<string, { name: string; depth: number }>();
  readonly #depths = new Map<string, number>();

  /** The name by which later SQL gets this value. */
  let(sql: string): string {
    if (/^\w+$/.test(sql)) return sql;
    if (!this.#steps.has(sql)) {
      const name = `__v${this.#steps.size + 1}`;
      const depth = Math.max(-1, ...(sql.match(STEP_NAME) ?? []).map((used) => this.#depths.get(used) ?? -1)) + 1;
      this.#steps.set(sql, { name, depth });
      this.#depths.set(name, depth);
    }
    return this.#steps.get(sql)!.name;
  }

  select(items: readonly string[], source: string): string {
    const layers: string[][] = [];
    for (const [sql, { name, depth }] of this.#steps) (layers[depth] ??= []).push(`${sql} AS ${name}`);
    const from = layers.reduce((inner, layer) => `SELECT *, ${layer.join(', ')} FROM (${inner})`, source);
    return `SELECT ${items.join(', ')} FROM (${from})`;
  }
}

/** Null where neither holds. */
export const when = (test: string, then: string, otherwise?: string): string =>
  `CASE WHEN ${test} THEN ${then}${otherwise === undefined ? '' : ` ELSE ${otherwise}`} END`;
