import type { PatternSyntax } from '../../../ingest/formats/index.js';
import type { Fields } from './fields.js';
import { javaPattern } from './java-pattern.js';
import { cellsOf, record } from './regex.js';
import { when, type Steps } from './steps.js';

export function patternFields(line: string, { source, flags, groups }: PatternSyntax, steps: Steps): Fields {
  const pattern = javaPattern(source, flags);
  const numbers = groups.map(([name]) => [pattern.groups.indexOf(name) + 1]);
  const cells = steps.let(cellsOf(steps.let(record(line, `(?s:.*?)${pattern.source}(?s:.*)`, numbers))));
  const fields = groups.map(([, target], index) => {
    const cell = `${cells}[${index + 1}]`;
    return { target, raw: steps.let(when(`${cell} <> ''`, cell)) };
  });
  return { fits: `${cells} IS NOT NULL`, fields };
}
