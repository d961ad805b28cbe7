import type { ImportDeclaration, Node } from 'acorn';
import { simple } from 'acorn-walk';
import { RUNTIME, type Pass } from './pass.js';

function importedName(specifier: ImportDeclaration['specifiers'][number]): string {
  if (specifier.type !== 'ImportSpecifier') return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
  return specifier.imported.type === 'Identifier' ? specifier.imported.name : String(specifier.imported.value);
}

/** Turns every kind of `import` into a call that resolves from the cell's folder. As in a module, they run first. */
export const rewriteImports: Pass = (program, edits) => {
  const redirect = (node: Node): void => void edits.prependRight(node.start, `${RUNTIME}.`);
  simple(program, {
    ImportExpression: redirect,
    MetaProperty: (node) => node.meta.name === 'import' && redirect(node),
  });

  const firstOther = program.body.find((statement) => statement.type !== 'ImportDeclaration');
  for (const statement of program.body) {
    if (statement.type !== 'ImportDeclaration') continue;
    const names = statement.specifiers.map((specifier) => [specifier.local.name, importedName(specifier)]);
    const call = `await ${RUNTIME}.importNames(${statement.source.raw}, ${JSON.stringify(names)});`;
    edits.update(statement.start, statement.end, call);
    if (firstOther && statement.start > firstOther.start) edits.move(statement.start, statement.end, firstOther.start);
  }
};

/** Everything that a cell declares is shared already, so `export` is dropped and code can be pasted from a module. */
export const dropExports: Pass = (program, edits) => {
  for (const statement of program.body) {
    if (statement.type === 'ExportAllDeclaration') edits.update(statement.start, statement.end, ';');
    if (statement.type !== 'ExportNamedDeclaration' && statement.type !== 'ExportDefaultDeclaration') continue;
    const { declaration } = statement;
    if (!declaration) edits.update(statement.start, statement.end, ';');
    else if ('id' in declaration ? declaration.id : statement.type === 'ExportNamedDeclaration') {
      edits.update(statement.start, declaration.start, '');
    } else {
      edits.update(statement.start, statement.start + 'export default'.length, 'void').appendLeft(statement.end, ';');
    }
  }
};
