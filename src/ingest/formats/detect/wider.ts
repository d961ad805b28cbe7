// A file's first lines may be unlike the rest: a server's start-up messages, or entries that have no time yet.
import type { ReadOptions } from '../../options.js';
import type { FormatSpec } from '../spec.js';
import { type Detection, detectFormat, type Sample, SAMPLE_LINES } from './index.js';

/** How many of a file's first lines the wider look wants. */
export const WIDER_LINES = 10 * SAMPLE_LINES;

/** Lines are sampled in runs, so that kinds of line that take turns keep their shares. */
const RUN = 10;

// These only spare most files a second detection.
const STATUS = /[\t ":=][1-5]\d\d(?:[\t ",}\\]|$)|HTTP\/[\d.]+\\?" \d/;
const CLOCK = /\d\d:\d\d|\b1\d{9}/;
const mayBeRequest = (line: string): boolean => line.includes('/') && STATUS.test(line);

type Detect = (lines: readonly string[]) => Detection;

/** A table could be made out of any lines, and would skip the first ones as a title. */
const isAccessLog = ({ spec }: Detection): boolean => spec?.access === true && spec.syntax.kind !== 'delimited';

const hasTime = (spec?: FormatSpec): boolean => spec?.columns.some(({ type }) => type === 'time') === true;

function anyAccessLog(lines: readonly string[], detect: Detect): Detection | undefined {
  for (let from = SAMPLE_LINES; from < lines.length; from += SAMPLE_LINES) {
    const found = detect(lines.slice(from, from + SAMPLE_LINES));
    if (isAccessLog(found)) return found;
  }
  return undefined;
}

function mostlyAccessLog(lines: readonly string[], detect: Detect): Detection | undefined {
  const step = Math.ceil(lines.length / SAMPLE_LINES);
  const sample = lines.filter((_, index) => Math.floor(index / RUN) % step === 0);
  const found = sample.filter(mayBeRequest).length * 2 > sample.length ? detect(sample) : undefined;
  return found && isAccessLog(found) ? found : undefined;
}

function withLateTime({ name }: FormatSpec, lines: readonly string[], detect: Detect): Detection | undefined {
  const at = lines.findIndex((line) => CLOCK.test(line));
  if (at < SAMPLE_LINES) return undefined;
  const found = detect([...lines.slice(0, SAMPLE_LINES), ...lines.slice(at, at + SAMPLE_LINES)]);
  return found.spec?.name === name && hasTime(found.spec) ? found : undefined;
}

/** Whether more lines could change what the first ones were found to be. */
export const isOpenToDoubt = ({ spec }: Detection): boolean =>
  !spec || (spec.syntax.kind !== 'pattern' && !(spec.access && hasTime(spec)));

/** What a sample of up to `WIDER_LINES` shows, where its first `SAMPLE_LINES` showed `first`. */
export function lookWider(first: Detection, sample: Sample, options: ReadOptions): Detection {
  const { spec } = first;
  const { lines } = sample;
  if (lines.length <= SAMPLE_LINES || !isOpenToDoubt(first)) return first;
  const detect: Detect = (some) => detectFormat({ ...sample, lines: some }, options);
  if (!spec) return anyAccessLog(lines, detect) ?? first;
  const access = spec.access || spec.syntax.kind === 'delimited' ? undefined : mostlyAccessLog(lines, detect);
  return access ?? (hasTime(spec) ? undefined : withLateTime(spec, lines, detect)) ?? first;
}
