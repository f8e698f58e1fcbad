// Fingers, mouse and wheel on the viewer's stage.
(() => {
  const { byId, zoom } = gallery;
  const stage = byId('stage');
  const [TAP_PIXELS, SWIPE_PIXELS, DOUBLE_TAP_MS] = [10, 60, 320];
  /** Where a video has its own controls. */
  const CONTROLS_PIXELS = 72;
  const pointers = new Map();
  /** Where a lone pointer went down. A second finger ends the swipe. */
  let start;
  let lastTap = -DOUBLE_TAP_MS;

  function pointOf({ clientX, clientY }) {
    const { left, top, width, height } = stage.getBoundingClientRect();
    return { x: clientX - left - width / 2, y: clientY - top - height / 2 };
  }
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

  function tap({ timeStamp, pointerType, target }, point) {
    if (target.localName === 'video') return;
    const isDouble = timeStamp - lastTap < DOUBLE_TAP_MS;
    lastTap = isDouble ? -DOUBLE_TAP_MS : timeStamp;
    if (pointerType !== 'mouse') gallery.viewer.toggleChrome();
    if (isDouble) zoom.toggle(point);
  }

  stage.addEventListener('pointerdown', (event) => {
    const { target, button, clientY, pointerId } = event;
    const isVideo = target.localName === 'video';
    if (button !== 0 || (isVideo && clientY > target.getBoundingClientRect().bottom - CONTROLS_PIXELS)) return;
    pointers.set(pointerId, pointOf(event));
    start = pointers.size === 1 ? pointOf(event) : undefined;
    stage.classList.add('held');
  });

  addEventListener('pointermove', (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const now = pointOf(event);
    pointers.set(event.pointerId, now);
    const other = [...pointers.values()].find((point) => point !== now);
    if (other) {
      const middle = { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 };
      zoom.pan((now.x - before.x) / 2, (now.y - before.y) / 2);
      zoom.by((distance(now, other) || 1) / (distance(before, other) || 1), middle);
    } else if (zoom.isZoomed()) zoom.pan(now.x - before.x, now.y - before.y);
    else if (start) {
      const [across, down] = [now.x - start.x, now.y - start.y];
      if (Math.abs(across) > Math.abs(down)) zoom.pull(across, 0);
      else zoom.pull(0, Math.max(0, down));
    }
  });

  function release(event) {
    const end = pointers.get(event.pointerId);
    if (!end) return;
    pointers.delete(event.pointerId);
    stage.classList.toggle('held', pointers.size > 0);
    zoom.settle();
    if (!start || event.type === 'pointercancel') return;
    const [across, down] = [end.x - start.x, end.y - start.y];
    if (distance(start, end) < TAP_PIXELS) tap(event, end);
    else if (zoom.isZoomed()) return;
    else if (Math.abs(across) > Math.max(SWIPE_PIXELS, Math.abs(down))) gallery.viewer.step(across < 0 ? 1 : -1);
    else if (down > 2 * SWIPE_PIXELS) gallery.viewer.close();
  }
  addEventListener('pointerup', release);
  addEventListener('pointercancel', release);

  stage.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small turns of the wheel with Ctrl held.
      const speed = event.deltaMode !== 0 ? 0.06 : event.ctrlKey ? 0.01 : 0.002;
      zoom.by(Math.exp(-event.deltaY * speed), pointOf(event));
    },
    { passive: false },
  );
})();
