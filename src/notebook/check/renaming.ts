import type MagicString from 'magic-string';
import type TS from 'typescript';

/** A letter that no one types, which joins a name and the number of its declaration. */
const JOINER = '\u01c2';

export const withOriginalNames = (message: string): string => message.replace(new RegExp(`${JOINER}\\d+`, 'g'), '');

interface Declaration {
  readonly id: TS.Identifier;
  readonly node: TS.Node;
  /** From where on the name means this declaration. */
  readonly from: number;
  readonly isType: boolean;
  readonly isValue: boolean;
}

/**
 * TypeScript refuses a name that is declared twice, so each top-level declaration gets a name of its own, and each use
 * gets that of the declaration in force where it stands.
 */
export function renameDeclarations(
  ts: typeof TS,
  file: TS.SourceFile,
  checker: TS.TypeChecker,
  edits: MagicString,
  context: { startOfCellAt(position: number): number; preloaded: readonly string[] },
): void {
  const identifiers: TS.Identifier[] = [];
  const collect = (node: TS.Node): void =>
    ts.isIdentifier(node) ? void identifiers.push(node) : node.forEachChild(collect);
  collect(file);
  const enclosingFunction = (node: TS.Node): TS.Node | undefined =>
    ts.findAncestor(
      node.parent,
      (above) => ts.isFunctionLike(above) || ts.isClassLike(above) || ts.isModuleBlock(above),
    );

  function declarationOf(id: TS.Identifier): Declaration[] {
    if ((id.parent as TS.NamedDeclaration).name !== id) return [];
    const node = ts.isBindingElement(id.parent) ? ts.walkUpBindingElementsAndPatterns(id.parent) : id.parent;
    const hoisted = { id, node, from: context.startOfCellAt(id.getStart()), isType: true, isValue: true };
    if (ts.isVariableDeclaration(node) && ts.isVariableDeclarationList(node.parent)) {
      const isVar = !(node.parent.flags & ts.NodeFlags.BlockScoped);
      const isShared = isVar
        ? !enclosingFunction(node)
        : ts.isVariableStatement(node.parent.parent) && node.parent.parent.parent === file;
      return isShared ? [{ ...hoisted, from: node.end, isType: false }] : [];
    }
    if (ts.isImportClause(node) || ts.isImportSpecifier(node) || ts.isNamespaceImport(node)) return [hoisted];
    if (node.parent !== file) return [];
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return [{ ...hoisted, isValue: false }];
    return [
      ts.isClassDeclaration(node)
        ? { ...hoisted, from: node.end }
        : { ...hoisted, isType: !ts.isFunctionDeclaration(node) },
    ];
  }

  const declarations = new Map(identifiers.flatMap(declarationOf).map((declaration) => [declaration.id, declaration]));

  function isUse(id: TS.Identifier): boolean {
    const parent = id.parent as TS.Node & Record<string, unknown>;
    if (ts.isShorthandPropertyAssignment(id.parent) || ts.isExportSpecifier(id.parent)) return true;
    if (ts.isQualifiedName(id.parent)) return id.parent.left === id;
    return !['name', 'propertyName', 'label', 'qualifier', 'parameterName'].some((role) => parent[role] === id);
  }

  function meantBy(id: TS.Identifier): Declaration | undefined {
    const asType = ts.isPartOfTypeNode(id);
    const candidates = [...declarations.values()].filter(
      (each) => each.id.text === id.text && (asType ? each.isType : each.isValue),
    );
    if (candidates.length === 0) return undefined;
    const meaning = ts.SymbolFlags.Alias | (asType ? ts.SymbolFlags.Type : ts.SymbolFlags.Value);
    const found = checker.resolveName(id.text, id, meaning, false)?.declarations?.[0];
    if (found && !declarations.has(ts.getNameOfDeclaration(found) as TS.Identifier)) return undefined;

    const position = id.getStart();
    // A function's body runs later: it sees the declaration that it is part of, and those of later cells.
    const deferred = asType || enclosingFunction(id) !== undefined;
    const isOwnBody = ({ node }: Declaration): boolean => {
      const value = ts.isVariableDeclaration(node) ? node.initializer : node;
      return value !== undefined && (ts.isFunctionLike(value) || ts.isClassLike(value)) && value.pos <= position;
    };
    const inForce = candidates.findLast((each) => each.from <= position || (deferred && isOwnBody(each)));
    return inForce ?? (deferred && !context.preloaded.includes(id.text) ? candidates[0] : undefined);
  }

  for (const id of identifiers) {
    const declaration = declarations.get(id) ?? (isUse(id) ? meantBy(id) : undefined);
    if (!declaration) continue;
    const { parent } = id;
    const isShorthand =
      (ts.isShorthandPropertyAssignment(parent) && parent.name === id) ||
      (ts.isBindingElement(parent) &&
        ts.isObjectBindingPattern(parent.parent) &&
        parent.name === id &&
        !parent.propertyName &&
        !parent.dotDotDotToken);
    if (isShorthand) edits.prependRight(id.getStart(), `${id.text}: `);
    else if (ts.isImportSpecifier(parent) && !parent.propertyName) edits.prependRight(id.getStart(), `${id.text} as `);
    edits.update(id.getStart(), id.end, `${id.text}${JOINER}${declaration.from}`);
  }
}
