import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const importsNone = (files, ...group) => ({
  files,
  ignores: ['**/*.test.ts', '**/testing/**'],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group }] }] },
});

// A folder of the harness imports only from those before it. So the core, up to `sweep`, imports no kind of study.
const LAYERS = [
  'system',
  'text',
  'folder',
  'instances',
  'modules',
  'experiment',
  'store',
  'analysis',
  'report',
  'config',
  'run',
  'sweep',
  'studies',
  'api',
  'cli',
];
const layers = LAYERS.map((layer, i) => ({
  files: [`harness/${layer}/**`],
  ignores: ['**/*.test.ts'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(harness/)?(${[...LAYERS.slice(i + 1), 'testing', 'index\\.js'].join('|')})(/|$)`,
            message: `The layers are ${LAYERS.join(', ')}, and each imports only from those before it.`,
          },
        ],
      },
    ],
  },
}));

export default typescript.config(
  {
    ignores: [
      'dist',
      'out',
      'results',
      'harness/testing/bundled-module',
      'harness/testing/{format,race-method}-*',
      '**/*.generated.ts',
    ],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', '**/testing/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // AssemblyScript has 64-bit literals, and the host assigns to its exported variables.
  { files: ['**/assembly/*.ts'], rules: { 'no-loss-of-precision': 'off', 'prefer-const': 'off' } },
  ...layers,
  importsNone(['solver/**'], 'node:*', '**/harness/**', '**/generator/**'),
  importsNone(['generator/**'], 'node:*', '**/harness/**'),
);
