// A sweep as its folder describes it, for someone who has neither its config files nor its instances.
import { isAbsolute, resolve } from 'node:path';
import { SOLVERS } from '../../solver/registry.js';
import { warn, type Notify } from '../../solver/warnings.js';
import type { LoadedExperiment } from '../config/load.js';
import { programRevision } from '../config/program.js';
import type { Experiment } from '../experiment/experiment.js';
import { configurationId, isModule, isOutside, type Configuration } from '../experiment/recipe.js';
import { ModuleCopy } from '../modules/copy.js';
import { storedInstance } from '../store/instances.js';
import type { Manifest } from '../store/manifest.js';
import { isFile } from '../system/files.js';
import { expandHome } from '../system/home.js';
import { mapValues } from '../system/maps.js';
import { shellQuote } from '../system/shell.js';
import { WARNINGS } from '../text/warnings.js';

/** A folder keeps no outside program. Where its project is not on this machine, it is looked for in the working folder. */
export function withProgramsHere(experiment: Experiment): Experiment {
  const programs = mapValues(experiment.programs, (program) => {
    // Above a folder that was moved alone there is some folder too, so the project's own files have to tell.
    const own = [...program.command, ...program.files].filter((name) => !isAbsolute(expandHome(name)));
    const isThere = [program.config ?? '', ...own].some((name) => isFile(resolve(program.folder, name)));
    return isThere ? program : { ...program, folder: process.cwd() };
  });
  return { ...experiment, programs };
}

/** A line for each module and program that running these configurations would start. */
export function foreignCode(folder: string, { configurations, programs }: Experiment): string[] {
  const lines = configurations.flatMap((configuration) => {
    const { solver, revision, parameters } = configuration;
    if (isModule(configuration)) return `${solver}: the module ${new ModuleCopy(folder, String(revision)).entry()}`;
    if (!isOutside(configuration)) return [];
    const { command, env = {}, folder: home } = programs[solver];
    const words = [...Object.keys(env).map((name) => `${name}=...`), ...command];
    // A parameter can fill any word of the command, so it is part of what is agreed to.
    const values = Object.entries(parameters).map(([name, value]) => `, ${name}=${shellQuote(String(value))}`);
    return `${solver}: the command ${words.map(shellQuote).join(' ')}, in ${home}${values.join('')}`;
  });
  return [...new Set(lines)];
}

/** The revision that a configuration has on this machine. That of a module is its copy's. */
export function revisionHere({ programs }: Experiment, configuration: Configuration): Configuration['revision'] {
  if (isModule(configuration)) return configuration.revision;
  if (isOutside(configuration)) {
    return programRevision(programs[configuration.solver], configuration.parameters);
  }
  return SOLVERS.get(configuration.solver)?.revision ?? configuration.revision;
}

/** Its modules are not among the materials: they have to be copied from the folder. */
export function loadFromFolder(folder: string, manifest: Manifest, notify: Notify): LoadedExperiment {
  const experiment = withProgramsHere(manifest.experiment);
  const changed = new Set<string>();
  const configurations = experiment.configurations.map((configuration) => {
    const here = { ...configuration, revision: revisionHere(experiment, configuration) };
    if (here.revision === configuration.revision) return configuration;
    changed.add(configuration.solver);
    return { ...here, id: configurationId(here) };
  });
  for (const solver of changed) {
    warn(notify, WARNINGS.otherRevision(solver, folder));
  }
  return {
    experiment: { ...experiment, configurations },
    instances: new Map(experiment.instances.map(({ id }) => [id, storedInstance(folder, id)])),
    configs: manifest.configs,
    published: manifest.published,
    modules: new Map(),
    slurm: {},
    counted: [],
    advice: [],
  };
}
