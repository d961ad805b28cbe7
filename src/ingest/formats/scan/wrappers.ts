import { wrappers } from '../definitions/wrappers.js';
import { fieldsOf } from '../layout/regex.js';
import type { LayoutSyntax, WrapperName } from '../spec.js';
import { ignored, type ScanLayout } from './plan.js';

const stream = { column: 'stream', as: 'text', shape: 'stdout|stderr' } as const;
const [criTime] = fieldsOf((wrappers.cri.syntax as LayoutSyntax).layout);

/** Of the lines that are whole. Their times are ignored, so the line inside must have its own. */
export const wrapperLayouts: Partial<Record<WrapperName, ScanLayout>> = {
  docker: [
    '{"log":"',
    { ...ignored, ends: 'quoted', escapes: 'json', isInner: true },
    '","stream":"',
    { ...stream, ends: 'quoted' },
    '","time":"',
    { ...ignored, ends: 'quoted' },
    '"}',
  ],
  cri: [
    { ...criTime, ...ignored },
    ' ',
    { ...stream, ends: 'word' },
    ' F ',
    { ...ignored, ends: 'rest', isInner: true },
  ],
};
