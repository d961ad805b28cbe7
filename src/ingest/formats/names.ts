import { accessColumns, originColumns } from '../../plan/log-columns.js';

/** Hands out column names that clash with no other. SQL ignores case in names, so this does too. */
export class Names {
  private readonly taken: Set<string>;

  constructor(taken: readonly { name: string }[]) {
    this.taken = new Set([...originColumns, ...taken].map(({ name }) => name.toLowerCase()));
  }

  static beside(access: boolean, others: readonly { name: string }[]): Names {
    return new Names([...(access ? accessColumns : []), ...others]);
  }

  /** The name, with underscores after it if it is taken. */
  free(wanted: string): string {
    let name = wanted.replace(/\p{Cc}/gu, ' ') || '_';
    while (this.taken.has(name.toLowerCase())) name += '_';
    return name;
  }

  take(wanted: string): string {
    const name = this.free(wanted);
    this.taken.add(name.toLowerCase());
    return name;
  }
}

/** 'X-Request-ID' and 'x_request_id' become 'xRequestId'. */
export function camelCase(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  return words.map((word, index) => (index ? word[0].toUpperCase() + word.slice(1) : word)).join('');
}

/** A key without its case and punctuation. */
export const plainName = (key: string): string => key.toLowerCase().replace(/[^a-z\d]/g, '');
