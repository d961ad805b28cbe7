import type { Watcher } from '../ingest/options.js';
import type { Output } from '../render/output.js';

/** Whoever runs a session (the prompt, a replay, a script) and puts things before the user. */
export interface Host extends Pick<Watcher, 'notice' | 'progress'> {
  /** Calls never overlap, and come in the order of display. `value` is what was displayed. */
  show(output: Output, value: unknown): Promise<void>;
}
