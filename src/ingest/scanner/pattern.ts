// Lays a pattern's operations out as ../wasm/pattern.ts reads them.
import { LF } from '../bytes/lines.js';
import type { ScanPattern } from '../formats/parsing.js';
import { operationsFor, Unsupported, type CharacterClass, type Operation } from './operations.js';
import { stepFor, type Setting, type Step } from './program.js';

const kinds = [
  'match',
  'start',
  'end',
  'literal',
  'greedy',
  'possessive',
  'lazy',
  'choice',
  'mark',
  'optional mark',
] as const;
const places = { kind: 0, next: 4, other: 8, min: 12, max: 16, vector: 32, table: 48, end: 304 };
const MEMBER = 1;
const FOLLOWS = 2;
const UNSURE = 4;
const CR = 0x0d;
const UNLIMITED = 2 ** 30;

export interface PatternProgram {
  readonly code: Buffer;
  /** For each group. */
  readonly steps: readonly Step[];
}

const bytes = Array.from({ length: 256 }, (_, byte) => byte);
/** Such a byte stands just after each line, and nowhere in it. */
const endsLine = (byte: number): boolean => byte === LF || byte === CR;

const mayHave = ({ ascii, wide }: CharacterClass, byte: number): boolean =>
  byte < ascii.length ? ascii[byte] && !endsLine(byte) : wide !== 'none';

function bitFor(members: CharacterClass, byte: number): number {
  return !mayHave(members, byte) ? 0 : byte > 0x7f && members.wide === 'some' ? UNSURE : MEMBER;
}

const openings = new WeakMap<Operation, boolean[]>();

/** For each byte, whether a match could go on from this operation where the line has that byte. */
function opening(operation: Operation): boolean[] {
  const test = (byte: number): boolean => {
    switch (operation.kind) {
      case 'match':
        return true;
      case 'end':
        return endsLine(byte);
      case 'literal':
        return byte === operation.text.charCodeAt(0);
      case 'run':
        return mayHave(operation.members, byte) || (operation.min === 0 && opening(operation.next)[byte]);
      case 'choice':
        return opening(operation.next)[byte] || opening(operation.otherwise)[byte];
      default:
        return opening(operation.next)[byte];
    }
  };
  return openings.get(operation) ?? openings.set(operation, bytes.map(test)).get(operation)!;
}

function kindOf(operation: Operation): (typeof kinds)[number] {
  if (operation.kind === 'mark') return operation.isOptional ? 'optional mark' : 'mark';
  if (operation.kind !== 'run') return operation.kind;
  const { members, min, max, isLazy, next } = operation;
  // Where nothing that it takes could begin what follows, only its longest run can lead to a match.
  const isSettled = min === max || opening(next).every((follows, byte) => !follows || bitFor(members, byte) !== MEMBER);
  return isSettled ? 'possessive' : isLazy ? 'lazy' : 'greedy';
}

function write(operation: Operation, record: Buffer, placeOf: (operation: Operation) => number): void {
  record[places.kind] = kinds.indexOf(kindOf(operation));
  if (operation.kind === 'match') return;
  record.writeUInt32LE(placeOf(operation.next), places.next);
  if (operation.kind === 'mark') record.writeUInt32LE(operation.slot, places.other);
  if (operation.kind === 'choice') record.writeUInt32LE(placeOf(operation.otherwise), places.other);
  if (operation.kind === 'literal') record.writeUInt32LE(record.write(operation.text, places.vector), places.min);
  if (operation.kind !== 'choice' && operation.kind !== 'run') return;
  for (const [byte, follows] of opening(operation.next).entries()) record[places.table + byte] = follows ? FOLLOWS : 0;
  if (operation.kind !== 'run') return;
  record.writeUInt32LE(Math.min(operation.min, UNLIMITED), places.min);
  record.writeUInt32LE(Math.min(operation.max, UNLIMITED), places.max);
  for (const byte of bytes.filter((byte) => mayHave(operation.members, byte))) {
    record[places.table + byte] |= bitFor(operation.members, byte);
    if (byte <= 0x7f) record[places.vector + (byte & 15)] |= 1 << (byte >> 4);
  }
}

function codeOf(first: Operation): Buffer {
  const order = [first];
  const placeOf = (operation: Operation): number =>
    places.end * (order.includes(operation) ? order.indexOf(operation) : order.push(operation) - 1);
  const records: Buffer[] = [];
  for (const operation of order) write(operation, (records[records.length] = Buffer.alloc(places.end)), placeOf);
  return Buffer.concat(records);
}

const compiled = new Map<string, Buffer | undefined>();

/** Undefined for a pattern that looks around, refers back or is very large. */
export function patternProgramFor(
  { source, flags, groups }: ScanPattern,
  setting: Setting,
): PatternProgram | undefined {
  const key = `${flags}/${source}`;
  try {
    if (!compiled.has(key))
      compiled.set(
        key,
        codeOf(
          operationsFor(
            source,
            flags,
            groups.map(([name]) => name),
          ),
        ),
      );
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    compiled.set(key, undefined);
  }
  const code = compiled.get(key);
  const steps = groups.map(([, target]) => stepFor({ ...target, ends: 'given' }, '', setting));
  return code && steps.every((step) => step !== undefined) ? { code, steps } : undefined;
}
