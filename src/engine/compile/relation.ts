import type { Schema } from '../../plan/schema.js';

export interface OrderKey {
  readonly sql: string;
  readonly descending: boolean;
}

/** A compiled step: a named subquery. Its order travels in hidden columns, since SQL promises none between steps. */
export interface Relation {
  readonly name: string;
  readonly schema: Schema;
  /** The quoted SQL name of each column. */
  readonly columns: readonly string[];
  /** Hidden columns. None where no later step cares about the order. */
  readonly order: readonly OrderKey[];
  /** Whether the rows already come in their order. */
  readonly inOrder: boolean;
}

export function columnSql({ schema, columns }: Relation, name: string): string {
  return columns[schema.findIndex((column) => column.name === name)];
}

export const orderTerm = ({ sql, descending }: OrderKey): string => `${sql}${descending ? ' DESC' : ''} NULLS LAST`;

export const orderTerms = ({ order }: Relation): string[] => order.map(orderTerm);

export function orderClause(relation: Relation): string {
  return relation.inOrder || relation.order.length === 0 ? '' : ` ORDER BY ${orderTerms(relation).join(', ')}`;
}

/** The visible columns, in the rows' order. */
export function selectAll(relation: Relation): string {
  return `SELECT ${relation.columns.join(', ')} FROM ${relation.name}${orderClause(relation)}`;
}
