import { toOutput } from '../../../src/render/output.js';

export const described = async (chart) => (await chart[toOutput]()).chart;

/** The rows that a chart draws. */
export const drawnRows = async (chart) => (await chart[toOutput]()).source.page(0, Infinity);

export const labelsOf = (axis) => axis.categories.map(({ label }) => label);
