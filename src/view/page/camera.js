// Which part of the scene the window shows. Screen lengths are CSS pixels.

/** The room left above and below a fitted view, for the buttons and the ruler. */
const TOOLBAR = 32;

class Camera {
  x = 0;
  y = 0;
  /** Pixels in a step of the scene's grid. */
  scale = 1;
  /** 0 from the top, 1 from the bottom. */
  side = 0;
  width = 1;
  height = 1;

  constructor(frame) {
    this.frame = frame;
  }

  copy() {
    return Object.assign(new Camera(), this);
  }

  /** From the scene to the screen. */
  get matrix() {
    const across = this.side ? -this.scale : this.scale;
    return [across, 0, 0, -this.scale, this.width / 2 - across * this.x, this.height / 2 + this.scale * this.y];
  }

  toScene(x, y) {
    return applyToPoint(invert(this.matrix), x, y);
  }

  #scaleFor([left, bottom, right, top]) {
    return Math.min(this.width / (right - left), Math.max(this.height - 2 * TOOLBAR, this.height / 2) / (top - bottom));
  }

  fit(box = this.frame) {
    [this.x, this.y] = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
    this.scale = this.#scaleFor(box);
    return this;
  }

  /** Centres a box, with enough around it to tell where on the board it is. */
  reveal(box) {
    const whole = this.#scaleFor(this.frame);
    this.scale = Math.min(Math.max(0.55 * this.fit(box).scale, Math.min(whole, this.scale)), 12 * whole);
  }

  pan(dx, dy) {
    [this.x, this.y] = this.toScene(this.width / 2 - dx, this.height / 2 - dy);
  }

  /** Zooms about a point of the screen, which stays where it is. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const before = this.toScene(x, y);
    const whole = this.#scaleFor(this.frame);
    this.scale = Math.min(Math.max(this.scale * factor, whole / 20), whole * 2000);
    const after = this.toScene(x, y);
    this.x += before[0] - after[0];
    this.y += before[1] - after[1];
  }
}

