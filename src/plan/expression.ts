import type { FunctionName } from './functions.js';
import type { ColumnType, Shape, Value } from './schema.js';
import type { Zone } from './zone.js';

/** A value computed from the columns of a row. Every node also has the properties of `Extra`. */
export type Expression<Extra = unknown> = Extra &
  (
    | { readonly kind: 'column'; readonly name: string }
    | { readonly kind: 'literal'; readonly value: Value }
    /** A time given as a reading of the display zone's clock. */
    | { readonly kind: 'clock'; readonly wallClock: number }
    /** A condition in the engine's own SQL. */
    | { readonly kind: 'sql'; readonly text: string }
    | { readonly kind: 'call'; readonly name: FunctionName; readonly args: readonly Expression<Extra>[] }
    | {
        readonly kind: 'window';
        readonly name: FunctionName;
        readonly args: readonly Expression<Extra>[];
        readonly partitionBy: readonly Expression<Extra>[];
        /** Ties, or all rows where this is empty, follow the frame's order. */
        readonly orderBy: readonly SortKey<Extra>[];
        /** Whether an aggregate covers the rows up to this one, not the whole partition. */
        readonly running: boolean;
        /** Whether `over` gave it its window, which a later `over` then leaves alone. */
        readonly placed?: boolean;
      }
    /** A pure JavaScript function, called once per distinct non-null value of its one argument. */
    | {
        readonly kind: 'perValue';
        readonly name: string;
        readonly args: readonly Expression<Extra>[];
        readonly accepts: readonly ColumnType[];
        readonly result: Shape;
        readonly compute: (value: Value, zone: Zone) => Value;
      }
  );

export interface SortKey<Extra = unknown> {
  readonly by: Expression<Extra>;
  readonly descending: boolean;
}

export interface Checked {
  readonly shape: Shape;
}

/** An expression that was checked against a schema. */
export type Typed = Expression<Checked>;

export const column = (name: string): Expression => ({ kind: 'column', name });
export const literal = (value: Value): Expression => ({ kind: 'literal', value });
export const nullOf = (type: ColumnType): Typed => ({ kind: 'literal', value: null, shape: { type } });
export const call = (name: FunctionName, ...args: Expression[]): Expression => ({ kind: 'call', name, args });

/** Counts rows from 1, in the frame's order. */
export const rowNumber: Expression = {
  kind: 'window',
  name: 'rowNumber',
  args: [],
  partitionBy: [],
  orderBy: [],
  running: false,
};

export function partsOf(node: Expression): readonly Expression[] {
  if (node.kind === 'window') return [...node.args, ...node.partitionBy, ...node.orderBy.map(({ by }) => by)];
  return 'args' in node ? node.args : [];
}

/** The expression and everything in it, innermost first. */
export function nodesOf<Node extends Expression>(node: Node): Node[] {
  return [...partsOf(node).flatMap((part) => nodesOf(part as Node)), node];
}

/** Rebuilds an expression from the outside in. Where `replace` answers, its answer stands for that whole node. */
export function rewrite(node: Expression, replace: (node: Expression) => Expression | undefined): Expression {
  const replaced = replace(node);
  if (replaced) return replaced;
  if (!('args' in node)) return node;
  const inner = (part: Expression): Expression => rewrite(part, replace);
  const args = node.args.map(inner);
  if (node.kind !== 'window') return { ...node, args };
  const orderBy = node.orderBy.map((key) => ({ ...key, by: inner(key.by) }));
  return { ...node, args, partitionBy: node.partitionBy.map(inner), orderBy };
}

/** The name of a column that was given none, such as `log(count)`. */
export function defaultName(node: Expression): string {
  switch (node.kind) {
    case 'column':
      return node.name;
    case 'literal':
      return node.value instanceof Date ? node.value.toISOString() : String(node.value);
    case 'clock':
      return new Date(node.wallClock).toISOString().slice(0, -1);
    case 'sql':
      return node.text;
    default:
      return node.args.length === 0 ? node.name : `${node.name}(${node.args.map(defaultName).join(', ')})`;
  }
}
