/** The text being edited, which may have several lines, and the cursor's index in it. */
export interface Draft {
  readonly text: string;
  readonly cursor: number;
}

/** A place that the cursor can move to, or that text can be deleted up to. */
export type Motion = (draft: Draft) => number;

export const atEnd = (text: string): Draft => ({ text, cursor: text.length });

/** Replaces the text between the cursor and another place. */
export function replaceTo({ text, cursor }: Draft, place: number, inserted = ''): Draft {
  const [start, end] = [Math.min(cursor, place), Math.max(cursor, place)];
  return { text: text.slice(0, start) + inserted + text.slice(end), cursor: start + inserted.length };
}

let segmenter: Intl.Segmenter | undefined;

/** What a reader takes for single characters. */
export function characters(text: string): string[] {
  // Segmenting takes quadratic time, so it gets only the runs that are not ASCII, each with the letter before it.
  return (text.match(/[\t-~]?[^\t-~]{1,500}|[\t-~]/gu) ?? []).flatMap((run) =>
    run.length === 1
      ? run
      : Array.from((segmenter ??= new Intl.Segmenter('en')).segment(run), ({ segment }) => segment),
  );
}

const LONGEST_CHARACTER = 32;

export const left: Motion = ({ text, cursor }) =>
  cursor - (characters(text.slice(Math.max(0, cursor - LONGEST_CHARACTER), cursor)).at(-1)?.length ?? 0);
export const right: Motion = ({ text, cursor }) =>
  cursor + (characters(text.slice(cursor, cursor + LONGEST_CHARACTER))[0]?.length ?? 0);

export const lineStart: Motion = ({ text, cursor }) => text.slice(0, cursor).lastIndexOf('\n') + 1;
export const lineEnd: Motion = ({ text, cursor }) => `${text}\n`.indexOf('\n', cursor);

function startOfLast(pattern: RegExp): Motion {
  return ({ text, cursor }) => [...text.slice(0, cursor).matchAll(pattern)].at(-1)?.index ?? 0;
}

export const wordLeft = startOfLast(/[\p{L}\p{M}\p{N}_$]+/gu);
export const spaceLeft = startOfLast(/\S+/g);
export const wordRight: Motion = ({ text, cursor }) =>
  cursor + /^[^\p{L}\p{M}\p{N}_$]*[\p{L}\p{M}\p{N}_$]*/u.exec(text.slice(cursor))![0].length;

/** The same column one line up or down, if there is such a line. */
export function lineAway(draft: Draft, step: -1 | 1): number | undefined {
  const { text, cursor } = draft;
  const neighbour = { text, cursor: step < 0 ? lineStart(draft) - 1 : lineEnd(draft) + 1 };
  if (neighbour.cursor < 0 || neighbour.cursor > text.length) return undefined;
  const column = characters(text.slice(lineStart(draft), cursor)).length;
  const start = lineStart(neighbour);
  return (
    start +
    characters(text.slice(start, lineEnd(neighbour)))
      .slice(0, column)
      .join('').length
  );
}
