// What the other scripts share. Each adds its part to `gallery`, and they tell each other of changes by events:
// `filter` (gallery.shown is new), `marks`, `view` (the viewer shows an item) and `leave` (it has closed).
// Text from photos enters the page through `element` alone, and so is never read as HTML.
window.gallery = (() => {
  const byId = (id) => document.getElementById(id);
  const { folder, items } = JSON.parse(byId('data').textContent);
  const events = new EventTarget();

  function element(tag, properties = {}, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children.filter(Boolean));
    return node;
  }

  // Times are what the camera's clock showed, so they must not shift with the visitor's zone.
  const dateOf = (iso) => new Date(iso.length > 10 ? `${iso}Z` : iso);
  const dateFormat = (options) => new Intl.DateTimeFormat(undefined, { ...options, timeZone: 'UTC' });
  const formats = {
    full: dateFormat({ dateStyle: 'full' }),
    long: dateFormat({ dateStyle: 'long' }),
    medium: dateFormat({ dateStyle: 'medium' }),
    time: dateFormat({ timeStyle: 'short' }),
  };
  const fileName = (name) => name.slice(name.lastIndexOf('/') + 1);

  return {
    items,
    /** Those that pass the filter. */
    shown: items,
    byId,
    element,
    fileName,
    labelOf: (item) => item.title ?? item.caption ?? fileName(item.names[0]),
    addressOf: (copy) => `${folder}/${copy}`,
    formatDate: (iso, style) => formats[style].format(dateOf(iso)),
    formatDays: (first, last) => formats.long.formatRange(dateOf(first), dateOf(last)),
    counted: (count, noun) => `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`,
    clamp: (value, least, most) => Math.min(Math.max(value, least), most),
    isPressed: (id) => byId(id).getAttribute('aria-pressed') === 'true',
    setPressed: (id, isPressed) => byId(id).setAttribute('aria-pressed', isPressed),
    onClick: (id, listener) => byId(id).addEventListener('click', () => listener()),
    on: (name, listener) => events.addEventListener(name, ({ detail }) => listener(detail)),
    emit: (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail })),
  };
})();
