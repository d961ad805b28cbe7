import type { Row } from '../row.js';
import type { PatternSyntax } from '../spec.js';
import { fieldsWriter } from './layout.js';
import type { Reader } from './reader.js';

export function patternReader({ source, flags, groups }: PatternSyntax, row: Row): Reader {
  const pattern = new RegExp(source, flags);
  const names = groups.map(([name]) => name);
  const texts: (string | undefined)[] = [];
  const write = fieldsWriter(
    groups.map(([, target]) => target),
    row,
  );
  return {
    read(text) {
      const found = pattern.exec(text)?.groups;
      if (!found) row.problem = 'it does not match the pattern; tryPattern shows how far that gets';
      else {
        for (let index = 0; index < names.length; index++) texts[index] = found[names[index]] || undefined;
        write(texts);
      }
      return true;
    },
  };
}
