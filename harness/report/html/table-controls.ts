// Sorts and filters the tables of the page. The page gets the source text of these functions, so they use
// nothing from outside their own bodies.

/**
 * What a cell sorts by, before its text: a tier, and a number within the tier. Numbers come first, then words, and
 * verdicts stand in the order from good to bad. In a column of labels, "5k" or "4/72" is a name.
 */
export function sortKeyOf(text: string, isLabel: boolean): [tier: number, value: number] {
  const verdicts = ['best', 'better', 'level', 'equivalent', 'reference', 'unclear', 'mixed', 'behind', 'worse'];
  const figure =
    /^(?:[<>≤≥] ?|(?:– \()?at (?:least|most) )?([-+]?[\d,]*\.?\d+(?:e[-+]?\d+)?)(?:([kMG])\b|\/([\d,]+))?/.exec(
      text.replace('−', '-'),
    );
  if (!figure) {
    const place = isLabel ? -1 : verdicts.indexOf(text.split(' ')[0]);
    return [1, place < 0 ? verdicts.length : place];
  }
  if (isLabel) return [0, parseFloat(text) || 0];
  const [number, whole] = [figure[1], figure[3] ?? '1'].map((digits) => Number(digits.replaceAll(',', '')));
  return [0, (number * ({ k: 1e3, M: 1e6, G: 1e9 }[figure[2]] ?? 1)) / (whole || 1)];
}

/** A row's labels, and the `name=value` pairs of each configuration in it. */
interface FilteredRow {
  readonly labels: readonly string[];
  readonly values: readonly (readonly string[])[];
}

/**
 * Per row, whether a filter keeps it. A term `name=value` must match exactly, and any other may be part of a label.
 * All terms must hold for one configuration. A filter that is a row's whole name keeps that row alone.
 */
export function filterRows(query: string, headings: readonly string[], rows: readonly FilteredRow[]): boolean[] {
  const tidy = (text: string): string =>
    text
      .toLowerCase()
      .replace(/\s*=\s*/g, '=')
      .replace(/[\s,]+/g, ' ')
      .replace(/(?<==)-?[\d.]+(?= |$)/g, (value) => String(Number(value) || value))
      .trim();
  const wanted = tidy(query);
  const isNamed = rows.map(({ labels }) => tidy(labels.join(' ')) === wanted);
  if (!wanted.includes('=') && wanted !== '' && isNamed.includes(true)) return isNamed;

  return rows.map(({ labels, values }) =>
    values.some((own) => {
      const pairs = [...own, ...labels.map((label, c) => `${headings[c]}=${label}`)].map(tidy);
      // Whole pairs are struck out before the split, since a name or a value may hold a space.
      const rest = pairs.reduce((left, pair) => left.replaceAll(` ${pair} `, ' '), ` ${wanted} `);
      return rest.split(' ').every((term) => {
        if (!term.includes('=')) return labels.some((label) => tidy(label).includes(term));
        return term.endsWith('=') && pairs.some((pair) => pair.startsWith(term));
      });
    }),
  );
}

/** A table with more rows than `mostUnfiltered` gets a filter. */
export function tableControls(mostUnfiltered: number, keyOf: typeof sortKeyOf, filter: typeof filterRows): void {
  const collator = new Intl.Collator('en', { numeric: true });
  const textAt = (row: HTMLTableRowElement, column: number): string => row.cells[column].textContent ?? '';
  // A row with the names of the column groups may stand above it.
  const headRow = (table: HTMLTableElement): HTMLTableRowElement =>
    table.tHead?.lastElementChild as HTMLTableRowElement;
  const labelsOf = (row: HTMLTableRowElement, table: HTMLTableElement): string[] =>
    Array.from({ length: Number(table.dataset.labels) }, (_, c) => textAt(row, c));

  /** Empty cells come last either way. Summary rows are in the table's foot, and stay there. */
  function sortBy(table: HTMLTableElement, head: HTMLTableCellElement): void {
    const sign = head.ariaSort === 'ascending' ? -1 : 1;
    for (const other of headRow(table).cells) other.ariaSort = null;
    head.ariaSort = sign > 0 ? 'ascending' : 'descending';
    const keyed = [...table.tBodies[0].rows].map((row) => {
      const text = textAt(row, head.cellIndex);
      const given = row.cells[head.cellIndex].dataset.sort?.split(' ').map(Number);
      const [tier, value] = given ?? keyOf(text, head.classList.contains('label'));
      return { row, text, tier, value, blank: Number(/^–?$/.test(text)) };
    });
    keyed.sort(
      (a, b) => a.blank - b.blank || sign * (a.tier - b.tier || a.value - b.value || collator.compare(a.text, b.text)),
    );
    table.tBodies[0].append(...keyed.map(({ row }) => row));
  }

  function addFilter(table: HTMLTableElement): void {
    const rows = [...table.tBodies[0].rows];
    const headings = labelsOf(headRow(table), table);
    const filtered = rows.map((row) => ({
      labels: labelsOf(row, table),
      values: JSON.parse(row.dataset.values ?? ''),
    }));
    const search = Object.assign(document.createElement('input'), {
      type: 'search',
      placeholder: 'Filter: text or name=value',
      ariaLabel: 'Filter rows',
    });
    search.dataset.name = 'filter';
    const [bar, state] = [document.createElement('p'), document.createElement('output')];
    bar.className = 'filter';
    bar.append(search, state);
    const update = (): void => {
      const kept = filter(search.value, headings, filtered);
      rows.forEach((row, r) => (row.hidden = !kept[r]));
      const shown = kept.filter(Boolean).length;
      state.textContent = shown < rows.length ? `Filtered: ${shown} of ${rows.length} rows` : `${rows.length} rows`;
      state.classList.toggle('active', shown < rows.length);
    };
    bar.oninput = update;
    update();
    table.parentElement?.before(bar);
  }

  for (const table of document.querySelectorAll<HTMLTableElement>('table[data-labels]')) {
    for (const head of headRow(table).cells) head.onclick = () => sortBy(table, head);
    if (table.tBodies[0].rows.length > mostUnfiltered) {
      table.parentElement?.classList.add('tall');
      addFilter(table);
    }
  }
}
