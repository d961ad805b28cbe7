import { nodesOf, type Typed } from '../../plan/expression.js';
import { plansIn, type Plan, type PlanOf, type RawSql } from '../../plan/query.js';
import type { Table } from '../../plan/table.js';
import type { Zone } from '../../plan/zone.js';
import type { Dialect } from '../dialect.js';
import type { Query } from '../engine.js';
import { aggregatesSql, expressionSql, needsFrameOrder, staysInOrder } from './expressions.js';
import { columnSql, orderClause, selectAll, type OrderKey, type Relation } from './relation.js';
import { Statement } from './statement.js';
import { withDefiniteOrder, withoutTerminator } from './user-sql.js';

/** The query for a settled plan. Its columns have the names `sqlNames(plan.schema)`. */
export function compile(plan: Plan, dialect: Dialect, zone: Zone): Query {
  const compiler = new Compiler(dialect, zone);
  return compiler.finish(selectAll(compiler.relation(plan, true)));
}

/** As `compile`, with one more column, `key`, that rises with the rows' order. */
export function compileNumbered(plan: Plan, key: string, dialect: Dialect, zone: Zone): Query {
  const compiler = new Compiler(dialect, zone);
  const { name, columns, order } = compiler.numbered(plan);
  return compiler.finish(`SELECT ${columns.join(', ')}, ${order[0].sql} AS ${key} FROM ${name}`);
}

/** The user's own SQL as it stands, to learn its columns from. */
export function compileRawSql(raw: RawSql, dialect: Dialect, zone: Zone): Query {
  const compiler = new Compiler(dialect, zone);
  return compiler.finish(compiler.userQuery(raw));
}

const ascending = (sql: string): OrderKey => ({ sql, descending: false });

/** In each method, `ordered` says whether a later step cares about the rows' order. */
class Compiler extends Statement {
  relation(plan: Plan, ordered: boolean): Relation {
    switch (plan.kind) {
      case 'table':
        return this.table(plan.table, ordered);
      case 'project':
        return this.project(plan, ordered);
      case 'filter':
        return this.filter(plan, ordered);
      case 'aggregate':
        return this.aggregate(plan, ordered);
      case 'sort':
        return ordered ? this.sort(plan) : this.relation(plan.input, false);
      case 'limit':
        return this.limit(plan);
      case 'distinct':
        return this.distinct(plan, ordered);
      case 'join':
        return this.join(plan, ordered);
      case 'union':
        return this.union(plan, ordered);
      case 'sql':
        return this.sql(plan, ordered);
      case 'deferred':
        throw new Error('a plan must be settled before it is compiled');
    }
  }

  private expression(value: Typed, input: Relation): string {
    for (const node of nodesOf(value)) if (node.kind === 'sql') this.noteUserSql(node.text, [input.schema]);
    return expressionSql(value, input, this);
  }

  private table({ sql, schema, order, scansInOrder }: Table, ordered: boolean): Relation {
    const keys = ordered ? order.map((name) => ascending(this.dialect.identifier(name))) : [];
    return { name: this.define(sql), schema, columns: this.columnsOf(schema), order: keys, inOrder: scansInOrder };
  }

  private project({ input: source, values: nodes, schema }: PlanOf<'project'>, ordered: boolean): Relation {
    const input = this.relation(source, ordered || needsFrameOrder(nodes));
    const values = nodes.map((node) => this.expression(node, input));
    const inOrder = staysInOrder(input, nodes, values.join());
    return this.select({ schema, values, order: ordered ? input.order : [], inOrder, from: `FROM ${input.name}` });
  }

  private filter(plan: PlanOf<'filter'>, ordered: boolean): Relation {
    const input = this.relation(plan.input, ordered);
    const condition = this.expression(plan.condition, input);
    const name = this.define(`SELECT * FROM ${input.name} WHERE ${condition}`);
    return { ...input, name, inOrder: staysInOrder(input, [], condition) };
  }

  private aggregate(plan: PlanOf<'aggregate'>, ordered: boolean): Relation {
    const input = this.relation(plan.input, false);
    const keys = plan.keys.map((name) => columnSql(input, name));
    const values = [...keys, ...aggregatesSql(plan.values, input, this)];
    const from = `FROM ${input.name}${keys.length > 0 ? ` GROUP BY ${keys.join(', ')}` : ''}`;
    const order = ordered ? (keys.length > 0 ? keys : ['0']).map(ascending) : [];
    return this.select({ schema: plan.schema, values, order, inOrder: false, from });
  }

  private sort(plan: PlanOf<'sort'>): Relation {
    const input = this.relation(plan.input, true);
    const keys = plan.keys.map(({ by, descending }) => ({ sql: this.expression(by, input), descending }));
    const order = [...keys, ...input.order];
    return this.select({ ...input, values: input.columns, order, inOrder: false, from: `FROM ${input.name}` });
  }

  private limit({ input: source, count, offset }: PlanOf<'limit'>): Relation {
    const input = this.relation(source, true);
    const range = `LIMIT ${count}${offset > 0 ? ` OFFSET ${offset}` : ''}`;
    return { ...input, name: this.define(`SELECT * FROM ${input.name}${orderClause(input)} ${range}`) };
  }

  private distinct(plan: PlanOf<'distinct'>, ordered: boolean): Relation {
    const input = ordered ? this.numbered(plan.input) : this.relation(plan.input, false);
    const order = ordered ? [ascending(`min(${input.order[0].sql})`)] : [];
    const from = `FROM ${input.name} GROUP BY ${input.columns.join(', ')}`;
    return this.select({ ...input, values: input.columns, order, inOrder: false, from });
  }

  /** The plan, with one ascending order column. Unlike a window's, this numbering can stay spread over a cluster. */
  numbered(plan: Plan): Relation {
    const input = this.relation(plan, true);
    const order = [ascending(this.dialect.arrivalOrder)];
    const from = `FROM (${selectAll(input)}) AS sorted`;
    return this.select({ ...input, values: input.columns, order, inOrder: this.dialect.keepsOrder, from });
  }

  private join({ how, on, taken, schema, ...sides }: PlanOf<'join'>, ordered: boolean): Relation {
    const addsColumns = how === 'inner' || how === 'left';
    const left = this.relation(sides.left, ordered);
    const right = this.relation(sides.right, ordered && addsColumns);
    const equal = on.map(([a, b]) => `l.${columnSql(left, a)} = r.${columnSql(right, b)}`);
    const keysOf = ({ order }: Relation, side: string): OrderKey[] =>
      order.map((key) => ({ ...key, sql: `${side}.${key.sql}` }));
    return this.select({
      schema,
      values: [...left.columns.map((name) => `l.${name}`), ...taken.map((name) => `r.${columnSql(right, name)}`)],
      order: [...keysOf(left, 'l'), ...(addsColumns ? keysOf(right, 'r') : [])],
      inOrder: false,
      from: `FROM ${left.name} l ${how.toUpperCase()} JOIN ${right.name} r ON ${equal.join(' AND ') || 'TRUE'}`,
    });
  }

  /** Ordered by which input a row is from, then by that input's keys. The other inputs' keys are null. */
  private union({ inputs, schema }: PlanOf<'union'>, ordered: boolean): Relation {
    const parts = inputs.map((input) => this.relation(input, ordered));
    const selects = parts.map((part, position) => {
      const keys = parts.flatMap((owner) => owner.order.map((key) => (owner === part ? key : { ...key, sql: 'NULL' })));
      const order = ordered ? [ascending(String(position)), ...keys] : [];
      return this.select({ schema, values: part.columns, order, inOrder: false, from: `FROM ${part.name}` });
    });
    return { ...selects[0], name: this.define(selects.map(({ name }) => `SELECT * FROM ${name}`).join(' UNION ALL ')) };
  }

  private sql(plan: PlanOf<'sql'>, ordered: boolean): Relation {
    const { schema } = plan;
    const query = this.userQuery(plan, (text) => withDefiniteOrder(text, schema.length));
    // An integer keeps the engine's type, which may be wider than ours.
    const values = schema.map(({ type }, index) =>
      ['integer', 'other'].includes(type) ? `__c${index}` : `CAST(__c${index} AS ${this.dialect.typeNames[type]})`,
    );
    const from = `FROM (${query}) AS result(${schema.map((_, index) => `__c${index}`).join(', ')})`;
    const order = ordered ? [ascending(this.dialect.arrivalOrder)] : [];
    return this.select({ schema, values, order, inOrder: this.dialect.keepsOrder, from });
  }

  userQuery({ parts, tables }: RawSql, complete = (text: string): string => text): string {
    const view = (plan: Plan): string => selectAll(this.relation(plan, true));
    const pieces = parts.map((part) => {
      if (typeof part === 'string') return part;
      if ('value' in part) return this.bind(part.value);
      return ` ${this.define(view(part.plan))} `;
    });
    const text = withoutTerminator(pieces.join(''));
    this.noteUserSql(
      text,
      plansIn({ parts, tables }).map(({ schema }) => schema),
    );
    const names = Object.entries(tables).map(([name, plan]) => `${name} AS (${view(plan)})`);
    const query = `SELECT * FROM (\n${complete(text)}\n) AS query`;
    return names.length > 0 ? `SELECT * FROM (WITH ${names.join(', ')} ${query}) AS named` : query;
  }
}
