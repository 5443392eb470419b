// The keys of a table that match configurations by their values: `exclude` and `when`.
import { formatValue } from '../../solver/parameters.js';
import { numberIn, parseChoice, valuesNamed } from '../../solver/spelling.js';
import { warn } from '../../solver/warnings.js';
import type { Condition } from '../experiment/conditions.js';
import { includesValue, isRange, lastOf, type Member, type Part, type Pattern } from '../experiment/ranges.js';
import { valuesIn, type Branch } from '../experiment/space.js';
import { WARNINGS } from '../text/warnings.js';
import { isSpan, readValues, solversNamed, type TableContext } from './axes.js';
import { atPath } from './document.js';
import { isMapping } from './keys.js';
import { rangeStyleOf } from './range-syntax.js';
import { checkNames, itemsOf, settingsOf, type Setting } from './settings.js';
import type { SolverEntry } from './solvers.js';
import { intervalOf } from './spans.js';

/** The values that a pattern is matched against. */
type Target = Pick<Branch, 'defaults' | 'fixed' | 'axes'>;

/** A portfolio adds methods of its own, so a member only has to be known to one solver of the config file. */
function readMember({ document, solvers }: TableContext, { name, value, path }: Setting): Member {
  const members = [...solvers.values()].flatMap(({ declarations: { [name]: declaration } }) =>
    declaration?.kind === 'subset' || declaration?.kind === 'list' ? declaration.choices : [],
  );
  if (members.length === 0) {
    throw document.fault(path, '"has" asks for a member of a subset, and this parameter is none');
  }
  if (!isMapping(value) || Object.keys(value).join() !== 'has') {
    throw document.fault(path, 'write each member as { has: NAME }, with no other key or value beside them');
  }
  return { has: atPath(document, path, () => parseChoice(value.has, [...new Set(members)], 'member')) };
}

/** A program gets a number as it is spelt, so a pattern has to name "0.50" as well as 0.5. */
function otherSpellings(part: Part, present: readonly Part[]): Part[] {
  const number = numberIn(part);
  if (number === undefined) return [];
  return [...valuesNamed(String(part), present), ...(includesValue(present.filter(isRange), number) ? [number] : [])];
}

function partsToMatch(context: TableContext, solver: SolverEntry, target: Target, setting: Setting): Pattern[string] {
  const { document, table } = context;
  const items = itemsOf(document, setting);
  if (items.some(({ value }) => isMapping(value) && 'has' in value)) {
    return items.map((item) => readMember(context, item));
  }
  const isUntyped = !Object.hasOwn(solver.defaults, setting.name);
  const present = valuesIn(target, setting.name);
  const inRows = (table.rows ?? []).map(({ parameters }) => parameters?.[setting.name]);
  // "1-2" is text here if it is text in the table.
  const texts = [...present, ...inRows].filter((one) => isUntyped && typeof one === 'string' && rangeStyleOf(one));
  return readValues(context, solver, setting, texts).flatMap((value, i) => {
    if (isSpan(value)) return value.stepped ? value.parts : [intervalOf(value)];
    const namesTextOfRow = document.quotingAt(items[i].path) !== 'none' && inRows.includes(items[i].value);
    return [value, ...(isUntyped && !namesTextOfRow ? otherSpellings(value, present) : [])];
  });
}

/** Empty if the entry can match no configuration of this solver. */
function patternsFor(context: TableContext, solver: SolverEntry, target: Target, entry: readonly Setting[]): Pattern[] {
  const own = entry.filter(({ name }) => name !== 'solver');
  checkNames(context.document, own, [...context.solvers.values()]);
  const named = entry.find(({ name }) => name === 'solver');
  // All solvers have the same objectives, so a misspelt objective is an error also in an entry for another solver.
  for (const setting of own) if (setting.name === 'objective') readValues(context, solver, setting);
  if (named && !solversNamed(context, named).includes(solver)) return [];
  if (own.some(({ name }) => !solver.names.includes(name))) return [];
  return [Object.fromEntries(own.map((setting) => [setting.name, partsToMatch(context, solver, target, setting)]))];
}

/**
 * The texts of a pattern that their axis lacks, which are most likely misspelt. A built-in solver has checked its
 * values already.
 */
function strayValues(
  solver: SolverEntry,
  pattern: Pattern,
  { axes }: Target,
): { name: string; text: string; values: string[] }[] {
  return (solver.kind === 'built-in' ? [] : axes).flatMap(({ name, parts }) => {
    const text = pattern[name]?.find((part): part is string => typeof part === 'string' && part !== '');
    const wanted = pattern[name] as Part[];
    if (text === undefined || wanted.some((part) => isRange(part) || includesValue(parts, part))) return [];
    const values = parts.map((part) =>
      isRange(part) ? `${part.from} to ${lastOf(part)} by ${part.by}` : formatValue(part),
    );
    return { name, text, values };
  });
}

export function exclusionsFor(context: TableContext, solver: SolverEntry, target: Target): Pattern[] {
  const { document, table, pathOf } = context;
  const patterns = (table.exclude ?? []).flatMap((entry, e) => {
    const path = [...pathOf('exclude'), e];
    if (Object.keys(entry).length === 0) throw document.fault(path, 'an empty entry would drop every configuration');
    return patternsFor(context, solver, target, settingsOf(entry, path));
  });
  // Several tables may share one list, so this is no error.
  for (const { name, text, values } of patterns.flatMap((pattern) => strayValues(solver, pattern, target))) {
    warn(context.notify, WARNINGS.excludesNothing(document.file, name, text, values));
  }
  return patterns;
}

/** The names under `when`, each after the names that it depends on. */
function inDependencyOrder({ document, table: { when = {} }, pathOf }: TableContext): string[] {
  const ordered = new Set<string>();
  const visit = (name: string, chain: readonly string[]): void => {
    if (chain.includes(name)) {
      const cycle = [...chain.slice(chain.indexOf(name)), name].join(', which depends on ');
      throw document.fault([...pathOf('when'), name], `these conditions form a cycle: ${cycle}`);
    }
    if (!Object.hasOwn(when, name) || ordered.has(name)) return;
    for (const other of when[name].flatMap(Object.keys)) visit(other, [...chain, name]);
    ordered.add(name);
  };
  for (const name of Object.keys(when)) visit(name, []);
  return [...ordered];
}

export function conditionsFor(context: TableContext, solver: SolverEntry, target: Target): Condition[] {
  const { document, table, pathOf } = context;
  checkNames(document, settingsOf(table.when, pathOf('when')), [...context.solvers.values()]);
  return inDependencyOrder(context).flatMap((name) => {
    const path = [...pathOf('when'), name];
    const patterns = (table.when?.[name] ?? []).flatMap((entry, e) => {
      if (Object.keys(entry).length === 0) throw document.fault(path, 'an empty condition says nothing');
      return patternsFor(context, solver, target, settingsOf(entry, [...path, e]));
    });
    if (!solver.names.includes(name)) return [];
    const [stray] = patterns.flatMap((pattern) => strayValues(solver, pattern, target));
    if (stray) {
      const cause = `the grid gives ${stray.name} no value "${stray.text}", only ${stray.values.join(', ')}`;
      throw document.fault([...path, stray.name], cause);
    }
    // A program's placeholder needs some value, even where it is inactive.
    const [first] = valuesIn(target, name);
    return {
      name,
      patterns,
      otherwise: solver.presets[name] ?? solver.defaults[name] ?? (first && isRange(first) ? first.from : first),
    };
  });
}
