import { Parameters, type ParameterValue } from '../frame/param.js';
import { closerAfter, codeTokens, type Token } from '../kernel/tokens.js';
import type { Notebook } from './file.js';

/** A value of the type of a default, where its text tells the type. */
function exampleOf(written: string): ParameterValue | undefined {
  if (/^-?[\d_.]+$/.test(written)) return 0;
  if (/^(true|false)$/.test(written)) return true;
  return /^new Date\([^()]*\)$/.test(written) ? new Date() : undefined;
}

function lastArgument(tokens: readonly Token[], first: number): Token[] {
  const end = closerAfter(tokens, first - 1);
  return tokens.slice(first, tokens[end - 1]?.text === ',' ? end - 1 : end);
}

/**
 * Looks for `param('name', default)` without running anything, so that a wrong `--param` is refused before any work is
 * done. Where a name is computed, or an imported file may ask for one, only the end of the run can tell.
 */
export function parametersOf(notebook: Notebook, given: ReadonlyMap<string, string>): Parameters {
  const parameters = new Parameters(given);
  const defaults = new Map<string, string>();
  let foundAll = true;
  for (const { body } of notebook.cells) {
    codeTokens(body).forEach(({ text }, index, tokens) => {
      const [opener, name, comma] = tokens.slice(index + 1, index + 4).map((token) => token.text);
      if (/^(from|import)$/.test(text) && /^['"]\.{0,2}\//.test(opener === '(' ? name : opener)) foundAll = false;
      if (text !== 'param' || opener !== '(' || tokens[index - 1]?.text === '.') return;
      const fallback = lastArgument(tokens, index + 4);
      if (!/^(['"`])[^\\]*\1$/.test(name) || comma !== ',' || fallback.length === 0) foundAll = false;
      else defaults.set(name.slice(1, -1), body.slice(fallback[0].start, fallback.at(-1)!.end).replace(/\s+/g, ' '));
    });
  }

  for (const [name, written] of defaults) parameters.known.set(name, written);
  if (foundAll) parameters.refuseUnknown();
  for (const [name, written] of defaults) {
    const example = exampleOf(written);
    if (example !== undefined) parameters.resolve(name, example);
  }
  return parameters;
}
