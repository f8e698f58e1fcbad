// The size and place of the picture on the viewer's stage. Points count from the middle of the stage.
(() => {
  const { byId, clamp, setPressed } = gallery;
  const stage = byId('stage');
  let slide;
  let item;
  let fitted = { width: 0, height: 0 };
  let [scale, x, y] = [1, 0, 0];

  /** One pixel of the copy to one of the page, and always enough to be worth it. */
  const closeScale = () => Math.max(2, (item.width ?? 0) / fitted.width);

  function draw() {
    const slack = (size, room) => Math.max(0, (size * scale - room) / 2);
    const [across, down] = [slack(fitted.width, stage.clientWidth), slack(fitted.height, stage.clientHeight)];
    [x, y] = [clamp(x, -across, across), clamp(y, -down, down)];
    slide.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
    stage.classList.toggle('zoomed', scale > 1);
    setPressed('zoom', scale > 1);
  }

  function fitToStage() {
    if (!slide?.isConnected) return;
    const { width = 960, height = 540 } = item;
    const ratio = Math.min(stage.clientWidth / width, stage.clientHeight / height, item.video ? 4 : 1.5);
    fitted = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
    Object.assign(slide.style, { width: `${fitted.width}px`, height: `${fitted.height}px` });
    draw();
  }

  /** The point stays where it is. */
  function by(factor, point = { x: 0, y: 0 }) {
    if (item.video || !item.large) return;
    const next = clamp(scale * factor, 1, 2 * closeScale());
    x = point.x - ((point.x - x) * next) / scale;
    y = point.y - ((point.y - y) * next) / scale;
    scale = next < 1.001 ? 1 : next;
    draw();
  }

  new ResizeObserver(fitToStage).observe(stage);

  gallery.zoom = {
    by,
    isZoomed: () => scale > 1,
    toggle: (point) => by(scale > 1 ? 0 : closeScale(), point),
    attach(newSlide, newItem) {
      [slide, item, scale] = [newSlide, newItem, 1];
      fitToStage();
    },
    pan(across, down) {
      [x, y] = [x + across, y + down];
      draw();
    },
    /** Lets a picture that is not zoomed follow a finger. */
    pull(across, down) {
      slide.style.transform = `translate(${across}px, ${down}px)`;
    },
    settle: draw,
  };
})();
