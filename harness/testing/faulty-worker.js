// The real worker, except that seed 2 throws, seed 3 dies, seed 4 hangs, and every seed from 100 on throws.
import run from '../../dist/harness/run/worker.js';

export default function faulty(task) {
  if (task.seed === 2 || task.seed >= 100) throw new Error('a bug');
  if (task.seed === 3) process.exit(7);
  while (task.seed === 4);
  return run(task);
}
