import { closest, distance } from 'fastest-levenshtein';

/** A fault that the user can mend. Its message names the cause and the next step, and is shown without our stack. */
export class LognbError extends Error {
  override name = 'LognbError';
}

/** A wrong flag or flag value: exit status 2. */
export class UsageError extends LognbError {
  override name = 'UsageError';
}

/** Work stopped by Ctrl-C: exit status 130. */
export class InterruptedError extends LognbError {
  override name = 'InterruptedError';

  constructor() {
    super('interrupted');
  }
}

/** What follows "no such thing; ": the nearest known name, or else the list of them. */
export function suggestion(typed: string, known: readonly string[]): string {
  if (known.length === 0) return 'there are none';
  const folded = known.map((name) => name.toLowerCase());
  const nearest = closest(typed.toLowerCase(), folded);
  if (distance(typed.toLowerCase(), nearest) <= Math.min(2, Math.ceil(typed.length / 3))) {
    return `did you mean '${known[folded.indexOf(nearest)]}'?`;
  }
  return `choose from ${known.slice(0, 30).join(', ')}${known.length > 30 ? ', ...' : ''}`;
}
