import type { Kernel } from '../../kernel/kernel.js';
import { accessColumns, originColumns } from '../../plan/log-columns.js';
import { columnNames } from '../../plan/schema.js';
import { chartKinds } from '../../render/chart/description.js';
import { helpTopics } from '../commands/help.js';
import { commands } from '../commands/index.js';
import type { Completions } from '../editor/editing.js';
import { completing, lastWord, NOTHING, pathsFor } from './choices.js';
import { completeCode } from './code.js';

/** Completes the text before the cursor, without running anything. */
export function complete({ session, evaluator }: Kernel, text: string): Completions {
  // While the logs are loading, the likeliest columns will do.
  const logs = (session.summary && session.logs.knownSchema) ?? [...accessColumns, ...originColumns];
  const [, name, space, argument] = /^\s*:(\w*)!?(\s*)([^]*)$/.exec(text) ?? [];
  if (name === undefined) return completeCode(text, evaluator.scope, logs);
  if (space === '') return completing(text, name, Object.keys(commands));

  switch (commands[name]?.takes) {
    case 'FILE':
    case 'FILE.lognb':
    case 'NOTEBOOK':
      return completing(text, argument, pathsFor(argument));
    case 'LOG...': {
      const [, quoted, bare] = /(?:^|\s)(?:['"]([^'"]*)|([^\s'"]*))$/.exec(argument) ?? [];
      return completing(text, quoted ?? bare ?? '', pathsFor(quoted ?? bare ?? ''));
    }
    case 'KIND':
      return completing(text, argument, chartKinds);
    case '[ZONE]':
      return completing(text, argument, ['UTC', ...Intl.supportedValuesOf('timeZone')]);
    case '[NAME]':
      return completing(text, argument, helpTopics(commands));
    case 'QUERY':
      return completing(text, lastWord(argument), ['logs', 'rejects', ...columnNames(logs)]);
    case '[CODE]':
    case '[FRAME]': {
      const { start, choices } = completeCode(argument, evaluator.scope, logs);
      return { start: start + text.length - argument.length, choices };
    }
    default:
      return NOTHING;
  }
}
