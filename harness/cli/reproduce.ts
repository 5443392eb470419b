import { parseWork } from '../config/values.js';
import { loadReproduction, QUICK_SEEDS } from '../studies/reproduction/config.js';
import { FITTED } from '../studies/reproduction/fit/fitted.js';
import { formatShort } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { flag, positionals } from './flags.js';
import { overridesOf, SWEEP_FLAGS, sweepCommand } from './sweeping.js';
import { notify } from './terminal.js';

export const reproduce = defineCommand(
  (command) =>
    command
      .positional(
        'tables',
        positionals(
          '1 to 10, "race", "dropped", "claims", "all", "selection", "readings" or "future"; default: 1 to 10, race and claims',
        ),
      )
      .options({
        quick: { type: 'boolean', describe: `${QUICK_SEEDS} seeds for the tables, and 1 for the rest` },
        ...SWEEP_FLAGS,
        ...flag(
          'work-limit',
          `Instead of the fitted ${formatShort(FITTED[0].steps)}: steps of countWork=calls-and-fails; for "future", each solver's own`,
          parseWork,
        ),
      })
      .example('$0 reproduce 4 --quick', 'Table 4, beside the published one')
      .example('$0 reproduce claims', "The paper's claims, on their instance pools")
      .example('$0 reproduce 4 8 claims', 'Two tables, and the claims about them')
      .example('$0 reproduce selection', 'Why the published tables peak at the defaults')
      .example('$0 reproduce readings', 'Which readings of the paper its own tables allow')
      .example('$0 reproduce future', "The paper's two open questions, until they are decided")
      .example('$0 reproduce --time-limit 600', "With the paper's own limit"),
  (flags) =>
    sweepCommand(loadReproduction(flags.tables ?? [], flags.quick ?? false, overridesOf(flags), notify), flags),
);
