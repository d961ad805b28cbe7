import type { AnyNode, Identifier, Pattern, Program, VariableDeclaration } from 'acorn';
import { ancestor } from 'acorn-walk';
import type MagicString from 'magic-string';
import { endOf, RUNTIME, surround, type Pass } from './pass.js';

interface Binding {
  readonly id: Identifier;
  readonly shorthand: boolean;
}

function bindingsOf(pattern: Pattern | null, shorthand = false): Binding[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [{ id: pattern, shorthand }];
    case 'AssignmentPattern':
      return bindingsOf(pattern.left, shorthand);
    case 'RestElement':
      return bindingsOf(pattern.argument);
    case 'ArrayPattern':
      return pattern.elements.flatMap((element) => bindingsOf(element));
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) =>
        part.type === 'Property' ? bindingsOf(part.value, part.shorthand) : bindingsOf(part),
      );
    default:
      return [];
  }
}

function topLevel(program: Program): AnyNode[] {
  return program.body.map(
    (statement) => ('declaration' in statement && statement.declaration) || statement,
  ) as AnyNode[];
}

/** `const a = 1, { b } = c;` becomes `void (a = 1, { b } = c);`. */
function toAssignments(declaration: VariableDeclaration, edits: MagicString): void {
  edits.update(declaration.start, declaration.start + declaration.kind.length, 'void (');
  edits.appendLeft(endOf(declaration, edits), ')');
}

/** Top-level `let` and `const` write to the shared scope, and only once their value is there. */
export const shareVariables: Pass = (program, edits) => {
  for (const statement of topLevel(program)) {
    if (statement.type !== 'VariableDeclaration' || statement.kind === 'var') continue;
    for (const declarator of statement.declarations) {
      for (const { id, shorthand } of bindingsOf(declarator.id)) {
        edits.prependRight(id.start, `${shorthand ? `${id.name}: ` : ''}${RUNTIME}.${statement.kind}.`);
      }
      if (!declarator.init) edits.appendLeft(declarator.end, ' = undefined');
    }
    toAssignments(statement, edits);
  }
};

/** A `var` belongs to the whole cell from its start, however deep in blocks it stands. */
export const shareVars: Pass = (program, edits) => {
  ancestor(program, {
    VariableDeclaration(declaration, _, ancestors) {
      if (declaration.kind !== 'var' || ancestors.some(({ type }) => /Function|StaticBlock/.test(type))) return;
      for (const { id } of declaration.declarations.flatMap((declarator) => bindingsOf(declarator.id))) {
        edits.prepend(`${RUNTIME}.let.${id.name} = ${RUNTIME}.let.${id.name};`);
      }
      const parent = ancestors.at(-2) as AnyNode;
      if ('left' in parent && parent.left === declaration) edits.update(declaration.start, declaration.start + 3, '');
      else toAssignments(declaration, edits);
    },
  });
};

/** A function is hoisted under another name, so that even its own cell calls whatever the shared name now holds. */
export const shareFunctionsAndClasses: Pass = (program, edits) => {
  for (const statement of topLevel(program)) {
    if (statement.type === 'ClassDeclaration' && statement.id) {
      surround(edits, statement, `${RUNTIME}.let.${statement.id.name} = `, ';');
    } else if (statement.type === 'FunctionDeclaration' && statement.id) {
      const { name, end } = statement.id;
      edits.appendLeft(end, RUNTIME).prepend(`${RUNTIME}.hoist('${name}', ${name}${RUNTIME});`);
    }
  }
};
