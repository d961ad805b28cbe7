import { RegExpParser, type AST } from '@eslint-community/regexpp';
import { LognbError } from '../../../plan/errors.js';

export interface JavaPattern {
  /** It has the same capturing groups, without their names. */
  readonly source: string;
  /** Each group's name, in the order of their numbers. */
  readonly groups: readonly (string | null)[];
}

const LINE_END = '\\n\\r\\u2028\\u2029';
const SPACE = '\\t-\\r \\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff';
const sets = { digit: '0-9', word: '0-9A-Z_a-z', space: SPACE };

function refuse(what: string): never {
  throw new LognbError(
    `Spark's regular expressions read ${what} differently; rewrite the pattern, or leave out --engine`,
  );
}

function character({ value }: AST.Character): string {
  const text = String.fromCodePoint(value);
  if (/[\w "/:,=]/.test(text)) return text;
  if (value > 0x20 && value < 0x7f) return `\\${text}`;
  return value > 0xffff ? `\\x{${value.toString(16)}}` : `\\u${value.toString(16).padStart(4, '0')}`;
}

function characterSet(node: AST.EscapeCharacterSet | AST.UnicodePropertyCharacterSet): string {
  if (node.kind !== 'property') return `[${node.negate ? '^' : ''}${sets[node.kind]}]`;
  const isCategory = /^(General_Category|gc)$/.test(node.key);
  const name = isCategory ? node.value : /^(Script|sc)$/.test(node.key) ? `sc=${node.value}` : undefined;
  if (!name || (isCategory && name.length > 2)) refuse(node.raw);
  return `\\${node.negate ? 'P' : 'p'}{${name}}`;
}

/**
 * A JavaScript regular expression as Java must be given it to mean the same.
 * With `possessive`, an endlessly repeated group never gives back what it took, which keeps it off Java's stack.
 */
export function javaPattern(source: string, flags = '', possessive = false): JavaPattern {
  if (/[vy]/.test(flags)) refuse(`the flags '${flags}'`);
  const groups: (string | null)[] = [];

  const alternatives = (parent: { alternatives: AST.Alternative[] }, repeated: boolean): string =>
    parent.alternatives.map(({ elements }) => elements.map((node) => translate(node, repeated)).join('')).join('|');

  function assertion(node: AST.Assertion, repeated: boolean): string {
    const word = `[${sets.word}]`;
    switch (node.kind) {
      case 'start':
        return flags.includes('m') ? `(?<![^${LINE_END}])` : '\\A';
      case 'end':
        return flags.includes('m') ? `(?![^${LINE_END}])` : '\\z';
      case 'word':
        return `(?${node.negate ? '!' : '='}(?<=${word})(?!${word})|(?<!${word})${word})`;
      default:
        return `(?${node.kind === 'lookbehind' ? '<' : ''}${node.negate ? '!' : '='}${alternatives(node, repeated)})`;
    }
  }

  function translate(node: AST.Node, repeated: boolean): string {
    switch (node.type) {
      case 'Character':
        return character(node);
      case 'CharacterClassRange':
        return `${character(node.min)}-${character(node.max)}`;
      case 'CharacterClass':
        if (node.elements.length === 0) return node.negate ? '(?s:.)' : '(?!)';
        return `[${node.negate ? '^' : ''}${node.elements.map((element) => translate(element, repeated)).join('')}]`;
      case 'CharacterSet':
        if (node.kind === 'any') return flags.includes('s') ? '.' : `[^${LINE_END}]`;
        return characterSet(node);
      case 'Assertion':
        return assertion(node, repeated);
      case 'Group':
        return `(?:${alternatives(node, repeated)})`;
      case 'CapturingGroup':
        // JavaScript forgets a capture on each round of a repeat, and Java does not.
        if (repeated && node.name) refuse(`a named group inside a repeat (${node.raw})`);
        groups.push(node.name);
        return `(${alternatives(node, repeated)})`;
      case 'Backreference': {
        const number = typeof node.ref === 'number' ? node.ref : groups.indexOf(node.ref) + 1;
        // Where the group took no part, JavaScript matches nothing and Java fails.
        if (number < 1 || [node.resolved].flat().some((group) => maySitOut(group, node))) refuse(node.raw);
        return `(?:\\${number})`;
      }
      case 'Quantifier': {
        const { min, max, greedy, element } = node;
        const holds = possessive && element.type === 'Group' && max === Infinity;
        const bounds = `{${min},${max === Infinity ? '' : max}}`;
        const short = { '{0,}': '*', '{1,}': '+', '{0,1}': '?' }[bounds] ?? bounds;
        return `${translate(element, repeated || max > 1)}${short}${greedy ? (holds ? '+' : '') : '?'}`;
      }
      default:
        return refuse(node.raw);
    }
  }

  const pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode: flags.includes('u') });
  return { source: `(?s${flags.includes('i') ? 'iu' : ''}:${alternatives(pattern, false)})`, groups };
}

/** Whether a match can reach `reference` without passing through `node`. */
function maySitOut(node: AST.Node, reference: AST.Node): boolean {
  const { parent } = node;
  if (!parent || (parent.start <= reference.start && reference.end <= parent.end)) return node.end > reference.start;
  const isOptional =
    parent.type === 'Quantifier' ? parent.min === 0 : 'alternatives' in parent && parent.alternatives.length > 1;
  return isOptional || maySitOut(parent, reference);
}
