import type { LoadSummary } from '../../ingest/options.js';
import { isoTime, type Zone } from '../../plan/zone.js';
import { zoneLabel } from '../../render/chart/time-scale.js';
import { toText } from '../../render/json.js';
import { counted, grouped } from '../../render/numbers.js';
import { safeText } from '../../render/safe-text.js';

/** What heads a report. */
export interface ReportFacts {
  /** For a notebook that does not open with a top-level heading. */
  readonly title: string;
  /** Absent where the logs could not be read. */
  readonly summary?: LoadSummary;
  readonly zone: Zone;
  /** Every parameter that the notebook asked for, with the value that it got. */
  readonly parameters: Iterable<readonly [name: string, value: unknown]>;
}

export interface FactList {
  readonly title: string;
  readonly facts: readonly (readonly [name: string, text: string])[];
}

const LISTED_FILES = 6;

function filesText({ files, synthetic }: LoadSummary): string {
  if (synthetic) return 'the built-in synthetic sample';
  if (files.length <= LISTED_FILES) return files.join(', ');
  return `${counted(files.length, 'file')}: ${files.slice(0, LISTED_FILES - 1).join(', ')}, …, ${files.at(-1)}`;
}

function whatWasRead(summary: LoadSummary, zone: Zone): FactList['facts'] {
  const clock = (instant: number): string => isoTime(zone, instant).slice(0, 19).replace('T', ' ');
  return [
    ['Files', filesText(summary)],
    ['Format', summary.formats.join(', ')],
    ['Span', summary.span?.map(clock).join(' to ') ?? 'no times'],
    ['Time zone', zoneLabel(zone)],
    ['Rows', grouped(summary.rows)],
    ['Rejected lines', grouped(summary.rejects)],
  ];
}

export function factLists({ summary, zone, parameters }: ReportFacts): FactList[] {
  const lists: FactList[] = [
    { title: 'What was read', facts: summary ? whatWasRead(summary, zone) : [] },
    { title: 'Parameters', facts: Array.from(parameters, ([name, value]) => [name, toText(value, zone) || '(empty)']) },
  ];
  return lists
    .filter(({ facts }) => facts.length > 0)
    .map(({ title, facts }) => ({ title, facts: facts.map(([name, text]) => [safeText(name), safeText(text)]) }));
}
