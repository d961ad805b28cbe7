import { inspect } from 'node:util';
import { LognbError, suggestion } from '../plan/errors.js';
import { isPlainObject } from '../render/values.js';

/** A value as an error message shows it. */
export function describeValue(value: unknown): string {
  if (value instanceof Promise) return "a promise (put 'await' before it)";
  if (typeof value === 'function') return 'a function';
  return inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 60, breakLength: Infinity });
}

export function wrongArgument(name: string, wanted: string, value: unknown): LognbError {
  return new LognbError(`${name} takes ${wanted}, but got ${describeValue(value)}`);
}

/** Cells run without a type check, so a mistyped option would otherwise be ignored. */
export function checkOptions(name: string, options: unknown, known: readonly string[]): void {
  if (!isPlainObject(options)) throw wrongArgument(name, `options as an object with ${known.join(', ')}`, options);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new LognbError(`${name} has no option '${unknown}'; ${suggestion(unknown, known)}`);
}

export function functionFor<Fn>(name: string, fn: unknown): Fn {
  if (typeof fn !== 'function') throw wrongArgument(name, 'a function', fn);
  return fn as Fn;
}
