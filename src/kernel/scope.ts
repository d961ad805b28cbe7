import { LognbError } from '../plan/errors.js';

type Variables = Record<string, unknown>;

/** The variables that cells share. They shadow the preloaded names and the globals without changing either. */
export class Scope {
  readonly #preloaded: Variables = Object.create(null);
  /** What compiled cells look names up in. */
  readonly variables: Variables = Object.create(this.#preloaded);
  /** Assigning to a property of these declares a variable of that name. */
  readonly let = this.#declarer(false);
  readonly const = this.#declarer(true);

  /** `read` is asked at every use. */
  preload(name: string, read: () => unknown): void {
    const set = (value: unknown): void => this.declare(name, value);
    Object.defineProperty(this.#preloaded, name, { get: read, set, enumerable: true, configurable: true });
  }

  declare(name: string, value: unknown, constant = false): void {
    const refuse = (): never => {
      throw new LognbError(`'${name}' is a constant; declare it again, or use let`);
    };
    const access = constant ? { get: () => value, set: refuse } : { value, writable: true };
    Object.defineProperty(this.variables, name, { ...access, enumerable: true, configurable: true });
  }

  /** Brings back the preloaded value or the global of that name, if there is one. */
  forget(name: string): void {
    delete this.variables[name];
  }

  /** The user's own variables. */
  get declared(): Map<string, unknown> {
    return new Map(Object.entries(this.variables));
  }

  get preloadedNames(): string[] {
    return Object.keys(this.#preloaded);
  }

  #declarer(constant: boolean): Variables {
    return new Proxy(this.variables, {
      get: (variables, name: string) => (Object.hasOwn(variables, name) ? variables[name] : undefined),
      set: (_, name: string, value: unknown) => {
        // JavaScript names a function after its variable, but not after a property.
        if (typeof value === 'function' && value.name === '') Reflect.defineProperty(value, 'name', { value: name });
        this.declare(name, value, constant);
        return true;
      },
    });
  }
}
