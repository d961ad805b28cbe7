import { attachCaptures } from '../../src/frame/row-functions/captures.js';

const globals = {
  Math,
  Number,
  String,
  Boolean,
  Date,
  parseInt,
  parseFloat,
  isNaN,
  isFinite,
  NaN,
  Infinity,
  undefined,
};

/** A function as a cell would hand it over: able to show `variables` and the globals. */
export function inCell(source: string, variables = {}) {
  const all = { ...globals, ...variables };
  const readers = Object.fromEntries(Object.entries(all).map(([name, value]) => [name, () => value]));
  return attachCaptures(inScript(source, variables), () => readers);
}

/** A function as a script would hand it over. */
export function inScript(source: string, variables = {}) {
  return new Function(...Object.keys(variables), `return ${source}`)(...Object.values(variables));
}

/** The same arrow function with a part that only JavaScript can run. It reads the same columns and shows the same. */
export function forcedToJavaScript(source: string, variables = {}) {
  const arrow = source.indexOf('=>') + 2;
  const body = source.slice(arrow).trim();
  const statements = body.startsWith('{') ? body.slice(1, -1) : `return ${body}`;
  return inScript(`${source.slice(0, arrow)} { debugger; ${statements} }`, variables);
}

/** All that a user can see of a frame, or its error. */
export async function outcomeOf(frame) {
  try {
    const rows = await frame.collect();
    const schema = (await frame.table()).schema;
    return { rows, schema, inEngine: !/runs in JavaScript, because/.test(await frame.explain()) };
  } catch (error) {
    return { error: error.message, inEngine: false };
  }
}
