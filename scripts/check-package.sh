#!/usr/bin/env bash
# Installs carseq outside the checkout, from `npm pack` and from a git URL of HEAD, and uses it as a user would.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)

for source in "$work"/carseq-*.tgz "git+file://$root"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "type": "module", "private": true }' >package.json
  npm install --silent --no-audit --no-fund "$source"
  npx --no carseq generate --cars 40 --options 5 --configurations 12 --count 2 --seed 1 --out data >/dev/null
  printf 'instances: data\nseeds: 2\nworkLimit: 200\nbounds: yes\ngrid:\n  solver: [paper, rcomet, fast]\n' >sweep.yaml
  npx --no carseq run sweep.yaml --out out >/dev/null
  [ "$(wc -l <out/runs.csv)" -eq 13 ]
  cp node_modules/carseq/configs/examples/swaps.ts .
  cat >use.ts <<'TS'
import { check, generate, lowerBound, openResults, readInstance, runExperiment, solve, type Solution } from 'carseq';

const instance = readInstance('data/gen_40_5_12_s1_00.txt');
const solution: Solution = solve(generate({ cars: 40, options: 5, configurations: 12 })[0], { workLimit: 1000 });
const result = await runExperiment('sweep.yaml', { out: 'out', seeds: 3 });
const bound = await lowerBound(instance);
if (!check(instance, solution.sequence).valid || bound.lowerBound > solution.stalls || result.runs.made !== 6) throw new Error('wrong result');

const solvers = { swaps: { module: 'swaps.ts' } };
await runExperiment({ instances: 'data', seeds: 1, workLimit: 100, solvers, grid: { solver: ['swaps'] } }, { out: 'own' });
const runs = [...(await openResults('own')).runs];
if (runs.filter(({ line }) => line !== undefined).length !== 2) throw new Error('the module did not run');

// These are only type-checked.
export function configs(loose: Record<string, unknown>, either: string | Record<string, unknown>): void {
  void runExperiment(loose, { out: 'out' });
  void runExperiment(either, { out: 'out' });
  // @ts-expect-error: a misspelt key
  void runExperiment({ instances: 'data', timeLimt: 1 }, { out: 'out' });
}
TS
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts swaps.ts
  node use.js
  echo "works when installed from $source"
done
