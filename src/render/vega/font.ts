import { textWidth } from '../text-width.js';

/** These three have the same letter widths, and nearly every machine has one of them. */
export const FONT = 'Helvetica, Arial, Liberation Sans, sans-serif';
export const LABEL_SIZE = 12;

// In thousandths of the font size, from the space to the tilde.
// prettier-ignore
const asciiWidths = [
  278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
  556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
  1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
  667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
  333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
  556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];

/** How wide a text is set, erring on the wide side where it is not ASCII. */
export function pixelWidth(text: string, size = LABEL_SIZE): number {
  let width = 0;
  for (const character of text) {
    width += asciiWidths[character.charCodeAt(0) - 32] ?? (character === '…' ? 1000 : 300 + 450 * textWidth(character));
  }
  return (width * size) / 1000;
}
