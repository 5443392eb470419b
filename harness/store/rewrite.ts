// Stores a folder that was read through migrate.ts in the newest format, without what a published folder must not hold.
// Each step can be repeated and the manifests come last, so after a kill the next command starts again.
import { cpSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Notify } from '../../solver/warnings.js';
import { environmentValuesIn, keepValues, redactor } from '../folder/environment.js';
import { OwnFiles } from '../folder/own-files.js';
import { keepPrivately } from '../folder/private.js';
import { redactBytes, type Redact } from '../folder/redact-files.js';
import { writeWhole } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { cacheFolder, withoutHome } from '../system/home.js';
import { journalFiles, scanJournal } from './journal.js';
import { existingManifest, historyPath, manifestPath, readManifest, writeManifest } from './manifest.js';
import { migrateModules, OLD_REPORTS, OLD_SUBMISSIONS } from './migrate.js';
import { encodeRecord } from './record.js';
import { FORMAT } from './stored-form.js';

const filesIn = (folder: string, ...patterns: string[]): string[] =>
  globSync(patterns, { cwd: folder, dot: true, followSymbolicLinks: false });

const reportsIn = (folder: string): string[] => filesIn(folder, '*', '{plots,tables}/*');

const earlierManifests = (folder: string): string[] =>
  filesIn(folder, `history/${'[0-9a-f]'.repeat(12)}.json`).map((name) => join(folder, name));

/** The values of `env` that a folder's manifests spell out. */
function valuesHeldBy(folder: string): string[] {
  const manifests = [manifestPath(folder), ...earlierManifests(folder)].map((path) => readManifest(folder, path));
  return manifests.flatMap(({ configs }) => configs.flatMap(({ text }) => environmentValuesIn(text)));
}

/** Without a ledger nobody knows which reports were edited, so all are copied before the next ones replace them. */
function adoptReports(folder: string): void {
  const own = new OwnFiles(folder);
  if (own.exists) return;
  const names = reportsIn(folder).filter((name) => OLD_REPORTS.test(name));
  for (const name of names) cpSync(join(folder, name), join(folder, 'history', 'before-migration', name));
  own.adopt(names);
}

/** Calls `write` if there is anything to take out of the file, once the cache has the original. */
function redactFile(path: string, redact: Redact, write = (after: Uint8Array) => writeWhole(path, after)): void {
  const before = readFileSync(path);
  const after = redactBytes(before, redact);
  if (after === before) return;
  keepPrivately(sha256(before), before);
  write(after);
}

/** Its records have checksums, so they are written anew. */
function redactJournal(file: string, redact: Redact): void {
  const { size } = statSync(file);
  redactFile(file, redact, () => {
    const lines: string[] = [];
    scanJournal(file, { offset: 0, line: 1 }, (record) => {
      const { error, remark } = record;
      lines.push(encodeRecord({ ...record, error: error && redact(error), remark: remark && redact(remark) }));
    });
    // A shard that shares the folder may be appending, and its own records need no change.
    if (statSync(file).size === size) writeWhole(file, lines, true);
  });
}

/** The ledger goes on telling carseq's own reports from edited ones. */
function redactReports(folder: string, redact: Redact): void {
  const own = new OwnFiles(folder);
  const written = own.names();
  for (const name of reportsIn(folder).filter((one) => written.has(one) && !one.endsWith('.pdf'))) {
    redactFile(join(folder, name), redact, own.isFree(name) ? (after) => own.write(name, after) : undefined);
  }
}

/** Cleans all that `folder` has from the `sources` of an earlier format, and says what they had held. */
export function removeSecrets(folder: string, sources: readonly string[], notify?: Notify): void {
  const old = sources.filter((source) => readManifest(source).format < FORMAT);
  if (old.length === 0) return;
  const values = old.flatMap(valuesHeldBy);
  keepValues(values);
  const hadHome = old
    .flatMap((source) => filesIn(source, 'manifest.json', 'modules/*/module.json').map((name) => join(source, name)))
    .map((path) => readFileSync(path, 'utf8'))
    .some((text) => withoutHome(text) !== text);
  const copies = migrateModules(folder);
  const held = [
    ...(copies.length > 0 ? [`copies of ${copies.join(', ')}`] : []),
    ...(values.length > 0 ? ['the values of "env"'] : []),
    ...(hadHome ? ['the path of your home folder'] : []),
  ];
  if (held.length > 0) {
    notify?.(
      `${old.join(', ')} held ${held.join('; ')}. ${folder} no longer does, and replay finds what it needs in ${cacheFolder('private')}. Copies that you have passed on still do.`,
    );
  }
  const redact = redactor(values);
  for (const file of journalFiles(folder)) redactJournal(file, redact);
  for (const reports of [folder, join(folder, 'view')]) redactReports(reports, redact);
  for (const name of filesIn(folder, '{logs,scratch,slurm}/**', 'history/*/**/*')) {
    redactFile(join(folder, name), redact);
  }
  for (const path of earlierManifests(folder)) {
    const manifest = readManifest(folder, path);
    if (manifest.format === FORMAT) continue;
    writeManifest(folder, manifest, historyPath(folder, manifest.experiment));
    if (path !== historyPath(folder, manifest.experiment)) rmSync(path);
  }
}

export const needsRewrite = (folder: string): boolean => (existingManifest(folder)?.format ?? FORMAT) < FORMAT;

/** The caller holds the folder's lock. */
export function rewriteFolder(folder: string, notify?: Notify): void {
  const manifest = existingManifest(folder);
  if (!manifest || manifest.format === FORMAT) return;
  adoptReports(folder);
  for (const name of filesIn(folder, OLD_SUBMISSIONS)) rmSync(join(folder, name));
  removeSecrets(folder, [folder], notify);
  writeManifest(folder, manifest);
}
