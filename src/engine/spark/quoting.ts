import type { ColumnType } from '../../plan/schema.js';

export function identifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function stringLiteral(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/[\\']/g, '\\$&').replace(/\p{Cc}/gu, escape)}'`;
}

export const typeNames: Readonly<Record<ColumnType, string>> = {
  string: 'STRING',
  integer: 'BIGINT',
  float: 'DOUBLE',
  boolean: 'BOOLEAN',
  time: 'TIMESTAMP',
  date: 'DATE',
  list: 'ARRAY<STRING>',
  null: 'STRING',
  other: 'STRING',
};
