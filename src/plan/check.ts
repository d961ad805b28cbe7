import { LognbError } from './errors.js';
import { call, defaultName, nullOf, type Expression, type Typed } from './expression.js';
import { functions, type FunctionName, type Parameter, type Signature } from './functions.js';
import { commonType, findColumn, typeOfValue, typeWords, type ColumnType, type Schema } from './schema.js';
import { timeFromText } from './time-text.js';
import { isoTime } from './zone.js';

/** Checks an expression's columns and types, so that an engine never has to complain about them. */
export function check(node: Expression, schema: Schema): Typed {
  const inner = (part: Expression): Typed => check(part, schema);
  switch (node.kind) {
    case 'column': {
      const { name, ...shape } = findColumn(schema, node.name);
      return { kind: 'column', name, shape };
    }
    case 'literal':
      // One that was checked before may have been given a type that its value does not show.
      return { shape: { type: typeOfValue(node.value) }, ...node };
    case 'clock':
      return { ...node, shape: { type: 'time' } };
    case 'sql':
      return { ...node, shape: { type: 'boolean' } };
    case 'perValue':
      return { ...node, args: [accept(node.name, node.accepts, inner(node.args[0]))], shape: node.result };
    case 'call': {
      const args = node.args.map(inner);
      const forTimes = args[0]?.shape.type === 'time' ? timeVersion(node.name, args) : undefined;
      return forTimes ? inner(forTimes) : { ...node, ...checkCall(node.name, args) };
    }
    case 'window': {
      const { args, shape } = checkCall(node.name, node.args.map(inner));
      return {
        ...node,
        args,
        shape: { ...shape, additive: undefined, zeroWhenEmpty: undefined },
        partitionBy: node.partitionBy.map(inner),
        orderBy: node.orderBy.map((key) => ({ ...key, by: inner(key.by) })),
      };
    }
  }
}

/** Arithmetic and casts on a time work on its milliseconds. */
function timeVersion(name: FunctionName, [time, other]: readonly Typed[]): Expression | undefined {
  const milliseconds = call('epochMs', time);
  if (name === 'toInteger' || name === 'toFloat') return call(name, milliseconds);
  if (name === 'sub' && other.shape.type === 'time') return call('sub', milliseconds, call('epochMs', other));
  if (name === 'add' || name === 'sub') return call('fromEpochMs', call('toInteger', call(name, milliseconds, other)));
  if (name !== 'toText') return undefined;
  return {
    kind: 'perValue',
    name,
    args: [time],
    accepts: ['time'],
    result: { type: 'string' },
    compute: (value, zone) => isoTime(zone, Number(value)),
  };
}

function checkCall(name: FunctionName, given: readonly Typed[]): { args: Typed[]; shape: Typed['shape'] } {
  const { parameters, result }: Signature = functions[name];
  const parameterAt = (index: number): Parameter => parameters[Math.min(index, parameters.length - 1)];
  const alike = given.filter((_, index) => parameterAt(index) === 'alike');
  // Text may stand for a time, so the type to agree on is that of a column where there is one.
  const known = alike.filter(({ shape }) => shape.type !== 'null');
  const model = known.find(({ kind }) => kind !== 'literal') ?? known[0];
  const args = given.map((arg, index) => {
    const parameter = parameterAt(index);
    if (parameter === 'any') return arg;
    return parameter === 'alike' ? agree(arg, model ?? arg) : accept(name, parameter, arg);
  });
  return { args, shape: result(args) };
}

function shown(node: Typed): string {
  const name = node.kind === 'literal' && node.shape.type !== 'string' ? defaultName(node) : `'${defaultName(node)}'`;
  return `${name} is ${typeWords[node.shape.type]}`;
}

function accept(name: string, types: readonly ColumnType[], arg: Typed): Typed {
  if (arg.shape.type === 'null') return nullOf(types[0]);
  if (types.includes(arg.shape.type)) return arg;
  const wanted = types[0] === 'integer' ? 'a whole number' : typeWords[types[0]];
  const remedy =
    arg.kind === 'literal' && typeof arg.value === 'string'
      ? `a column of that name is written col('${arg.value}')`
      : 'convert it with cast() or choose another column';
  throw new LognbError(`${name} needs ${wanted}, but ${shown(arg)}; ${remedy}`);
}

function agree(arg: Typed, model: Typed): Typed {
  const { type } = model.shape;
  if (arg.shape.type === 'null') return nullOf(type);
  if (commonType(arg.shape.type, type)) return arg;
  if ((type === 'time' || type === 'date') && arg.kind === 'literal' && typeof arg.value === 'string') {
    return timeFromText(arg.value, type);
  }
  const remedy = [type, arg.shape.type].sort().join() === 'date,time' ? 'F.date()' : 'cast(), or write it as the other';
  throw new LognbError(`${shown(model)}, but ${shown(arg)}; convert one of them with ${remedy}`);
}
