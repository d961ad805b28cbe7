import * as arrow from '@uwdata/flechette';
import { exactInteger, type Batch, type ColumnType, type Schema, type Value } from '../../plan/schema.js';
import type { DataType } from './protocol.js';

const kinds: Readonly<Record<string, ColumnType>> = {
  ...{ string: 'string', char: 'string', varChar: 'string', boolean: 'boolean', date: 'date', null: 'null' },
  ...{ byte: 'integer', short: 'integer', integer: 'integer', long: 'integer' },
  ...{ float: 'float', double: 'float', decimal: 'float', timestamp: 'time', timestampNtz: 'time' },
};

function columnTypeOf({ kind = '', array }: DataType): ColumnType {
  return array?.elementType.kind === 'string' ? 'list' : (kinds[kind] ?? 'other');
}

export function schemaOf({ struct }: DataType): Schema {
  return (struct?.fields ?? []).map(({ name = '', dataType }) => ({ name, type: columnTypeOf(dataType) }));
}

type Reader = (value: never) => Value;

function readerFor(type: arrow.DataType): Reader {
  const read = presentReaderFor(type);
  return (value) => (value === null ? null : read(value));
}

function presentReaderFor(type: arrow.DataType): Reader {
  switch (type.typeId) {
    case arrow.Type.Int:
      return (value: number | bigint) => (typeof value === 'bigint' ? exactInteger(value) : value);
    case arrow.Type.Decimal:
      return (scaled: bigint) => Number(`${scaled}e${-type.scale}`);
    case arrow.Type.Timestamp: {
      const perMillisecond = 1000n ** BigInt(type.unit - arrow.TimeUnit.MILLISECOND);
      return (ticks: bigint) => new Date(Number(ticks / perMillisecond) - Number(ticks % perMillisecond < 0n));
    }
    case arrow.Type.Date:
      return (milliseconds: number) => new Date(milliseconds).toISOString().split('T')[0];
    case arrow.Type.List: {
      const read = readerFor(type.children[0].type);
      return (items: ArrayLike<never>) => Array.from(items, read);
    }
    case arrow.Type.Struct: {
      const fields = type.children.map((field) => [field.name, readerFor(field.type)] as const);
      return (row: Record<string, never>) => Object.fromEntries(fields.map(([name, read]) => [name, read(row[name])]));
    }
    case arrow.Type.Map: {
      const [key, value] = (type.children[0].type as arrow.StructType).children.map((field) => readerFor(field.type));
      return (entries: [never, never][]) => entries.map((entry) => ({ key: key(entry[0]), value: value(entry[1]) }));
    }
    case arrow.Type.Binary:
      return (bytes: Uint8Array) => Buffer.from(bytes).toString('hex').toUpperCase().replace(/../g, '\\x$&');
    case arrow.Type.Duration:
      return (microseconds: bigint) => `${Number(microseconds) / 1e6} seconds`;
    default:
      return (value: Value) => (typeof value === 'object' || typeof value === 'bigint' ? String(value) : value);
  }
}

export function decodeBatch(data: Uint8Array): Batch {
  // Typed arrays need an alignment that a slice of a gRPC message does not have.
  const table = arrow.tableFromIPC(new Uint8Array(data), {
    useBigInt: true,
    useBigIntTimestamp: true,
    useDecimalInt: true,
  });
  const columns = table.schema.fields.map(({ type }, index) =>
    Array.from(table.getChildAt(index) as Iterable<never>, readerFor(type)),
  );
  return { length: table.numRows, columns };
}

const uploadTypes: Readonly<Record<ColumnType, arrow.DataType>> = {
  ...{ string: arrow.utf8(), null: arrow.utf8(), other: arrow.utf8(), date: arrow.utf8() },
  ...{ integer: arrow.int64(), time: arrow.int64(), float: arrow.float64(), boolean: arrow.bool() },
  list: arrow.list(arrow.utf8()),
};

/** An Arrow stream whose columns are c0, c1 and so on. Times are in it as epoch milliseconds, and dates as text. */
export function encodeColumns(types: readonly ColumnType[], columns: Batch['columns']): Uint8Array {
  const built = types.map((type, index): [string, arrow.Column<unknown>] => {
    const asNumbers = type === 'time' || type === 'float';
    const values = asNumbers ? columns[index].map((value) => (value === null ? null : Number(value))) : columns[index];
    return [`c${index}`, arrow.columnFromArray(values as Value[], uploadTypes[type])];
  });
  return arrow.tableToIPC(arrow.tableFromColumns(built), { format: 'stream' })!;
}
