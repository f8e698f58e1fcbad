// The toolbar, which decides what every view shows.
(() => {
  const { items, marks, byId, element, counted, formatDate, formatDays, isPressed, setPressed, onClick } = gallery;
  const [search, camera, keyword] = ['search', 'camera', 'keyword'].map(byId);

  /** Letter case and accents make no difference. */
  const fold = (text) =>
    text
      .normalize('NFKD')
      .replace(/[\u0300-\u036f]/g, '')
      .toLowerCase();
  const texts = new Map();
  function textOf(item) {
    if (!texts.has(item)) {
      const { names, title, caption, keywords, lens, place, creator, day } = item;
      const parts = [names, title, caption, keywords, item.camera, lens, place, creator, day];
      texts.set(item, fold([...parts, day && formatDate(day, 'full')].flat().join('\n')));
    }
    return texts.get(item);
  }

  function offer(select, values) {
    const counts = new Map();
    for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
    for (const value of [...counts.keys()].sort(new Intl.Collator(undefined, { numeric: true }).compare))
      select.append(element('option', { value }, `${value} (${counts.get(value)})`));
    select.hidden = counts.size === 0;
  }

  function describe(shown) {
    if (shown.length < items.length) return `${shown.length.toLocaleString()} of ${items.length.toLocaleString()}`;
    const videos = items.filter(({ isVideo }) => isVideo).length;
    const pictures = items.length - videos;
    const days = items.flatMap(({ day }) => day ?? []).sort();
    const counts = [pictures && counted(pictures, 'picture'), videos && counted(videos, 'video')];
    const span = days.length > 0 && formatDays(days[0], days.at(-1));
    return [span, counts.filter(Boolean).join(', ').replaceAll(' ', '\u00a0')].filter(Boolean).join(' · ');
  }

  function apply() {
    const words = fold(search.value).split(/\s+/).filter(Boolean);
    const onlyMarked = isPressed('only-marked');
    gallery.shown = items.filter(
      (item) =>
        (!camera.value || item.camera === camera.value) &&
        (!keyword.value || item.keywords?.includes(keyword.value)) &&
        (!onlyMarked || marks.colourOf(item)) &&
        words.every((word) => textOf(item).includes(word)),
    );
    for (const select of [camera, keyword]) select.classList.toggle('set', select.value !== '');
    byId('summary').textContent = describe(gallery.shown);
    byId('nothing').hidden = gallery.shown.length > 0;
    byId('reset').hidden = !(search.value || camera.value || keyword.value);
    gallery.emit('filter');
  }

  /** Whatever is not named is cleared. */
  function set(values = {}) {
    for (const field of [search, camera, keyword]) field.value = values[field.id] ?? '';
    setPressed('only-marked', false);
    apply();
  }

  // A picture that loses its mark stays in view, so that a slip can be taken back.
  function showMarks() {
    const { length } = marks.marked();
    byId('only-marked').textContent = `${length.toLocaleString()} marked`;
    byId('only-marked').hidden = length === 0 && !isPressed('only-marked');
    byId('open-marks').hidden = length === 0;
  }

  offer(
    camera,
    items.flatMap((item) => item.camera ?? []),
  );
  offer(
    keyword,
    items.flatMap((item) => item.keywords ?? []),
  );
  for (const field of [search, camera, keyword]) field.addEventListener('input', apply);
  onClick('only-marked', () => {
    setPressed('only-marked', !isPressed('only-marked'));
    apply();
  });
  onClick('reset', () => {
    set();
    gallery.grid.focus();
  });
  gallery.on('marks', showMarks);
  gallery.on('filter', showMarks);

  gallery.filter = { set };
})();
