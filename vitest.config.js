import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

// Most tests wait for a child process, so even two cores take four files at a time.
const workers = Math.max(4, availableParallelism() - 1);

/** Without timings of an earlier run Vitest starts with the longest files, and would leave these slow ones to the end. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => /[/\\](one-referee|reproduce|objectives)\.test\.ts$/.test(moduleId);
    return (await super.sort(files)).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  test: {
    include: ['{solver,generator,harness}/**/*.test.ts'],
    setupFiles: ['harness/testing/setup.ts'],
    // With fewer as the minimum, Vitest ends idle workers, and can take that for an error.
    minWorkers: workers,
    maxWorkers: workers,
    // A process serves many files, which saves its start and the loading of packages. See the setup file.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
