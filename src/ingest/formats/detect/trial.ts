// Finds the wrappers and the candidate by which most of a sample can be read.
import { accessColumns } from '../../../plan/log-columns.js';
import { wrappers } from '../definitions/wrappers.js';
import { isBlank, parserInto, wrapperColumns } from '../parser.js';
import { Row } from '../row.js';
import type { FormatSpec, Sink, TimeSettings, WrapperName } from '../spec.js';
import { opener, unwrapping } from '../unwrap.js';
import type { Candidate } from './candidate.js';
import { plainText, type Proposer } from './candidates.js';

export interface Trial {
  readonly candidate: Candidate;
  readonly spec: FormatSpec;
  /** The sample with its wrappers off. */
  readonly inside: readonly string[];
  readonly rows: number;
  readonly rejects: number;
  /** The rows' times as logged. A line fits whatever they say. */
  readonly times: readonly string[];
}

export interface Search {
  readonly lines: readonly string[];
  readonly times: TimeSettings;
  readonly proposers: readonly Proposer[];
  /** Whether the user named the format. */
  readonly told: boolean;
}

const MOST_WRAPPERS = 3;
const ignore: Sink = { row() {}, reject() {}, skip() {} };

function attempt(
  candidate: Candidate,
  around: readonly WrapperName[],
  inside: readonly string[],
  search: Search,
): Trial {
  const { name, access, syntax, derived = [] } = candidate;
  const columns = access ? accessColumns : [];
  const spec: FormatSpec = {
    name,
    access,
    sequential: true,
    wrappers: around,
    syntax,
    derived,
    times: search.times,
    columns,
  };
  const row = new Row(columns, search.times);
  const times: string[] = (row.unreadTimes = []);
  let [rows, rejects] = [0, 0];
  const parser = parserInto(row, spec, { row: () => rows++, reject: () => rejects++, skip() {} });
  search.lines.forEach(parser.line);
  const rejectsBeforeEnd = rejects;
  parser.end();
  // The lines of a quoted cell that the sample's end cuts do not count against a table.
  if (syntax.kind === 'delimited') rejects = rejectsBeforeEnd;
  return { candidate, spec, inside, rows, rejects, times };
}

const fitsMost = (trial?: Trial): boolean => trial !== undefined && trial.rows > trial.rejects;

function bestCandidate(around: readonly WrapperName[], inside: readonly string[], search: Search): Trial | undefined {
  const evidence = { lines: inside, times: search.times, reserved: wrapperColumns(around) };
  const votes = ({ rows, candidate: { chatter } }: Trial): number =>
    chatter ? Math.max(0.5, rows - inside.filter((line) => chatter.test(line)).length) : rows;
  let best: Trial | undefined;
  for (const propose of search.proposers) {
    const candidate = propose(evidence, search.told);
    if (!candidate) continue;
    const trial = attempt(candidate, around, inside, search);
    const isOnlyHeaders = trial.rows + trial.rejects === 0;
    const counts =
      search.told ||
      isOnlyHeaders ||
      (candidate.loose ? trial.rows >= trial.rejects && !fitsMost(best) : trial.rows > 0);
    if (counts && (!best || votes(trial) > votes(best))) best = trial;
    // No other can read more lines.
    if (best && votes(best) * 2 > inside.length) break;
  }
  return best;
}

function unwrapped(name: WrapperName, lines: readonly string[]): string[] {
  const inside: string[] = [];
  const stage = unwrapping(name, { push: ({ text }) => inside.push(text), end() {} }, ignore);
  lines.forEach((text, line) => stage.push({ text, line, original: text }));
  stage.end();
  return inside;
}

function shareWrapped(name: WrapperName, lines: readonly string[]): number {
  const open = opener(name);
  const filled = lines.filter((line) => !isBlank(line));
  return filled.filter((text) => typeof open({ text, line: 0, original: text }) !== 'string').length / filled.length;
}

/** Whether reading a sample with a wrapper off is better than reading it as it is. */
function isBetter(name: WrapperName, share: number, inner: Trial, outer: Trial | undefined, told: boolean): boolean {
  if (!outer) return true;
  if (told || share <= 0.5 || (name === 'timestamps' && inner.candidate === plainText && fitsMost(outer)))
    return inner.rows > outer.rows && inner.candidate !== plainText;
  // Syslog is a format too, and a mixed one is best read as that. A table may have a bar after its first column.
  if (name === 'syslog')
    return (
      inner.candidate !== plainText && (inner.spec.access ? fitsMost(inner) : inner.rows > 0 && inner.rejects === 0)
    );
  return name !== 'compose' || outer.spec.syntax.kind !== 'delimited' || (inner.spec.access && !inner.candidate.loose);
}

const blendsIn = (name: WrapperName, lines: readonly string[]): boolean =>
  lines.some((line) => wrappers[name].blendsInto?.test(line));

export function bestTrial(
  search: Search,
  around: readonly WrapperName[] = [],
  lines = search.lines,
): Trial | undefined {
  let best = bestCandidate(around, lines, search);
  const mayBeWrapper = !best || best.rejects > 0 || !best.spec.access || best.candidate.crowded;
  for (const name of around.length < MOST_WRAPPERS ? (Object.keys(wrappers) as WrapperName[]) : []) {
    // Lines may all fit with such a wrapper on, and yet be misread.
    const isHidden = best?.spec.wrappers.length === around.length && blendsIn(name, lines);
    if (!mayBeWrapper && !isHidden) continue;
    const share = around.includes(name) || wrappers[name].suits?.(lines) === false ? 0 : shareWrapped(name, lines);
    if (!(share > (wrappers[name].isPartial ? 0.5 : 0))) continue;
    const [within, inside] = [[...around, name], unwrapped(name, lines)];
    let inner = bestTrial(search, within, inside);
    if (wrappers[name].blendsInto) {
      const gain = inner ? inner.rows - (best?.rows ?? 0) : -1;
      if (gain > 0 || (gain === 0 && isHidden && inner?.spec.access)) best = inner;
      continue;
    }
    const isContainer = name !== 'syslog' && share > 0.5;
    if (isContainer && !search.told && !inner?.spec.access && !fitsMost(inner))
      inner = attempt(plainText, within, inside, search);
    // An application's own JSON may have a `log` and a `stream` among its keys.
    if (around.length > 0 && wrappers[name].syntax.kind === 'json' && inner?.candidate === plainText) continue;
    if (inner && isBetter(name, share, inner, best, search.told)) best = inner;
  }
  return best;
}
