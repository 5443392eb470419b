// Finds a module's sources and inputs as its stored runs had them, each by its hash.
import { constants, copyFileSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isFile, isPresent, makeFolder, removeTemporary, writeWhole } from '../system/files.js';
import { copyOf, type ModuleLayout } from './checkout.js';
import type { InputLog } from './input-log.js';
import { firstChanged, pathOfInput, sourceInputs, type Input } from './inputs.js';
import { hashOfFile, SCRIPT, type ModuleSources, type SourceFile } from './sources.js';

type Needed = Input & Partial<SourceFile>;

function copyIfSame(from: string, to: string, hash: string): boolean {
  if (!isFile(from)) return false;
  makeFolder(dirname(to));
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  return hashOfFile(to) === hash;
}

/** Returns what is missing or changed instead, if no place has it. The caller removes a checkout. */
export function layOut(log: InputLog, sources: ModuleSources, cwd?: string): ModuleLayout | { faults: string[] } {
  const { root, entry, files } = sources;
  const pathOf = (name: string): string => pathOfInput(root, name, cwd);
  const changeAt = (path: string, file: Needed): string | undefined =>
    firstChanged([file], () => log.observer.observe(file.access, path), file.kind ? () => false : log.isOutput);
  const needed: Needed[] = [...sourceInputs(files), ...log.inputs()];
  const changed = new Set(needed.filter((file) => changeAt(pathOf(file.name), file) !== undefined));
  if (changed.size === 0) return sources;

  const top = realpathSync(mkdtempSync(join(tmpdir(), 'carseq-')));
  // Node would look for a package.json above the checkout, and might find another project's.
  writeWhole(join(top, 'package.json'), '{}\n');
  const copied = new Set<string>();
  for (const file of needed.filter(({ kind, access }) => kind !== 'package' && ['read', 'import'].includes(access))) {
    const path = pathOf(file.name);
    if (file.settings) writeWhole(copyOf(top, path), JSON.stringify(file.settings));
    else if (file.kind || changed.has(file) || (SCRIPT.test(path) && !log.isOutput(file.name))) {
      if (log.copy.placesOf(file).some((from) => copyIfSame(from, copyOf(top, path), file.found))) copied.add(path);
    }
  }

  const faults = [...changed]
    .filter((file) => !file.settings && changeAt(copyOf(top, pathOf(file.name)), file) !== undefined)
    .map((file) => pathOf(changeAt(pathOf(file.name), file) ?? file.name))
    .map((path) => `${path} ${isPresent(path) ? 'has changed' : 'is missing'}`);
  if (faults.length > 0) {
    removeTemporary(top);
    return { faults: [...new Set(faults)] };
  }
  const data = [...changed].filter(({ kind }) => kind !== 'code' && kind !== 'scope');
  const replaced = new Set(data.map(({ name }) => pathOf(name)));
  return { ...sources, checkout: { top, hasProject: isFile(pathOf(entry)), copied, replaced } };
}
