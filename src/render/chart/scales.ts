import { spansOf, type Axis, type ChartDescription } from './description.js';
import { tickLabel } from './labels.js';
import { extentOf, numberScale, type NumberScale, type Scale, type Tick } from './number-scale.js';
import { daysLabel, timeScale, zoneLabel } from './time-scale.js';

/** How much room there is along an axis, and how much of it a label needs, in pixels or in characters. */
export interface Room {
  readonly length: number;
  widthOf(label: string): number;
}

export function valueScale(chart: ChartDescription, intervals: number): NumberScale {
  const values = spansOf(chart).flatMap(({ y, to }) => (y === null ? [] : [to]));
  const floats = chart.kind === 'point' || (chart.kind === 'line' && chart.y.log);
  return numberScale(chart.y, floats ? values : [0, ...values], intervals);
}

function areApart(ticks: readonly Tick[], scale: Scale, room: Room): boolean {
  return ticks.slice(1).every((tick, before) => {
    const distance = (scale.position(tick.value) - scale.position(ticks[before].value)) * room.length;
    return distance >= (room.widthOf(tick.label) + room.widthOf(ticks[before].label)) / 2;
  });
}

/** Leaves out every other tick, or more, until the labels of a horizontal axis keep apart. */
export function thinned<Kind extends Scale>(scale: Kind, room: Room): Kind {
  for (let stride = 1; ; stride++) {
    const ticks = scale.ticks.filter((_, index) => index % stride === 0);
    if (areApart(ticks, scale, room)) return { ...scale, ticks };
  }
}

/** Categories side by side, each in the middle of its band. */
export function bandScale(labels: readonly string[]): Scale {
  const ticks = labels.map((label, value) => ({ value, label }));
  return { min: -0.5, max: labels.length - 0.5, ticks, position: (index) => (index + 0.5) / labels.length };
}

/** The scale of a horizontal axis of times, numbers or bins. */
export function continuousScale(chart: ChartDescription, room: Room): Scale | NumberScale {
  const { x, marks, zone } = chart;
  const extent = extentOf(marks.flatMap((mark) => [mark.x, mark.end ?? mark.x]));
  const intervals = Math.max(2, Math.min(10, room.length / room.widthOf('00:00:00')));
  if (x.type !== 'number') {
    return thinned(timeScale(zone, extent, intervals, x.type === 'time' ? x.step : undefined), room);
  }
  const { edges } = x;
  if (edges) {
    const ticks = edges.map((value) => ({ value, label: tickLabel(value, x) }));
    const position = (edge: number): number => edges.indexOf(edge) / (edges.length - 1);
    return thinned({ min: extent[0], max: extent[1], ticks, position }, room);
  }
  const places = marks.map((mark) => mark.x);
  return thinned(numberScale(x, places, intervals), room);
}

/** An axis's title, with what its ticks do not say. */
export function axisTitle(axis: Axis, { marks, zone }: ChartDescription): string {
  if (axis.title === '' || axis.type === 'category') return axis.title;
  if (axis.type === 'number') return axis.log ? `${axis.title} (log scale)` : axis.title;
  const last = marks.at(-1)!;
  return `${axis.title} (${daysLabel(zone, marks[0].x, last.end ? last.end - 1 : last.x)}, ${zoneLabel(zone)})`;
}
