import { LognbError } from '../plan/errors.js';

const located = new WeakSet<Error>();

/** Where the user's code called us. An error that comes up later, or deep inside, is made to point there. */
export class CallSite {
  private readonly marker = new Error();

  locate(failure: unknown): unknown {
    if (failure instanceof LognbError && !located.has(failure)) {
      located.add(failure);
      failure.stack = `${failure.name}: ${failure.message}${this.marker.stack?.replace(/^.*/, '')}`;
    }
    return failure;
  }

  run<T>(work: () => T): T {
    try {
      return work();
    } catch (failure) {
      throw this.locate(failure);
    }
  }

  async await<T>(work: () => T | PromiseLike<T>): Promise<T> {
    try {
      return await work();
    } catch (failure) {
      throw this.locate(failure);
    }
  }
}
