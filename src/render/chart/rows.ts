import type { Column, Value } from '../../plan/schema.js';
import type { TableSource } from '../output.js';
import { rowsSource } from '../values.js';
import type { Axis, ChartDescription, Mark } from './description.js';

interface Drawn extends Column {
  valueOf(mark: Mark): Value;
}

function drawnOn(axis: Axis, placeOf: (mark: Mark) => number | null, name = axis.name): Drawn {
  if (axis.type === 'number') return { name, type: 'float', valueOf: placeOf };
  if (axis.type === 'time') return { name, type: 'time', valueOf: (mark) => new Date(placeOf(mark)!) };
  return { name, type: 'other', valueOf: (mark) => axis.categories[placeOf(mark)!].value };
}

/** What a chart draws, a row for each mark. */
export function chartRows({ kind, x, y, series, marks, zone }: ChartDescription): TableSource {
  const columns = [
    ...(kind === 'histogram' && x.type === 'number'
      ? [drawnOn(x, (mark) => mark.x, 'from'), drawnOn(x, (mark) => mark.end!, 'to')]
      : [drawnOn(x, (mark) => mark.x)]),
    ...(series ? [drawnOn(series, (mark) => mark.series)] : []),
    drawnOn(y, (mark) => mark.y),
  ];
  const schema = columns.map(({ name, type }, index) => ({
    name: columns.findIndex((column) => column.name === name) < index ? `${name}_${index + 1}` : name,
    type,
  }));
  const rows = marks.map((mark) => columns.map((column) => column.valueOf(mark)));
  return rowsSource(schema, rows, zone);
}
