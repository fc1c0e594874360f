// The scene, unpacked. Lengths are in steps of its grid, with y up.
// A box is [left, bottom, right, top]; a matrix is [a, b, c, d, e, f], as a canvas takes it.

/** The value of a mark's net or thing when it has none. */
const NONE = -1;
const EMPTY_BOX = [Infinity, Infinity, -Infinity, -Infinity];
const DIFFERENCE_KINDS = ['added', 'removed', 'changed'];
const FINDING_KINDS = ['error', 'warning'];
/** The groups of layers that only mark places on the board. */
const MARKERS = ['Findings', 'Differences'];

/** The matrix that applies `inner` and then `outer`. */
function compose([a, b, c, d, e, f], inner) {
  const [g, h, i, j, k, l] = inner;
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

function invert([a, b, c, d, e, f]) {
  const det = a * d - b * c;
  return [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det];
}

function applyToPoint([a, b, c, d, e, f], x, y) {
  return [a * x + c * y + e, b * x + d * y + f];
}

function applyToBox(matrix, [left, bottom, right, top]) {
  const [x, y] = applyToPoint(matrix, (left + right) / 2, (bottom + top) / 2);
  const width = Math.abs(matrix[0]) * (right - left) + Math.abs(matrix[2]) * (top - bottom);
  const height = Math.abs(matrix[1]) * (right - left) + Math.abs(matrix[3]) * (top - bottom);
  return [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
}

function unite(a, b) {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

function meets(a, b) {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** A pose is twice the rotation in millionths of a degree, plus one if mirrored. */
function placement(x, y, pose) {
  const flip = pose % 2 ? -1 : 1;
  const angle = (Math.floor(pose / 2) * Math.PI) / 180e6;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [flip * cos, sin, -flip * sin, cos, x, y];
}

/** A path that any number of marks share. */
class BoardSymbol {
  #path;

  /** `paint` is a fill rule or a line cap. A line of no width is a hairline. */
  constructor([data, paint, width, box]) {
    Object.assign(this, { data, paint, width, box, filled: paint === 'nonzero' || paint === 'evenodd' });
  }

  get path() {
    return (this.#path ??= new Path2D(this.data));
  }
}

/** What one step shows on one layer, as columns with an entry for each mark. */
class Marks {
  #boxes;

  constructor(columns, copies, symbols) {
    const summed = (changes, sum = 0) => Float64Array.from(changes, (change) => (sum += change));
    [this.symbolIds, this.xs, this.ys, this.poses, this.nets, this.things] = columns.map((column) => summed(column));
    Object.assign(this, { copies, symbols, length: this.xs.length });
  }

  symbol(index) {
    return this.symbols[this.symbolIds[index]];
  }

  matrix(index) {
    return placement(this.xs[index], this.ys[index], this.poses[index]);
  }

  box(index) {
    return applyToBox(this.matrix(index), this.symbol(index).box);
  }

  /** The marks that meet a box in the step's coordinates. */
  within([left, bottom, right, top]) {
    if (!this.#boxes) {
      this.#boxes = new Float64Array(4 * this.length);
      for (let index = 0; index < this.length; index++) this.#boxes.set(this.box(index), 4 * index);
    }
    const [boxes, found] = [this.#boxes, []];
    for (let at = 0; at < boxes.length; at += 4) {
      if (boxes[at] <= right && boxes[at + 1] <= top && boxes[at + 2] >= left && boxes[at + 3] >= bottom) found.push(at / 4);
    }
    return found;
  }
}

class Layer {
  constructor(description, sheets) {
    Object.assign(this, description, { sheets });
    /** Whether it shows from one side only, and so has a switch for each. */
    this.sided = this.looks[0].shown !== this.looks[1].shown;
  }

  show(side, shown) {
    for (const look of this.sided ? [this.looks[side]] : this.looks) look.shown = shown;
  }
}

class Board {
  #probe = document.createElement('canvas').getContext('2d');

  /** Reads the gzipped JSON that `html.rs` wrote in base64. */
  static async unpack(text) {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
    return new Board(await new Response(stream).json());
  }

  constructor({ symbols, boards, layers, ...rest }) {
    Object.assign(this, rest);
    const shared = symbols.map((symbol) => new BoardSymbol(symbol));
    const copies = boards.map((board) => board.copies.map((copy) => placement(...copy)));
    const sheets = (layer) => boards.map((board, index) => new Marks(board.marks[layer], copies[index], shared));
    this.layers = layers
      .map((layer, index) => new Layer(layer, sheets(index).filter((marks) => marks.length > 0)))
      .filter((layer) => layer.sheets.length > 0);
    this.things.forEach((thing, id) => (thing.id = id));
  }

  /** Every layer, in the order of drawing as seen from the top (0) or the bottom (1). */
  stack(side) {
    return [...this.layers].sort((a, b) => a.looks[side].height - b.looks[side].height);
  }

  /** A test for the marks that a selection lights up: a pin or via stands for its net, a part for its pins too. */
  lit({ thing = NONE, net = NONE }) {
    if (net !== NONE) return (marks, index) => marks.nets[index] === net;
    return (marks, index) => marks.things[index] === thing || this.things[marks.things[index]]?.part === thing;
  }

  /** The box around a selection on the first copy of each step; null if nothing shows it. */
  boxOf(selection) {
    const lit = this.lit(selection);
    let box = EMPTY_BOX;
    for (const marks of this.layers.flatMap((layer) => layer.sheets)) {
      for (let index = 0; index < marks.length; index++) {
        if (lit(marks, index)) box = unite(box, applyToBox(marks.copies[0], marks.box(index)));
      }
    }
    return box === EMPTY_BOX ? null : box;
  }

  /** The selection that a click within `reach` of a point means, or null. */
  pick(x, y, reach, side) {
    let best = { size: Infinity, selection: null };
    for (const layer of this.stack(side)) {
      const { shown, opacity } = layer.looks[side];
      for (const { marks, index } of this.#hits(layer, x, y, reach)) {
        const [thing, net] = [marks.things[index], marks.nets[index]];
        const kind = this.things[thing]?.kind;
        // A part can be picked by its body even while no outline shows it.
        if (kind === 'part' ? !this.#faces(layer, side) && !shown : !shown) continue;
        const [left, bottom, right, top] = marks.symbol(index).box;
        // The smallest thing under the pointer is the one meant, and near copper before far.
        const weight = kind === 'pin' ? 0.01 : kind || opacity > 0.5 || this.compared || this.checked ? 1 : 1e6;
        const size = (right - left + reach) * (top - bottom + reach) * weight;
        if (size <= best.size) best = { size, selection: { thing, net, layer: layer.name } };
      }
    }
    return best.selection;
  }

  #faces(layer, side) {
    return layer.looks[side].height >= layer.looks[1 - side].height;
  }

  /** The layer's marks that stand for something and lie at a point. */
  *#hits(layer, x, y, reach) {
    for (const marks of layer.sheets) {
      for (const copy of marks.copies) {
        const [u, v] = applyToPoint(invert(copy), x, y);
        for (const index of marks.within([u - reach, v - reach, u + reach, v + reach])) {
          const thing = this.things[marks.things[index]];
          if (!thing && marks.nets[index] === NONE) continue;
          const symbol = marks.symbol(index);
          const point = applyToPoint(invert(marks.matrix(index)), u, v);
          const byBox = thing && !symbol.filled && symbol.width === 0;
          if (byBox ? meets(symbol.box, [...point, ...point]) : this.#covers(symbol, point, reach)) yield { marks, index };
        }
      }
    }
  }

  #covers(symbol, [x, y], reach) {
    if (symbol.filled) return this.#probe.isPointInPath(symbol.path, x, y, symbol.paint);
    Object.assign(this.#probe, { lineWidth: symbol.width + 2 * reach, lineCap: 'round', lineJoin: 'round' });
    return this.#probe.isPointInStroke(symbol.path, x, y);
  }
}

