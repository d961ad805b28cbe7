import type { Row } from '../row.js';
import type { Syntax } from '../spec.js';
import { delimitedReader } from './delimited.js';
import { keyedReader } from './keyed.js';
import { layoutReader } from './layout.js';
import { patternReader } from './pattern.js';
import type { Reader } from './reader.js';
import { w3cReader } from './w3c.js';
import { zeekReader } from './zeek.js';

function plainReader(syntax: Syntax, row: Row): Reader {
  switch (syntax.kind) {
    case 'layout':
      return layoutReader(syntax, row);
    case 'json':
    case 'logfmt':
      return keyedReader(syntax, row);
    case 'delimited':
      return delimitedReader(syntax, row);
    case 'w3c':
      return w3cReader(syntax, row);
    case 'zeek':
      return zeekReader(syntax, row);
    case 'pattern':
      return patternReader(syntax, row);
  }
}

export function readerFor(syntax: Syntax, row: Row): Reader {
  const { read, spanning } = plainReader(syntax, row);
  return {
    spanning,
    read(text) {
      row.clear();
      try {
        return read(text);
      } catch (error) {
        // A regular expression can run out of stack on megabytes of escapes.
        if (!(error instanceof RangeError)) throw error;
        row.problem = 'a field is too long and intricate to read';
        return true;
      }
    },
  };
}
