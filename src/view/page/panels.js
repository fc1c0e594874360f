// The lists beside the board and the card over it. Names from the file only ever become text nodes.

/** Rows that a list shows before it offers more. */
const PAGE = 200;
const GROUPS = [...MARKERS, 'Copper', 'Surface', 'Board', 'Other'];
const NATURAL = new Intl.Collator('en', { numeric: true });

const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const note = (text) => element('p', { className: 'note' }, text);

/** Rows for the first entries, and a button that stands for the rest. */
function paged(entries, row) {
  const rows = entries.slice(0, PAGE).map(row);
  if (entries.length <= PAGE) return rows;
  const more = element('button', { className: 'row note' }, `${entries.length - PAGE} more…`);
  more.onclick = () => more.replaceWith(...paged(entries.slice(PAGE), row));
  return [...rows, more];
}

class Panels {
  #tab;

  /** `viewer` has `reveal(selection)`, `select(selection)`, `layersChanged()` and `side`. */
  constructor(board, viewer) {
    Object.assign(this, { board, viewer });
    const ofKind = (...kinds) => board.things.filter((thing) => kinds.includes(thing.kind));
    this.parts = ofKind('part');
    this.pins = ofKind('pin');
    const copper = board.layers.filter((layer) => layer.group === 'Copper');
    const counts = [[this.parts, 'part'], [board.nets, 'net'], [copper, 'copper layer']];
    byId('summary').textContent = counts.map(([list, noun]) => counted(list.length, noun)).join(' · ');

    for (const tab of byId('tabs').children) tab.onclick = () => this.#open(tab.dataset.panel);
    byId('search').oninput = () => this.#search();
    byId('search').onkeydown = (event) => event.key === 'Enter' && byId('results').querySelector('button')?.click();
    this.listLayers();
    this.#listWarnings();
    if (board.compared) this.#listDifferences(ofKind(...DIFFERENCE_KINDS));
    if (board.checked) this.#listFindings(ofKind(...FINDING_KINDS));
    this.#open(board.checked ? 'findings' : board.compared ? 'differences' : 'layers');
  }

  #open(name) {
    if (name !== 'results') this.#tab = name;
    for (const panel of document.querySelectorAll('.panel')) panel.hidden = panel.id !== name;
    for (const tab of byId('tabs').children) tab.ariaPressed = tab.dataset.panel === name;
  }

  #fill(name, count, rows, otherwise) {
    const tab = document.querySelector(`[data-panel="${name}"]`);
    tab.hidden = false;
    tab.querySelector('.count').textContent = count || '';
    byId(name).replaceChildren(...(count ? rows : [note(otherwise)]));
  }

  /** A row that selects something and brings it into view. */
  #row(selection, name, aside = '', className = '') {
    const row = element('button', { className: `row ${className}` }, element('span', { className: 'name' }, name));
    if (aside) row.append(element('span', { className: 'aside' }, aside));
    row.onclick = () => {
      this.viewer.reveal(selection);
      row.ariaCurrent = 'true';
    };
    return row;
  }

  listLayers() {
    const { side } = this.viewer;
    const row = (layer) => {
      const box = element('input', { type: 'checkbox', checked: layer.looks[side].shown });
      box.style.setProperty('--swatch', layer.colour);
      box.onchange = () => {
        layer.show(side, box.checked);
        this.viewer.layersChanged();
      };
      const only = element('button', { className: 'only', onclick: () => this.showOnly(layer) }, 'only');
      only.hidden = layer.group === 'Board';
      return element('label', { className: 'row' }, box, element('span', { className: 'name' }, layer.name), only);
    };
    const sections = GROUPS.flatMap((group) => {
      const layers = this.board.layers.filter((layer) => layer.group === group);
      if (group === 'Copper') layers.sort((a, b) => b.looks[0].height - a.looks[0].height);
      return layers.length ? [element('h2', {}, group), ...layers.map(row)] : [];
    });
    byId('layers').replaceChildren(...sections);
  }

  showOnly(chosen) {
    const kept = (layer) => layer.group === 'Board' || (MARKERS.includes(layer.group) && chosen.group !== layer.group);
    for (const layer of this.board.layers.filter((layer) => !kept(layer))) layer.show(this.viewer.side, layer === chosen);
    this.listLayers();
    this.viewer.layersChanged();
  }

  #listWarnings() {
    const rows = this.board.warnings.map(([{ kind, count, subjects }, meaning, position]) => {
      const summary = element('summary', {}, element('b', {}, kind), ` × ${count}`, element('p', {}, meaning));
      const list = element('ul', {}, ...subjects.map((subject) => element('li', {}, subject)));
      return element('details', {}, summary, list, element('p', {}, `First seen: ${position}`));
    });
    this.#fill('warnings', rows.length, rows, 'Reading the board gave no warnings.');
  }

  #listDifferences(differences) {
    const rows = paged(differences, ({ id, name, kind }) => this.#row({ thing: id }, name, '', kind));
    this.#fill('differences', differences.length, rows, 'The two boards are the same.');
  }

  /** Lists the findings under their rules, and then what was not checked. */
  #listFindings(findings) {
    const { rules, skipped } = this.board.checked;
    const sections = rules.flatMap(([rule, meaning, count]) => {
      const listed = findings.filter(({ facts }) => facts[0][1] === rule);
      const rows = paged(listed, ({ id, name, kind }) => this.#row({ thing: id }, name, '', kind));
      if (count > listed.length) rows.push(note(`${count - listed.length} more are counted but not listed.`));
      return [element('h2', {}, `${rule} × ${count}`), note(meaning), ...rows];
    });
    this.#fill('findings', rules.reduce((sum, rule) => sum + rule[2], 0), sections, 'The check found nothing.');
    byId('findings').append(...skipped.map((reason) => note(`Skipped ${reason}`)));
  }

  /** Lists names that equal the query, then those that start with it or hold it, then parts described by it. */
  #search() {
    const query = byId('search').value.trim().toLowerCase();
    const entries = [
      ...this.parts.map(({ id, name, facts }) => ({ selection: { thing: id }, name, facts, aside: facts[0][1] })),
      ...this.board.nets.map((name, net) => ({ selection: { net }, name, facts: [], aside: 'net' })),
    ];
    for (const entry of entries) {
      const name = entry.name.toLowerCase();
      const described = entry.facts.some(([label, value]) => label !== 'Position' && value.toLowerCase().includes(query));
      entry.rank = [name === query, name.startsWith(query), name.includes(query), described].indexOf(true);
    }
    const found = entries.filter(({ rank }) => query && rank >= 0);
    found.sort((a, b) => a.rank - b.rank || NATURAL.compare(a.name, b.name));
    const rows = paged(found, ({ selection, name, aside }) => this.#row(selection, name, aside));
    byId('results').replaceChildren(...(rows.length ? rows : [note('No part or net matches.')]));
    this.#open(query ? 'results' : this.#tab);
  }

  clearSearch() {
    byId('search').value = '';
    byId('search').blur();
    this.#search();
  }

  /** Says on the card what is selected. */
  describe(selection) {
    for (const row of document.querySelectorAll('[aria-current]')) row.ariaCurrent = null;
    byId('card').hidden = !selection;
    if (!selection) return;
    const { things, nets } = this.board;
    const { net, layer } = selection;
    const thing = things[selection.thing];
    const pinName = (pin) => `${things[pin.part].name}.${pin.name}`;
    const link = (target, text) => element('button', { onclick: () => this.viewer.reveal(target) }, text);

    const facts = [...(thing?.facts ?? [])];
    if (thing?.kind === 'pin') facts.push(['Part', link({ thing: thing.part }, things[thing.part].name)]);
    if (thing && net !== NONE) facts.push(['Net', link({ net }, nets[net])]);
    for (const other of thing?.concerns ?? []) facts.push(['Net', link({ net: other }, nets[other])]);
    if (!thing && layer) facts.push(['Layer', layer]);
    const pins = this.pins.filter((pin) => (net === NONE ? pin.part === thing.id : pin.net === net));
    pins.sort((a, b) => NATURAL.compare(pinName(a), pinName(b)));
    const pinOfPart = (pin) => this.#row({ thing: pin.id, net: pin.net }, pin.name, nets[pin.net]);
    const pinOfNet = (pin) => this.#row({ thing: pin.part }, pinName(pin));

    byId('card').replaceChildren(
      element('button', { className: 'close', ariaLabel: 'Close', onclick: () => this.viewer.select(null) }, '×'),
      element('p', { className: 'kind' }, thing?.kind ?? 'net'),
      element('h3', {}, thing?.kind === 'pin' ? pinName(thing) : (thing?.name ?? nets[net])),
      element('dl', {}, ...facts.flatMap(([label, value]) => [element('dt', {}, label), element('dd', {}, value)])),
      ...paged(pins, net === NONE ? pinOfPart : pinOfNet),
    );
    byId('card').scrollTop = 0;
  }
}

