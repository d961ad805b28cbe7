import { LognbError } from '../plan/errors.js';
import { vegaLite } from './chart/index.js';
import { col, desc, F } from './expressions/index.js';
import { Frame } from './frame.js';
import { withArity } from './misuse.js';
import type { AnyRow, LogRow, PairOrOther, RejectRow, RowFrom, TextRow } from './row-types.js';
import type { Session } from './session.js';
import { readLogs, readText } from './sources/files.js';
import type { LogFrame, Paths, ReadLogsOptions, ReadTextOptions } from './sources/files.js';
import { frameOf } from './sources/rows.js';
import { sqlFrame } from './sources/sql.js';
import { tryPattern } from './try-pattern.js';
import { checkOptions } from './wrong-argument.js';

/** The helpers that need a session. */
export interface Sources {
  /** Shows a value. It needs no `await`, and values appear in the order of the calls. */
  display(value: unknown): void;
  /** A frame from SQL. Interpolated values are bound, and interpolated frames are tables. */
  sql<Row = AnyRow>(text: TemplateStringsArray | string, ...values: unknown[]): Frame<Row>;
  readLogs<Row = LogRow & AnyRow>(paths: Paths, options?: ReadLogsOptions): LogFrame<Row>;
  readText(paths?: Paths, options?: ReadTextOptions): Frame<TextRow>;
  frame<Item extends PairOrOther>(
    rows: Iterable<Item>,
    options?: Pick<ReadLogsOptions, 'engine'>,
  ): Frame<RowFrom<Item>>;
}

/** `sessionFor` gives the session of an engine's address, or the usual one. */
export function sourcesFor(sessionFor: (engine?: string) => Session): Sources {
  const sessionOf = (values: unknown[]): Session =>
    values.find((value) => value instanceof Frame)?.session ?? sessionFor();
  return {
    display: withArity('display', (value) => sessionFor().display(value)),
    sql: (text, ...values) => sqlFrame(sessionOf(values), text, values),
    readLogs: (paths, options = {}) => readLogs(sessionFor(options.engine), paths, options),
    readText: (paths, options = {}) => readText(sessionFor(options.engine), paths, options),
    frame: (rows, options = {}) => {
      checkOptions('frame', options, ['engine']);
      return frameOf(sessionFor(options.engine), rows);
    },
  };
}

const standalone = { col, desc, F, tryPattern, vegaLite };

export type Helpers = Sources &
  typeof standalone & { readonly logs: Frame<LogRow>; readonly rejects: Frame<RejectRow> };

let ofCells: Session | undefined;

/** The session that cells run in, which a module that they import shares. */
export const cellSession = (): Session | undefined => ofCells;

/** What cells find preloaded. `logs` and `rejects` are getters, which follow the session. */
export function helpersFor(session: Session): Helpers {
  ofCells = session;
  const sources = sourcesFor((engine) => {
    if (engine === undefined || engine === (session.options.engine ?? 'duckdb')) return session;
    throw new LognbError('all cells run on one engine; choose it with --engine');
  });
  return {
    get logs() {
      return session.logs;
    },
    get rejects() {
      return session.rejects;
    },
    ...sources,
    ...standalone,
  };
}
