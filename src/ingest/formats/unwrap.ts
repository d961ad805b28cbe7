import { wrappers } from './definitions/wrappers.js';
import { MAX_RECORD_LENGTH, MAX_RECORD_LINES } from './limits.js';
import { readerFor } from './readers/index.js';
import { Row } from './row.js';
import type { Sink, WrapperName } from './spec.js';

const MOST_WAITING = 100;

/** A line on its way from the file to a reader. */
export interface Entry {
  readonly text: string;
  readonly line: number;
  /** As the file has it, for a reject. */
  readonly original: string;
  /** What its wrappers told: columns, and the text of a `time`. */
  readonly context?: Readonly<Record<string, string>>;
}

/** A step between the file and a reader. It hands each entry on, or accounts for it to the sink. */
export interface Stage {
  push(entry: Entry): void;
  end(): void;
}

/** What a wrapper that splits lines has not yet handed on. */
export interface SplitLines {
  /** By stream. */
  readonly unfinished: Record<string, { readonly parts: Entry[]; length: number }>;
  /** Whole lines wait here while one that began before them is unfinished, so that rows keep the file's order. */
  readonly waiting: Entry[];
}

export const noSplitLines = (): SplitLines => ({ unfinished: {}, waiting: [] });

/** Parts that follow the first count as skipped lines. */
export function joined([first, ...others]: readonly Entry[], between: string, sink: Sink): Entry {
  if (others.length === 0) return first;
  others.forEach(() => sink.skip());
  const text = [first, ...others].map((part) => part.text).join(between);
  return { ...first, text, original: [first, ...others].map((part) => part.original).join('\n') };
}

/** A function that takes a wrapper off a line, or returns why it cannot. */
export function opener(name: WrapperName): (entry: Entry) => (Entry & { partial: boolean }) | string {
  const { syntax, keeps, isPartial, removes } = wrappers[name];
  const row = new Row([], {});
  const reader = readerFor(syntax, row);
  const get = row.get.bind(row);
  const kept = Object.entries({ ...keeps, time: 'time' });
  // The other wrappers pass on a line that they do not fit, and so need no reason.
  if (!isPartial) row.unreadTimes = [];
  return ({ text, line, original, context: outer }) => {
    reader.read(removes ? text.replace(removes, '') : text);
    if (row.problem !== undefined) return row.problem;
    if (isPartial && (get('message') === null || get('stream') === null)) return 'it lacks the log or the stream';
    const context = { ...outer };
    for (const [from, column] of kept) if (get(from) !== null) context[column] = get(from) as string;
    const inside = String(get('message') ?? '');
    const ending = inside.endsWith('\r\n') ? 2 : Number(inside.endsWith('\n'));
    return {
      text: inside.slice(0, inside.length - ending),
      line,
      original,
      context,
      partial: isPartial?.(get) ?? false,
    };
  };
}

/** Takes a wrapper off each line, and joins the lines that it split. Each stream is split apart from the other. */
export function unwrapping(name: WrapperName, next: Stage, sink: Sink, split = noSplitLines()): Stage {
  const open = opener(name);
  const wrapsEveryLine = wrappers[name].isPartial !== undefined;
  const { unfinished, waiting } = split;
  let streams = Object.keys(unfinished).length;
  const release = (): void =>
    waiting
      .splice(0)
      .sort((a, b) => a.line - b.line)
      .forEach(next.push);

  return {
    push(entry) {
      const inner = entry.text.trim() === '' ? '' : open(entry);
      if (typeof inner === 'string') {
        if (!wrapsEveryLine || inner === '') return next.push(entry);
        return sink.reject(entry.line, `not a ${name} line: ${inner}`, entry.original);
      }
      if (!inner.partial && streams === 0) return next.push(inner);
      // With the colon, no name in a log is a property that every object has.
      const stream = `${inner.context?.stream}:`;
      if (!(stream in unfinished)) streams++;
      const whole = (unfinished[stream] ??= { parts: [], length: 0 });
      whole.length += inner.text.length;
      if (whole.length > MAX_RECORD_LENGTH || whole.parts.length >= MAX_RECORD_LINES) {
        whole.length = MAX_RECORD_LENGTH + 1;
        for (const { line, original } of [...whole.parts.splice(0), inner]) {
          sink.reject(line, `it is part of a line past the limit of ${MAX_RECORD_LENGTH} characters`, original);
        }
      } else whole.parts.push(inner);
      if (inner.partial) return;
      delete unfinished[stream];
      if (whole.parts.length > 0) waiting.push(joined(whole.parts, '', sink));
      if (--streams === 0 || waiting.length >= MOST_WAITING) release();
    },
    end() {
      for (const { parts } of Object.values(unfinished)) if (parts.length > 0) waiting.push(joined(parts, '', sink));
      release();
      next.end();
    },
  };
}
