import { UsageError } from '../../../plan/errors.js';
import { type Definition, to } from '../definitions/definition.js';
import { Names } from '../names.js';
import type { Target } from '../spec.js';

/** A pattern as lognb runs it: without state, and with a dot that matches any character of the line. */
export function patternRegExp(pattern: string | RegExp): RegExp {
  const { source, flags } = typeof pattern === 'string' ? { source: pattern, flags: '' } : pattern;
  // Python's spelling of a named group is a common habit.
  const spelled = source.replace(/\\.|\(\?P</gs, (found) => (found === '(?P<' ? '(?<' : found));
  const unicode = typeof pattern === 'string' && /\\[pP]\{/.test(source) ? 'u' : '';
  try {
    return new RegExp(spelled, `${flags.replace(/[dgsy]/g, '')}s${unicode}`);
  } catch (error) {
    const cause = (error as Error).message.split(': ').at(-1)!.toLowerCase();
    throw new UsageError(`the pattern is not a valid JavaScript regular expression: ${cause}`);
  }
}

export function compilePattern(pattern: string | RegExp, reserved: readonly string[]): Definition {
  const { source, flags } = patternRegExp(pattern);
  const groupNames = Object.keys(new RegExp(`|${source}`, flags).exec('')!.groups ?? {});
  if (groupNames.length === 0) {
    throw new UsageError('the pattern has no named group; write each column as (?<name>...)');
  }
  const names = new Names([...reserved, ...groupNames.filter((name) => name === 'time')].map((name) => ({ name })));
  const groups = groupNames.map((name): [string, Target] => [
    name,
    name === 'time' ? to(name, 'time') : to(names.take(name), 'inferred'),
  ]);
  return { name: 'pattern', access: false, syntax: { kind: 'pattern', source, flags, groups } };
}
