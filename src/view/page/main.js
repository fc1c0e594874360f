// Joins the board, the screen, the panels and the user's input.

/** Pixels by which a click may miss a thin line. */
const PICK_REACH = 3;
/** Pixels that an arrow key pans by, and the factor that a key or button zooms by. */
const PAN_STEP = 80;
const ZOOM_STEP = 1.5;

class Viewer {
  /** Whether the view is still the whole board, and so follows the window's size. */
  #fitted = true;

  constructor(board) {
    const canvas = byId('board');
    this.board = board;
    this.camera = new Camera(board.frame);
    this.screen = new BoardScreen(canvas, board, this.camera);
    this.panels = new Panels(board, this);
    this.#listen(canvas);
    new ResizeObserver(() => this.#resize(canvas)).observe(canvas);
  }

  get side() {
    return this.camera.side;
  }

  #listen(canvas) {
    const pan = (dx, dy) => this.#move(() => this.camera.pan(dx, dy));
    const zoom = (factor, x, y) => this.#move(() => this.camera.zoom(factor, x, y));
    const click = (x, y) => this.select(this.board.pick(...this.camera.toScene(x, y), PICK_REACH / this.camera.scale, this.side));
    watchPointers(canvas, { pan, zoom, click, hover: (x, y) => this.#showPosition(x, y) });

    const buttons = {
      menu: () => byId('sidebar').toggleAttribute('hidden'),
      flip: () => this.#flip(),
      fit: () => this.#move(() => this.camera.fit(), true),
      'zoom-in': () => zoom(ZOOM_STEP),
      'zoom-out': () => zoom(1 / ZOOM_STEP),
    };
    for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener('click', action);
    watchKeys(byId('search'), {
      f: buttons.flip,
      0: buttons.fit,
      '+': buttons['zoom-in'],
      '=': buttons['zoom-in'],
      '-': buttons['zoom-out'],
      '/': () => byId('search').select(),
      arrowleft: () => pan(PAN_STEP, 0),
      arrowright: () => pan(-PAN_STEP, 0),
      arrowup: () => pan(0, PAN_STEP),
      arrowdown: () => pan(0, -PAN_STEP),
      escape: () => {
        this.panels.clearSearch();
        this.select(null);
      },
    });
  }

  #resize({ clientWidth, clientHeight }) {
    Object.assign(this.camera, { width: Math.max(1, clientWidth), height: Math.max(1, clientHeight) });
    this.#move(() => this.#fitted && this.camera.fit(), this.#fitted);
  }

  #move(action, fitted = false) {
    action();
    this.#fitted = fitted;
    this.screen.moved();
    this.#showScale();
  }

  #flip() {
    this.camera.side = 1 - this.side;
    Object.assign(byId('flip'), { ariaPressed: this.side === 1, textContent: this.side ? 'From the bottom' : 'From the top' });
    this.panels.listLayers();
    this.screen.changed();
  }

  layersChanged() {
    this.screen.changed();
  }

  /** Highlights and describes `{ thing, net }`, either of which may be missing; or nothing, given null. */
  select(selection) {
    this.screen.selection = selection && { ...selection, thing: selection.thing ?? NONE, net: selection.net ?? NONE };
    this.panels.describe(this.screen.selection);
    this.screen.changed();
  }

  /** Selects something and brings it into view: a part from its own side, and a finding on its own layer. */
  reveal(selection) {
    const box = this.board.boxOf(selection);
    if (box) this.#move(() => this.camera.reveal(box));
    const thing = this.board.things[selection.thing];
    const facts = new Map(thing?.facts);
    if (facts.get('Side') === (this.side ? 'top' : 'bottom')) this.#flip();
    const layer = this.board.layers.find(({ name, group }) => name === facts.get('Layer') && !MARKERS.includes(group));
    if (layer && FINDING_KINDS.includes(thing.kind)) this.panels.showOnly(layer);
    this.select(selection);
  }

  #showPosition(x, y) {
    const [u, v] = this.camera.toScene(x, y).map((steps) => (steps / this.board.stepsPerMm).toFixed(3));
    byId('pointer').textContent = `x ${u}  y ${v} mm`;
  }

  /** Draws a bar of a round length. */
  #showScale() {
    const pixelsPerMm = this.camera.scale * this.board.stepsPerMm;
    const decade = 10 ** Math.floor(Math.log10(150 / pixelsPerMm));
    const length = [5, 2, 1].map((digit) => digit * decade).find((mm) => mm * pixelsPerMm <= 150) ?? decade;
    byId('ruler').textContent = `${Number(length.toPrecision(1))} mm`;
    byId('ruler').style.width = `${length * pixelsPerMm}px`;
  }
}

try {
  new Viewer(await Board.unpack(byId('data').textContent));
} catch (error) {
  byId('summary').textContent = `This browser could not show the board: ${error.message}`;
  throw error;
}
