// Marks, kept in the browser's storage, and the files that they are saved as.
(() => {
  const { items, byId, element, onClick, emit, counted } = gallery;
  const COLOURS = ['red', 'yellow', 'green', 'blue', 'purple'];
  const KEY = `renrot marks ${location.pathname.replace(/index\.html$/, '')}`;
  let lastColour = 'green';

  function load() {
    try {
      return new Map(JSON.parse(localStorage.getItem(KEY)).filter(([, colour]) => COLOURS.includes(colour)));
    } catch {
      return new Map();
    }
  }
  let marks = load();
  const marked = () => items.filter(({ id }) => marks.has(id));

  function store() {
    try {
      localStorage.setItem(KEY, JSON.stringify([...marks]));
    } catch {
      // Where storage is refused, marks last as long as the page.
    }
    emit('marks');
  }

  /** Without a colour, any mark comes off. */
  function toggle({ id }, colour) {
    if (colour ? marks.get(id) === colour : marks.has(id)) marks.delete(id);
    else {
      lastColour = colour ?? lastColour;
      marks.set(id, lastColour);
    }
    store();
  }

  /** A byte of a name that is not UTF-8 stands in the data as U+DC00 + byte. */
  function save(name, text) {
    const parts = text
      .split(/([\udc80-\udcff])/u)
      .map((part, at) => (at % 2 ? Uint8Array.of(part.charCodeAt(0) - 0xdc00) : part));
    const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
    element('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  const breaksLine = (name) => /[\r\n]/.test(name);

  onClick('save-list', () => {
    const names = marked().flatMap((item) => item.names);
    const end = names.some(breaksLine) ? '\0' : '\n';
    save('marked.txt', names.map((name) => name + end).join(''));
  });
  onClick('save-rank', () => {
    const lines = marked().flatMap(({ id, names }) =>
      names.filter((name) => !breaksLine(name)).map((name) => `${name}\t${marks.get(id)}\n`),
    );
    // Browsers will not save a name that starts with a dot.
    save('marked.rank', lines.join(''));
  });

  const clear = byId('clear-marks');
  let isConfirming = false;
  function setConfirming(value) {
    isConfirming = value;
    clear.textContent = value ? 'Really remove them?' : 'Remove all marks';
  }
  onClick('open-marks', () => {
    byId('marks-heading').textContent = `${counted(marked().length, 'picture')} marked`;
    setConfirming(false);
    byId('marks').showModal();
  });
  onClick('clear-marks', () => {
    if (!isConfirming) return setConfirming(true);
    marks.clear();
    byId('marks').close();
    store();
  });
  addEventListener('storage', ({ key }) => {
    if (key !== KEY) return;
    marks = load();
    emit('marks');
  });

  gallery.marks = { COLOURS, toggle, marked, colourOf: ({ id }) => marks.get(id) };
})();
