/** For the user's own .ts files. Their tsconfig.json is never read: a notebook means the same in every folder. */
export const moduleOptions = {
  target: 'ES2022',
  lib: ['ES2023'],
  module: 'ESNext',
  moduleResolution: 'Bundler',
  moduleDetection: 'force',
  newLine: 'LF',
} as const;

/** A cell keeps the imports that it does not use, because a later cell may. */
export const cellOptions = { ...moduleOptions, verbatimModuleSyntax: true } as const;

export type TranspileOptions = typeof moduleOptions | typeof cellOptions;
