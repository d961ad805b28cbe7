const STEP_NAME = /\b__v\d+\b/g;

/**
 * Named values that build on one another, row by row. Spark works each out once, where a repeated expression would be
 * worked out each time. A filter on them would undo that, because it is pushed down with their SQL pasted in.
 */
export class Steps {
  /** Conditions under which a quick reading of a line may be wrong. */
  readonly doubts = new Set<string>();
  readonly #names = new Map<string, string>();

  /** `quick` steps read only the usual lines, with a fraction of the SQL, and note their `doubts` about the others. */
  constructor(readonly quick = false) {}

  /** The name by which later SQL gets this value. */
  let(sql: string): string {
    if (/^\w+$/.test(sql)) return sql;
    if (!this.#names.has(sql)) this.#names.set(sql, `__v${this.#names.size + 1}`);
    return this.#names.get(sql)!;
  }

  /** Each value is worked out as late as it can be, because from then on it is copied through every subquery. */
  select(items: readonly string[], source: string): string {
    const depths = new Map<string, number>();
    const need = (sql: string, depth: number): void => {
      for (const [name] of sql.matchAll(STEP_NAME)) depths.set(name, Math.max(depth, depths.get(name) ?? 0));
    };
    need(items.join(), 0);
    const layers: string[][] = [];
    for (const [sql, name] of [...this.#names].reverse()) {
      const depth = depths.get(name);
      if (depth === undefined) continue;
      (layers[depth] ??= []).push(`${sql} AS ${name}`);
      need(sql, depth + 1);
    }
    const from = layers.reduceRight((inner, layer) => `SELECT *, ${layer.join(', ')} FROM (${inner})`, source);
    return `SELECT ${items.join(', ')} FROM (${from})`;
  }
}

/** Null where neither holds. */
export const when = (test: string, then: string, otherwise?: string): string =>
  `CASE WHEN ${test} THEN ${then}${otherwise === undefined ? '' : ` ELSE ${otherwise}`} END`;
