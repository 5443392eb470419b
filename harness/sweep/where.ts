// `report --where`: the part of an experiment that meets some conditions.
import { formatValue, type Declaration } from '../../solver/parameters.js';
import { InputError, quote } from '../../solver/problem/errors.js';
import { ownerOf } from '../../solver/registry.js';
import {
  numberIn,
  parseChoice,
  parseFlag,
  parseValue,
  unknownName,
  valuesNamed,
  within,
} from '../../solver/spelling.js';
import { featuresOf } from '../analysis/features.js';
import { rangeStyleOf } from '../config/range-syntax.js';
import { intervalOf, parseSpan } from '../config/spans.js';
import type { Experiment } from '../experiment/experiment.js';
import { includesValue } from '../experiment/ranges.js';
import type { Row, Table } from '../experiment/table.js';
import { matcherOf } from '../instances/catalogue.js';
import { parametersOf } from '../report/csv/columns.js';

const COMPARISONS: Readonly<Record<string, (fact: number, value: number) => boolean>> = {
  '<': (fact, value) => fact < value,
  '<=': (fact, value) => fact <= value,
  '>': (fact, value) => fact > value,
  '>=': (fact, value) => fact >= value,
};

export interface Condition {
  readonly name: string;
  /** "=", or one of the comparisons of numbers. */
  readonly operator: string;
  /** Any of them may match, and `*` stands for anything. */
  readonly values: readonly string[];
}

/** "90%" is 0.9. */
const amountIn = (text: string): number => numberIn(text.replace(/\s*%$/, 'e-2')) ?? NaN;

export function parseCondition(text: string): Condition {
  const [, name, operator, value] = /^\s*([^=<>!]*?)\s*([<>]=?|=)\s*(.+?)\s*$/s.exec(text) ?? [];
  if (!name) {
    throw new InputError(
      `expected NAME=VALUE or a comparison, such as failLimit=80, instance=pb_300_* or "cars>=200", but found ${quote(text)}`,
    );
  }
  if (operator !== '=' && Number.isNaN(amountIn(value))) {
    throw new InputError(`${operator} compares numbers, but found ${quote(value)}`);
  }
  // A label has commas of its own.
  return { name, operator, values: [...new Set([value, ...value.split(/\s*,\s*/)])] };
}

/** A value as a solver with this parameter would read it. */
function canonical(name: string, text: string, present: readonly string[]): string {
  const declared = ownerOf(name)?.parameters[name];
  // A portfolio adds methods of its own to the choices.
  const declaration =
    declared && 'choices' in declared
      ? ({
          ...declared,
          choices: [...new Set([...declared.choices, ...present.flatMap((value) => value.split('+'))])],
        } as Declaration)
      : declared;
  try {
    if (present.every((value) => value === 'true' || value === 'false')) return String(parseFlag(text));
    return declaration ? formatValue(parseValue(declaration, text)) : text;
  } catch {
    return text;
  }
}

/** The `present` values that a text names: by a spelling or range that a config file takes, or with `*` for anything. */
export function valuesMatching(name: string, text: string, present: readonly string[]): string[] {
  const spellings = [text, canonical(name, text, present), ...(text.endsWith('%') ? [String(amountIn(text))] : [])];
  const named = spellings.flatMap((one) => [
    ...valuesNamed(one, present),
    ...present.filter((value) => matcherOf(one).test(value)),
  ]);
  if (named.length > 0 || (rangeStyleOf(text) ?? 'broken') === 'broken') return named;
  const numbers = present.filter((value) => numberIn(value) !== undefined);
  const span = numbers.length > 0 ? within('--where', () => parseSpan(text)) : undefined;
  const parts = !span ? [] : span.stepped ? span.parts : [intervalOf(span)];
  return numbers.filter((value) => includesValue(parts, numberIn(value)));
}

type Facts = Readonly<Record<string, unknown>>;

function rowFacts(experiment: Experiment, table: Table, { label, configuration: index }: Row): Facts {
  const configuration = experiment.configurations[index];
  const parameters = [...parametersOf(experiment, configuration)].map(([name, value]) => [name, formatValue(value)]);
  const own = {
    table: table.name,
    row: label,
    config: configuration.label,
    solver: configuration.solver,
    objective: configuration.objective,
  };
  return { ...own, ...Object.fromEntries(parameters) };
}

function noneIs(name: string, wanted: string, present: readonly string[]): string {
  const numbers = present
    .map(amountIn)
    .filter((number) => !Number.isNaN(number))
    .sort((a, b) => a - b);
  if (numbers.length === 0) return `${name} is no number, so it takes = alone`;
  return `nothing has ${name}${wanted}; it runs from ${numbers[0]} to ${numbers.at(-1)}`;
}

export function narrowed(folder: string, experiment: Experiment, conditions: readonly Condition[]): Experiment {
  const rows = experiment.tables.map((table) => table.rows.map((row) => rowFacts(experiment, table, row)));
  const instances: Facts[] = experiment.instances.map((entry) => ({
    instance: entry.name,
    ...featuresOf(folder, entry),
  }));
  const rowNames = new Set(rows.flat().flatMap(Object.keys));
  const names = [...new Set([...rowNames, ...Object.keys(instances[0])])];
  const tests = conditions.map(({ name: typed, operator, values }) => {
    const name = within('--where', () =>
      parseChoice(names.includes(typed) ? typed : typed.replace('utilization', 'utilisation'), names, 'name'),
    );
    const all = rowNames.has(name) ? rows.flat() : instances;
    const present = [...new Set(all.flatMap((facts) => facts[name] ?? []).map(String))];
    const chosen = new Set(
      operator === '='
        ? values.flatMap((value) => valuesMatching(name, value, present))
        : present.filter((value) => COMPARISONS[operator](amountIn(value), amountIn(values[0]))),
    );
    const meets = (facts: Facts): boolean => [facts[name] ?? []].flat().some((value) => chosen.has(String(value)));
    if (chosen.size === 0) {
      throw new InputError(
        `--where: ${operator === '=' ? unknownName(`value of ${name}`, values[0], present) : noneIs(name, operator + values[0], present)}`,
      );
    }
    return { onRows: rowNames.has(name), meets };
  });
  const passes = (facts: Facts, isRow: boolean): boolean =>
    tests.every(({ onRows, meets }) => onRows !== isRow || meets(facts));
  const tables = experiment.tables.flatMap((table, t) => {
    const kept = table.rows.filter((_, r) => passes(rows[t][r], true));
    const members = table.instances.filter((i) => passes(instances[i], false));
    const reference = Math.max(0, kept.indexOf(table.rows[table.reference]));
    return kept.length > 0 && members.length > 0 ? { ...table, rows: kept, instances: members, reference } : [];
  });
  if (tables.length === 0) {
    throw new InputError('--where: no configuration and instance meet all the conditions together');
  }
  return { ...experiment, tables, runs: [] };
}
