import { LognbError, suggestion } from '../../plan/errors.js';
import { call, column, defaultName, literal, rewrite, type Expression, type SortKey } from '../../plan/expression.js';
import type { FunctionName } from '../../plan/functions.js';
import { typeOfValue, type Value } from '../../plan/schema.js';
import { isAggregate } from '../../plan/steps.js';
import { guardMethods, insteadOnExpressions } from '../misuse.js';
import type { Checkable, Input, TypeOf, UsesOf } from '../row-types.js';
import { checkOptions, describeValue } from '../wrong-argument.js';
import { matches, toTime } from './text.js';

export type Literal = string | number | bigint | boolean | Date | null;
/** Beside an expression, a string is a text, not a column. */
export type Operand = Literal | Expr;
export type OperandUses<In> = In extends Expr ? UsesOf<In> : never;

interface CastTypes {
  integer: number;
  float: number;
  string: string;
  boolean: boolean;
  time: Date;
  date: string;
}

type OneOrMany<T> = T | readonly T[];

export interface WindowSpec {
  readonly partitionBy?: OneOrMany<Input>;
  /** With an order, an aggregate runs from the partition's first row up to this one. */
  readonly orderBy?: OneOrMany<Input | Descending>;
}

const casts: Readonly<Record<string, (value: Expression) => Expression>> = {
  integer: (value) => call('toInteger', value),
  float: (value) => call('toFloat', value),
  string: (value) => call('toText', value),
  boolean: (value) => call('toBoolean', value),
  time: (value) => toTime(value, 'milliseconds'),
  date: (value) => call('date', toTime(value, 'milliseconds')),
};

/** A value computed for each row. Its type carries the value's type, the columns it uses, and its name. */
export class Expr<T = unknown, Uses extends string = string, Name extends string = string> {
  /** Only for the type checker. */
  declare readonly types?: { value: T; uses: Uses; name: Name };
  /** @internal */
  readonly node: Expression;
  /** @internal */
  readonly name: string;

  /** @internal */
  constructor(node: Expression, name = defaultName(node)) {
    this.node = node;
    this.name = name;
  }

  private call<Result, Other = never>(
    name: FunctionName,
    ...others: unknown[]
  ): Expr<Result, Uses | OperandUses<Other>> {
    return new Expr(call(name, this.node, ...others.map(operand)));
  }

  eq<O extends Operand>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return other === null ? this.isNull() : this.call<boolean, O>('eq', other);
  }
  ne<O extends Operand>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return other === null ? this.isNotNull() : this.call<boolean, O>('ne', other);
  }
  lt<O extends Operand>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('lt', other);
  }
  le<O extends Operand>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('le', other);
  }
  gt<O extends Operand>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('gt', other);
  }
  ge<O extends Operand>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('ge', other);
  }
  /** Both ends count. */
  between<A extends Operand, B extends Operand>(low: A, high: B): Expr<boolean, Uses | OperandUses<A | B>> {
    return this.call<boolean, A | B>('between', low, high);
  }
  isIn(...values: readonly (Literal | Iterable<Literal>)[]): Expr<boolean, Uses> {
    const isList = (value: unknown): value is Iterable<Literal> => value instanceof Object && Symbol.iterator in value;
    if (values.some((value) => value instanceof Object && Symbol.asyncIterator in value))
      throw new LognbError("isIn takes values, not a frame; use join(other, 'name', 'semi')");
    const all = values.flatMap((value) => (isList(value) ? [...value] : [value]));
    const listed: Expression = {
      kind: 'call',
      name: 'isIn',
      args: [this.node, ...all.filter((value) => value !== null).map(operand)],
    };
    return new Expr(all.includes(null) ? call('or', call('isNull', this.node), listed) : listed, `isIn(${this.name})`);
  }
  isNull(): Expr<boolean, Uses> {
    return this.call('isNull');
  }
  isNotNull(): Expr<boolean, Uses> {
    return this.isNull().not();
  }

  and<O extends Expr | boolean>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('and', other);
  }
  or<O extends Expr | boolean>(other: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('or', other);
  }
  not(): Expr<boolean, Uses> {
    return this.call('not');
  }

  add<O extends Operand>(other: O): Expr<number, Uses | OperandUses<O>> {
    return this.call<number, O>('add', other);
  }
  sub<O extends Operand>(other: O): Expr<number, Uses | OperandUses<O>> {
    return this.call<number, O>('sub', other);
  }
  mul<O extends Operand>(other: O): Expr<number, Uses | OperandUses<O>> {
    return this.call<number, O>('mul', other);
  }
  div<O extends Operand>(other: O): Expr<number, Uses | OperandUses<O>> {
    return this.call<number, O>('div', other);
  }
  mod<O extends Operand>(other: O): Expr<number, Uses | OperandUses<O>> {
    return this.call<number, O>('mod', other);
  }

  contains<O extends string | Expr>(text: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('contains', text);
  }
  startsWith<O extends string | Expr>(text: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('startsWith', text);
  }
  endsWith<O extends string | Expr>(text: O): Expr<boolean, Uses | OperandUses<O>> {
    return this.call<boolean, O>('endsWith', text);
  }
  matches(pattern: RegExp): Expr<boolean, Uses> {
    return new Expr(matches(this.node, pattern), `matches(${this.name})`);
  }
  /** An item of a list, from 0, or from the end where negative. */
  at(index: number): Expr<string, Uses> {
    return this.call('at', index);
  }

  /** Null where a value does not convert. */
  cast<Type extends keyof CastTypes>(type: Type): Expr<CastTypes[Type], Uses, Name> {
    if (!Object.hasOwn(casts, type))
      throw new LognbError(`no type '${type}'; ${suggestion(String(type), Object.keys(casts))}`);
    return new Expr(casts[type](this.node), this.name);
  }
  alias<NewName extends string>(name: NewName): Expr<T, Uses, NewName> {
    return new Expr(this.node, name);
  }

  /** Computes the aggregates in this expression, or its lag or rank, over a window of rows around each row. */
  over(spec: WindowSpec = {}): Expr<T, Uses> {
    checkOptions('over', spec, ['partitionBy', 'orderBy']);
    const { partitionBy = [], orderBy = [] } = spec;
    const window = { partitionBy: [partitionBy].flat().map(input), orderBy: [orderBy].flat().map(sortKey) };
    let found = false;
    const node = rewrite(this.node, (part) => {
      if (part.kind !== 'window' && (part.kind !== 'call' || !isAggregate(part))) return undefined;
      if (part.kind === 'window' && part.placed) return part;
      if (part.name === 'first' || part.name === 'last')
        throw new LognbError(`F.${part.name} works in agg(), not over a window; use F.lag or F.lead`);
      found = true;
      const running = part.kind === 'window' ? part.running : window.orderBy.length > 0;
      return { ...part, ...window, kind: 'window', running, placed: true };
    });
    if (!found)
      throw new LognbError(
        `over() follows an aggregate, F.lag or F.rank that has no window yet, and '${this.name}' has none`,
      );
    return new Expr(node, this.name);
  }

  [Symbol.toPrimitive](): never {
    throw new LognbError(
      `'${this.name}' is a column expression; use its methods (.gt(), .add(), ...) in place of operators`,
    );
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Expr ${this.name}`;
  }
}

guardMethods(Expr.prototype, insteadOnExpressions);

/** A sort key, from `desc`. */
export class Descending<Uses extends string = string> {
  constructor(readonly by: string | Expr<unknown, Uses>) {}
}

export function col<Name extends string>(name: Name): Expr<TypeOf<Name>, Checkable<Name>, Name> {
  return new Expr(input(name));
}

export function desc<In extends Input>(by: In): Descending<UsesOf<In>> {
  return new Descending(by as string);
}

/** @internal */
export function operand(value: unknown): Expression {
  if (value instanceof Expr) return value.node;
  const isInvalidDate = value instanceof Date && Number.isNaN(value.getTime());
  if (value !== undefined && typeOfValue(value) !== 'other' && !isInvalidDate) return literal(value as Value);
  throw new LognbError(`expected a text, number, boolean, Date, null or expression, but got ${describeValue(value)}`);
}

/** @internal */
export function input(value: unknown): Expression {
  if (typeof value === 'string') return column(value);
  if (value instanceof Expr) return value.node;
  const remedy = typeof value === 'number' ? `; write a constant as F.lit(${value})` : '';
  throw new LognbError(`expected a column's name or an expression, but got ${describeValue(value)}${remedy}`);
}

/** @internal */
export function sortKey(key: unknown): SortKey {
  return key instanceof Descending ? { by: input(key.by), descending: true } : { by: input(key), descending: false };
}

const inPlaceOf = { '&&': '.and()', '||': '.or()', '!': '.not()', '?:': 'F.when()' };

/**
 * Passes on a value whose truth JavaScript is about to test, unless it is an expression, which is always true.
 * @internal
 */
export function plainTruth(value: unknown, operator: keyof typeof inPlaceOf): unknown {
  if (!(value instanceof Expr)) return value;
  throw new LognbError(
    `${operator} does not work on a column expression; use ${inPlaceOf[operator]}, or a function such as r => r.status === 404`,
  );
}
