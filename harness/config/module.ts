// A user's solver module, as a config sees it: its parameters, its revision and its code.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import type { ModuleValue } from '../../solver/module.js';
import { InputError } from '../../solver/problem/errors.js';
import { parseFlag, show } from '../../solver/spelling.js';
import { MODULE_PREFIX } from '../experiment/experiment.js';
import { isFile } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { packageFile } from '../system/package.js';
import type { Probe } from './module-probe.js';

const LOAD_SECONDS = 60;

export function probeModule(entry: string): Probe {
  if (!isFile(entry)) throw new InputError(`${entry}: no such file`);
  const scratch = mkdtempSync(join(tmpdir(), 'carseq-'));
  try {
    const { error } = spawnSync(
      process.execPath,
      [packageFile('dist/harness/config/module-probe.js'), realpathSync(entry), scratch],
      {
        stdio: 'ignore',
        timeout: LOAD_SECONDS * 1000,
        killSignal: 'SIGKILL',
      },
    );
    if (!isFile(join(scratch, 'probe.json'))) {
      const how = error ? `did not finish loading within ${LOAD_SECONDS} s` : 'ended the process while it was loading';
      throw InputError.at(entry, undefined, `${how}; its work belongs in search()`);
    }
    const answer = JSON.parse(readFileSync(join(scratch, 'probe.json'), 'utf8')) as Probe | { error: string };
    if ('error' in answer) throw new InputError(answer.error);
    return answer;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The same wherever the files lie, and however they were saved. */
export function moduleRevision(entry: string, { sources }: Probe, further: readonly unknown[]): string {
  const real = realpathSync(entry);
  const nameOf = (path: string): string => (path === real ? '' : relative(dirname(real), path).replaceAll(sep, '/'));
  const files = Object.entries(sources).map(([path, hash]) => [nameOf(path), hash]);
  return MODULE_PREFIX + sha256(JSON.stringify([files.sort(), further])).slice(0, 16);
}

export function readModuleValue(value: unknown, fallback: ModuleValue | undefined): ModuleValue {
  if (typeof fallback === 'boolean') return parseFlag(value);
  if (typeof value === 'object') throw new InputError(`expected a single value, but found ${show(value)}`);
  const text = String(value);
  if (typeof fallback === 'string') return text;
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  if (fallback === undefined) return text === 'true' || (text !== 'false' && text);
  throw new InputError(`expected a number, like the default ${fallback}, but found ${show(value)}`);
}
