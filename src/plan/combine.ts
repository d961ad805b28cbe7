import { LognbError } from './errors.js';
import { call, column, nullOf, type Expression } from './expression.js';
import { jointLineage, type JoinKind, type Plan } from './query.js';
import { columnNames, commonType, findColumn, freshName, typeWords } from './schema.js';
import type { Column, ColumnType, Meaning, Schema } from './schema.js';
import { project, withColumns, type Named } from './steps.js';

function sharedType(verb: string, a: Column, b: Column): ColumnType {
  const type = commonType(a.type, b.type);
  if (type) return type;
  const clash = `'${a.name}' is ${typeWords[a.type]} in one frame and '${b.name}' is ${typeWords[b.type]} in the other`;
  throw new LognbError(`cannot ${verb}: ${clash}; convert one with cast()`);
}

/** A column as a wider type. One that is absent, or was always null, becomes nulls of that type. */
function widened(schema: Schema, name: string, type: ColumnType): Expression {
  const found = schema.find((candidate) => candidate.name === name);
  if (!found || found.type === 'null') return nullOf(type);
  return found.type === type ? column(name) : call('toFloat', column(name));
}

/** One frame's rows after the other's. Columns match by name, and are null where a frame lacks them. */
export function union(inputs: readonly Plan[]): Plan {
  if (inputs.length === 1) return inputs[0];
  const columns = new Map<string, Column>();
  for (const next of inputs.flatMap(({ schema }) => schema)) {
    const known = columns.get(next.name);
    const kept = !known || known.type === 'null' ? next : known;
    const agreed = <Key extends keyof Meaning>(key: Key): Column[Key] | undefined =>
      next.type === 'null' || kept[key] === next[key] ? kept[key] : undefined;
    const meaning = { unit: agreed('unit'), step: agreed('step'), share: agreed('share'), extreme: agreed('extreme') };
    columns.set(next.name, { ...kept, ...meaning, type: sharedType('make a union', kept, next) });
  }
  const schema = [...columns.values()];
  const align = (input: Plan): Plan =>
    project(
      input,
      schema.map(({ name, type }) => [name, widened(input.schema, name, type)]),
    );
  return { kind: 'union', inputs: inputs.map(align), schema, lineage: jointLineage(inputs) };
}

/** The left's columns, then the right's other than its keys. A name that both have gets `_right` on the right. */
export function join(left: Plan, right: Plan, on: readonly (readonly [string, string])[], how: JoinKind): Plan {
  const types = on.map(([a, b]) => sharedType('join', findColumn(left.schema, a), findColumn(right.schema, b)));
  const withTypedKeys = (side: Plan, keys: readonly string[]): Plan => {
    const retyped = keys.flatMap((name, index): Named[] =>
      findColumn(side.schema, name).type === 'null' ? [[name, widened(side.schema, name, types[index])]] : [],
    );
    return retyped.length > 0 ? withColumns(side, retyped) : side;
  };
  const [leftKeys, rightKeys] = [on.map(([name]) => name), on.map(([, name]) => name)];
  const sides = { left: withTypedKeys(left, leftKeys), right: withTypedKeys(right, rightKeys) };
  const taken = how === 'semi' || how === 'anti' ? [] : right.schema.filter(({ name }) => !rightKeys.includes(name));
  const schema = [...sides.left.schema];
  for (const added of taken) {
    const clashes = schema.some(({ name }) => name === added.name);
    schema.push(clashes ? { ...added, name: freshName([...schema, ...taken], `${added.name}_right`) } : added);
  }
  return { kind: 'join', how, ...sides, on, taken: columnNames(taken), schema, lineage: jointLineage([left, right]) };
}
