import { check } from './check.js';
import { LognbError } from './errors.js';
import { call, column, defaultName, literal, nodesOf, partsOf, rewrite, rowNumber } from './expression.js';
import type { Expression, SortKey, Typed } from './expression.js';
import { functions, type Signature } from './functions.js';
import type { Lineage, Plan } from './query.js';
import { columnNames, findColumn, freshName, typeWords, type Schema } from './schema.js';
import type { Table } from './table.js';

/** A column to make. */
export type Named = readonly [name: string, value: Expression];

export const unchanged = (names: readonly string[]): Named[] => names.map((name) => [name, column(name)]);

export function scan(table: Table, lineage: Lineage = {}): Plan {
  return { kind: 'table', table, schema: table.schema, lineage };
}

export function withNote(plan: Plan, note: string): Plan {
  return { ...plan, lineage: { ...plan.lineage, notes: [...(plan.lineage.notes ?? []), note] } };
}

export const isAggregate = (node: Expression): boolean =>
  node.kind === 'call' && (functions[node.name] as Signature).role === 'aggregate';

const hasWindow = (value: Expression): boolean => nodesOf(value).some(({ kind }) => kind === 'window');

function checkPerRow(value: Expression, schema: Schema): Typed {
  for (const node of nodesOf(value)) {
    if (isAggregate(node)) {
      throw new LognbError(
        `${defaultName(node)} sums up many rows; use it in agg(), or add .over() to put it on each row`,
      );
    }
    if (node.kind === 'window' && partsOf(node).some(hasWindow)) {
      throw new LognbError(`${defaultName(node)} has a window inside a window; make the inner one a column first`);
    }
  }
  return check(value, schema);
}

function schemaOf(names: readonly string[], values: readonly Typed[]): Schema {
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw new LognbError(`two columns would be named '${repeated}'; give one another name`);
  if (names.length === 0) throw new LognbError('that would leave no columns; name at least one');
  return values.map(({ shape }, index) => ({ ...shape, name: names[index] }));
}

const namesOf = (columns: readonly Named[]): string[] => columns.map(([name]) => name);

export function project(input: Plan, columns: readonly Named[]): Plan {
  const values = columns.map(([, value]) => checkPerRow(value, input.schema));
  return { kind: 'project', input, values, schema: schemaOf(namesOf(columns), values), lineage: input.lineage };
}

export const select = (input: Plan, names: readonly string[]): Plan => project(input, unchanged(names));

/** Replaces the columns that exist, in their places, and appends the others. */
export function withColumns(input: Plan, columns: readonly Named[]): Plan {
  return project(input, [...new Map([...unchanged(columnNames(input.schema)), ...columns])]);
}

/** Adds a working column under a name that is free. */
export function withScratch(input: Plan, value: Expression, hint = 'scratch'): [plan: Plan, name: string] {
  const name = freshName(input.schema, hint);
  return [withColumns(input, [[name, value]]), name];
}

export function filter(input: Plan, value: Expression): Plan {
  if (hasWindow(value)) {
    const [marked, mark] = withScratch(input, value);
    return select(filter(marked, column(mark)), columnNames(input.schema));
  }
  const condition = checkPerRow(value, input.schema);
  if (condition.shape.type === 'null') return filter(input, literal(false));
  if (condition.shape.type !== 'boolean') {
    const found = `'${defaultName(value)}' is ${typeWords[condition.shape.type]}`;
    throw new LognbError(`a filter needs a condition, but ${found}; compare it, as with .eq() or .isNotNull()`);
  }
  return { kind: 'filter', input, condition, schema: input.schema, lineage: input.lineage };
}

export function sort(input: Plan, keys: readonly SortKey[]): Plan {
  const checked = keys.map((key) => ({ ...key, by: checkPerRow(key.by, input.schema) }));
  return { kind: 'sort', input, keys: checked, schema: input.schema, lineage: input.lineage };
}

export function limit(input: Plan, count: number, offset = 0): Plan {
  if (!Number.isSafeInteger(count) || count < 0) {
    throw new LognbError(`a number of rows must be a whole number from 0 up, not ${String(count)}`);
  }
  return { kind: 'limit', input, count, offset, schema: input.schema, lineage: input.lineage };
}

export function distinct(input: Plan): Plan {
  return { kind: 'distinct', input, schema: input.schema, lineage: input.lineage };
}

/** A row per distinct `keys`. Keys and the aggregates' arguments are computed in a step before, the rest in one after. */
export function aggregate(input: Plan, keys: readonly Named[], values: readonly Named[]): Plan {
  const perRow: Named[] = [];
  const perGroup: Named[] = [];
  const add = (columns: Named[], prefix: string, value: Expression): Expression => {
    columns.push([`${prefix}${columns.length + 1}`, value]);
    return column(`${prefix}${columns.length}`);
  };
  // Aggregates of one column share it, so that an engine can see that they do.
  const inputs = new Map<string | Expression, Expression>();
  const inputFor = (arg: Expression): Expression => {
    const key = arg.kind === 'column' ? arg.name : arg;
    return inputs.get(key) ?? inputs.set(key, add(perRow, 'input', arg)).get(key)!;
  };
  const keyColumns = keys.map(([name, value]): Named => [name, add(perRow, 'key', value)]);
  const keyNames = namesOf(perRow);
  const outputs = values.map(([name, value]): Named => {
    const outer = rewrite(value, (node) => {
      if (node.kind === 'column') return keyColumns.find(([key]) => key === node.name)?.[1] ?? loose(input, node.name);
      if (node.kind !== 'call' || !isAggregate(node)) return undefined;
      // Checked here, so that an error names the user's column.
      const { args } = check(node, input.schema) as typeof node;
      const all = node.name === 'first' || node.name === 'last' ? [args[0], rowNumber] : args;
      const moved = all.map((arg, index) => (index > 0 && arg.kind === 'literal' ? arg : inputFor(arg)));
      return add(perGroup, 'value', call(node.name, ...moved));
    });
    return [name, outer];
  });
  if (perGroup.length === 0) add(perGroup, 'value', call('count'));

  const rows = perRow.length > 0 ? project(input, perRow) : input;
  const typed = [...keyNames.map(column), ...perGroup.map(([, value]) => value)].map((node) =>
    check(node, rows.schema),
  );
  const groups: Plan = {
    kind: 'aggregate',
    input: rows,
    keys: keyNames,
    values: typed.slice(keyNames.length),
    schema: schemaOf([...keyNames, ...namesOf(perGroup)], typed),
    lineage: input.lineage,
  };
  return project(groups, [...keyColumns, ...outputs]);
}

function loose({ schema }: Plan, name: string): never {
  findColumn(schema, name);
  throw new LognbError(`'${name}' has many values in a group; group by it, or sum it up, as with F.max('${name}')`);
}
