import { helpersFor } from '../frame/helpers.js';
import { param } from '../frame/param.js';
import { LognbError } from '../plan/errors.js';
import { cellConsole } from './console.js';
import type { Kernel } from './kernel.js';

/** The helpers that exist only in cells. A saved notebook calls them where `:open` and `:tz` were typed. */
export interface CellHelpers {
  /** Replaces `logs` and `rejects`. With no paths, reads the same logs again. */
  openLogs(...paths: string[]): Promise<void>;
  setZone(zone: string): void;
}

/** Node's queue of immediates never recovers if Ctrl-C stops one of them, so the callback runs just after its turn. */
function stoppableImmediate(callback: (...args: unknown[]) => void, ...args: unknown[]): NodeJS.Immediate {
  return setImmediate(() => queueMicrotask(() => callback(...args)));
}

export function preloadInto(kernel: Kernel): void {
  const { session, printer } = kernel;
  const { scope } = kernel.evaluator;
  const cellHelpers: CellHelpers = {
    openLogs: (...paths) => session.act('openLogs', () => (paths.length > 0 ? kernel.open(paths) : kernel.reopen())),
    setZone: (zone) => kernel.setZone(zone),
  };
  const console = cellConsole(printer, (action) => session.inOrder(action));
  for (const helpers of [helpersFor(session), cellHelpers, { param, console, setImmediate: stoppableImmediate }]) {
    for (const name of Object.keys(helpers)) scope.preload(name, () => Reflect.get(helpers, name));
  }
  for (const name of ['logs', 'rejects'] as const) {
    scope.preload(name, () => {
      if (!session.summary) throw new LognbError('the logs were not read to the end; type :reload to read them');
      return session[name];
    });
  }
  scope.preload('_', () => kernel.last);
}
