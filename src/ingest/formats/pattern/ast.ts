import { createRequire } from 'node:module';
import type * as Regexpp from '@eslint-community/regexpp';

/** The parser is loaded on first use: most sessions have no pattern. */
export function patternTree(source: string, flags: string): Regexpp.AST.Pattern {
  const { RegExpParser } = createRequire(import.meta.url)('@eslint-community/regexpp') as typeof Regexpp;
  const mode = { unicode: flags.includes('u'), unicodeSets: flags.includes('v') };
  return new RegExpParser().parsePattern(source, 0, source.length, mode);
}
