import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Watcher } from '../../ingest/options.js';
import { InterruptedError, LognbError } from '../../plan/errors.js';
import type { Address } from './address.js';
import type { Channel } from './channel.js';
import { ConnectionError, hasCondition } from './failures.js';
import type { ExecuteResponse, Plan } from './protocol.js';

/** How long a broken connection is tried again, and how long a farewell to the server may take. */
const RECONNECT_LIMIT = 5000;
const FAREWELL_LIMIT = 5000;

const settings = {
  // Otherwise `${…}` in a query, and so in a value, would be expanded.
  'spark.sql.variable.substitute': 'false',
  // A query has a step for each verb, and the analyser needs a round or two for each.
  'spark.sql.analyzer.maxIterations': '2000',
  // Java never compiles a longer method to machine code, so Spark must not make one of the parser.
  'spark.sql.codegen.hugeMethodLimit': '8000',
  // The default describes the whole parser for the server's web page, anew for each query.
  'spark.sql.ui.explainMode': 'simple',
  // Each block of a file gets a task of its own, so that a task's rows can be numbered as the block's lines.
  'spark.sql.files.openCostInBytes': String(2 ** 32),
  // For --encoding: any of Java's encodings, with U+FFFD for bytes that mean nothing in it.
  'spark.sql.legacy.javaCharsets': 'true',
  'spark.sql.legacy.codingErrorAction': 'true',
  // Not the old INT96, which other readers take for a time without a zone.
  'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS',
  // The rest are defaults that our SQL relies on and that a cluster may have changed.
  'spark.sql.ansi.enabled': 'true',
  'spark.sql.caseSensitive': 'false',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
};

/** One session on the server, from its first request until either side ends it. */
export class RemoteSession {
  readonly #channel: Channel;
  readonly #identity: { sessionId: string; serverSessionId?: string; userContext: object; clientType: string };
  readonly #shared: boolean;
  readonly #farewells = new Set<Promise<unknown>>();

  private constructor(channel: Channel, { userId = '', userAgent = 'lognb', sessionId }: Address) {
    this.#shared = sessionId !== undefined;
    this.#channel = channel;
    this.#identity = { sessionId: sessionId ?? randomUUID(), userContext: { userId }, clientType: userAgent };
  }

  static async open(channel: Channel, address: Address, signal: AbortSignal): Promise<RemoteSession> {
    const session = new RemoteSession(channel, address);
    type Greeting = { sparkVersion: { version: string }; serverSessionId?: string };
    const { sparkVersion, serverSessionId } = await session.analyze<Greeting>({ sparkVersion: {} }, signal);
    if (parseInt(sparkVersion.version) < 4) {
      throw new LognbError(`the server at ${address.target} runs Spark ${sparkVersion.version}; lognb needs Spark 4`);
    }
    // With this, a restarted server refuses our requests rather than quietly starting an empty session.
    session.#identity.serverSessionId = serverSessionId;
    await session.configure(settings, signal);
    return session;
  }

  analyze<Response>(question: object, signal: AbortSignal): Promise<Response> {
    return this.#channel.call('AnalyzePlan', { ...this.#identity, ...question }, signal);
  }

  async configure(values: Readonly<Record<string, string>>, signal: AbortSignal): Promise<void> {
    const pairs = Object.entries(values).map(([key, value]) => ({ key, value }));
    await this.#channel.call('Config', { ...this.#identity, operation: { set: { pairs } } }, signal);
  }

  /** Yields Arrow streams, and returns only once the server has said that they are the whole result. */
  async *execute(plan: Plan, watcher: Watcher, label = 'Spark'): AsyncGenerator<Uint8Array> {
    const operation = { ...this.#identity, operationId: randomUUID() };
    let finished = false;
    let ended = false;
    const end = (): void => {
      if (!ended) this.#endOperation(operation, finished);
      ended = true;
    };
    let rows = 0;
    let total = 0;
    watcher.signal.addEventListener('abort', end);
    try {
      for await (const { arrowBatch, progress } of this.#responses(operation, plan, watcher.signal)) {
        if (watcher.signal.aborted) throw new InterruptedError();
        if (progress?.stages) {
          // One more than the tasks: a later stage may be still to come.
          total = progress.stages.reduce((sum, stage) => sum + (stage.tasks ?? 0), 1);
          const done = progress.stages.reduce((sum, stage) => sum + (stage.completedTasks ?? 0), 0);
          watcher.progress(label, Math.min(done, total - 1), total);
        }
        if (!arrowBatch) continue;
        if ((arrowBatch.startOffset ?? rows) !== rows) {
          throw new LognbError('part of the result was lost on its way from Spark; run the query again');
        }
        rows += arrowBatch.rowCount ?? 0;
        yield arrowBatch.data;
      }
      finished = true;
    } finally {
      watcher.signal.removeEventListener('abort', end);
      end();
      if (total > 0) watcher.progress(label, total, total);
    }
  }

  /** Runs a command that frees something. Where that fails, the server or the session is gone, and the thing with it. */
  async cleanUp(plan: Plan): Promise<void> {
    const signal = AbortSignal.timeout(FAREWELL_LIMIT);
    try {
      for await (const response of this.#channel.stream('ExecutePlan', { ...this.#identity, plan }, signal))
        void response;
    } catch {
      // Nothing is left to free.
    }
  }

  /** Waits for interrupts that are under way. A session that the user named may be shared, and stays open. */
  async close(): Promise<void> {
    await Promise.all(this.#farewells);
    if (!this.#shared) await this.#tell('ReleaseSession', this.#identity);
  }

  /** The server ends a stream every few minutes, and networks break: both times the result is resumed. */
  async *#responses(operation: object, plan: Plan, signal: AbortSignal): AsyncGenerator<ExecuteResponse> {
    let lastResponseId: string | undefined;
    let started = false;
    let brokenSince: number | undefined;
    for (;;) {
      const request: object = started ? { lastResponseId } : { plan, options: [{ reattach: { reattachable: true } }] };
      const method: string = started ? 'ReattachExecute' : 'ExecutePlan';
      try {
        for await (const response of this.#channel.stream<ExecuteResponse>(
          method,
          { ...operation, ...request },
          signal,
        )) {
          [lastResponseId, started, brokenSince] = [response.responseId, true, undefined];
          if (response.resultComplete) return;
          yield response;
        }
        started = true;
      } catch (error) {
        if (!started && hasCondition(error, /OPERATION_ALREADY_EXISTS/)) started = true;
        else if (!(error instanceof ConnectionError)) throw error;
        else if (Date.now() - (brokenSince ??= Date.now()) < RECONNECT_LIMIT) await sleep(250);
        else throw new ConnectionError(`the query did not finish: ${error.message}`);
      }
    }
  }

  /** Closing a stream leaves its job running, and its results held for a reattachment. */
  #endOperation(operation: object, finished: boolean): void {
    const farewell = (async () => {
      if (!finished) await this.#tell('Interrupt', { ...operation, type: 'OPERATION_ID' });
      await this.#tell('ReleaseExecute', { ...operation, all: {} });
    })().finally(() => this.#farewells.delete(farewell));
    this.#farewells.add(farewell);
  }

  /** For requests whose failure changes nothing: the server cleans up by itself in the end. */
  async #tell(method: string, request: object): Promise<void> {
    await this.#channel.call(method, request, AbortSignal.timeout(FAREWELL_LIMIT)).catch(() => {});
  }
}
