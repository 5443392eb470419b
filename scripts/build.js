// Compiles the AssemblyScript kernels into a TypeScript module, then all TypeScript into dist/, and bundles what
// starts a process or a thread.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildKernels } from './build-kernels.js';
import { bundle } from './bundle.js';

process.chdir(join(import.meta.dirname, '..'));
await buildKernels();
rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: [0, 2, 2] });
await bundle();
chmodSync('dist/harness/cli/main.js', 0o755);
writeFileSync('dist/.built', '');
