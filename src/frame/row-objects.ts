import { LognbError } from '../plan/errors.js';
import type { Batch, Value } from '../plan/schema.js';
import type { AnyRow } from './row-types.js';

export type RowMaker = (columns: Batch['columns'], index: number) => AnyRow;

/** Generated, because an object literal is several times as fast as assigning in a loop. */
export function rowMaker(names: readonly string[], prototype?: object): RowMaker {
  // Only a computed key makes `__proto__` an ordinary property.
  const key = (name: string): string => (name === '__proto__' ? '["__proto__"]' : JSON.stringify(name));
  const fields = names.map((name, position) => `${key(name)}: columns[${position}][index]`);
  if (prototype) fields.unshift('__proto__: prototype');
  return new Function('prototype', `return (columns, index) => ({ ${fields.join(', ')} })`)(prototype) as RowMaker;
}

export function rowsOf({ length, columns }: Batch, make: RowMaker): AnyRow[] {
  const rows = new Array<AnyRow>(length);
  for (let index = 0; index < length; index++) rows[index] = make(columns, index);
  return rows;
}

/** Whether a row with these columns can be taken apart as `[key, value]`. */
export const isPair = (names: readonly string[]): boolean => names.length === 2 && names.join() === 'key,value';

/** The prototype of the rows that a row function gets. Without it, `x => x > 0` would be silently false. */
export function rowGuard(names: readonly string[]): object {
  const refuse = (): never => {
    throw new LognbError(
      `a row function gets a whole row, not a value; read a column of it, as in r => r.${names.at(-1)}`,
    );
  };
  return Object.create(Object.prototype, {
    [Symbol.toPrimitive]: { value: refuse },
    [Symbol.iterator]: {
      value(this: { key: Value; value: Value }) {
        return isPair(names) ? [this.key, this.value].values() : refuse();
      },
    },
  }) as object;
}
