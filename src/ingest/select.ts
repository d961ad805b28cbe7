import { LognbError } from '../plan/errors.js';
import { listed } from './accounting.js';
import type { Watcher } from './options.js';
import type { Input } from './paths/resolve.js';
import type { Probe } from './probe.js';

export const SAMPLE: Input = { name: 'synthetic', path: 'the synthetic sample', origin: 'sample' };

interface Examined {
  readonly input: Input;
  readonly probe: Probe;
}

const isAccessLog = ({ probe }: Examined): boolean => probe.kind === 'lines' && probe.spec?.access === true;

/** A file that was named must be read. Of a folder's files, the access logs are wanted if there are any. */
export function selectFiles<T extends Examined>(
  sources: T[],
  denied: Map<Input, Error>,
  asText: boolean,
  watcher: Watcher,
): T[] {
  const inFolder = ({ input }: Examined): boolean => input.origin === 'folder';
  const unknown = sources.filter(({ probe }) => probe.kind === 'unknown');
  const known = sources.filter(({ probe }) => probe.kind !== 'unknown');
  const nothingToRead = known.every(({ probe }) => probe.kind === 'empty');

  for (const [{ origin }, error] of denied) if (origin !== 'folder' || nothingToRead) throw error;
  for (const { input, probe } of unknown.filter((source) => !inFolder(source) || nothingToRead)) {
    if (probe.kind === 'unknown') throw new LognbError(`${input.name}: ${probe.reason}`);
  }
  if (nothingToRead && !asText) {
    const names = known.map(({ input }) => (input.name === '-' ? 'standard input' : input.name));
    const hint = known.some(({ probe }) => probe.kind === 'empty' && probe.isJsonArray)
      ? 'a JSON array needs at least one element, so check the query or export that wrote it'
      : 'give a log that has lines in it (after a rotation, they are in the older file)';
    throw new LognbError(`${listed(names)} ${names.length > 1 ? 'are' : 'is'} empty; ${hint}`);
  }

  const accessOnly = known.filter(inFolder).some(isAccessLog);
  const isOther = (source: Examined): boolean =>
    accessOnly && inFolder(source) && !isAccessLog(source) && source.probe.kind !== 'empty';
  const leftOut = {
    'not access logs; name them to read them': known.filter(isOther).map(({ input }) => input),
    'not recognised; name one to see why': unknown.map(({ input }) => input),
    'no permission to read, or a disk error': [...denied.keys()],
  };
  for (const [why, inputs] of Object.entries(leftOut)) {
    if (inputs.length > 0) watcher.notice(`left out ${listed(inputs.map(({ name }) => name))} (${why})`);
  }
  return known.filter((source) => !isOther(source));
}
