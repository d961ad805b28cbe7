import { explainMatch, type MatchExplanation } from '../ingest/formats/pattern/explain.js';
import { UTC } from '../plan/zone.js';
import { toOutput, type Output } from '../render/output.js';
import { safeText } from '../render/safe-text.js';
import { textWidth } from '../render/text-width.js';
import { rowsSource } from '../render/values.js';
import { wrongArgument } from './wrong-argument.js';

/** Characters shown on each side of the place where a pattern failed. */
const CONTEXT = 36;

function failureText(line: string, { reached, expected, group }: MatchExplanation & { matched: false }): string {
  const before = safeText(`${reached > CONTEXT ? '...' : ''}${line.slice(Math.max(0, reached - CONTEXT), reached)}`);
  const after = safeText(`${line.slice(reached, reached + CONTEXT)}${line.length > reached + CONTEXT ? '...' : ''}`);
  const wanted = expected === '$' ? 'the end of the line' : `/${safeText(expected)}/`;
  return `${before}${after}\n${' '.repeat(textWidth(before))}^ expected ${wanted}${group ? ` in group '${group}'` : ''}`;
}

function drawing(line: string, trial: MatchExplanation): Output {
  const groups = Object.entries(trial.groups);
  const schema = ['group', 'text'].map((name) => ({ name, type: 'string' as const }));
  const table: Output =
    groups.length > 0
      ? { kind: 'table', source: rowsSource(schema, groups, UTC), rows: groups.length }
      : { kind: 'text', text: 'No named groups, as in (?<level>\\w+).' };
  const sections = trial.matched
    ? [{ title: 'The pattern matches', output: table }]
    : [
        {
          title: `No match: it stops at character ${trial.reached + 1}`,
          output: { kind: 'text', text: failureText(line, trial) } as const,
        },
        ...(groups.length > 0 ? [{ title: 'Groups up to there', output: table }] : []),
      ];
  return { kind: 'sections', sections, data: { ...trial }, zone: UTC };
}

/** The named groups that a pattern finds in a line or, where it fails, how far it got. */
export function tryPattern(pattern: RegExp | string, line: string): MatchExplanation {
  if (typeof line !== 'string' || !(typeof pattern === 'string' || pattern instanceof RegExp)) {
    throw wrongArgument('tryPattern', 'a RegExp and then one line of text', typeof line === 'string' ? pattern : line);
  }
  const trial = explainMatch(pattern, line);
  return Object.defineProperty(trial, toOutput, { value: async () => drawing(line, trial) });
}
