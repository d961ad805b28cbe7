import { alignedDecimals, grouped, rounded } from '../numbers.js';
import { shorten, textWidth, within } from '../text-width.js';
import { groupedBy, type NumberAxis } from './description.js';

type Measure = Pick<NumberAxis, 'unit' | 'label' | 'share'>;

const unitNames = { bytes: ['B', 'kB', 'MB', 'GB', 'TB', 'PB'], milliseconds: ['ms', 's'] };

function inUnits(value: number, unit: keyof typeof unitNames, digits: number): string {
  const names = unitNames[unit];
  const brief = (amount: number): number =>
    Math.abs(amount) >= 10 ** digits ? Math.round(amount) : Number(amount.toPrecision(digits));
  let power = 0;
  while (power < names.length - 1 && Math.abs(brief(value / 1000 ** power)) >= 1000) power++;
  return `${grouped(brief(value / 1000 ** power))} ${names[power]}`;
}

/** A round number on an axis, with all its digits. */
export function tickLabel(value: number, { unit, label, share }: Measure): string {
  if (share) return `${rounded(value * 100)}%`;
  if (label || value === 0) return String(rounded(value));
  if (unit) return inUnits(value, unit, 12);
  return Math.abs(value) >= 1e15 ? rounded(value).toExponential() : grouped(rounded(value));
}

/** A measured value: counts exactly, and anything else briefly. */
export function valueLabel(value: number | null, { unit, label, share }: Measure): string {
  if (value === null) return 'null';
  if (share) return shareLabel(value);
  if (label) return String(rounded(value));
  return unit ? inUnits(value, unit, 3) : grouped(alignedDecimals([value])(value));
}

/** A fraction as a percentage, which never passes for none or all when it is not. */
export function shareLabel(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return share < 1 && share > 0.999 ? '>99.9%' : `${(share * 100).toFixed(1)}%`;
}

/** A bin from one edge up to, but without, the next. */
export function binLabel(from: number, to: number, axis: Measure & Pick<NumberAxis, 'whole'>): string {
  return axis.whole && to - from === 1 ? tickLabel(from, axis) : `${tickLabel(from, axis)} to <${tickLabel(to, axis)}`;
}

function sharedStart(texts: readonly string[]): number {
  let length = 0;
  while (length < texts[0].length && texts.every((text) => text[length] === texts[0][length])) length++;
  return length;
}

/** The start of a text, and what follows from the word at `position`. */
function showing(text: string, position: number, width: number, ellipsis: string): string {
  const lead = within(text.slice(0, position).replace(/[\ud800-\udbff]$/, ''), Math.floor(width / 3), 'end');
  const word = lead.replace(/^.*[ /?&](?=.{3})/, '');
  const rest = shorten(
    text.slice(text.lastIndexOf(word, position - word.length)),
    Math.floor(width * 0.7),
    ellipsis,
    'end',
  );
  const head = within(text, width - textWidth(rest) - ellipsis.length);
  return head.length >= position - word.length ? shorten(text, width, ellipsis, 'end') : head + ellipsis + rest;
}

/** Cuts labels to a width so that no two read the same: look-alikes show the part in which they differ. */
export function distinctLabels(labels: readonly string[], width: number, ellipsis: string): string[] {
  const short = labels.map((label) => shorten(label, width, ellipsis));
  const lookAlikes = (): number[][] =>
    [...groupedBy([...short.keys()], (index) => short[index].trim()).values()].filter((group) => group.length > 1);

  for (let round = 0; round < 3; round++) {
    for (const group of lookAlikes()) {
      const position = sharedStart(group.map((index) => labels[index]));
      for (const index of group.filter((member) => short[member] !== labels[member])) {
        short[index] = showing(labels[index], position, width, ellipsis);
      }
    }
  }
  for (const index of lookAlikes().flatMap((group) => group.slice(1))) {
    const number = ` #${index + 1}`;
    short[index] = shorten(labels[index], width - number.length, ellipsis) + number;
  }
  return short;
}
