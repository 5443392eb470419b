// An index of the journal: for each run id, the one record that counts.
import type { Experiment } from '../experiment/experiment.js';
import { plannedRuns } from '../experiment/plan.js';
import {
  configurationId,
  idOf,
  isModule,
  isOutside,
  recipeOf,
  type Budget,
  type PlannedRun,
  type Recipe,
} from '../experiment/recipe.js';
import { InputLog } from '../modules/input-log.js';
import { getOrMake } from '../system/maps.js';
import { journalFiles, mapRecords, scanJournal, type Cursor, type Place } from './journal.js';
import type { RunRecord } from './record.js';
import { MOST_TRIES } from './referee.js';
import { RunTable, type Run } from './run-table.js';

/** What analysis needs of the store. */
export interface StoredRuns {
  find(run: PlannedRun): Run | undefined;
}

/** The runs that runs.csv lists, in its order. */
export function* listedRuns(experiment: Experiment, stored: StoredRuns): Generator<PlannedRun & { run: Run }> {
  for (const planned of plannedRuns(experiment, true)) {
    const run = stored.find(planned);
    if (run) yield { configuration: planned.configuration, instance: planned.instance, seed: planned.seed, run };
  }
}

type Attempt = Pick<Run, 'status' | 'at' | 'disturbed'>;

/**
 * A clean run beats a disturbed one, which beats an error. Of two clean runs the first counts, so that a published
 * number never changes; otherwise the last try does. The result itself plays no part, which would bias the tables.
 */
function replaces(candidate: Attempt, held: Attempt): boolean {
  const [a, b] = [candidate, held].map((run) => (run.status === 'error' ? 2 : Number(run.disturbed !== undefined)));
  if (a !== b) return a < b;
  return a === 0 ? candidate.at < held.at : candidate.at > held.at;
}

/** The runs of one configuration. */
interface ConfigurationRuns {
  readonly recipe: Recipe;
  /** Indexed by the number of the instance and seed. */
  serials: (number | undefined)[];
}

/** Whether a run is known to fit a memory limit. */
function fitsMemory(run: Run, made: Recipe, { memory = Infinity }: Budget): boolean {
  return made.kind === 'built-in' || (run.peakMemory ?? made.budget.memory ?? Infinity) <= memory;
}

/** The clock never steers a search, so a run that reached its goal is the same under any limit that it fits. */
function isReusableUnder(run: Run, made: Recipe, wanted: Budget): boolean {
  if (run.status === 'error' || !fitsMemory(run, made, wanted)) return false;
  if (made.budget.unit === wanted.unit && made.budget.limit === wanted.limit) return true;
  // A program is told its time limit, and may plan by it.
  if (isOutside(made)) return false;
  if (run.status !== 'solved' && run.status !== 'optimal') return false;
  // A module may report only once `step` says that its work is used up.
  if (isModule(made) && made.budget.unit === 'work' && run.workToBest === made.budget.limit) return false;
  return ((wanted.unit === 'work' ? run.workToBest : run.secondsToBest) ?? Infinity) <= wanted.limit;
}

export class Results implements StoredRuns {
  /** The damaged lines, as "file:line". */
  readonly damage: string[] = [];
  private readonly runs = new RunTable();
  private readonly cursors = new Map<string, Cursor>();
  private readonly instances = new Map<string, number>();
  /** A number for each pair of an instance and a seed. */
  private readonly cells = new Map<number | string, number>();
  private readonly byConfiguration = new Map<string, ConfigurationRuns>();
  /** The configurations that differ only in their limit. */
  private readonly byOtherSettings = new Map<string, ConfigurationRuns[]>();
  /** A shared disk may show a record before the input set that it names. */
  private readonly deferred: Place[] = [];
  /** By id, the tries of each run that was ever disturbed. */
  private readonly tries = new Map<string, number>();
  private readonly limitVariants = new WeakMap<Recipe, ConfigurationRuns[]>();

  /** `inputLogs` are by revision. Those that it lacks are read from the folder. */
  constructor(private readonly inputLogs = new Map<string, InputLog>()) {}

  /** Whether a resumed sweep has since changed which runs of modules count, so that the journal has to be read afresh. */
  get isOutOfDate(): boolean {
    return [...this.inputLogs.values()].some((log) => !log.isSaved);
  }

  /** Every run that is taken from now on has at least this serial number. */
  get nextSerial(): number {
    return this.runs.size;
  }

  /** Reads what the journal has gained since the last call; with `prefix`, only from the files named so. */
  update(folder: string, prefix?: string): this {
    const deferred = this.deferred.splice(0);
    mapRecords(deferred, (record, d) => this.addIfInputsHold(folder, record, deferred[d]));
    for (const file of journalFiles(folder, prefix)) {
      scanJournal(
        file,
        this.cursorOf(file),
        (record, place) => this.addIfInputsHold(folder, record, place),
        (line) => this.damage.push(`${file}:${line}`),
      );
    }
    return this;
  }

  private addIfInputsHold(folder: string, record: RunRecord, place: Place): void {
    if (!isModule(record)) return this.add(record, place);
    const revision = String(record.revision);
    const log = getOrMake(this.inputLogs, revision, () => new InputLog(folder, revision));
    const holds = log.holds(record.inputs);
    if (holds === undefined) this.deferred.push(place);
    else if (holds && record.at > log.staleUntil) this.add(record, place);
  }

  /** Takes a record that this process has just appended. */
  appended(record: RunRecord, place: Place): void {
    const cursor = this.cursorOf(place.file);
    cursor.offset = place.offset + place.length + 1;
    cursor.line++;
    this.add(record, place);
  }

  /** Every run that was taken, also those that a later try replaced. */
  *all(): Generator<Run> {
    for (let serial = 0; serial < this.runs.size; serial++) yield this.runs.at(serial);
  }

  /** The runs that count, without the tries that they replaced. */
  *current(): Generator<Run> {
    for (const { serials } of this.byConfiguration.values()) {
      for (const serial of serials) if (serial !== undefined) yield this.runs.at(serial);
    }
  }

  /** At most `count` runs of a revision that ended without an error, spread over its configurations and their runs. */
  sampleOf(revision: string, count: number): Run[] {
    const spread = <T>(items: readonly T[], wanted: number): T[] =>
      items.filter((_, i) => i % Math.ceil(items.length / wanted) === 0);
    const all = [...this.byConfiguration.values()].filter(({ recipe }) => recipe.revision === revision);
    const chosen = spread(all, count);
    return chosen.flatMap(({ serials }) => {
      const good = serials.filter((serial) => serial !== undefined && this.runs.at(serial).status !== 'error');
      return spread(good as number[], Math.floor(count / chosen.length)).map((serial) => this.runs.at(serial));
    });
  }

  /** The runs on which decisions may rest. A disturbed run counts as missing while it has tries left. */
  readonly settled: StoredRuns = {
    find: (planned) => {
      const run = this.find(planned);
      const isOpen = run?.disturbed && planned.configuration.budget.unit === 'seconds';
      return isOpen && (this.tries.get(idOf(planned)) ?? 0) < MOST_TRIES ? undefined : run;
    },
  };

  /** The run that was made under exactly this id. */
  named(configuration: string, instance: string, seed: number): Run | undefined {
    return this.runIn(this.byConfiguration.get(configuration), instance, seed);
  }

  /** That run or, failing a clean one, a run under another limit that can be reused. */
  find({ configuration, instance, seed }: PlannedRun): Run | undefined {
    const own = this.named(configuration.id, instance.id, seed);
    if (own && own.status !== 'error' && !own.disturbed) return own;
    let best = own;
    for (const ofConfiguration of this.limitVariantsOf(configuration)) {
      const run = this.runIn(ofConfiguration, instance.id, seed);
      if (run && isReusableUnder(run, ofConfiguration.recipe, configuration.budget) && (!best || replaces(run, best))) {
        best = run;
      }
    }
    return best;
  }

  private runIn(ofConfiguration: ConfigurationRuns | undefined, instance: string, seed: number): Run | undefined {
    const cell = this.cells.get(this.keyOf(instance, seed));
    const serial = cell === undefined ? undefined : ofConfiguration?.serials[cell];
    return serial === undefined ? undefined : this.runs.at(serial);
  }

  /** A small integer where it fits, which takes no memory of its own. */
  private keyOf(instance: string, seed: number): number | string {
    const index = this.instances.get(instance) ?? this.instances.set(instance, this.instances.size).size - 1;
    return index < 2 ** 15 && seed < 2 ** 15 ? (index << 15) | seed : `${index} ${seed}`;
  }

  private limitVariantsOf(recipe: Recipe): ConfigurationRuns[] {
    return getOrMake(this.limitVariants, recipe, () =>
      getOrMake(this.byOtherSettings, configurationId({ ...recipe, budget: { unit: 'work', limit: 0 } }), () => []),
    );
  }

  private cursorOf(file: string): Cursor {
    return getOrMake(this.cursors, file, () => ({ offset: 0, line: 1 }));
  }

  private add(record: RunRecord, place: Place): void {
    const ofConfiguration = this.runsOfConfiguration(record);
    const cell = getOrMake(this.cells, this.keyOf(record.instance, record.seed), () => this.cells.size);
    const serial = ofConfiguration.serials[cell];
    if (record.disturbed || (serial !== undefined && this.tries.has(record.id))) {
      this.tries.set(record.id, (this.tries.get(record.id) ?? 0) + 1);
    }
    if (serial !== undefined && !replaces(record, this.runs.at(serial))) return;
    ofConfiguration.serials[cell] = this.runs.add(record, place);
  }

  private runsOfConfiguration(record: RunRecord): ConfigurationRuns {
    return getOrMake(this.byConfiguration, record.id.slice(0, record.id.indexOf('-')), () => {
      const ofConfiguration = { recipe: recipeOf(record), serials: [] };
      this.limitVariantsOf(ofConfiguration.recipe).push(ofConfiguration);
      return ofConfiguration;
    });
  }
}
