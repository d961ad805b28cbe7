import { layoutMatcher } from './readers/layout.js';
import type { Row } from './row.js';
import type { Derived } from './spec.js';

/** A function that fills in a row's derived columns, once its fields are written. */
export function deriver(derived: Derived, row: Row): () => void {
  switch (derived.kind) {
    case 'sum': {
      const slot = row.slot({ name: derived.column, type: 'float', unit: 'milliseconds' });
      return () => {
        const terms = derived.of.map((name) => row.get(name) as number | null);
        row.values[slot] = terms.includes(null) ? null : terms.reduce((total, term) => total! + term!);
      };
    }
    case 'joinQuery':
      return () => joinQuery(row);
    case 'details': {
      const match = layoutMatcher(derived.layout, row);
      return () => {
        const text = row.get(derived.of);
        if (text !== null) match(String(text));
      };
    }
  }
}

export function joinQuery(row: Row): void {
  const [url, query] = [row.get('url'), row.get('query')] as (string | null)[];
  if (query === null || url?.includes('?')) return;
  const bare = query.replace(/^\?/, '');
  row.values[row.slot({ name: 'query', type: 'string' })] = bare;
  if (url !== null) row.values[row.slot({ name: 'url', type: 'string' })] = `${url}?${bare}`;
}
