// Keeps the window up to date. While a large board is being painted, the last picture is shown
// stretched to the new view, over a picture of the whole board.

/** Milliseconds that the view must rest before a slow picture is painted again. */
const REST = 90;

class BoardScreen {
  selection = null;
  /** The finished pictures, each with the camera that it was taken with. */
  #shots = { whole: null, latest: null };
  #spare = null;
  #job = null;
  #slow = false;
  #movedAt = 0;
  #scheduled = false;

  constructor(canvas, board, camera) {
    Object.assign(this, { canvas, board, camera, context: canvas.getContext('2d'), painter: new Painter(board) });
  }

  /** The camera has moved. */
  moved() {
    this.#movedAt = performance.now();
    this.#job = this.#repaint();
    this.canvas.ariaBusy = 'true';
    this.#schedule();
  }

  /** The layers, the side or the selection have changed. */
  changed() {
    this.#shots.whole = null;
    this.moved();
    this.#movedAt = 0;
  }

  #schedule() {
    if (!this.#scheduled) requestAnimationFrame(() => this.#frame());
    this.#scheduled = true;
  }

  #frame() {
    this.#scheduled = false;
    const waiting = this.#slow && performance.now() - this.#movedAt < REST;
    const done = !waiting && this.#job.next().done;
    this.#present();
    if (done) this.canvas.ariaBusy = 'false';
    else this.#schedule();
  }

  *#repaint() {
    let slices = 0;
    for (const _ of this.#shoot('latest', this.camera.copy())) {
      slices++;
      yield;
    }
    this.#slow = slices > 0;
    if (!this.#shots.whole) {
      yield;
      yield* this.#shoot('whole', this.camera.copy().fit());
    }
  }

  *#shoot(name, camera) {
    const picture = (this.#spare ??= document.createElement('canvas').getContext('2d'));
    yield* this.painter.paint(picture, camera, this.selection);
    this.#spare = this.#shots[name]?.picture;
    this.#shots[name] = { picture, camera };
  }

  #present() {
    const { canvas, context, camera } = this;
    const [width, height] = [camera.width, camera.height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.resetTransform();
    context.fillStyle = this.board.background;
    context.fillRect(0, 0, width, height);
    const toPixels = compose([width / camera.width, 0, 0, height / camera.height, 0, 0], camera.matrix);
    for (const shot of [this.#shots.whole, this.#shots.latest].filter(Boolean)) {
      context.setTransform(...compose(toPixels, invert(shot.camera.matrix)));
      context.drawImage(shot.picture.canvas, 0, 0, shot.camera.width, shot.camera.height);
    }
  }
}

