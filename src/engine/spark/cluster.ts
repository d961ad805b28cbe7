import type { Watcher } from '../../ingest/options.js';
import type { Address } from './address.js';
import { Channel } from './channel.js';
import { hasCondition } from './failures.js';
import { RemoteSession } from './remote-session.js';
import { Workspace, type Recipe } from './workspace.js';

const FORGOTTEN = /^INVALID_HANDLE\.SESSION_/;

/**
 * A server, and the recipes for our views on it. When the server forgets the session (after an idle hour, or by a
 * restart), work goes on in a new one, where the views that it names are made again.
 */
export class Cluster {
  readonly #recipes = new Map<string, Recipe>();
  #workspace: Workspace;
  #renewal?: Promise<void>;

  private constructor(
    readonly address: Address,
    private readonly channel: Channel,
    session: RemoteSession,
  ) {
    this.#workspace = new Workspace(session, this.#recipes);
  }

  static async connect(address: Address, { signal }: Watcher): Promise<Cluster> {
    const channel = new Channel(address);
    try {
      return new Cluster(address, channel, await RemoteSession.open(channel, address, signal));
    } catch (error) {
      channel.close();
      throw error;
    }
  }

  /** Runs `work`, and once more from its start if the session turns out to be gone. */
  async attempt<T>(watcher: Watcher, work: (workspace: Workspace) => Promise<T>): Promise<T> {
    const workspace = this.#workspace;
    try {
      return await work(workspace);
    } catch (error) {
      if (!hasCondition(error, FORGOTTEN)) throw error;
      if (workspace === this.#workspace) await (this.#renewal ??= this.#renew(watcher));
      return work(this.#workspace);
    }
  }

  /** Like `attempt`, but only up to the first item: a result is never put together from two runs. */
  async *stream<T>(watcher: Watcher, work: (workspace: Workspace) => AsyncGenerator<T>): AsyncGenerator<T> {
    const { first, rest } = await this.attempt(watcher, async (workspace) => {
      const items = work(workspace);
      return { first: await items.next(), rest: items };
    });
    try {
      if (!first.done) yield first.value;
      yield* rest;
    } finally {
      await rest.return(undefined);
    }
  }

  /** Frees a cached view's rows. */
  release(view: string): Promise<void> {
    return this.#workspace.release(view);
  }

  async close(): Promise<void> {
    await this.#workspace.close();
    this.channel.close();
  }

  async #renew(watcher: Watcher): Promise<void> {
    try {
      const session = await RemoteSession.open(this.channel, { ...this.address, sessionId: undefined }, watcher.signal);
      this.#workspace = new Workspace(session, this.#recipes);
      watcher.notice('Spark had forgotten this session (it was idle or restarted), so what is needed is read again');
    } finally {
      this.#renewal = undefined;
    }
  }
}
