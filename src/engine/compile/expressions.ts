import { LognbError } from '../../plan/errors.js';
import { nodesOf, type Typed } from '../../plan/expression.js';
import { functions, type FunctionName, type Signature } from '../../plan/functions.js';
import type { ColumnType, Value } from '../../plan/schema.js';
import { fromWallClock } from '../../plan/zone.js';
import type { Argument, Setting, Template } from '../dialect.js';
import { sharedTemplates } from '../shared-templates.js';
import { columnSql, orderTerm, orderTerms, type Relation } from './relation.js';

type Window = Extract<Typed, { kind: 'window' }>;

export function literalSql(value: Value, type: ColumnType, setting: Setting): string {
  const { dialect } = setting;
  if (value === null) return `CAST(NULL AS ${dialect.typeNames[type]})`;
  switch (type) {
    case 'string':
      return dialect.string(value as string);
    case 'date':
      return `DATE ${dialect.string(value as string)}`;
    case 'boolean':
      return value ? 'TRUE' : 'FALSE';
    case 'time':
      return dialect.templates.fromEpochMs([{ sql: String(Number(value)), type: 'integer' }], setting);
    case 'integer':
      return Number(value) < 0 ? `(${value as number})` : String(value);
    case 'float':
      // Without an exponent, engines read a DECIMAL.
      return Number.isFinite(value) ? `(${Number(value).toExponential()})` : `CAST('${Number(value)}' AS DOUBLE)`;
    default:
      throw new LognbError('an array or object cannot be a value in an expression; for a list of choices use isIn()');
  }
}

export function expressionSql(node: Typed, input: Relation, setting: Setting): string {
  switch (node.kind) {
    case 'column':
      return columnSql(input, node.name);
    case 'literal':
      return literalSql(node.value, node.shape.type, setting);
    case 'clock':
      return literalSql(new Date(fromWallClock(setting.zone, node.wallClock)), 'time', setting);
    case 'sql':
      return `(${node.text}\n)`;
    case 'call':
      return callSql(node.name, argumentsOf(node.args, input, setting), setting);
    case 'window':
      return windowSql(node, input, setting);
    case 'perValue':
      throw new Error(`${node.name} was not looked up before its query was compiled`);
  }
}

/** The values of an `aggregate` step, whose arguments are all columns and literals. */
export function aggregatesSql(nodes: readonly Typed[], input: Relation, setting: Setting): string[] {
  const percentiles = nodes.map((node) =>
    node.kind === 'call' && node.name === 'percentile' ? argumentsOf(node.args, input, setting) : undefined,
  );
  return nodes.map((node, index) => {
    const own = percentiles[index];
    const kin = percentiles.filter((other) => own && other?.[0].sql === own[0].sql);
    if (kin.length < 2 || !setting.dialect.percentileAmong) return expressionSql(node, input, setting);
    const fractions = kin.map((other) => other![1].sql);
    return setting.dialect.percentileAmong(own![0].sql, fractions, kin.indexOf(own));
  });
}

function argumentsOf(args: readonly Typed[], input: Relation, setting: Setting): Argument[] {
  return args.map((arg) => ({
    sql: expressionSql(arg, input, setting),
    type: arg.shape.type,
    ...(arg.kind === 'literal' && { value: arg.value }),
  }));
}

function callSql(name: FunctionName, args: readonly Argument[], setting: Setting): string {
  const shared: Partial<Record<FunctionName, Template>> = sharedTemplates;
  return (setting.dialect.templates[name] ?? shared[name])!(args, setting);
}

function followsFrameOrder(node: Window): boolean {
  if (node.name === 'rank') return node.orderBy.length === 0;
  return node.running || (functions[node.name] as Signature).role === 'window';
}

/** Whether the engine can number the rows as they pass, without sorting them. */
const countsInPassing = (node: Window, input: Relation): boolean =>
  input.inOrder && node.name === 'rowNumber' && node.partitionBy.length + node.orderBy.length === 0;

function windowSql(node: Window, input: Relation, setting: Setting): string {
  if (countsInPassing(node, input)) return setting.dialect.arrivalOrder;
  const inner = (part: Typed): string => expressionSql(part, input, setting);
  const partitions = node.partitionBy.map(inner);
  const order = node.orderBy.map(({ by, descending }) => orderTerm({ sql: inner(by), descending }));
  if (followsFrameOrder(node)) order.push(...orderTerms(input));
  const clauses = [
    partitions.length > 0 && `PARTITION BY ${partitions.join(', ')}`,
    order.length > 0 && `ORDER BY ${order.join(', ')}`,
    node.running && 'ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW',
  ];
  const args = argumentsOf(node.args, input, setting);
  const over = `OVER (${clauses.filter(Boolean).join(' ')})`;
  return setting.dialect.windowed?.[node.name]?.(args, over) ?? `${callSql(node.name, args, setting)} ${over}`;
}

const windowsIn = (values: readonly Typed[]): Window[] =>
  values.flatMap((value) => nodesOf(value)).filter((node): node is Window => node.kind === 'window');

export const needsFrameOrder = (values: readonly Typed[]): boolean => windowsIn(values).some(followsFrameOrder);

/** Whether rows that pass through `sql`, made of `values`, stay in order. Windows sort, and subqueries join. */
export function staysInOrder(input: Relation, values: readonly Typed[], sql: string): boolean {
  return input.inOrder && windowsIn(values).every((node) => countsInPassing(node, input)) && !/\bselect\b/i.test(sql);
}
