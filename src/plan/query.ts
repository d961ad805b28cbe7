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

export function jointLineage(inputs: readonly Plan[]): Lineage {
  return {
    source: inputs.find(({ lineage }) => lineage.source)?.lineage.source,
    notes: [...new Set(inputs.flatMap(({ lineage }) => lineage.notes ?? []))],
  };
}

export function plansIn({ parts, tables }: RawSql): Plan[] {
  return [
    ...parts.flatMap((part) => (typeof part === 'object' && 'plan' in part ? [part.plan] : [])),
    ...Object.values(tables),
  ];
}

export function inputsOf(plan: Plan): readonly Plan[] {
  if ('input' in plan) return [plan.input];
  if (plan.kind === 'join') return [plan.left, plan.right];
  if (plan.kind === 'sql') return plansIn(plan);
  return plan.kind === 'union' ? plan.inputs : [];
}

/** Follows a column back to a table, through the steps that only pick or reorder its values. */
export function originOf(plan: Plan, name: string): { table: Table; name: string } | undefined {
  if (plan.kind === 'table') return { table: plan.table, name };
  if (plan.kind === 'project') {
    const value = plan.values[plan.schema.findIndex((column) => column.name === name)];
    return value.kind === 'column' ? originOf(plan.input, value.name) : undefined;
  }
  return 'input' in plan && (plan.kind !== 'aggregate' || plan.keys.includes(name))
    ? originOf(plan.input, name)
    : undefined;
}

/** The same step on other inputs, given in the order of `inputsOf`. */
export function withInputs(plan: Plan, inputs: readonly Plan[]): Plan {
  const lineage = { ...plan.lineage, notes: jointLineage([...inputs, plan]).notes };
  if ('input' in plan) return { ...plan, lineage, input: inputs[0] };
  if (plan.kind === 'join') return { ...plan, lineage, left: inputs[0], right: inputs[1] };
  if (plan.kind === 'union') return { ...plan, lineage, inputs };
  if (plan.kind !== 'sql') return plan;
  const next = [...inputs];
  const parts = plan.parts.map((part) => (typeof part === 'object' && 'plan' in part ? { plan: next.shift()! } : part));
  const tables = Object.fromEntries(Object.keys(plan.tables).map((name, index) => [name, next[index]]));
  return { ...plan, lineage, parts, tables };
}
