import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A folder may import only from those after it.
const layers = ['cli', 'prompt', 'notebook', 'kernel', 'frame', 'render', 'engine', 'ingest', 'plan'];

const importsPointDown = layers.slice(1).map((layer, index) => {
  const above = `^(\\.\\./)+(${[...layers.slice(0, index + 1), 'index\\.js'].join('|')})(/|$)`;
  const message = `Imports point down: ${layers.join(' > ')}.`;
  const selector = `ImportExpression[source.value=/${above.replaceAll('/', '\\u002F')}/]`;
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: above, message }] }],
      'no-restricted-syntax': ['error', { selector, message }],
    },
  };
});

export default tseslint.config(
  { ignores: ['dist', '**/.venv'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,cts}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  { files: ['**/*.c[jt]s'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  importsPointDown,
);
