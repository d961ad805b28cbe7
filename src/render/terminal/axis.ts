import type { Room } from '../chart/scales.js';
import type { Scale } from '../chart/number-scale.js';
import { padEnd, textWidth } from '../text-width.js';
import { dim, type Screen } from './screen.js';

export const roomOf = (length: number): Room => ({ length, widthOf: (label) => textWidth(label) + 2 });

/** Which of `cells` a position from 0 to 1 falls in. */
export const cellAt = (position: number, cells: number): number =>
  Math.max(0, Math.min(cells - 1, Math.floor(position * cells + 1e-9)));

export const uprightRule = (screen: Screen, ticked = false): string =>
  dim(screen.unicode ? (ticked ? '┤' : '│') : ticked ? '+' : '|', screen);

/** A rule with ticks, and their labels under it, for a plot of `length` cells whose corner is in column `indent`. */
export function bottomAxis(scale: Scale, indent: number, length: number, screen: Screen): string[] {
  const [corner, stroke, tick] = screen.unicode ? '└─┬' : '+-+';
  const rule = Array<string>(length).fill(stroke);
  let labels = '';
  for (const { value, label } of scale.ticks) {
    const cell = cellAt(scale.position(value), length);
    const centred = indent + 1 + cell - Math.floor(textWidth(label) / 2);
    const start = Math.max(0, Math.min(centred, screen.width - textWidth(label)));
    if (labels && start <= textWidth(labels)) continue;
    rule[cell] = tick;
    labels = padEnd(labels, start) + label;
  }
  return [' '.repeat(indent) + dim(corner + rule.join(''), screen), labels];
}

/** Under the middle of a plot, as far as the screen allows. */
export function centred(text: string, indent: number, length: number, screen: Screen): string[] {
  const start = Math.min(indent + 1 + Math.floor((length - textWidth(text)) / 2), screen.width - textWidth(text));
  return text ? [' '.repeat(Math.max(0, start)) + dim(text, screen)] : [];
}
