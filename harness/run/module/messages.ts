// What passes between the harness and a module's process.
import type { Instance, Sequence } from '../../../solver/problem/instance.js';
import type { Input } from '../../modules/inputs.js';
import type { ModuleLayout } from '../../modules/checkout.js';
import type { Observation } from '../../store/referee.js';
import type { Failure, Task } from '../task.js';

/** What `solve` gives in place of a results folder. */
interface SingleRun {
  readonly instance: Instance;
  readonly initial?: Sequence;
  /** The search ends once this file exists. A busy process would read no message. */
  readonly stopFile: string;
}

export type ProcessSetup = { readonly layout: ModuleLayout } & ({ readonly folder: string } | SingleRun);

/** The first request has the setup. */
export interface Request {
  readonly task: Task;
  readonly setup?: ProcessSetup;
}

export interface Finished {
  readonly kind: 'finished';
  readonly result: Observation | Failure;
  /** Those that the process did not have before this run. */
  readonly inputs: readonly Input[];
  /** If not, the search has left something pending that would disturb the next run. */
  readonly settled: boolean;
}

/** After an edit to the module's code, the run is made again from the folder's copy. Any other edit stops the sweep. */
export type Reply = Finished | { readonly kind: 'code edited' } | { readonly kind: 'edited'; readonly name: string };

export type Message =
  | Reply
  /** With the time of the search. */
  | { readonly kind: 'heartbeat'; readonly seconds: number }
  /** With the processes that loading has started, which may stay between runs. */
  | { readonly kind: 'loaded'; readonly helpers: readonly number[] }
  /** The timed search follows its warm-up. */
  | { readonly kind: 'warm' };
