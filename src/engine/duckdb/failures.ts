import { LognbError, suggestion } from '../../plan/errors.js';

export const isOutOfMemory = (failure: unknown): boolean =>
  failure instanceof Error && failure.message.startsWith('Out of Memory');

/** DuckDB's message without its echo of our generated SQL, and with the next step where there is a known one. */
export function explainFailure(failure: unknown): LognbError {
  const whole = failure instanceof Error ? failure.message : String(failure);
  const message = whole.replace(/^Failed to extract statements: /, '').replace(/\s*\nLINE \d+:[^]*$/, '');
  const missing = /Referenced column "(.*)" not found[^]*Candidate bindings: (.*)/.exec(message);
  if (missing) {
    const candidates = [...missing[2].matchAll(/"(.*?)"(?:,|$)/g)].map(([, name]) => name);
    const known = candidates.filter((name) => !name.startsWith('__'));
    const name = missing[1];
    // The candidates are only the nearest few.
    const nearest = suggestion(name, known).replace(/^choose from/, 'the nearest are');
    const wasQuoted =
      whole.replace(/^[^]*\nLINE \d+:/, '').includes(`"${name}"`) && !nearest.startsWith('did you mean');
    return new LognbError(`no column '${name}'; ${wasQuoted ? 'in SQL, text goes in single quotes' : nearest}`);
  }
  const table = /Table with name (.*) does not exist/.exec(message)?.[1];
  // To find a PIVOT's values DuckDB runs a statement of its own, which does not see the steps before it.
  if (table?.startsWith('__')) {
    return new LognbError('PIVOT needs its values listed, as in ON status IN (200, 404); or use groupBy().pivot()');
  }
  if (table) return new LognbError(`no table '${table}'; SQL knows logs and rejects, and any frame as \${frame}`);
  if (message.includes('STDDEV_SAMP is out of range')) {
    return new LognbError(
      'a standard deviation met NaN or infinity, as a division by zero in a row function gives; filter those rows out',
    );
  }
  if (/Overflow in \w+ of INT64/.test(message)) {
    return new LognbError(`a whole number grew past 2^63; use cast('float') first (${message.replace(/^.*?: /, '')})`);
  }
  if (message.includes('Max expression depth')) {
    return new LognbError('the query has too many steps; cache() a frame part of the way, or do more in one verb');
  }
  if (isOutOfMemory(failure)) {
    return new LognbError(`the query ran out of memory; raise --memory, or filter first (${message.split('\n')[0]})`);
  }
  return new LognbError(message);
}
