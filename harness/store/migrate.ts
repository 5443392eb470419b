// The one file that knows the folder formats 1 to 4. It turns their manifests and records into the newest form as they
// are read, so that a folder opens without being written to. rewrite.ts then stores that form.
import { parse } from 'csv-parse/sync';
import { readdirSync, readFileSync, realpathSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { plantOrderBelow } from '../../solver/day/plant.js';
import type { Parameters } from '../../solver/parameters.js';
import { costsOfOrder } from '../../solver/problem/checker.js';
import { formatSequence, parseSequence } from '../../solver/problem/formats/sequence-text.js';
import { DEFAULT_OBJECTIVE, type Costs, type Objective } from '../../solver/problem/objective.js';
import type { SolverKind } from '../../solver/registry.js';
import type { Experiment } from '../experiment/experiment.js';
import { splitObjective } from '../experiment/objectives.js';
import { configurationId, runId, type Configuration, type Recipe } from '../experiment/recipe.js';
import type { SearchSpace } from '../experiment/space.js';
import type { Table } from '../experiment/table.js';
import { keepPrivately } from '../folder/private.js';
import { mayPublish, ModuleCopy, storedRevisions } from '../modules/copy.js';
import { UNNAMED_SET, type InputSet } from '../modules/input-log.js';
import { concealed, concealedFinding, concealedName } from '../modules/concealed.js';
import { displayName, FROM_CWD, nameOfInput, pathOfInput, sourceInputs, type Input } from '../modules/inputs.js';
import { parseLines } from '../modules/line-log.js';
import { scopeSettings } from '../modules/project.js';
import { hashOfFile, nameFrom, SCRIPT, withStoredNames, type ModuleSources } from '../modules/sources.js';
import { isFile, isFolder, isPresent, writeWhole } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { markHome, resolveStored, storedPath, withoutHome } from '../system/home.js';
import { getOrMake, mapValues } from '../system/maps.js';
import { storedInstance } from './instances.js';
import type { RaceRecord, RecordedRound, Split } from './race-record.js';
import type { RunRecord } from './record.js';
import { judgeRun, limitsOf } from './referee.js';
import type { Manifest } from './stored-form.js';

// Records

function kindOf(revision: number | string, defaults?: Parameters): SolverKind {
  if (typeof revision === 'number') return 'built-in';
  if (!revision.startsWith('module-')) return 'program';
  return Array.isArray(defaults?.methods) ? 'portfolio' : 'module';
}

const withHomeMarked = (parameters: Parameters): Parameters =>
  mapValues(parameters, (value) => (typeof value === 'string' ? markHome(value) : value));

/** A record of format 1 has only its stalls. They stay valid even if the copy of its instance is lost. */
function costsOf({ trace, line = '', instance }: RunRecord, journal: string): Costs {
  const stalls = trace[trace.length - 1][2];
  if (stalls === 0) return { stalls, windows: 0, excess: 0 };
  try {
    return { ...costsOfOrder(storedInstance(dirname(dirname(journal)), instance), parseSequence(line)), stalls };
  } catch {
    return { stalls } as Costs;
  }
}

/** What the referee makes of a record, as far as that tells. Late sequences counted, and `cores` were those kept busy. */
function judgedAgain(record: RunRecord & { readonly paceSeconds?: number }, journal: string): Partial<RunRecord> {
  const { kind, status, budget, objective, trace, seconds = 0, cpuSeconds, waited = 0, disturbed, cores } = record;
  if (status === 'error') return {};
  // A module that slept was called starved. Its waiting for a core is known where the calibration loop was timed.
  const hasSlept = kind === 'module' && disturbed === 'starved' && record.paceSeconds !== undefined;
  // The threads of a program also waited for each other, and its CPU time ran on after its last sequence.
  const usage = kind === 'program' ? { cpu: cores && cpuSeconds } : { waited: waited * seconds };
  const observed = { ...record, ...plantInstead(record, journal), seconds, elapsed: seconds, usage };
  const judged = judgeRun(observed, { ...limitsOf(budget), objective, cores: 1, lowerBound: record.lowerBound });
  const cause = hasSlept ? judged.disturbed : (disturbed ?? judged.disturbed);
  const best = trace.length > 0 && { line: judged.line, costs: judged.costs };
  return { ...judged, ...best, cpuSeconds, waited: waited || undefined, disturbed: cause, cores: undefined };
}

/** A sweep kept the search's own result, also where the plant's order scored less. */
function plantInstead({ kind, objective, instance, trace }: RunRecord, journal: string): Partial<RunRecord> {
  if (kind !== 'built-in' || objective !== 'roadef') return {};
  const [seconds, work, cost] = trace[trace.length - 1];
  const plant = plantOrderBelow(storedInstance(dirname(dirname(journal)), instance, objective), cost);
  return plant
    ? { trace: [...trace, [seconds, work, plant.cost]], line: formatSequence(plant.sequence), costs: plant.costs }
    : {};
}

/** Changes the record in place, since a folder may have millions. */
export function upgradeRecord(
  record: { -readonly [Key in keyof RunRecord]: RunRecord[Key] },
  journal: string,
): RunRecord {
  if (record.kind) return record;
  record.kind = kindOf(record.revision);
  if (!record.costs && record.trace.length > 0) record.costs = costsOf(record, journal);
  Object.assign(record, judgedAgain(record, journal));
  if (record.kind === 'built-in') return record;
  record.parameters = withHomeMarked(record.parameters);
  record.id = runId(configurationId(record), record.instance, record.seed);
  return record;
}

// Manifests

type OldTable = Omit<Table, 'compareBy' | 'rows'> & {
  readonly compareBy?: Objective | 'none';
  readonly rows: readonly (Omit<Table['rows'][number], 'configuration'> & { readonly setup: number })[];
};

interface OldTuning extends Omit<SearchSpace, 'table'> {
  readonly table: OldTable;
  readonly method?: number;
  readonly seed: number;
  readonly baseline: Pick<Recipe, 'solver' | 'revision' | 'parameters'> & { readonly given: Parameters };
}

interface OldManifest extends Omit<Manifest, 'experiment'> {
  /** Where the folder and the config file lay. */
  readonly location?: { readonly folder: string; readonly config?: string };
  readonly experiment: Pick<Experiment, 'name' | 'instances' | 'defaults' | 'programs'> & {
    readonly setups: readonly Configuration[];
    readonly tables: readonly OldTable[];
    readonly tuning?: OldTuning;
    readonly reproduction?: true;
  };
}

const compareByOf = ({ compareBy = DEFAULT_OBJECTIVE }: OldTable): Table['compareBy'] =>
  compareBy === 'none' ? undefined : compareBy;

const upgradeTable = (table: OldTable): Table => ({
  ...table,
  compareBy: compareByOf(table),
  rows: table.rows.map(({ setup, ...row }) => ({ ...row, configuration: setup })),
});

/** Paths were absolute. They follow the folder, unless it was moved alone and its project is still where it was. */
function follower(location: OldManifest['location'], folder: string): (path: string) => string {
  if (!location) return (path) => path;
  const moved = (path: string): string => resolve(realpathSync(folder), relative(location.folder, path));
  return (path) => (!isPresent(moved(location.config ?? path)) && isPresent(path) ? path : moved(path));
}

/** `records` is called only for a tuning. */
export function upgradeManifest(folder: string, stored: object, records: () => RunRecord[]): Manifest {
  const { experiment: old, location, ...rest } = stored as OldManifest;
  const { name, instances, setups, tables, defaults, tuning, reproduction } = old;
  const follow = follower(location, folder);
  const withKind = <T extends Pick<Recipe, 'solver' | 'revision'>>(one: T): T & { kind: SolverKind } => ({
    ...one,
    kind: kindOf(one.revision, defaults[one.solver]),
  });
  const configurations = setups.map(({ objective = DEFAULT_OBJECTIVE, parameters, ...setup }) => {
    const recipe = withKind({ ...setup, objective, parameters: withHomeMarked(parameters) });
    return { ...recipe, id: configurationId(recipe) };
  });
  const programs = mapValues(old.programs, (program) => ({
    ...program,
    folder: follow(program.folder),
    config: program.config && follow(program.config),
  }));
  const experiment = { name, instances, configurations, tables: tables.map(upgradeTable), defaults, programs };
  if (!tuning) return { ...rest, experiment: { ...experiment, study: reproduction && { kind: 'reproduction' } } };

  const { baseline } = tuning;
  const space = {
    ...tuning,
    method: undefined,
    table: { ...tuning.table, compareBy: compareByOf(tuning.table) },
    branches: tuning.branches.map((branch) => withKind({ ...branch, fixed: withHomeMarked(branch.fixed) })),
    baseline: withKind({
      ...baseline,
      parameters: withHomeMarked(baseline.parameters),
      given: withHomeMarked(baseline.given),
    }),
    home: follow(tuning.home),
  };
  const manifest = { ...rest, experiment: { ...experiment, study: { kind: 'tuning', space } } };
  return { ...manifest, race: recoverRace(folder, manifest, { ...space, method: tuning.method }, records()) };
}

// Races. A tuning kept only its runs, and was read by deciding its race again. Here the record is recovered from the
// journal and, where that is ambiguous, from the tuning's reports.

const VALIDATION_SEEDS = 2_000_000_000;
/** The seed check repeated a run with a seed that is a multiple of this further on. */
const REPEAT_DISTANCE = 500_000_000;

type Tuned = SearchSpace & Pick<OldTuning, 'seed' | 'baseline' | 'method'>;

function splitOf({ instances }: Experiment, { table, seed }: Tuned): Split {
  const byHash = new Map(table.instances.map((index) => [sha256(`${seed} ${instances[index].id}`), index]));
  const all = [...byHash].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, index]) => index);
  const held = all.length < 9 ? 0 : Math.max(6, Math.round(all.length / 3));
  if (held > 0) return { training: all.slice(held), test: all.slice(0, held), testSeeds: table.seeds, heldBack: true };
  return { training: all, test: all, testSeeds: table.seeds.map((_, s) => VALIDATION_SEEDS + s + 1), heldBack: false };
}

/** A report that is lost or damaged has no rows. */
function reportRows(folder: string, name: string): Record<string, string>[] {
  const options = { columns: true, bom: true, skipRecordsWithError: true } as const;
  return isFile(join(folder, name)) ? parse(readFileSync(join(folder, name)), options) : [];
}

const keyOf = ({ solver, revision, parameters, objective }: Omit<Recipe, 'kind' | 'budget' | 'bounds'>): string =>
  JSON.stringify([solver, revision, Object.entries(parameters).sort(), objective]);

/** Whether the repeats of the seed check came out the same, as two at least had to. */
function ignoresSeed(raced: readonly RunRecord[]): boolean {
  const byId = new Map(raced.map((run) => [run.id, run]));
  const repeats = raced.flatMap((repeat) => {
    const original = byId.get(repeat.id.replace(/\d+$/, String(repeat.seed % REPEAT_DISTANCE)));
    return original && original !== repeat && original.line && repeat.line ? [[original, repeat]] : [];
  });
  const path = ({ line, trace }: RunRecord): string => `${line} ${trace.at(-1)?.[1]}`;
  const differing = repeats.filter(([a, b]) => path(a) !== path(b));
  // A time limit may have stopped one search at two costs.
  const shown = differing.some(([a, b]) => a.budget.unit === 'work' || a.trace.at(-1)?.[2] === b.trace.at(-1)?.[2]);
  return !shown && repeats.length - differing.length >= 2;
}

/** The runs of the tuning, in the order of their ends, with the labels that its reports gave them. */
function runsOfTuning(
  folder: string,
  { started, pauses = [], replaced }: Manifest,
  records: readonly RunRecord[],
): (RunRecord & { label?: string })[] {
  const breaks = [...pauses, ...(replaced ? [[replaced, '9999']] : [])].map((ends) => ends.map(Date.parse));
  const isOwn = ({ at }: RunRecord): boolean =>
    at >= Date.parse(started) && !breaks.some(([from, to]) => from < at && at < to);
  const rows = !replaced && isFile(join(folder, 'race.csv')) ? reportRows(folder, 'runs.csv') : [];
  // A reused run may be listed under another limit, and so under another id.
  const labels = new Map(
    rows.map(({ run = '', seconds, config }) => [`${run.replace(/^\w+-/, '')} ${seconds}`, config]),
  );
  const tried = new Set(records.filter(isOwn).map(keyOf));
  // Only runs.csv tells which runs of an earlier study were reused. Without it, any of a tried configuration may be.
  const mayBeReused = (run: RunRecord): boolean => rows.length === 0 && !replaced && tried.has(keyOf(run));
  return records
    .map((run) => ({ ...run, label: labels.get(`${run.instance}-${run.seed} ${run.seconds ?? ''}`) }))
    .filter((run) => isOwn(run) || run.label !== undefined || mayBeReused(run))
    .sort((a, b) => a.at - b.at);
}

/**
 * Each round took the next few pairs of an instance and a seed, as many as its size allowed. That gives the rounds of
 * method 2 exactly, and others nearly.
 */
function roundsOf(
  raced: readonly RunRecord[],
  training: readonly string[],
  seeds: readonly number[],
): [RunRecord[], number][] {
  const byPair = new Map<number, RunRecord[]>();
  for (const run of raced) {
    const seed = seeds.includes(run.seed) ? run.seed : run.seed % REPEAT_DISTANCE;
    const pass = seeds.includes(seed) ? seeds.indexOf(seed) : seeds.length + seed - Math.max(...seeds) - 1;
    getOrMake(byPair, pass * training.length + training.indexOf(run.instance), () => []).push(run);
  }
  const pairs = [...byPair].sort(([a], [b]) => a - b).map(([, runs]) => runs);
  const rounds: [RunRecord[], number][] = [];
  for (let total = 0; pairs.length > 0; total += rounds[rounds.length - 1][0].length) {
    const size = Math.max(12, Math.min(24, total), 0.06 * total);
    const entrants = Math.max(4, new Set(pairs[0].map(keyOf)).size);
    const taken = pairs.splice(
      0,
      total === 0 ? Math.min(6, training.length) : Math.max(1, Math.floor(size / entrants)),
    );
    rounds.push([taken.flat(), taken.length]);
  }
  return rounds;
}

function recoverRace(folder: string, manifest: Manifest, tuning: Tuned, records: readonly RunRecord[]): RaceRecord {
  const { instances } = manifest.experiment;
  const { table, branches, baseline, objectives, method } = tuning;
  const split = splitOf(manifest.experiment, tuning);
  const [training, test] = [split.training, split.test].map((indices) => indices.map((index) => instances[index].id));
  const fits = ({ solver, revision, budget }: RunRecord): boolean =>
    budget.unit === table.budget.unit &&
    budget.limit <= table.budget.limit &&
    branches.some((branch) => branch.solver === solver && branch.revision === revision);
  const runs = runsOfTuning(folder, manifest, records.filter(fits));
  const isValidation = (run: RunRecord): boolean => test.includes(run.instance) && split.testSeeds.includes(run.seed);
  const tries = runs.filter((run) => training.includes(run.instance) && !isValidation(run));
  const raced = [...new Map(tries.map((run) => [run.id, run])).values()];

  // The last incumbent was validated, unless it was the defaults or had been validated by an earlier call.
  const defaults = keyOf({ ...baseline, ...splitObjective(baseline.parameters, objectives) });
  const finalists = runs.filter((run) => isValidation(run) && keyOf(run) !== defaults);
  const last = tries.at(-1);
  const named = last?.label && reportRows(folder, 'race.csv').find(({ state }) => state === 'winner')?.row;
  const known =
    finalists.findLast((run) => (last?.label ? run.label : run.at >= (last?.at ?? 0))) ??
    raced.find(({ label }) => named && label?.replace(/ \(cut at .*\)$/, '') === named);
  const eligible = new Set([defaults, ...finalists.map(keyOf)]);

  const configurations: RaceRecord['configurations'] = [];
  const indices = new Map<string, number>();
  const indexOf = ({ solver, kind, revision, parameters, objective }: RunRecord): number => {
    const configuration = { solver, kind, revision, parameters, objective };
    return getOrMake(indices, keyOf(configuration), () => configurations.push(configuration) - 1);
  };
  const counts: number[] = [];
  const rounds = roundsOf(raced, training, table.seeds).map(([own, pairs], r, all): RecordedRound => {
    for (const index of own.map(indexOf)) counts[index] = (counts[index] ?? 0) + 1;
    // An incumbent runs in every round, so it tends to be the one with the most runs.
    const byRuns = own.toSorted((a, b) => counts[indexOf(b)] - counts[indexOf(a)]);
    const winner = r === all.length - 1 ? (known ?? byRuns.find((run) => eligible.has(keyOf(run)))) : undefined;
    return {
      runs: own.map((run) => [
        indexOf(run),
        split.training[training.indexOf(run.instance)],
        run.seed,
        run.budget.limit,
      ]),
      pairs,
      incumbent: indexOf(winner ?? byRuns[0]),
    };
  });
  // Method 2 had today's surrogate model, which then names the last incumbent, as after new runs.
  const lastRunAt = known || method === 1 ? (last?.at ?? 0) : 0;
  return { split, configurations, rounds, ignoresSeed: ignoresSeed(raced), decided: false, lastRunAt };
}

// Modules. modules/ held copies of whatever a module had read, the names in listed folders, and the home path.

interface OldSources extends ModuleSources {
  /** Where the results lay. A migrated module.json has none. */
  readonly folder?: string;
  /** The scripts that a computed import may mean. */
  readonly candidates?: Record<string, unknown>;
}

/** The names in the logs start at the root in module.json, so all files are first written with this ending. */
const PENDING = '.migrated';

const allUnder = (folder: string): string[] =>
  isFolder(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)) : [];

/** module.json is the last to be written and to be renamed, so its pending file says that the others are whole. */
function commit({ home, listPath }: ModuleCopy): void {
  if (!isFile(listPath + PENDING)) return;
  const logs = readdirSync(home).filter((name) => name.endsWith(`.jsonl${PENDING}`));
  for (const name of logs) renameSync(join(home, name), join(home, name.slice(0, -PENDING.length)));
  renameSync(listPath + PENDING, listPath);
}

/** A project's package.json was copied as code. */
function withScopes(copy: ModuleCopy, old: ModuleSources): ModuleSources {
  const imported = Object.values(old.files).flatMap(({ imports = {} }) => Object.values(imports));
  const files = Object.entries(old.files).map(([name, file]) => {
    const path = copy.pathOf({ access: 'read', name, found: file.hash });
    const isScope = file.kind === 'code' && basename(name) === 'package.json' && !imported.includes(name);
    return [name, isScope && isFile(path) ? { kind: 'scope', hash: file.hash, settings: scopeSettings(path) } : file];
  });
  return { ...old, files: Object.fromEntries(files) };
}

/** Rewrites module.json and the logs. Returns the sources and all inputs. */
function rewrite(folder: string, copy: ModuleCopy): { sources: ModuleSources; inputs: Input[] } {
  const old = JSON.parse(readFileSync(copy.listPath, 'utf8')) as OldSources;
  const oldRoot = resolveStored(folder, old.root);
  const sources = old.folder ? withStoredNames(withScopes(copy, old)) : { ...old, root: oldRoot };
  const rename = (name: string): string => {
    if (name.startsWith(FROM_CWD) || !old.folder) {
      const belowHome = /~(\/.*)?$/.exec(withoutHome(`/${displayName(name)}`))?.[0];
      return belowHome && !name.includes('~') ? belowHome : name;
    }
    return nameOfInput(sources.root, resolve(oldRoot, name)) + (name.endsWith('/') ? '/' : '');
  };

  // A line is a set of inputs, or the name of an output.
  const logs = readdirSync(copy.home)
    .filter((name) => name.endsWith('.jsonl'))
    .map((name) => ({ name, lines: parseLines<InputSet | string>(readFileSync(join(copy.home, name), 'utf8')) }));
  const oldInputs = logs.flatMap(({ lines }) => lines.flatMap((line) => (typeof line === 'string' ? [] : line.inputs)));
  const listed = new Set(oldInputs.filter(({ access }) => access === 'list').map(({ name }) => rename(name)));
  const migratedInput = (input: Input): Input => {
    const access = input.access === 'read' && old.candidates?.[input.name] ? 'import' : input.access;
    const plain = rename(input.name);
    const name = access === 'import' ? plain : concealedName(plain, listed);
    // Without the project, a replay needs the names of the files that it takes from the cache.
    if (name !== plain) for (const part of plain.split('/')) keepPrivately(concealed(part), part);
    return { access, name, found: concealedFinding(input.found) };
  };
  const migratedLine = (line: InputSet | string): InputSet | string =>
    typeof line === 'string' ? rename(line) : { ...line, inputs: line.inputs.map(migratedInput) };

  const write = (name: string, lines: readonly unknown[]): void =>
    writeWhole(join(copy.home, name + PENDING), lines.map((line) => `${JSON.stringify(line)}\n`).join(''), true);
  for (const { name, lines } of logs) write(name, lines.map(migratedLine));
  const movedRoot = resolve(folder, relative(old.folder ?? folder, oldRoot));
  const wasMovedAlone = isFile(resolve(oldRoot, old.entry)) && !isFile(resolve(movedRoot, old.entry));
  const root = old.folder ? storedPath(wasMovedAlone ? folder : old.folder, sources.root) : old.root;
  write('module.json', [{ ...sources, root }]);
  commit(copy);
  return { sources, inputs: oldInputs.map(migratedInput) };
}

function moveToCache(path: string): void {
  keepPrivately(hashOfFile(path), readFileSync(path));
  rmSync(path);
}

function migrateRevision(folder: string, copy: ModuleCopy): string[] {
  for (const path of allUnder(copy.home).filter((one) => /\.carseq-\w+\.tmp$/.test(one))) rmSync(path);
  // One differing replay proves nothing, and the next sweep checks again.
  rmSync(join(copy.home, 'replay-mismatch.json'), { force: true });
  // Before format 4, this listed what the runs had read. As their set extends a lost one, a resumed sweep repeats them.
  if (isFile(join(copy.home, 'found.jsonl'))) {
    const set: InputSet = { id: UNNAMED_SET, extends: 'lost', inputs: [] };
    writeWhole(join(copy.home, `inputs-${UNNAMED_SET}.jsonl`), `${JSON.stringify(set)}\n`, true);
    moveToCache(join(copy.home, 'found.jsonl'));
  }
  commit(copy);
  const { sources, inputs = [] } = isFile(copy.listPath) ? rewrite(folder, copy) : {};
  const files = sourceInputs(sources?.files).filter(({ kind }) => kind === 'code' || kind === 'listed');
  const scripts = inputs.filter(({ access, name }) => access === 'import' && SCRIPT.test(name));
  const [source, kept] = ['source', 'files'].map((part) => join(copy.home, part));
  const moved: string[] = [];
  for (const path of [source, kept].flatMap(allUnder).filter(isFile)) {
    const [hash, content] = [hashOfFile(path), readFileSync(path)];
    const places = [...files, ...scripts]
      .filter(
        ({ name, found }) =>
          found === hash && sources && mayPublish(sources, pathOfInput(sources.root, name), content.toString()),
      )
      .map((file) => copy.pathOf(file));
    for (const place of places.filter((one) => !isFile(one))) writeWhole(place, content, true);
    if (places.includes(path)) continue;
    const isStub = path === join(source, 'package.json') && content.toString() === '{}\n';
    if (places.length > 0 || isStub) rmSync(path);
    else {
      moved.push(
        displayName([...files, ...inputs].find(({ found }) => found === hash)?.name ?? nameFrom(source, path)),
      );
      moveToCache(path);
    }
  }
  // The name of an emptied folder may tell something too. Sorted backwards, a folder comes before its parent.
  for (const path of [source, kept, ...allUnder(source)].filter(isFolder).sort().reverse()) {
    if (readdirSync(path).length === 0) rmdirSync(path);
  }
  return moved;
}

/** Moves to the user's cache all that a folder may no longer hold, and returns the files' names. It may be killed, and repeated. */
export function migrateModules(folder: string): string[] {
  const modules = join(folder, 'modules');
  const bundles = isFolder(modules) ? readdirSync(modules).filter((name) => name.endsWith('.mjs')) : [];
  for (const name of bundles) moveToCache(join(modules, name));
  const moved = storedRevisions(folder).flatMap((revision) =>
    migrateRevision(realpathSync(folder), new ModuleCopy(folder, revision)),
  );
  return [...new Set([...bundles, ...moved])].sort();
}

// Other files

/** What the tasks of a job array read. They have ended by the time that a folder is rewritten. */
export const OLD_SUBMISSIONS = 'slurm/*/{job.sh,task-*.json}';

/** What these formats' reports were called. The first release kept no ledger of those that it wrote. */
export const OLD_REPORTS =
  /^(tables\.(txt|md|tex)|report\.(tex|html)|(runs|traces|solved-by-time|statistics|per-instance|time-ranges|effects|verdicts|claim-tests)\.csv|plots\/(\d\d-.*|claims-forest)\.(svg|pdf)|tables\/\d\d-.*\.tex)$/;
