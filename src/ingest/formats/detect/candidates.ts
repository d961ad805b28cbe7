import { suggestion, UsageError } from '../../../plan/errors.js';
import type { ReadOptions } from '../../options.js';
import type { Definition } from '../definitions/definition.js';
import { definitions } from '../definitions/index.js';
import { ncsa, ncsaNames } from '../definitions/ncsa.js';
import { compileDirective, isDirective } from '../directives/compile.js';
import { rest } from '../layout/parts.js';
import { compilePattern } from '../pattern/compile.js';
import type { Candidate, Evidence } from './candidate.js';
import { arePairsInCells, delimitedCandidate } from './delimited.js';
import { definedCandidate, hasSignature, keyedCandidate } from './keyed.js';
import { ncsaFor } from './ncsa.js';
import { w3cCandidate } from './w3c.js';
import { zeekCandidate } from './zeek.js';

/** Makes a candidate, unless the sample is plainly not of its kind. `told`: the user named it. */
export type Proposer = (evidence: Evidence, told: boolean) => Candidate | undefined;

function proposerOf(definition: Definition): Proposer {
  const { syntax } = definition;
  if (definition === ncsa) return ncsaFor;
  if (syntax.kind !== 'json') return () => definition;
  return (evidence, told) =>
    told || hasSignature(definition, evidence.lines) ? definedCandidate(definition, syntax, evidence) : undefined;
}

const json: Proposer = (evidence, told) => {
  const isKnown = definitions.some((definition) => definition.signature && hasSignature(definition, evidence.lines));
  return isKnown && !told ? undefined : keyedCandidate('json', evidence);
};

const logfmt: Proposer = (evidence, told) =>
  // A file of settings has one key=value to a line.
  told || (evidence.lines.some((line) => / [^\s="]{1,99}=/.test(line)) && !arePairsInCells(evidence))
    ? keyedCandidate('logfmt', evidence)
    : undefined;

const tabsFirst: Proposer = (evidence) => {
  const hasOtherSeparator =
    /[,;|]/.test(evidence.lines[0] ?? '') && !evidence.lines.some((line) => line.includes('\t'));
  return delimitedCandidate(evidence, true, hasOtherSeparator ? undefined : ['\t']);
};

/** Each line as a `message`: what is left for a container's output of no known format. */
export const plainText: Candidate = {
  name: 'text',
  access: false,
  syntax: { kind: 'layout', layout: [rest('message', 'verbatim')] },
};

const families: [names: readonly string[], propose: Proposer][] = [
  ...definitions.map((each): [string[], Proposer] => [each === ncsa ? ncsaNames : [each.name], proposerOf(each)]),
  [['w3c', 'iis', 'cloudfront'], w3cCandidate],
  [['zeek'], zeekCandidate],
  [['json', 'jsonl'], json],
  [['logfmt'], logfmt],
  [['csv', 'tsv'], delimitedCandidate],
];

export const formatNames: readonly string[] = [...new Set(families.flatMap(([names]) => names)), plainText.name];

/** What to try on a file: everything, or only what the options ask for. */
export function proposersFor({ format, pattern }: ReadOptions): Proposer[] {
  if (pattern !== undefined && format !== undefined) throw new UsageError('give --format or --pattern, not both');
  if (pattern !== undefined) return [({ reserved }) => compilePattern(pattern, reserved)];
  if (format === undefined) return families.map(([, propose]) => propose);
  if (isDirective(format)) return [() => compileDirective(format)];
  const name = format.trim().toLowerCase().replaceAll('_', '-');
  if (name === plainText.name) return [() => plainText];
  if (name === 'tsv') return [tabsFirst];
  // Traefik has a text format and a JSON one.
  const named = families.filter(([names]) => names.includes(name) || names.includes(`${name}-json`));
  if (named.length > 0) return named.map(([, propose]) => propose);
  throw new UsageError(
    `unknown format '${format}' (give a name, or the server's LogFormat or log_format text in single quotes); ` +
      suggestion(format, formatNames),
  );
}
