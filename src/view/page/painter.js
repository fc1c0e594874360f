// Draws one view of the board on a canvas, a slice at a time so that the page stays responsive.

/** How many simple marks are drawn in one slice. */
const SLICE = 6000;
/** The least size, in pixels, of a pad that gets a label. */
const LABELLED_PAD = 16;

class Painter {
  #sheet = document.createElement('canvas').getContext('2d');
  #work = 0;

  constructor(board) {
    this.board = board;
  }

  /** Paints `picture`, a canvas context, yielding between slices. */
  *paint(picture, camera, selection) {
    const ratio = devicePixelRatio;
    const [width, height] = [camera.width, camera.height].map((length) => Math.max(1, Math.round(length * ratio)));
    for (const { canvas } of [picture, this.#sheet]) Object.assign(canvas, { width, height });
    const view = { matrix: compose([ratio, 0, 0, ratio, 0, 0], camera.matrix), box: [0, 0, width, height], ratio };
    const cover = (alpha) => {
      Object.assign(picture, { fillStyle: this.board.background, globalAlpha: alpha });
      picture.fillRect(0, 0, width, height);
    };
    const stack = this.board.stack(camera.side);
    const look = (layer) => layer.looks[camera.side];
    this.#work = 0;
    cover(1);
    for (const layer of stack.filter((layer) => look(layer).shown)) {
      yield* this.#paintLayer(picture, view, layer, layer.colour, look(layer).opacity);
    }
    if (selection) {
      cover(0.62);
      const { kind, concerns = [] } = this.board.things[selection.thing] ?? {};
      const own = this.board.lit(selection);
      const isPart = kind === 'part';
      // A net is followed through hidden copper too, and a part has its outline even if the others do not.
      const wanted = (layer) => look(layer).shown || layer.group === (isPart ? 'Surface' : 'Copper');
      for (const layer of stack.filter(wanted)) {
        const { shown, opacity } = look(layer);
        // A finding lights up its nets, but only on the layers that show.
        const lit = (marks, index) => own(marks, index) || (shown && concerns.includes(marks.nets[index]));
        const test = shown || !isPart ? lit : (marks, index) => marks.things[index] === selection.thing;
        const solid = isPart || layer.group !== 'Copper' || (shown && opacity > 0.5);
        const colour = layer.group === 'Board' && (selection.net !== NONE || concerns.length) ? layer.colour : brighter(layer.colour);
        yield* this.#paintLayer(picture, view, layer, colour, solid ? 1 : shown ? 0.6 : 0.35, test);
      }
    }
    const nearest = stack.findLast((layer) => layer.group === 'Copper' && look(layer).shown);
    // Labels would only clutter the view of the whole board.
    if (nearest && camera.scale > camera.copy().fit().scale) this.#labelPins(picture, view, nearest);
  }

  /** Each copy of each of the layer's sheets, with the marks that are in view. */
  *#visible(layer, view) {
    for (const marks of layer.sheets) {
      for (const copy of marks.copies) {
        const matrix = compose(view.matrix, copy);
        const [left, top, right, bottom] = view.box;
        yield { marks, matrix, indices: marks.within(applyToBox(invert(matrix), [left - 2, top - 2, right + 2, bottom + 2])) };
      }
    }
  }

  /** A see-through layer goes on a sheet of its own first, so that its marks do not show through one another. */
  *#paintLayer(picture, view, layer, colour, opacity, test) {
    const target = opacity < 1 ? this.#sheet : picture;
    const scale = Math.abs(view.matrix[0]);
    let drawn = false;
    Object.assign(target, { fillStyle: colour, strokeStyle: colour, lineJoin: 'round', globalAlpha: 1 });
    for (const { marks, matrix, indices } of this.#visible(layer, view)) {
      for (const index of indices) {
        if (test && !test(marks, index)) continue;
        const symbol = marks.symbol(index);
        target.setTransform(...compose(matrix, marks.matrix(index)));
        paintSymbol(target, symbol, 1 / scale, view.ratio * (test || MARKERS.includes(layer.group) ? 2 : 1));
        drawn = true;
        this.#work += 1 + symbol.data.length / 200;
        if (this.#work > SLICE) {
          this.#work = 0;
          yield;
        }
      }
    }
    target.resetTransform();
    if (drawn && target !== picture) {
      picture.globalAlpha = opacity;
      picture.drawImage(target.canvas, 0, 0);
      target.clearRect(...view.box);
    }
  }

  /** Writes the pin's number and net on each pad that is large enough. */
  #labelPins(picture, view, layer) {
    const least = (LABELLED_PAD * view.ratio) / Math.abs(view.matrix[0]);
    const style = { fillStyle: '#fff', strokeStyle: '#000a', lineWidth: 2.5 * view.ratio, lineJoin: 'round', globalAlpha: 1 };
    Object.assign(picture, style, { textAlign: 'center', textBaseline: 'middle' });
    for (const { marks, matrix, indices } of this.#visible(layer, view)) {
      // A pad may be several shapes, and gets one label.
      const done = new Set();
      for (const index of indices) {
        const pin = this.board.things[marks.things[index]];
        const [left, bottom, right, top] = marks.symbol(index).box;
        if (pin?.kind !== 'pin' || Math.min(right - left, top - bottom) < least || done.has(pin)) continue;
        done.add(pin);
        labelPad(picture, applyToBox(matrix, marks.box(index)), pin.name, this.board.nets[pin.net], view.ratio);
      }
    }
    picture.resetTransform();
  }
}

/** `pixel` is the size of one in the symbol's steps, and `hairline` a width in pixels. */
function paintSymbol(target, symbol, pixel, hairline) {
  const [left, bottom, right, top] = symbol.box;
  if (right - left < 1.5 * pixel && top - bottom < 1.5 * pixel) {
    target.fillRect(left, bottom, Math.max(right - left, 0.7 * pixel), Math.max(top - bottom, 0.7 * pixel));
  } else if (symbol.filled) {
    target.fill(symbol.path, symbol.paint);
  } else {
    target.lineWidth = symbol.width ? Math.max(symbol.width, 0.5 * hairline * pixel) : hairline * pixel;
    target.lineCap = symbol.paint;
    target.stroke(symbol.path);
  }
}

function labelPad(picture, [left, top, right, bottom], number, net, ratio) {
  const upright = bottom - top > 1.3 * (right - left);
  const [length, breadth] = upright ? [bottom - top, right - left] : [right - left, bottom - top];
  const size = (text, share) => Math.min(breadth * share, (1.35 * length) / text.length, 18 * ratio);
  const write = (text, share, y) => {
    picture.font = `600 ${Math.round(size(text, share))}px system-ui, sans-serif`;
    picture.strokeText(text, 0, y);
    picture.fillText(text, 0, y);
  };
  picture.setTransform(...(upright ? [0, -1, 1, 0] : [1, 0, 0, 1]), (left + right) / 2, (top + bottom) / 2);
  if (net && size(net, 0.28) >= 8 * ratio) {
    write(number, 0.36, -0.55 * size(net, 0.28));
    write(net, 0.28, 0.55 * size(number, 0.36));
  } else {
    write(number, 0.5, 0);
  }
}

/** Lifts a `#rrggbb` colour, the more the darker it is. */
function brighter(colour) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const brightest = Math.max(...channels);
  return brightest < 100 ? '#fff' : `rgb(${channels.map((channel) => (channel * 245) / brightest)})`;
}

