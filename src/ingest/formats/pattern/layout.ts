// Simple patterns are layouts in disguise, and as layouts the byte scanner can read them.
import type { AST } from '@eslint-community/regexpp';
import { joinLiterals } from '../layout/walk.js';
import type { Field, FlatLayout, Target } from '../spec.js';
import { patternTree } from './ast.js';

/** The single-character matchers in an element. Undefined if it captures, asserts or refers back. */
function matchersIn(element: AST.Element): string[] | undefined {
  if (element.type === 'Quantifier') return matchersIn(element.element);
  if (element.type === 'Group') return matchersInAll(element.alternatives);
  return ['Character', 'CharacterSet', 'CharacterClass'].includes(element.type) ? [element.raw] : undefined;
}

function matchersInAll(alternatives: readonly AST.Alternative[]): string[] | undefined {
  const found = alternatives.flatMap(({ elements }) => elements.map(matchersIn));
  return found.includes(undefined) ? undefined : (found.flat() as string[]);
}

/** The field for an element, if the pattern too must end it just before `next`: a literal, or the line's end. */
function fieldFor(element: AST.Element, next: string, targets: Map<string, Target>): Field | undefined {
  const isGroup = element.type === 'CapturingGroup';
  const matchers = isGroup ? matchersInAll(element.alternatives) : matchersIn(element);
  if (!matchers) return undefined;
  const shape = isGroup ? element.alternatives.map(({ raw }) => raw).join('|') : element.raw;
  const target = (isGroup && targets.get(element.name ?? '')) || { column: 'skipped', as: 'ignored' as const };
  if (next === '') return { ...target, ends: 'rest', shape };
  // Lazy, it tries the nearest end first.
  if (shape === '.*?') return { ...target, ends: { until: next } };
  if (matchers.some((matcher) => new RegExp(matcher, 's').test(next[0]))) return undefined;
  return { ...target, ends: { until: next[0] }, shape };
}

const endsGreedily = (element: AST.Element): boolean =>
  /^(\(\?<\w+>)?(\.|\\[dwS]|\[[^\]]+\])[*+]\)?$/.test(element.raw);

/** A layout such that the pattern reads any line that fits it in the same way. */
export function patternLayout(source: string, flags: string, targets: Map<string, Target>): FlatLayout | undefined {
  if (flags !== 's') return undefined;
  const [only, ...others] = patternTree(source, flags).alternatives;
  const elements = [...only.elements];
  // Without ^ it is still tried at the start first.
  if (elements[0]?.raw === '^') elements.shift();
  const last = elements.at(-1);
  if (others.length > 0 || !last) return undefined;
  if (last.raw === '$') elements.pop();
  else if (last.type !== 'Character' && !endsGreedily(last)) return undefined;

  const parts = joinLiterals(
    elements.map((each) => (each.type === 'Character' ? String.fromCharCode(each.value) : each)),
  );
  const layout = parts.map((part, index) => {
    const next = parts[index + 1] ?? '';
    return typeof part === 'string' ? part : typeof next === 'string' ? fieldFor(part, next, targets) : undefined;
  });
  return layout.includes(undefined) ? undefined : (layout as FlatLayout);
}
