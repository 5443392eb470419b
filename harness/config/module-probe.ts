// A process of its own that bundles a module and looks at its export, so that nothing the module does can harm a sweep.
// Its arguments are the module and a scratch folder, into which it writes probe.json.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ModuleValue, SolverModule } from '../../solver/module.js';
import { InputError } from '../../solver/problem/errors.js';
import { show } from '../../solver/spelling.js';
import { describeUserError, importBundle } from '../system/user-code.js';
import { bundle, type Bundle } from './bundle.js';

export interface Probe extends Bundle {
  readonly parameters?: Record<string, ModuleValue>;
}

async function probe(entry: string, scratch: string): Promise<Probe> {
  const bundled = await bundle(entry);
  writeFileSync(join(scratch, 'bundle.mjs'), bundled.code);
  const solver = (await importBundle(join(scratch, 'bundle.mjs'))) as SolverModule | undefined;
  const fault = (cause: string): InputError => InputError.at(entry, undefined, cause);
  if (typeof solver?.search !== 'function') {
    throw fault('the default export must be an object with a function search(run)');
  }
  for (const [name, value] of Object.entries(solver.parameters ?? {})) {
    if (name === 'solver') throw fault('no parameter can be named "solver"');
    if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) continue;
    throw fault(`the default of ${name} must be a finite number, a text, true or false, but is ${show(value)}`);
  }
  return { ...bundled, parameters: solver.parameters };
}

const [entry, scratch] = process.argv.slice(2);
const answer = await probe(entry, scratch).catch((error: unknown) => ({ error: describeUserError(error) }));
writeFileSync(join(scratch, 'probe.json'), JSON.stringify(answer));
process.exit();
