import type { AnyNode, BinaryExpression } from 'acorn';
import { simple } from 'acorn-walk';
import { isNumeric, typeOfValue, typeWords, type ColumnType, type Schema } from '../../plan/schema.js';
import { captureOf } from './captures.js';
import { columnsNamedIn, excerpt, fixedKey, parseFunction, rowNames, type RowFunction } from './syntax.js';

const LOCAL_TIME = /^(get(FullYear|Month|Date|Day|Hours|Minutes)|to(Locale)?(Date|Time)String|toLocaleString)$/;

/** Why comparing a field with a value can never tell rows apart, if that is so. */
function flawOf(operator: string, name: string, type: ColumnType, value: unknown): string | undefined {
  const other = typeOfValue(value);
  const isEquality = /^[!=]==?$/.test(operator);
  if (!isEquality && !/^[<>]=?$/.test(operator)) return undefined;
  if (type === 'time' && other === 'string' && Number.isNaN(Number(value))) {
    return `JavaScript does not read text as a time; use col('${name}') with .ge(), .lt() and so on, which do`;
  }
  if (type === 'time' && other === 'time' && isEquality)
    return `it compares Dates by identity; use col('${name}').eq()`;
  const isText = type === 'string' || type === 'date';
  const differs = isText ? isNumeric(other) : isNumeric(type) && other === 'string';
  if ((differs && operator.length === 3) || (type === 'date' && other === 'time')) {
    return `'${name}' is ${typeWords[isText ? 'string' : type]} here, and the other side is ${typeWords[other]}`;
  }
  return undefined;
}

/** Warnings about valid JavaScript that is unlikely to mean what its writer thinks. */
export function pitfallsIn(verb: string, fn: RowFunction, schema: Schema): string[] {
  const node = parseFunction(fn);
  if (!node) return [];
  const { fieldAt } = rowNames(node);
  const columnAt = (part: AnyNode): Schema[number] | undefined => schema.find(({ name }) => name === fieldAt(part));
  const valueAt = (part: AnyNode): unknown => {
    if (part.type === 'Literal') return part.value;
    if (part.type === 'NewExpression' && fixedKey(part.callee, false) === 'Date') return new Date(0);
    try {
      return part.type === 'Identifier' && !fieldAt(part) ? captureOf(fn, part.name)?.() : undefined;
    } catch {
      // Not declared yet, which is for the function itself to report.
      return undefined;
    }
  };
  const warnings = new Set<string>();
  const compare = (whole: BinaryExpression, field: AnyNode, other: AnyNode): void => {
    const column = columnAt(field);
    const flaw = column && flawOf(whole.operator, column.name, column.type, valueAt(other));
    if (flaw) warnings.add(`${excerpt(fn, whole)} is always ${whole.operator.startsWith('!')}: ${flaw}.`);
  };
  simple(node, {
    BinaryExpression(whole) {
      compare(whole, whole.left, whole.right);
      compare(whole, whole.right, whole.left);
    },
    AssignmentExpression(whole) {
      if (verb === 'filter' && whole.operator === '=' && columnAt(whole.left))
        warnings.add(`${excerpt(fn, whole)} assigns; to compare, write ===.`);
    },
    MemberExpression(member) {
      if (columnAt(member.object)?.type !== 'time') return;
      if (!LOCAL_TIME.test(fixedKey(member.property, member.computed) ?? '')) return;
      warnings.add(
        `${excerpt(fn, member)}() uses this machine's zone; F.hour, F.date and their kin use the display zone.`,
      );
    },
  });
  return [...warnings];
}

/** Whether a reducer takes its items for rows, by reading the column `name` of its second parameter. */
export function readsAsRow(fn: RowFunction, name: string): boolean {
  const node = parseFunction(fn);
  return node !== undefined && columnsNamedIn({ ...node, params: node.params.slice(1) }).names.includes(name);
}
