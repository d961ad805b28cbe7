import { guardAwaits } from './passes/awaits.js';
import { attachCaptures } from './passes/captures.js';
import { guardConditions } from './passes/conditions.js';
import { shareFunctionsAndClasses, shareVariables, shareVars } from './passes/declarations.js';
import { dropExports, rewriteImports } from './passes/modules.js';
import type { Pass } from './passes/pass.js';
import { returnLastExpression } from './passes/result.js';

/**
 * What turns a cell's JavaScript, a module, into the body of an async function. A later pass wraps what an earlier one
 * wrote, so those that edit expressions come before those that edit whole statements.
 */
export const passes: readonly Pass[] = [
  attachCaptures,
  guardConditions,
  rewriteImports,
  guardAwaits,
  dropExports,
  shareVariables,
  shareVars,
  shareFunctionsAndClasses,
  returnLastExpression,
];
