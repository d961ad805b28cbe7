import { channelsOf } from '../chart/colors.js';
import type { Axis, CategoryAxis, ChartDescription } from '../chart/description.js';
import { distinctLabels } from '../chart/labels.js';
import { axisTitle } from '../chart/scales.js';
import { asciiText } from '../safe-text.js';
import { shorten, textWidth } from '../text-width.js';
import { ellipsisOn, type Screen } from './screen.js';

/** In the nearest of the 216 colours that terminals agree on, kept light enough to show on black. */
export function painted(text: string, color: string, screen: Screen): string {
  if (!screen.color || text.trim() === '') return text;
  const levels = channelsOf(color).map((level) => (level < 48 ? 0 : Math.max(1, Math.round((level - 55) / 40))));
  const [red, green, blue] = Math.max(...levels) < 2 ? levels.map((level) => level + 1) : levels;
  return `\x1b[38;5;${16 + 36 * red + 6 * green + blue}m${text}\x1b[39m`;
}

/** Each series has a pattern of its own, so that a chart reads without colour. */
export function fillOf(series: number, screen: Screen): string {
  const fills = screen.unicode ? '█░▓▒▚▄#+xo=%' : '#=+:xo%@*~&$';
  return fills[series % fills.length];
}

export const plain = (text: string, screen: Screen): string => (screen.unicode ? text : asciiText(text));

export const fitted = (text: string, screen: Screen, width = screen.width): string =>
  shorten(plain(text, screen), width, ellipsisOn(screen));

export const titleOn = (axis: Axis, chart: ChartDescription, screen: Screen, width = screen.width): string =>
  fitted(axisTitle(axis, chart), screen, width);

export function labelsOn(axis: CategoryAxis, width: number, screen: Screen): string[] {
  const labels = axis.categories.map(({ label }) => plain(label, screen));
  return distinctLabels(labels, width, ellipsisOn(screen));
}

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);

/** Entries side by side, on as many lines as they need. */
export function flowed(entries: readonly string[], screen: Screen): string[] {
  const lines: string[] = [];
  for (const entry of entries) {
    if (lines.length > 0 && textWidth(`${lines.at(-1)}  ${entry}`) <= screen.width)
      lines[lines.length - 1] += `  ${entry}`;
    else lines.push(entry);
  }
  return lines;
}

export function legend({ series }: ChartDescription, sampleOf: (series: number) => string, screen: Screen): string[] {
  if (!series) return [];
  const entries = labelsOn(series, Math.min(36, screen.width - 3), screen).map(
    (label, index) => `${painted(sampleOf(index), series.categories[index].color, screen)} ${label}`,
  );
  return flowed(series.title ? [`${fitted(series.title, screen, screen.width - 1)}:`, ...entries] : entries, screen);
}
