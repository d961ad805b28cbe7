import { LognbError, suggestion } from '../../plan/errors.js';

/** DuckDB's message without its echo of our generated SQL, and with the next step where there is a known one. */
export function explainFailure(failure: unknown): LognbError {
  const message = (failure instanceof Error ? failure.message : String(failure))
    .replace(/^Failed to extract statements: /, '')
    .replace(/\s*\nLINE \d+:[^]*$/, '');
  const missing = /Referenced column "(.*)" not found[^]*Candidate bindings: (.*)/.exec(message);
  if (missing) {
    const candidates = [...missing[2].matchAll(/"(.*?)"(?:,|$)/g)].map(([, name]) => name);
    const known = candidates.filter((name) => !name.startsWith('__'));
    return new LognbError(`no column '${missing[1]}'; ${suggestion(missing[1], known)}`);
  }
  if (message.includes('Max expression depth')) {
    return new LognbError('the query has too many steps; cache() a frame part of the way, or do more in one verb');
  }
  if (message.startsWith('Out of Memory')) {
    return new LognbError(`the query ran out of memory; raise --memory, or filter first (${message.split('\n')[0]})`);
  }
  return new LognbError(message);
}
