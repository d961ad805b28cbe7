// Okabe and Ito's palette for colour-blind readers, with a wine, an indigo and a sand for its yellow and black.
const palette = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#332288', '#ddcc77', '#661133'];

export const MAIN_COLOR = palette[0];
export const OTHER_COLOR = '#a6a6a6';
export const PALETTE_SIZE = palette.length;

export const paletteColor = (index: number): string => palette[index % palette.length];

/** For 1xx to 5xx. They differ in lightness as well as in hue. */
const classColors = ['#332288', '#0072b2', '#6cc5b0', '#e69f00', '#b2182b'];

export const channelsOf = (color: string): number[] => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

/** The colour of a status code's class. Where colour alone tells codes apart, each `shade` of it is different. */
export function statusColor(status: string, shade = 0): string {
  const color = classColors[Number(status[0]) - 1];
  if (!color || status.length !== 3) return OTHER_COLOR;
  const amount = [0, 0.5, -0.4, 0.75, -0.65, 0.25, -0.2][shade % 7];
  const mixed = channelsOf(color).map((level) => Math.round(level + amount * (amount > 0 ? 255 - level : level)));
  return `#${mixed.map((level) => level.toString(16).padStart(2, '0')).join('')}`;
}

/** From least to most. */
export const heatColors = ['#f1f6fb', '#b5d4e9', '#5ba3d0', '#1b69af', '#08306b'];
