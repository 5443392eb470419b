// The result of a tuning, as `tune --json` prints it and the API returns it.
import { join } from 'node:path';
import type { Parameters } from '../../../solver/parameters.js';
import type { Outcome, Verdict } from '../../analysis/rule.js';
import { ratioFields } from '../../report/csv/fields.js';
import type { Report } from '../../report/model.js';
import { tuningOutcome } from './outcome.js';
import { RecordedRace } from './race/recorded-race.js';
import { ABLATION_CONFIG, BEST_CONFIG, headlineOf } from './report/chapter.js';
import { edgesOf } from './report/estimates.js';

/** For a tuning that is given neither a time on the clock nor a number of runs. */
export const DEFAULT_RUNS = 2000;

interface Measurement {
  /** Against the defaults; null where the defaults won, or it is not measured yet. */
  readonly result: Outcome | null;
  /** Its time over theirs, with the 95% interval. */
  readonly ratio: number | null;
  readonly ratioLow: number | null;
  readonly ratioHigh: number | null;
}

export interface TuningSummary extends Measurement {
  /** The winner's. These three are null where there is no winner. */
  readonly solver: string | null;
  readonly parameters: Parameters | null;
  /** The path of its config file, best.yaml. */
  readonly config: string | null;
  /** Whether it was measured on held-out instances. */
  readonly heldBack: boolean;
  readonly headline: string;
  readonly runs: number;
  /** The parameters in which the winner lies at the edge of the range. */
  readonly atEdge: readonly string[];
  readonly ignoresSeed: boolean;
  /** The best configuration of the race, if the defaults won because it was behind them in the validation. */
  readonly rejected: (Measurement & { readonly solver: string; readonly parameters: Parameters }) | null;
  /** The path of ablation.yaml; null where there is no winner. */
  readonly ablation: string | null;
}

function measurementOf(verdict: Verdict | undefined): Measurement {
  const [ratio, ratioLow, ratioHigh] = ratioFields(verdict?.ratio).map(
    (field) => (field as number | undefined) ?? null,
  );
  return { result: verdict?.outcome ?? null, ratio, ratioLow, ratioHigh };
}

export function summaryOf({ folder, manifest: { experiment, race }, results, health }: Report): TuningSummary {
  const outcome = tuningOutcome(new RecordedRace(experiment, race), experiment, results);
  const { winner, incumbent, verdict, rejected, heldBack, ignoresSeed } = outcome;
  const edges = incumbent && !rejected ? edgesOf(outcome.tuning.branches, incumbent) : [];
  return {
    solver: winner?.solver ?? null,
    parameters: winner?.given ?? null,
    config: winner ? join(folder, BEST_CONFIG) : null,
    ...measurementOf(rejected ? undefined : verdict),
    heldBack,
    headline: headlineOf(outcome),
    runs: health.total,
    atEdge: edges.map(({ name }) => name),
    ignoresSeed,
    rejected:
      rejected && incumbent
        ? { solver: incumbent.solver, parameters: incumbent.given, ...measurementOf(verdict) }
        : null,
    ablation: winner ? join(folder, ABLATION_CONFIG) : null,
  };
}
