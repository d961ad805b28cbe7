import type { Kernel } from '../kernel/kernel.js';
import { screenOf } from '../kernel/screen.js';
import { columnNames } from '../plan/schema.js';
import { safeText } from '../render/safe-text.js';
import { dim } from '../render/terminal/screen.js';
import { literal } from './commands/words.js';

/** Three things to try that suit the logs' columns, or those of an access log while they are not known yet. */
export function greeting({ session }: Kernel): string {
  const schema = session.summary && session.logs.knownSchema;
  const has = (name: string): boolean => !schema || columnNames(schema).includes(name);
  const label = ['url', 'level'].find(has) ?? schema!.find(({ type }) => type === 'string')!.name;
  const suggestions = [
    `logs.top(${safeText(literal(label))}, 10)`,
    has('status') ? 'logs.filter(r => r.status >= 500)' : 'logs',
    has('time') ? "logs.groupBy({ hour: F.hour('time') }).count().chart()" : 'logs.nullCounts()',
  ];
  const screen = screenOf(process.stderr);
  const lines = suggestions.map((code, index) => `${dim(index === 0 ? 'Try' : '   ', screen)}  ${code}`);
  return `${lines.join('\n')}\n${dim('Tab completes, :help lists everything, Ctrl-D leaves.', screen)}\n`;
}
