// The mouse, touch and the keyboard.

/** Pixels that a pointer may slip and still click. */
const SLIP = 4;

/** Calls `pan(dx, dy)`, `zoom(factor, x, y)`, `click(x, y)` and `hover(x, y)`. */
function watchPointers(canvas, { pan, zoom, click, hover }) {
  const pointers = new Map();
  let travelled = 0;

  /** The middle of the pointers that are down, and how far apart they are. */
  const grip = () => {
    const [a, b = a] = pointers.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, spread: Math.hypot(a.x - b.x, a.y - b.y) };
  };
  const track = (event) => pointers.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
  const release = (event) => {
    canvas.classList.remove('dragged');
    return pointers.delete(event.pointerId);
  };

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    travelled = pointers.size > 0 ? Infinity : 0;
    track(event);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (pointers.has(event.pointerId)) {
      const before = grip();
      track(event);
      const after = grip();
      travelled += Math.hypot(after.x - before.x, after.y - before.y);
      canvas.classList.toggle('dragged', travelled > SLIP);
      pan(after.x - before.x, after.y - before.y);
      if (before.spread > 0) zoom(after.spread / before.spread, after.x, after.y);
    }
    hover(event.offsetX, event.offsetY);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (release(event) && travelled <= SLIP) click(event.offsetX, event.offsetY);
  });
  canvas.addEventListener('pointercancel', release);

  const wheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
    zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), event.offsetX, event.offsetY);
  };
  canvas.addEventListener('wheel', wheel, { passive: false });
}

/** Calls the action that a key names, unless the key is being typed into `field`. */
function watchKeys(field, actions) {
  addEventListener('keydown', (event) => {
    const action = actions[event.key.toLowerCase()];
    const typed = event.target === field && event.key !== 'Escape';
    if (!action || typed || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

