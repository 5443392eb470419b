// The wording of the harness's warnings.
import { defineWarnings } from '../../solver/warnings.js';
import { firstFew, formatCount, plural } from './numbers.js';

export const MOST_LISTED = 5;

const listed = (items: readonly string[], total?: number): string => firstFew(items, MOST_LISTED, total).join('; ');

export const WARNINGS = defineWarnings({
  // While a config file is read
  impossibleConfigurations: (table: string, count: number, examples: readonly string[]) =>
    `${table} skips ${plural(count, 'impossible configuration')}: ${listed(examples, count)}.`,
  noSharedOptimum: (table: string) =>
    `the configurations of ${table} have different objectives and so share no optimum; only cost 0 counts.`,
  excludesNothing: (file: string, name: string, value: string, values: readonly string[]) =>
    `${file}: exclude names ${name} "${value}", but the grid has only ${values.join(', ')}; that entry drops nothing.`,
  duplicateInstances: (copy: string, original: string, more: number) =>
    `${copy} has the same numbers as ${original}${more > 0 ? `, and ${more} more are copies too` : ''}. Copies count once.`,
  unknownPublished: (file: string, instances: readonly string[]) =>
    `${file} has results for ${plural(instances.length, 'instance')} that the experiment lacks, which are left out: ${listed(instances)}.`,
  gridTooLarge: (count: number, reason: string) => `this grid has ${plural(count, 'configuration')}, and ${reason}.`,

  // While runs are made
  tooManyThreads: (threads: number, cores: number) =>
    `${threads} threads on ${plural(cores, 'core')} will wait for each other. Runs that do are made again, and may stay disturbed.`,
  notDeterministic: (solver: string, run: string) =>
    `${solver} is not deterministic: two replays of ${run} differ from each other. Its stored runs count, but no replay can check them, or show a change that no hash sees.`,
  replayUnfinished: (solver: string, obstacle: string) =>
    `the replay check of ${solver} could not finish: ${obstacle}. Its stored runs count, though a change that no hash sees may have made them stale; "carseq replay --all" checks them.`,
  otherRevision: (solver: string, folder: string) =>
    `${solver} is of another revision here than in ${folder}, so its runs get other ids and may differ.`,
  otherStudy: (folder: string, held: string, next: string, copy: string) =>
    `${folder} holds a ${held}. Its reports are copied to ${copy}, since this ${next} replaces some of them.`,

  // At the head of a report
  filteredView: (flags: string) => `FILTERED VIEW (${flags}): this shows only a part of the sweep.`,
  partial: (finished: number, total: number, missing: number) =>
    `PARTIAL: ${formatCount(finished)} of ${plural(total, 'run')} finished, ${formatCount(missing)} missing. The same command resumes the sweep.`,
  undecided: (questions: readonly string[]) => `Still open: ${listed(questions)}.`,
  failedRuns: (count: number, examples: readonly string[], remedy?: string) =>
    `${plural(count, 'run')} ended in an error; these count as unsolved${remedy ? `, and ${remedy}` : ''}. ${listed(examples, count)}.`,
  solverRemark: (count: number, remark: string) => `In ${plural(count, 'run')}, ${remark}.`,
  disturbedRuns: (starved: number, suspended: number, remedy?: string) =>
    `${plural(starved + suspended, 'run')} stayed disturbed, which may leave verdicts unclear (${starved} starved of CPU, ${suspended} suspended).${remedy ? ` ${remedy}` : ''}`,
  publishedBelowBound: (name: string, objective: string, instances: readonly string[]) =>
    `The published costs of ${name} are below a proved lower bound on ${listed(instances)}. They are wrong, or for another objective than ${objective}, and are left out.`,
  publishedLeftOut: (name: string, objective: string, tables: readonly string[]) =>
    `The published costs of ${name} count ${objective}, so they are left out of ${listed(tables)}. "objective" or "compareBy" in the config file says what they count.`,
  damagedJournal: (places: readonly string[]) =>
    `Damaged journal lines are ignored, and a resumed sweep makes their runs again: ${listed(places)}.`,

  // On runs from several folders
  tablesLeftOut: (tables: readonly string[]) =>
    `Left out of the tables, since the folders share no finished seed of it: ${tables.join(', ')}.`,

  // While reports are written
  fileInUse: (path: string) => `${path} is out of date, since another program has it open. Close it, and report again.`,
});
