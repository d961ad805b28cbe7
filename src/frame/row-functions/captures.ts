/** For each name that a function mentions, a way to read it where the function was written. */
export type Captures = () => Readonly<Record<string, () => unknown>>;

/** Makes a subclass put its fields on an existing object. */
class Borrowed {
  constructor(target: object) {
    return target;
  }
}

/** A private field is invisible to the function's user, and far cheaper than an entry in a WeakMap. */
class WithCaptures extends Borrowed {
  readonly #captures: Captures;

  constructor(fn: object, captures: Captures) {
    super(fn);
    this.#captures = captures;
  }

  static of(fn: object): Captures | undefined {
    return #captures in fn ? fn.#captures : undefined;
  }
}

/** The name under which compiled cells call `attachCaptures`. */
export const ATTACH = '__attachCaptures';

/** `name` is the one that JavaScript would have given the function, had it not been passed through here. */
export function attachCaptures<Fn extends object>(fn: Fn, captures: Captures, name?: string): Fn {
  if (!WithCaptures.of(fn)) new WithCaptures(fn, captures);
  return name === undefined ? fn : Object.defineProperty(fn, 'name', { value: name });
}

/** Undefined where no kernel compiled the function, or it does not mention that name. */
export function captureOf(fn: object, name: string): (() => unknown) | undefined {
  const readers = WithCaptures.of(fn)?.() ?? {};
  return Object.hasOwn(readers, name) ? readers[name] : undefined;
}
