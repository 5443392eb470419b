import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const importsNone = (files, ...group) => ({
  files,
  ignores: ['**/*.test.ts', '**/testing/**'],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group }] }] },
});

export default typescript.config(
  { ignores: ['dist', 'out', 'results', '**/*.generated.ts'] },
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
  importsNone(['solver/**'], 'node:*', '**/harness/**', '**/generator/**'),
  importsNone(['generator/**'], 'node:*', '**/harness/**'),
);
