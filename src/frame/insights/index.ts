export type { Period } from '../expressions/log-functions.js';
export { contrast, type ContrastOptions, type Difference } from './contrast/index.js';
export { overview, type Overview } from './overview/index.js';
export type { Spike } from './spikes/detect.js';
export { spikes, type SpikeOptions } from './spikes/index.js';
export { visits, type Visit, type VisitOptions } from './visits.js';
