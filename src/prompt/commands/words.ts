import { homedir } from 'node:os';

export const withHome = (path: string): string => path.replace(/^~(?=$|[/\\])/, () => homedir());

const unquoted = (word: string): string => word.replace(/^(['"])(.*)\1$/, '$2');

/** An argument that is one path. It needs no quotes, even with spaces in it. */
export const pathOf = (argument: string): string => withHome(unquoted(argument));

/** Paths with spaces between them. One that has a space in it is quoted. */
export const pathsOf = (argument: string): string[] => (argument.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map(pathOf);

/** A string as TypeScript source. */
export const literal = (text: string): string => (/^[^'\\\p{Cc}]*$/u.test(text) ? `'${text}'` : JSON.stringify(text));

/** A word as a shell must be given it. */
export function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
