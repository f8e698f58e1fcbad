// The timed slideshow. It goes round until it is stopped; shuffled, it shows each picture once a round.
(() => {
  const { viewer, zoom, byId, icon, isPressed, setPressed, onClick } = gallery;
  let timer;
  /** What is left of a shuffled round. */
  let deck = [];
  let wakeLock;

  function shuffled(list) {
    const result = [...list];
    for (let at = result.length - 1; at > 0; at--) {
      const other = Math.floor(Math.random() * (at + 1));
      [result[at], result[other]] = [result[other], result[at]];
    }
    return result;
  }

  function upcoming() {
    const [sequence, item] = [viewer.sequence(), viewer.item()];
    if (!isPressed('shuffle')) return sequence[(sequence.indexOf(item) + 1) % sequence.length];
    deck = deck.filter((one) => one !== item);
    if (deck.length === 0) deck = shuffled(sequence.filter((one) => one !== item));
    return deck[0] ?? item;
  }

  function advance() {
    if (!isPressed('play')) return;
    const video = viewer.video();
    if (zoom.isZoomed() || document.hidden || (video && !video.paused && !video.error)) wait();
    else viewer.show(upcoming(), { fades: true });
  }

  function wait() {
    clearTimeout(timer);
    if (!isPressed('play')) return;
    viewer.preload(upcoming());
    timer = setTimeout(advance, 1000 * byId('interval').value);
  }

  function present() {
    wait();
    const video = isPressed('play') && viewer.video();
    if (!video) return;
    video.onended = advance;
    // If the browser refuses, its still is shown like any picture.
    video.play().catch(() => {});
  }

  function setPlaying(isPlaying) {
    if (!isPlaying && byId('show-options').contains(document.activeElement)) byId('play').focus();
    setPressed('play', isPlaying);
    byId('play').replaceChildren(icon(isPlaying ? 'pause' : 'play'));
    byId('show-options').hidden = !isPlaying;
    byId('screen').classList.toggle('playing', isPlaying);
    byId('caption').ariaLive = isPlaying ? 'off' : 'polite';
    wakeLock?.then((lock) => lock?.release());
    wakeLock = isPlaying ? navigator.wakeLock?.request('screen').catch(() => {}) : undefined;
    deck = [];
    present();
  }

  onClick('play', () => setPlaying(!isPressed('play')));
  onClick('shuffle', () => {
    setPressed('shuffle', !isPressed('shuffle'));
    setPlaying(true);
  });
  onClick('start-show', () => {
    if (gallery.shown.length === 0) return;
    viewer.open(gallery.grid.current());
    setPlaying(true);
  });
  byId('interval').addEventListener('input', wait);
  gallery.on('view', present);
  gallery.on('leave', () => setPlaying(false));
})();
