import type { Column, Value } from '../../plan/schema.js';
import type { Zone } from '../../plan/zone.js';
import { MAIN_COLOR, OTHER_COLOR, paletteColor, statusColor } from '../../render/chart/colors.js';
import type { Category } from '../../render/chart/description.js';
import { monthNames, timeLabels } from '../../render/chart/time-scale.js';
import { toText } from '../../render/json.js';
import { safeText } from '../../render/safe-text.js';

const weekdayNames = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

/** SQL and row functions give columns no meaning, so codes and classes are also known by their looks. */
export function holdsStatuses({ name, label }: Column, values: readonly Value[]): boolean {
  const texts = values.filter((value) => value !== null).map(String);
  if (label === 'status' || texts.length === 0) return label === 'status';
  const pattern = /status|^code$/i.test(name)
    ? /^[1-5](\d\d|xx)$/
    : name === 'key'
      ? /^[1-5]([0-2]\d|99|xx)$/
      : /^[1-5]xx$/;
  return texts.every((text) => pattern.test(text));
}

function labelsOf({ type, label }: Column, values: readonly Value[], zone: Zone): string[] {
  const times = type === 'time' ? timeLabels(zone, values.map(Number)) : undefined;
  const names = label === 'weekday' ? weekdayNames : label === 'month' ? monthNames : [];
  return values.map((value, index) => {
    if (value === null) return '(null)';
    const text = times?.[index] ?? names[Number(value) - 1] ?? safeText(toText(value, zone));
    return text.trim() ? text : '(empty)';
  });
}

const usualStatuses = ['200', '304', '404', '500'];

/** The usual code of a class gets its plain colour. */
function shadeOf(status: string, all: readonly string[]): number {
  const inClass = all.filter((other) => other[0] === status[0]);
  return inClass.sort((a, b) => usualStatuses.indexOf(b) - usualStatuses.indexOf(a)).indexOf(status);
}

/** `distinct`: each needs a colour of its own, since nothing else tells them apart. */
export function categoriesOf(column: Column, values: readonly Value[], zone: Zone, distinct: boolean): Category[] {
  const statuses = holdsStatuses(column, values);
  return labelsOf(column, values, zone).map((label, index, labels) => {
    const shade = statuses && distinct ? shadeOf(label, labels) : 0;
    const color = statuses ? statusColor(label, shade) : distinct ? paletteColor(index) : MAIN_COLOR;
    return { value: values[index], label, color };
  });
}

export const OTHER: Category = { value: 'other', label: 'other', color: OTHER_COLOR };
