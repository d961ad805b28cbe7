import { LognbError } from '../plan/errors.js';
import { accessColumns } from '../plan/log-columns.js';
import { columnNames } from '../plan/schema.js';

/** The promise that an action returns. It knows whether anyone waits for it, and refuses to pass for its value. */
export class Action<T> extends Promise<T> {
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  #name = '';
  #awaited = false;

  /** `unheard` learns of a failure that came while nobody was waiting, and can ask later whether that still holds. */
  static of<T>(
    name: string,
    work: Promise<T>,
    unheard: (failure: unknown, isAwaited: () => boolean) => void,
  ): Action<T> {
    const action = new Action<T>((resolve, reject) => work.then(resolve, reject));
    action.#name = name;
    Promise.prototype.then.call(action, undefined, (failure) => unheard(failure, () => action.#awaited));
    return action;
  }

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onFailure?: ((failure: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#awaited = true;
    return super.then(onValue, onFailure);
  }

  [Symbol.toPrimitive](): never {
    throw new LognbError(`${this.#name}() gives a promise, not its value; put 'await' before it`);
  }

  toJSON(): never {
    return this[Symbol.toPrimitive]();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Promise from ${this.#name}(): put 'await' before it`;
  }
}

// `frame.collect().length` and `frame.first().time` would otherwise be undefined.
const ofValues = [...Reflect.ownKeys(Array.prototype), '0', 'toFixed', 'count', ...columnNames(accessColumns)];
for (const key of ofValues.filter((each) => !(each in Action.prototype) && each !== Symbol.unscopables)) {
  Object.defineProperty(Action.prototype, key, {
    get(this: Action<unknown>) {
      return this[Symbol.toPrimitive]();
    },
  });
}
