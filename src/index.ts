import { cellSession, sourcesFor, type Sources } from './frame/helpers.js';
import { Session } from './frame/session.js';
import { Printer } from './kernel/printer.js';

const sessions = new Map<string | undefined, Session>();

/** A script has a session per engine that it names, started on first use. */
function sessionFor(engine?: string): Session {
  const address = engine === 'duckdb' ? undefined : engine;
  const shared = engine === undefined ? cellSession() : undefined;
  if (shared) return shared;
  if (!sessions.has(address)) {
    const session = new Session(new Printer('table'), { engine: address, unattended: true });
    sessions.set(address, session);
    // Frees what a cluster keeps for the script.
    process.once('beforeExit', () => {
      sessions.delete(address);
      void session.close();
    });
  }
  return sessions.get(address)!;
}

const sources = sourcesFor(sessionFor);

export const display: Sources['display'] = sources.display;
export const frame: Sources['frame'] = sources.frame;
export const readLogs: Sources['readLogs'] = sources.readLogs;
export const readText: Sources['readText'] = sources.readText;
export const sql: Sources['sql'] = sources.sql;

export { vegaLite } from './frame/chart/index.js';
export { col, desc, F } from './frame/expressions/index.js';
export { param } from './frame/param.js';
export { tryPattern } from './frame/try-pattern.js';
export { LognbError } from './plan/errors.js';

export type { Chart, ChartKind, ChartOptions } from './frame/chart/index.js';
export type { Expr } from './frame/expressions/index.js';
export type { Frame } from './frame/frame.js';
export type { Difference, Overview, Spike, Visit } from './frame/insights/index.js';
export type { LogRow, RejectRow, TextRow } from './frame/row-types.js';
export type { ReadLogsOptions } from './frame/sources/files.js';
