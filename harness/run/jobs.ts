// Long computations outside a sweep's timed runs. They go to a thread, so that the main one can answer Ctrl-C.
import { join } from 'node:path';
import { lowerBound, type Bound, type BoundOptions } from '../../solver/bound/bound.js';
import { InputError } from '../../solver/problem/errors.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { solve, type Solution, type SolveOptions } from '../../solver/solve.js';
import { generateSeries, type SeriesOptions } from '../instances/generated.js';
import { refuseToReplace, writeWhole } from '../system/files.js';
import { warmUpBuiltIn } from './warm-up.js';

export const JOBS = {
  bound: ({ instance, options }: { instance: Instance; options?: BoundOptions }): Promise<Bound> =>
    lowerBound(instance, options),

  /** Setting `stop` ends the search with its best sequence. */
  solve({ instance, options, stop }: { instance: Instance; options: SolveOptions; stop: Int32Array }): Solution {
    warmUpBuiltIn(instance, options);
    return solve(instance, { ...options, onPulse: () => Atomics.load(stop, 0) > 0 });
  },

  /** `progress` counts the instances written, and the candidates rejected for the next one. */
  generate({ options, folder, progress }: { options: SeriesOptions; folder: string; progress: Int32Array }): string[] {
    const onProgress = (attempts: number): void => void Atomics.store(progress, 1, attempts);
    return Array.from(generateSeries({ ...options, onProgress }), (instance) => {
      const path = join(folder, `${instance.name}.txt`);
      const text = toCsplib(instance);
      refuseToReplace([{ path, text }]);
      writeWhole(path, text);
      Atomics.add(progress, 0, 1);
      onProgress(0);
      return path;
    });
  },
};

export interface JobCall {
  readonly job: keyof typeof JOBS;
  readonly input: never;
}

/** Bad input is an answer, and not an exception, which would lose its class between threads. */
export type JobAnswer = { readonly value: unknown } | { readonly badInput: string };

export default async function run({ job, input }: JobCall): Promise<JobAnswer> {
  try {
    return { value: await JOBS[job](input) };
  } catch (error) {
    if (error instanceof InputError) return { badInput: error.message };
    throw error;
  }
}
