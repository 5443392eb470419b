import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{solver,generator,harness}/**/*.test.ts'],
    setupFiles: ['harness/testing/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
