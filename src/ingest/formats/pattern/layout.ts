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

const WHITE_SPACE = [
  ...' \t\n\v\f\r\u00a0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a',
];

/** Where a line has one space for it, with no other white space beside, such an element is just that space. */
const isGap = (element?: AST.Element): boolean => /^(\\s\+?| \+)$/.test(element?.raw ?? '');

/** The field for an element, if the pattern too must end it just before `next`: a literal, or the line's end. */
function fieldFor(element: AST.Element, next: string, targets: Map<string, Target>): Field | undefined {
  const isGroup = element.type === 'CapturingGroup';
  const matchers = isGroup ? matchersInAll(element.alternatives) : matchersIn(element);
  if (!matchers) return undefined;
  const mayHold = (characters: readonly string[]): boolean =>
    matchers.some((matcher) => new RegExp(matcher, 's').test(characters.join('')));
  const siblings = (element.parent as AST.Alternative).elements;
  const [before, after] = [-1, 1].map((step) => siblings[siblings.indexOf(element) + step]);
  const source = isGroup ? element.alternatives.map(({ raw }) => raw).join('|') : element.raw;
  const needsGuard = isGap(before) && (mayHold(WHITE_SPACE) || new RegExp(`^(?:${source})$`).test(''));
  const shape = needsGuard ? `(?=\\S)(?:${source})` : source;
  const target = (isGroup && targets.get(element.name ?? '')) || { column: 'skipped', as: 'ignored' as const };

  if (needsGuard && next !== '') return undefined;
  if (next === '') return { ...target, ends: 'rest', shape };
  // Lazy, it tries the nearest end first.
  if (shape === '.*?' && !siblings.some(isGap)) return { ...target, ends: { until: next } };
  return mayHold(isGap(after) ? WHITE_SPACE : [next[0]]) ? undefined : { ...target, ends: { until: next[0] }, shape };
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
    elements.map((each) => (isGap(each) ? ' ' : each.type === 'Character' ? String.fromCharCode(each.value) : each)),
  );
  const layout = parts.map((part, index) => {
    const next = parts[index + 1] ?? '';
    return typeof part === 'string' ? part : typeof next === 'string' ? fieldFor(part, next, targets) : undefined;
  });
  return layout.includes(undefined) ? undefined : (layout as FlatLayout);
}
