// Reloads a watched page and keeps the reader's view. Tables come and go as runs finish, so every part is known by its
// name and never by its position. The page gets the source text of `follow`, so it uses nothing from outside its body.

/** What the reader has changed in one part. */
interface PartState {
  readonly open?: boolean;
  readonly checked?: boolean;
  readonly value?: string;
  readonly sort?: readonly [heading: string, direction: string];
  readonly scrolled?: readonly [left: number, top: number];
}

interface ViewState {
  readonly scale: string;
  readonly parts: Readonly<Record<string, PartState>>;
  readonly focus?: string;
  /** Parts with their distance from the window's top. The first that still exists is put back there. */
  readonly anchors: readonly (readonly [part: string, top: number])[];
}

export function follow(): void {
  const pathOf = (part?: HTMLElement | null): string[] =>
    part ? [...pathOf(part.parentElement?.closest('section[data-name], .table')), part.dataset.name as string] : [];
  const parts = new Map(
    [...document.querySelectorAll<HTMLElement>('main [data-name]')].map((part) => [
      JSON.stringify([part.localName, ...pathOf(part)]),
      part,
    ]),
  );
  const headsOf = (part: Element): HTMLElement[] => [
    ...part.querySelectorAll<HTMLElement>(':scope > .scroll [data-heading]'),
  ];
  const scrollerOf = (part: Element): Element | null => part.querySelector(':scope > .scroll');

  function stateOf(part: HTMLElement): PartState {
    if (part instanceof HTMLDetailsElement) return { open: part.open };
    if (part instanceof HTMLInputElement && part.type === 'checkbox') {
      // Which curves are on at first changes with the ranking, so only the reader's own choices are kept.
      return part.dataset.chosen ? { checked: part.checked } : {};
    }
    if (part instanceof HTMLInputElement) return { value: part.value };
    const [head, scroller] = [headsOf(part).find(({ ariaSort }) => ariaSort), scrollerOf(part)];
    return {
      ...(head && { sort: [head.dataset.heading ?? '', head.ariaSort ?? ''] }),
      ...(scroller && { scrolled: [scroller.scrollLeft, scroller.scrollTop] }),
    };
  }

  function restorePart(part: HTMLElement, { open, checked, value, sort }: PartState): void {
    if (open !== undefined) (part as HTMLDetailsElement).open = open;
    if (checked !== undefined || value) {
      Object.assign(part, value ? { value } : { checked });
      part.dispatchEvent(new Event('input', { bubbles: true }));
    }
    const head = sort && headsOf(part).find(({ dataset }) => dataset.heading === sort[0]);
    for (let clicks = 0; head && head.ariaSort !== sort[1] && clicks < 2; clicks++) head.click();
  }

  function restore({ scale, parts: states, focus, anchors }: ViewState): void {
    document.body.className = scale;
    for (const [name, part] of parts) restorePart(part, states[name] ?? {});
    for (const [name, part] of parts) scrollerOf(part)?.scrollTo(...(states[name]?.scrolled ?? [0, 0]));
    parts.get(focus ?? '')?.focus({ preventScroll: true });
    const [anchor, top] = anchors.find(([name]) => parts.get(name)?.checkVisibility()) ?? ['', 0];
    scrollBy(0, (parts.get(anchor)?.getBoundingClientRect().top ?? 0) - top);
  }

  /** A part that is gone for now keeps its state from `before`, for when it comes back. */
  function currentView(before?: ViewState): ViewState {
    const states = [...parts].map(([name, part]) => [name, { ...before?.parts[name], ...stateOf(part) }]);
    const [focus] = [...parts].find(([, part]) => part === document.activeElement) ?? [];
    // Plots appear between the parts, so the anchor is what the reader works with, or else what is in mid-window.
    const candidates = [...parts]
      .filter(([, part]) => part.checkVisibility())
      .map(([name, part]) => {
        const { top, bottom } = part.getBoundingClientRect();
        const isInUse =
          bottom > 0 && top < innerHeight && (name === focus || part.matches('[open], .table:has([aria-sort])'));
        const tier = isInUse ? 0 : part.localName === 'section' ? 2 : 1;
        return { name, top, tier, gap: Math.max(0, top - innerHeight / 2, innerHeight / 2 - bottom) };
      })
      .sort((a, b) => a.tier - b.tier || a.gap - b.gap);
    // A reader at the very top who uses nothing stays there, whatever appears below.
    const anchors = candidates
      .filter(({ tier }) => scrollY > 0 || tier === 0)
      .map(({ name, top }) => [name, top] as const);
    return {
      scale: document.body.className,
      parts: { ...before?.parts, ...Object.fromEntries(states) },
      focus,
      anchors,
    };
  }

  addEventListener('input', ({ target }) => ((target as HTMLElement).dataset.chosen = 'yes'));
  const saved = (history.state ?? undefined) as ViewState | undefined;
  if (saved) restore(saved);
  history.replaceState(null, '');
  // After the load, or the browser would still scroll to the old position, by pixels.
  addEventListener('load', () => setTimeout(() => (history.scrollRestoration = 'auto')));

  const seconds = Number(document.body.dataset.reload);
  if (!seconds) return;
  let lastInput = 0;
  for (const event of ['keydown', 'pointerdown', 'wheel']) addEventListener(event, () => (lastInput = Date.now()));
  const hasSelection = (): boolean => !getSelection()?.isCollapsed;
  document.onselectionchange = () => document.getElementById('paused')?.toggleAttribute('hidden', !hasSelection());
  setInterval(() => {
    const isBusy = document.querySelector('dialog[open]') || hasSelection();
    if (isBusy || document.hidden || Date.now() - lastInput < 3000) return;
    history.scrollRestoration = 'manual';
    history.replaceState(currentView(saved), '');
    location.reload();
  }, 1000 * seconds);
}
