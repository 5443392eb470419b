// How to recognise a sweep's folder, and the files that carseq keeps in it.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { isFile, isFolder } from '../system/files.js';
import { getOrMake } from '../system/maps.js';
import { OwnFiles } from './own-files.js';

/** In a folder without a ledger, these are taken for its reports. */
const DERIVED = /^(tables\.\w+|report\.\w+|[\w-]+\.csv)$/;
const STORED =
  /^(manifest\.json$|(instances|inputs|bounds|history)\/[\da-f]{12}\.[\w.]+$|(logs|locks|scratch)\/[\da-f]{16}|journal\/.*\.jsonl$|slurm\/carseq-|modules\/module-|history\/\w+-\d{14}\/|plots\/.*\.(svg|pdf)$)/;

/** Known by its journal or by how its manifest begins, so also when one of them is lost. */
export function isSweepFolder(folder: string): boolean {
  const [journal, manifest] = [join(folder, 'journal'), join(folder, 'manifest.json')];
  if (isFolder(journal) && readdirSync(journal).some((file) => /-[\da-f]{12}\.jsonl$/.test(file))) return true;
  return isFile(manifest) && /^\W*format\W+\d+\W+started"/.test(readFileSync(manifest, 'utf8').slice(0, 200));
}

/** Leaves out what a sweep has written, which a wide glob would otherwise find on the second run. */
export function withoutSweepFiles(files: readonly string[]): string[] {
  const tests = new Map<string, (name: string) => boolean>();
  const testFor = (folder: string): ((name: string) => boolean) => {
    const own = new OwnFiles(folder);
    const [written, isSweep] = [own.names(), isSweepFolder(folder)];
    return (name) => written.has(name) || (isSweep && (STORED.test(name) || (!own.exists && DERIVED.test(name))));
  };
  return files.filter((file) => {
    for (let folder = dirname(resolve(file)); folder !== dirname(folder); folder = dirname(folder)) {
      if (getOrMake(tests, folder, () => testFor(folder))(relative(folder, file).replaceAll(sep, '/'))) return false;
    }
    return true;
  });
}
