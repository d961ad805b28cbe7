import type { AST } from '@eslint-community/regexpp';
import { patternTree } from './ast.js';
import { patternRegExp } from './compile.js';

export type MatchExplanation =
  | { readonly matched: true; readonly groups: Readonly<Record<string, string | null>> }
  | {
      readonly matched: false;
      /** The groups that were whole before it failed. */
      readonly groups: Readonly<Record<string, string | null>>;
      /** How many of the line's characters lie before the place where it failed. */
      readonly reached: number;
      /** The start of the pattern that did match. */
      readonly matchedPattern: string;
      /** The piece of the pattern that came next, and the named group that it is in. */
      readonly expected: string;
      readonly group?: string;
    };

/** A place before which the pattern can be cut, with the groups open there. */
interface Cut {
  readonly element: AST.Element;
  readonly open: readonly (string | null)[];
}

function cutsIn({ elements }: AST.Alternative, open: Cut['open']): Cut[] {
  return elements.flatMap((element) => {
    const isGroup = element.type === 'Group' || element.type === 'CapturingGroup';
    if (!isGroup || element.alternatives.length > 1) return { element, open };
    return cutsIn(element.alternatives[0], [...open, element.type === 'CapturingGroup' ? element.name : null]);
  });
}

function groupsOf(match: RegExpExecArray | null, unfinished: Cut['open'] = []): Record<string, string | null> {
  const whole = Object.entries(match?.groups ?? {}).filter(([name]) => !unfinished.includes(name));
  return Object.fromEntries(whole.map(([name, text]) => [name, text ?? null]));
}

/** The groups of a line, or else how far the pattern got. Throws a UsageError for an invalid pattern. */
export function explainMatch(pattern: string | RegExp, line: string): MatchExplanation {
  const whole = patternRegExp(pattern);
  const match = whole.exec(line);
  if (match) return { matched: true, groups: groupsOf(match) };

  const { source, flags } = whole;
  const failures = patternTree(source, flags).alternatives.map((alternative) => {
    const cuts = cutsIn(alternative, []);
    const matchBefore = ({ element, open }: Cut): RegExpExecArray | null => {
      try {
        return new RegExp(source.slice(alternative.start, element.start) + ')'.repeat(open.length), flags).exec(line);
      } catch {
        // It refers to a group that was cut off.
        return null;
      }
    };
    const index = Math.max(
      0,
      cuts.findLastIndex((cut) => matchBefore(cut) !== null),
    );
    const { element, open } = cuts[index];
    const partial = matchBefore(cuts[index]);
    // A run of plain characters is one piece.
    let end = element.end;
    for (const { element: next } of element.type === 'Character' ? cuts.slice(index + 1) : []) {
      if (next.type === 'Character' && next.start === end) end = next.end;
    }
    const name = element.type === 'CapturingGroup' ? element.name : null;
    return {
      matched: false as const,
      groups: groupsOf(partial, open),
      reached: partial ? partial.index + partial[0].length : 0,
      matchedPattern: source.slice(alternative.start, element.start),
      expected: source.slice(element.start, end),
      group: name ?? open.findLast((each) => each !== null) ?? undefined,
    };
  });
  return failures.sort((a, b) => b.reached - a.reached)[0];
}
