// Runs irace with its capping on. Its runs are made in this process, like the race's, so neither pays for start-ups.

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { scratch, scratchFile } from './measure.js';
import type { Problem } from './tuning-problems.js';

/** irace rounds its bounds to whole numbers, so it is given microseconds. */
const UNIT = 1e-6;

function scriptFor({ solver, space, defaults, limit, budget, training }: Problem, seed: number): string {
  const quoted = (values: readonly string[]): string => values.map((value) => JSON.stringify(value)).join(', ');
  const needs = (name: string, method: string): string =>
    solver === 'paper' && name.toLowerCase().includes(method)
      ? ` | methods %in% c(${quoted((space.methods as string[]).filter((one) => one.includes(method)))})`
      : '';
  const lines = Object.entries(space).map(([name, values]) => {
    const domain =
      'from' in values ? `${values.to >= 200 ? 'i,log' : 'i'} (${values.from}, ${values.to})` : `c (${quoted(values)})`;
    return `${name} "" ${domain}${needs(name, 'block')}${needs(name, 'shift')}`;
  });
  const usual = Object.entries(space).map(
    ([name, values]) => `${name} = ${'from' in values ? defaults[name] : quoted([formatValue(defaults[name])])}`,
  );
  return `library(irace)
answers <- file("stdin", "r")
say <- function(...) { cat("\\n", paste(...), "\\n", sep = ""); flush(stdout()) }
settings <- function(row) { row <- row[, !startsWith(names(row), "."), drop = FALSE]; paste0(names(row), "=", sapply(row, format, scientific = FALSE), collapse = " ") }
runner <- function(experiment, scenario) {
  say("RUN", experiment$instance, experiment$seed, format(experiment$bound, scientific = FALSE), settings(experiment$configuration))
  time <- as.numeric(readLines(answers, 1))
  list(cost = time, time = time)
}
elites <- irace(parameters = readParameters(text = '${lines.join('\n')}'), scenario = list(
  targetRunner = runner, instances = 0:${training.length - 1}, seed = ${seed}, logFile = "", maxTime = ${Math.round(budget / UNIT)},
  capping = TRUE, boundMax = ${Math.round(limit / UNIT)}, boundPar = 2, initConfigurations = data.frame(${usual.join(', ')})))
say("BEST 0 0 0", settings(elites[1, ]))
`;
}

export async function tuneByIrace(problem: Problem, seed: number): Promise<{ winner: Parameters; spent: number }> {
  const child = spawn('Rscript', [scratchFile('tune.R', scriptFor(problem, seed))], {
    cwd: scratch,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  let spent = 0;
  for await (const line of createInterface({ input: child.stdout })) {
    const [word, instance, runSeed, bound, ...settings] = line.split(' ');
    if (word !== 'RUN' && word !== 'BEST') continue;
    const pairs = settings.map((setting) => setting.split('=')).filter(([, value]) => value !== 'NA');
    const parameters = Object.fromEntries(pairs.map(([name, value]) => [name, Number(value) || value]));
    if (word === 'BEST') return { winner: parameters, spent };
    const limit = Math.max(UNIT, Number(bound) * UNIT);
    const seconds = Math.min(
      limit,
      problem.time(parameters, problem.training[Number(instance)], Number(runSeed), limit),
    );
    spent += seconds;
    child.stdin.write(`${seconds === limit ? bound : Math.max(1, Math.floor(seconds / UNIT))}\n`);
  }
  throw new Error("irace gave no winner; is Debian's r-cran-irace installed?");
}
