import type { Candidate, Evidence } from './candidate.js';

export function zeekCandidate({ lines }: Evidence, told: boolean): Candidate | undefined {
  const directive = (name: string): string | undefined =>
    lines.find((line) => line.startsWith(`#${name}`))?.slice(name.length + 2);
  const code = /^\\x([\da-f]{2})$/i.exec(directive('separator') ?? '')?.[1];
  const separator = code ? String.fromCharCode(parseInt(code, 16)) : directive('separator') || '\t';
  if (!told && !lines.some((line) => line.startsWith(`#fields${separator}`))) return undefined;
  const absent = [directive('unset_field') ?? '-', directive('empty_field') ?? '(empty)'];
  const isHttp = directive('path') === 'http';
  return { name: 'zeek', access: isHttp, syntax: { kind: 'zeek', separator, absent, isHttp } };
}
