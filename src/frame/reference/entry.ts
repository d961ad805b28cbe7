/** One name that cells can use, for `:help` and the API page. */
export interface ReferenceEntry {
  /** As it is typed: `top`, `readLogs`, `F.hour`. */
  readonly name: string;
  readonly group: string;
  readonly signature: string;
  readonly summary: string;
  /** A cell that runs on the sample. */
  readonly example: string;
}

/** An entry's name is its signature without the receiver and the arguments. */
export function entries(
  group: string,
  rows: readonly (readonly [signature: string, summary: string, example: string])[],
): ReferenceEntry[] {
  return rows.map(([signature, summary, example]) => ({
    name: /^(?:(?:frame|grouped|expr|chart)\.)?([\w.]+)/.exec(signature)![1],
    group,
    signature,
    summary,
    example,
  }));
}
