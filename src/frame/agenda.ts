import { Action } from './action.js';
import { CallSite } from './call-site.js';

/** What a cell has started and not waited for: displays, which keep their order, and actions. */
export class Agenda {
  private readonly running = new Set<Promise<unknown>>();
  private failures: { failure: unknown; isAwaited(): boolean }[] = [];
  private lastInLine: Promise<void> = Promise.resolve();
  private waiting = 0;
  private abandoned = false;

  /** In a script nobody calls `settle`, so there a failure that nobody waits for ends the process. */
  constructor(private readonly unattended: boolean) {}

  start<T>(name: string, work: () => Promise<T>): Promise<T> {
    const outcome = new CallSite().await(work);
    const action = Action.of(name, outcome, (failure, isAwaited) => {
      this.failures.push({ failure, isAwaited });
      if (this.unattended) setImmediate(() => void this.settle());
    });
    // Not `action.then`, which would count as waiting for it.
    const over: Promise<unknown> = Promise.prototype.then
      .call(action, ignore, ignore)
      .then(() => this.running.delete(over));
    this.running.add(over);
    return action;
  }

  /** Runs `work` after all that was lined up before it. After a failure the rest is dropped, as after a throw. */
  lineUp(work: () => Promise<void> | void): void {
    const before = this.lastInLine;
    const site = new CallSite();
    const turn = before.then(() => (this.abandoned ? undefined : site.await(work))).finally(() => this.waiting--);
    this.waiting++;
    this.lastInLine = turn;
    void this.start('display', () => turn);
  }

  get isIdle(): boolean {
    return this.waiting === 0;
  }

  /** Waits for everything, and rejects with the first failure that nobody else has heard of. */
  async settle(): Promise<void> {
    while (this.running.size > 0) await Promise.all(this.running);
    const unheard = this.failures.find(({ isAwaited }) => !isAwaited());
    this.failures = [];
    this.lastInLine = Promise.resolve();
    if (unheard) throw unheard.failure;
  }

  abandon(): void {
    this.abandoned = true;
  }
}

function ignore(): void {}
