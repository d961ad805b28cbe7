import { fixedZone } from '../../src/plan/zone.js';
import { printOutput } from '../../src/render/print.js';
import { rowsSource } from '../../src/render/values.js';

export const zone = fixedZone(-240);

/** A table output. Each column is given by its type, or by its type and meaning. */
export function table(columns, rows, inZone = zone) {
  const schema = Object.entries(columns).map(([name, type]) => ({
    name,
    ...(typeof type === 'string' ? { type } : type),
  }));
  return { kind: 'table', source: rowsSource(schema, rows, inZone) };
}

export async function joined(chunks) {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}

export const printed = (output, options = {}) =>
  joined(printOutput(output, { form: 'table', width: 80, color: false, unicode: true, ...options }));
