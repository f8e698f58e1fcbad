// The grid. Only the rows near the window are in the document, however many pictures there are.
(() => {
  const { marks, byId, element, icon, labelOf, addressOf, formatDate, clamp } = gallery;
  const grid = byId('grid');
  const toolbar = document.querySelector('.toolbar');
  const MARGIN = 700;
  const SETTLE_MS = 90;

  let rows = [];
  let width = 0;
  /** For each item, the number of its row and its tile. */
  const places = new Map();
  /** By row number. */
  const mounted = new Map();
  const links = new Map();
  /** The grid's one tab stop. Its row stays in the document, or the focus would be lost. */
  let current;
  let lastTop = 0;
  let settling;

  const place = (node, sides) => {
    for (const [side, pixels] of Object.entries(sides)) node.style[side] = `${pixels}px`;
    return node;
  };

  function headingOf({ day, isAlone, left, width }) {
    const [{ day: date }] = day;
    const text = date ? formatDate(date, isAlone ? 'full' : 'medium') : 'Undated';
    const count = day.length > 1 && width > 160 && element('span', {}, day.length.toLocaleString());
    return place(element('h2', {}, text, count), { left, maxWidth: width });
  }

  function paintMark(item, link) {
    const colour = marks.colourOf(item);
    link.dataset.mark = colour ?? '';
    link.ariaLabel = [labelOf(item), item.isVideo && 'video', colour && `marked ${colour}`].filter(Boolean).join(', ');
  }

  function tileOf({ item, left, width }) {
    const check = element('span', { className: 'check', title: 'Mark (M)' }, icon('mark'));
    const link = element(
      'a',
      { className: 'tile', href: `#${item.id}`, tabIndex: item === current ? 0 : -1 },
      item.small
        ? element('img', { alt: '', decoding: 'async', onload: ({ target }) => target.classList.add('loaded') })
        : element('span', { className: 'name' }, labelOf(item)),
      item.isVideo && element('span', { className: 'badge' }, icon('play')),
      check,
    );
    if (item.colour) link.style.backgroundColor = `#${item.colour}`;
    link.addEventListener('focus', () => setCurrent(item));
    link.addEventListener('click', (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      if (check.contains(event.target)) marks.toggle(item);
      else gallery.viewer.open(item);
    });
    paintMark(item, link);
    links.set(item, link);
    return place(link, { left, width });
  }

  function mount(number) {
    const { top, bottom, headings, tiles } = rows[number];
    const node = element('div', { className: 'row' });
    for (const tile of tiles) {
      const heading = headings.find(({ day }) => day[0] === tile.item);
      node.append(...(heading ? [headingOf(heading)] : []), tileOf(tile));
    }
    // In the order of the pictures, for screen readers.
    const after = Math.min(...[...mounted.keys()].filter((other) => other > number));
    grid.insertBefore(place(node, { top, height: bottom - top }), mounted.get(after) ?? null);
    mounted.set(number, node);
  }

  function unmount(number) {
    mounted.get(number).remove();
    mounted.delete(number);
    for (const { item } of rows[number].tiles) links.delete(item);
  }

  /** The first row that ends below `y`. */
  function rowAt(y) {
    let [low, high] = [0, rows.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (rows[middle].bottom > y) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  function loadPictures() {
    for (const [item, { firstChild: image }] of links) if (item.small && !image.src) image.src = addressOf(item.small);
  }

  const scrolled = () => -grid.getBoundingClientRect().top;

  function render() {
    if (rows.length === 0) return;
    const top = scrolled();
    const [first, last] = [rowAt(top - MARGIN), rowAt(top + innerHeight + MARGIN)];
    const wanted = new Set([places.get(current).number]);
    for (let number = first; number <= last; number++) wanted.add(number);
    for (const number of [...mounted.keys()]) if (!wanted.has(number)) unmount(number);
    for (const number of wanted) if (!mounted.has(number)) mount(number);
    // Pictures that fly past are not worth loading.
    clearTimeout(settling);
    if (Math.abs(top - lastTop) < innerHeight / 3) loadPictures();
    else settling = setTimeout(loadPictures, SETTLE_MS);
    lastTop = top;
  }

  function layOut() {
    for (const number of [...mounted.keys()]) unmount(number);
    width = grid.clientWidth;
    rows = gallery.layOut(gallery.shown, width);
    places.clear();
    for (const [number, { tiles }] of rows.entries()) for (const tile of tiles) places.set(tile.item, { number, tile });
    if (!places.has(current)) [current] = gallery.shown;
    place(grid, { height: rows.at(-1)?.bottom ?? 0 });
  }

  function setCurrent(item) {
    links.get(current)?.setAttribute('tabindex', -1);
    current = item;
    links.get(current)?.setAttribute('tabindex', 0);
  }

  function focus(item = current) {
    if (!places.has(item)) return;
    setCurrent(item);
    const { top, bottom } = rows[places.get(item).number];
    const now = scrolled();
    scrollBy(0, clamp(now, bottom + 24 - innerHeight, top - toolbar.offsetHeight - 48) - now);
    render();
    links.get(item).focus({ preventScroll: true });
  }

  function moveBy(count) {
    const { shown } = gallery;
    focus(shown[clamp(shown.indexOf(current) + count, 0, shown.length - 1)]);
  }

  function moveByRows(count) {
    const { number, tile } = places.get(current);
    const { tiles } = rows[clamp(number + count, 0, rows.length - 1)];
    focus(tiles.findLast(({ left }) => left <= tile.left + tile.width / 2).item);
  }

  addEventListener('scroll', render, { passive: true });
  // The picture at the top of the window stays there. A scroll bar changes the width without a resize event.
  function refit() {
    if (grid.clientWidth !== width && rows.length > 0) {
      const hadFocus = grid.contains(document.activeElement);
      const { top, tiles } = rows[rowAt(scrolled())];
      const past = scrolled() - top;
      const isScrolled = scrolled() > 0;
      layOut();
      if (isScrolled) scrollBy(0, rows[places.get(tiles[0].item).number].top + past - scrolled());
      render();
      if (hadFocus) links.get(current).focus({ preventScroll: true });
    } else render();
  }
  addEventListener('resize', refit);
  gallery.on('filter', () => {
    layOut();
    scrollBy(0, Math.min(0, -scrolled() - toolbar.offsetHeight));
    refit();
  });
  gallery.on('marks', () => {
    for (const [item, link] of links) paintMark(item, link);
  });
  gallery.on('leave', focus);

  gallery.grid = { focus, moveBy, moveByRows, current: () => current };
})();
