import type { Checked, SortKey, Typed } from './expression.js';
import type { Schema, Value } from './schema.js';
import type { Table } from './table.js';
import type { Zone } from './zone.js';

export type JoinKind = 'inner' | 'left' | 'semi' | 'anti';

/** A piece of the user's own SQL: text, a value to bind, or a frame to read from. */
export type SqlPart = string | { readonly value: Value } | { readonly plan: Plan };

export interface RawSql {
  readonly parts: readonly SqlPart[];
  /** Frames that the text may name as plain tables. */
  readonly tables: Readonly<Record<string, Plan>>;
}

/** What every step hands on to the next. */
export interface Lineage {
  /** The zone that the rows' source suggests, and whether the user named it. */
  readonly source?: { readonly zone: Zone; readonly chosen: boolean };
  /** Remarks for `explain`, such as where a row function runs. */
  readonly notes?: readonly string[];
}

/** A query, as a tree of steps. Each has a definite row order. */
export type Plan = { readonly schema: Schema; readonly lineage: Lineage } & (
  | { readonly kind: 'table'; readonly table: Table }
  | { readonly kind: 'project'; readonly input: Plan; readonly values: readonly Typed[] }
  | { readonly kind: 'filter'; readonly input: Plan; readonly condition: Typed }
  /** The schema is the keys, which are columns of the input and give the order, then the values. */
  | {
      readonly kind: 'aggregate';
      readonly input: Plan;
      readonly keys: readonly string[];
      readonly values: readonly Typed[];
    }
  | { readonly kind: 'sort'; readonly input: Plan; readonly keys: readonly SortKey<Checked>[] }
  | { readonly kind: 'limit'; readonly input: Plan; readonly count: number; readonly offset: number }
  /** Keeps the first of equal rows. */
  | { readonly kind: 'distinct'; readonly input: Plan }
  /** The schema is the left's columns, then `taken` from the right. */
  | {
      readonly kind: 'join';
      readonly how: JoinKind;
      readonly left: Plan;
      readonly right: Plan;
      readonly on: readonly (readonly [left: string, right: string])[];
      readonly taken: readonly string[];
    }
  /** All inputs have this step's schema. */
  | { readonly kind: 'union'; readonly inputs: readonly Plan[] }
  | ({ readonly kind: 'sql' } & RawSql)
  /** Rows whose columns are known, but which take work outside the engine before a query can read them. */
  | { readonly kind: 'deferred'; readonly resolve: (zone: Zone) => Promise<Plan> }
);

export type PlanOf<Kind extends Plan['kind']> = Extract<Plan, { kind: Kind }>;

/** The plan with every deferred step replaced by its outcome. */
export async function settle(plan: Plan, zone: Zone): Promise<Plan> {
  switch (plan.kind) {
    case 'table':
      return plan;
    case 'deferred':
      return settle(await plan.resolve(zone), zone);
    case 'join':
      return { ...plan, left: await settle(plan.left, zone), right: await settle(plan.right, zone) };
    case 'union':
      return { ...plan, inputs: await Promise.all(plan.inputs.map((input) => settle(input, zone))) };
    case 'sql':
      return { ...plan, ...(await settleSql(plan, zone)) };
    default:
      return { ...plan, input: await settle(plan.input, zone) };
  }
}

export async function settleSql({ parts, tables }: RawSql, zone: Zone): Promise<RawSql> {
  const settlePart = async (part: SqlPart): Promise<SqlPart> =>
    typeof part === 'object' && 'plan' in part ? { plan: await settle(part.plan, zone) } : part;
  const named = Object.entries(tables).map(async ([name, plan]) => [name, await settle(plan, zone)] as const);
  const [settledParts, settledTables] = await Promise.all([Promise.all(parts.map(settlePart)), Promise.all(named)]);
  return { parts: settledParts, tables: Object.fromEntries(settledTables) };
}
