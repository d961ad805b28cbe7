import { groupedBy, sumOf, type CategoryAxis, type Mark } from '../../render/chart/description.js';
import { counted } from '../../render/numbers.js';
import { OTHER } from './category-labels.js';
import { byPlace, combinedCells, headCells, marksOf, seriesAxis, seriesOf, type Plot } from './cells.js';
import { compareValues, isTemporal, MOST_ROWS, repeats, rowsOf, type Dataset } from './dataset.js';
import { colorLimit, groupingOf, keyIn, measureAxis, rangesOf, reversed, type Grouping } from './grouping.js';
import { headAmounts, noteCombining } from './measures.js';
import type { ChartOptions } from './options.js';
import { isCalendarPart, type Roles, type RolesWithX } from './roles.js';

export const MOST_BARS = 50;
const BARS_ONCE_FOLDED = 21;
const MOST_IN_ORDER = 400;

function bottomGrouping(data: Dataset, roles: RolesWithX, options: ChartOptions): Promise<Grouping> {
  const { kind, x, measures } = roles;
  if (kind === 'pie') {
    return groupingOf(data, x, measures, {
      limit: options.limit ?? colorLimit(data, x),
      order: 'frame',
      distinctColors: true,
    });
  }
  const inOrder = isCalendarPart(x) || (isTemporal(x) && kind === 'heatmap');
  const isLine = (kind === 'line' || kind === 'area') && data.complete && measures[0].column;
  const rules = {
    limit: options.limit ?? (isLine ? MOST_ROWS : inOrder ? MOST_IN_ORDER : MOST_BARS),
    foldTo: options.limit ?? BARS_ONCE_FOLDED,
    order: kind === 'heatmap' || (inOrder && (kind !== 'bar' || repeats(data, [x]))) ? 'natural' : 'frame',
    distinctColors: roles.series === x,
  } as const;
  return (kind === 'heatmap' ? rangesOf : groupingOf)(data, x, measures, rules);
}

async function heatmapRows(
  data: Dataset,
  { series, measures }: Roles,
  options: ChartOptions,
): Promise<Grouping | undefined> {
  if (!series) return undefined;
  const limit = isCalendarPart(series) || isTemporal(series) ? MOST_IN_ORDER : (options.limit ?? 31);
  const rows = await rangesOf(data, series, measures, { limit, order: 'natural' });
  return rows.key && rows.axis.ordered ? reversed(rows) : rows;
}

/** An empty place is zero for counts, and otherwise a gap. Bars only need one where a whole category is empty. */
function filled(marks: readonly Mark[], places: number, series: number, { kind, measures }: Roles): Mark[] {
  const byX = groupedBy(marks, ({ x }) => x);
  return Array.from({ length: places }, (_, x) => {
    const present = byX.get(x) ?? [];
    if (kind === 'point' || (kind === 'bar' && present.length > 0)) return present;
    return Array.from({ length: kind === 'bar' ? 1 : series }, (_, index) => {
      const { zeroWhenEmpty } = measures[index] ?? measures[0];
      const y = present.find((mark) => mark.series === index)?.y ?? (zeroWhenEmpty ? 0 : null);
      return { x, y, series: index };
    });
  }).flat();
}

function sorted(axis: CategoryAxis, marks: readonly Mark[], sort: ChartOptions['sort']): Pick<Plot, 'x' | 'marks'> {
  if (!sort) return { x: axis, marks };
  const byX = groupedBy(marks, ({ x }) => x);
  const entries = axis.categories.map((category, index) => ({ category, marks: byX.get(index) ?? [] }));
  entries.sort((a, b) => {
    const order =
      sort === 'label' ? compareValues(a.category.value, b.category.value) : sumOf(a.marks) - sumOf(b.marks);
    return Number(a.category === OTHER) - Number(b.category === OTHER) || (sort === 'desc' ? -order : order);
  });
  return {
    x: { ...axis, categories: entries.map(({ category }) => category), ordered: axis.ordered && sort === 'label' },
    marks: entries.flatMap((entry, x) => entry.marks.map((mark) => ({ ...mark, x }))),
  };
}

/** A slice cannot be negative, and one of nothing is only a line in the legend. */
function slices(data: Dataset, marks: readonly Mark[]): Mark[] {
  const negative = marks.filter(({ y }) => y !== null && y < 0).length;
  if (negative > 0) data.notes.push(`A pie cannot show ${counted(negative, 'negative value')}; a bar chart can.`);
  return marks.some(({ y }) => y !== null && y > 0) ? marks.filter(({ y }) => y === null || y >= 0) : [];
}

/** A bar or a slice for each value of a frame's only row. */
export function totalsPlot(data: Dataset, { kind, measures }: Roles, options: ChartOptions): Plot {
  const marks = measures.map((measure, x) => ({ x, y: headAmounts(data, measure)[0] ?? null, series: 0 }));
  const plot = sorted(measureAxis(measures, kind === 'pie'), marks, options.sort);
  return kind === 'pie' ? { ...plot, marks: slices(data, plot.marks) } : plot;
}

/** Any kind of chart whose `x` is a set of categories. */
export async function categoryPlot(data: Dataset, roles: RolesWithX, options: ChartOptions): Promise<Plot> {
  const { kind, measures } = roles;
  const x = await bottomGrouping(data, roles, options);
  const series = await (kind === 'heatmap' ? heatmapRows(data, roles, options) : seriesOf(data, roles));
  const keys = series ? [x.column, series.column] : [x.column];

  const asTheyAre = data.complete && !x.key && !series?.key && measures[0].column && !repeats(data, keys);
  if (!asTheyAre) noteCombining(data, measures);
  const cells = asTheyAre ? headCells(data, roles) : await rowsOf(combinedCells(data, keyIn(x), series, roles));

  const axis = seriesAxis(series, roles) ?? (kind === 'heatmap' ? measureAxis(measures) : undefined);
  const marks = filled(
    marksOf(cells, x.indexOf, series),
    x.axis.categories.length,
    axis?.categories.length ?? 1,
    roles,
  );
  const plot = { ...sorted(x.axis, marks.sort(byPlace), options.sort), series: axis };
  return kind === 'pie' ? { ...plot, marks: slices(data, plot.marks) } : plot;
}
