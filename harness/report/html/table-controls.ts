// Sorts and filters the tables of the page. It is inlined as source text, so it uses nothing from outside its own body.

/** A table with more rows than `mostUnfiltered` gets a filter. */
export function tableControls(mostUnfiltered: number): void {
  const collator = new Intl.Collator('en', { numeric: true });
  const textAt = (row: HTMLTableRowElement, column: number): string => row.cells[column].textContent ?? '';

  /** By the number that a cell starts with, also after a "<", and else by its text. Empty cells come last either way. */
  function sortBy(table: HTMLTableElement, head: HTMLTableCellElement): void {
    const sign = head.ariaSort === 'ascending' ? -1 : 1;
    for (const other of table.rows[0].cells) other.ariaSort = null;
    head.ariaSort = sign > 0 ? 'ascending' : 'descending';
    const keyed = [...table.tBodies[0].rows].map((row) => {
      const text = textAt(row, head.cellIndex);
      return { row, text, number: parseFloat(text.replace(/^</, '')), blank: Number(/^(–|$)/.test(text)) };
    });
    keyed.sort((a, b) => a.blank - b.blank || sign * (a.number - b.number || collator.compare(a.text, b.text)));
    table.tBodies[0].append(...keyed.map(({ row }) => row));
  }

  /** A text to look for in the labels, and a choice for each parameter that has a column. */
  function addFilter(table: HTMLTableElement): void {
    const rows = [...table.tBodies[0].rows];
    const heads = [...table.rows[0].cells].slice(0, Number(table.dataset.labels));
    const search = Object.assign(document.createElement('input'), {
      type: 'search',
      placeholder: 'Filter rows',
      ariaLabel: 'Filter rows',
    });
    const choices = (heads.length > 1 ? heads : []).map(({ cellIndex, textContent }) => {
      const select = Object.assign(document.createElement('select'), { ariaLabel: textContent });
      const values = [...new Set(rows.map((row) => textAt(row, cellIndex)))].sort(collator.compare);
      select.append(new Option(`any ${textContent}`, ''), ...values.map((value) => new Option(value, value)));
      return select;
    });
    const [bar, state] = [document.createElement('p'), document.createElement('output')];
    bar.className = 'filter';
    bar.append(search, ...choices, state);
    bar.oninput = () => {
      const words = search.value.toLowerCase().split(/[\s,]+/);
      for (const row of rows) {
        const label = heads.map((head, c) => `${head.textContent}=${textAt(row, c)}`.toLowerCase()).join(' ');
        row.hidden =
          !words.every((word) => label.includes(word)) ||
          choices.some(({ value }, c) => value !== '' && value !== textAt(row, c));
      }
      const shown = rows.filter(({ hidden }) => !hidden).length;
      state.textContent = shown < rows.length ? `Filtered: ${shown} of ${rows.length} rows` : '';
    };
    table.parentElement?.before(bar);
  }

  for (const table of document.querySelectorAll<HTMLTableElement>('table[data-labels]')) {
    for (const head of table.rows[0].cells) head.onclick = () => sortBy(table, head);
    if (table.tBodies[0].rows.length <= mostUnfiltered) continue;
    table.parentElement?.classList.add('tall');
    addFilter(table);
  }
}
