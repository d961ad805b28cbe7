import { expect, test } from 'vitest';
import { toOutput } from '../../../src/render/output.js';
import { openSession } from '../../support/session.js';

const { frame } = await openSession();
const rows = frame([['a', 1]]);
const described = async (chart) => (await chart[toOutput]()).chart;

test('size stands for width and height', async () => {
  const spelledOut = await described(rows.chart('bar', { width: 300, height: 120 }));
  expect(await described(rows.chart('bar'))).not.toEqual(spelledOut);
  expect(await described(rows.chart('bar', { size: [300, 120] }))).toEqual(spelledOut);
  expect(await described(rows.chart('pie', { width: 99 }).as('bar', { size: { width: 300, height: 120 } }))).toEqual(
    spelledOut,
  );
});

test('a size of another shape is refused', () => {
  expect(() => rows.chart('bar', { size: 300 })).toThrow('pixels as [width, height]');
});
