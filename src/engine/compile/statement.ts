import type { Schema, Value } from '../../plan/schema.js';
import { sqlNames } from '../../plan/table.js';
import type { Zone } from '../../plan/zone.js';
import type { Dialect, Setting } from '../dialect.js';
import type { Query } from '../engine.js';
import type { OrderKey, Relation } from './relation.js';

interface Step {
  readonly schema: Schema;
  /** The SQL for each column. */
  readonly values: readonly string[];
  readonly order: readonly OrderKey[];
  readonly inOrder: boolean;
  /** FROM and what follows it. */
  readonly from: string;
}

/** A query under construction: a chain of named subqueries, and the values bound in them. */
export class Statement implements Setting {
  private readonly subqueries: string[] = [];
  private readonly parameters: Record<string, Value> = {};
  private usesZone = false;

  constructor(
    readonly dialect: Dialect,
    readonly zone: Zone,
  ) {}

  columnsOf(schema: Schema): string[] {
    return sqlNames(schema).map((name) => this.dialect.identifier(name));
  }

  /** Adds a subquery, and answers its name. */
  define(sql: string): string {
    const name = `__step${this.subqueries.length + 1}`;
    this.subqueries.push(`${name} AS (${sql})`);
    return name;
  }

  select({ schema, values, order, inOrder, from }: Step): Relation {
    const columns = this.columnsOf(schema);
    // Never the name of an input's order column: in ORDER BY and GROUP BY an alias would hide it.
    const keys = order.map((key, index) => ({ ...key, sql: `__order${this.subqueries.length + 1}_${index + 1}` }));
    const alias = (value: string, name: string): string => (value === name ? name : `${value} AS ${name}`);
    const items = [
      ...values.map((value, index) => alias(value, columns[index])),
      ...order.map(({ sql }, index) => alias(sql, keys[index].sql)),
    ];
    return { name: this.define(`SELECT ${items.join(', ')} ${from}`), schema, columns, order: keys, inOrder };
  }

  bind(value: Value): string {
    const name = `p${Object.keys(this.parameters).length + 1}`;
    this.parameters[name] = value;
    this.usesZone ||= value instanceof Date;
    return this.dialect.parameter(name);
  }

  /** Notes the user's own SQL, which needs the display zone if it has anything to do with times. */
  noteUserSql(text: string, schemas: readonly Schema[]): void {
    const lower = text.toLowerCase();
    const times = schemas.flat().filter(({ type }) => type === 'time');
    this.usesZone ||=
      /time|date|now|today|columns/.test(lower) || times.some(({ name }) => lower.includes(name.toLowerCase()));
  }

  finish(select: string): Query {
    const sql = this.subqueries.length > 0 ? `WITH\n  ${this.subqueries.join(',\n  ')}\n${select}` : select;
    return { sql, parameters: this.parameters, ...(this.usesZone && { zone: this.zone }) };
  }
}
