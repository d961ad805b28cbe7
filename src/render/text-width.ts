import { createRequire } from 'node:module';

type StringWidth = typeof import('string-width');

// string-width is slow to load and seldom needed, so it waits for its first use.
let stringWidth: StringWidth | undefined;

/** ASCII, Latin letters and what tables and charts are drawn with: a cell for each character. */
const isNarrow = (text: string): boolean => !/[^ -~\xb7\xc0-\u024f…•─-▟]/.test(text);

/** How many terminal cells a line takes. Colour codes take none. */
export function textWidth(text: string): number {
  // eslint-disable-next-line no-control-regex
  const visible = text.replace(/\x1b\[[\d;]*m/g, '');
  if (isNarrow(visible)) return visible.length;
  stringWidth ??= createRequire(import.meta.url)('string-width') as StringWidth;
  return stringWidth.default(visible);
}

export const padEnd = (text: string, width: number): string => text + ' '.repeat(Math.max(0, width - textWidth(text)));
export const padStart = (text: string, width: number): string =>
  ' '.repeat(Math.max(0, width - textWidth(text))) + text;

let segmenter: Intl.Segmenter | undefined;

/** As much of the start, or of the end, of a text as fits, in whole characters. */
export function within(text: string, width: number, from: 'start' | 'end' = 'start'): string {
  if (width <= 0) return '';
  const edge = (length: number): string => (from === 'start' ? text.slice(0, length) : text.slice(-length));
  if (isNarrow(text)) return edge(width);
  segmenter ??= new Intl.Segmenter('en');
  // Segmenting is slow, and a field can be a megabyte long.
  const characters = Array.from(segmenter.segment(edge(width * 16)), ({ segment }) => segment);
  let kept = '';
  for (const character of from === 'start' ? characters : characters.reverse()) {
    if ((width -= textWidth(character)) < 0) break;
    kept = from === 'start' ? kept + character : character + kept;
  }
  return kept;
}

/** The ends of paths and URLs tell them apart, so they lose their middle. */
const usualCut = (text: string): 'middle' | 'end' => (/^(\/|https?:\/\/)\S*$/.test(text) ? 'middle' : 'end');

export function shorten(text: string, width: number, ellipsis: string, cut = usualCut(text)): string {
  if (within(text, width) === text) return text;
  const room = width - ellipsis.length;
  if (room < 1) return within(text, width);
  const tail = cut === 'middle' ? within(text, Math.floor(room * 0.6), 'end') : '';
  return within(text, room - textWidth(tail)) + ellipsis + tail;
}

/** Breaks a line at spaces. A word that is wider than a line keeps a line to itself. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    if (lines.length > 0 && textWidth(`${lines.at(-1)} ${word}`) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
