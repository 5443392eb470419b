import { DEFAULT_THRESHOLD, UTILISATION_MEASURES } from '../../generator/generate.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { MAX_SEED } from '../../solver/solve.js';
import { parseWork } from '../config/values.js';
import { DEFAULT_FEASIBLE_WORK } from '../instances/generated.js';
import { sharedCounters, withThreads } from '../run/background.js';
import { formatCount } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { flag, path, required, whole } from './flags.js';
import { Progress } from './progress.js';
import { onInterrupt, print } from './terminal.js';
import { parseChoice, parseNumber } from '../../solver/spelling.js';

export const generate = defineCommand(
  (command) =>
    command
      .options({
        ...flag('out', 'The folder for the files (required)', path),
        ...flag('cars', 'Default 100', whole(1, LIMITS.cars)),
        ...flag('options', 'Default 8', whole(1, LIMITS.options)),
        ...flag('configurations', 'The number of classes; default 20', whole(1, LIMITS.classes)),
        ...flag('count', 'The number of instances; default 1', whole(1, 100_000)),
        ...flag('seed', 'Default 1', whole(0, MAX_SEED)),
        ...flag(
          'threshold',
          `Reject where over half the options have a utilisation below this; default ${DEFAULT_THRESHOLD}`,
          parseNumber,
        ),
        ...flag(
          'utilisation',
          "Measure it by slots, as the paper prints (default), or by the ratio, as its generator's instances do",
          (text) => parseChoice(text, UTILISATION_MEASURES),
        ),
        ...flag(
          'max-attempts',
          "Candidates per instance before giving up; default: about 10 seconds' worth",
          parseWork,
        ),
        feasible: { type: 'boolean', describe: 'Keep only instances that are shown to have a sequence without stalls' },
        ...flag('feasible-work', `Work limit of the search that shows it; default ${DEFAULT_FEASIBLE_WORK}`, parseWork),
      })
      .example(
        '$0 generate --cars 100 --options 8 --configurations 20 --count 20 --utilisation ratio --out data',
        "Like the paper's Table 3",
      )
      .example('$0 generate --count 12 --feasible --out data', 'A hard feasible set'),
  async (flags) => {
    const { out, cars = 100, options = 8, configurations = 20, count = 1, ...others } = flags;
    const series = { ...others, cars, options, configurations, count };
    const input = { options: series, folder: required(out, '--out'), progress: sharedCounters(2) };
    const progress = new Progress(count, 'instances');
    const timer = setInterval(() => {
      const [made, rejected] = input.progress;
      progress.update(made, rejected > 0 ? `${formatCount(rejected)} candidates rejected for the next` : '');
    }, 200);
    const files = await withThreads(1, onInterrupt(), (run) => run('generate', input)).finally(() => {
      clearInterval(timer);
      progress.stop();
    });
    print(files.join('\n'));
  },
);
