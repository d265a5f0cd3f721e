// Makes the report interactive; without it the page still shows everything. It reads only the
// ids that map.h describes, and writes only classes and plain text.
'use strict';

const HINT = 'Click a ring or a row to select it. Drag to move, scroll to zoom.';
const SMALLEST_LABEL_SCALE = 0.55;  // Screen pixels per map unit, below which labels are hidden.
const CLOSEST_SCALE = 3;
const FIT_SCALE = 1.3;  // The most that zooming to a selection enlarges.
const DRAG_PIXELS = 4;

const byId = (id) => document.getElementById(id);
const map = byId('map');
const rows = [...document.querySelectorAll('tr[data-shows]')];
const parts = [...map.querySelectorAll('.node, .ring, .link')];
const idsIn = (list) => (list ? list.split(' ') : []);
const titleOf = (part) => part.querySelector('title')?.textContent ?? '';

// The view: the part of the map that is on screen.

const whole = {x: 0, y: 0, width: map.viewBox.baseVal.width, height: map.viewBox.baseVal.height};
let view = whole;

function scaleOf(box) {
  return Math.min(map.clientWidth / box.width, map.clientHeight / box.height);
}

function setView(box) {
  view = box;
  map.setAttribute('viewBox', `${box.x} ${box.y} ${box.width} ${box.height}`);
  const scale = scaleOf(box) || 1;
  map.style.setProperty('--pixel', `${(1 / scale).toPrecision(3)}px`);
  map.style.setProperty('--grow', Math.max(1, 1 / scale).toPrecision(3));
  map.classList.toggle('far', scale < SMALLEST_LABEL_SCALE);
}

function centreOf(box) {
  return {x: box.x + box.width / 2, y: box.y + box.height / 2};
}

function zoom(wanted, fixed = centreOf(view)) {
  const factor = Math.min(wanted, Math.max(1, CLOSEST_SCALE / scaleOf(view)));
  if (scaleOf(view) * factor <= scaleOf(whole)) return setView(whole);
  setView({
    x: fixed.x - (fixed.x - view.x) / factor,
    y: fixed.y - (fixed.y - view.y) / factor,
    width: view.width / factor,
    height: view.height / factor,
  });
}

function zoomTo(elements) {
  if (elements.length === 0) return;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of elements.map((element) => element.getBBox())) {
    [left, top] = [Math.min(left, box.x), Math.min(top, box.y)];
    [right, bottom] = [Math.max(right, box.x + box.width), Math.max(bottom, box.y + box.height)];
  }
  const width = Math.max((right - left) * 1.15, map.clientWidth / FIT_SCALE);
  const height = Math.max((bottom - top) * 1.15, map.clientHeight / FIT_SCALE);
  setView({x: (left + right - width) / 2, y: (top + bottom - height) / 2, width, height});
}

// A map that is legible as a whole stays still.
function reveal(elements) {
  if (scaleOf(whole) < SMALLEST_LABEL_SCALE) zoomTo(elements);
  else setView(whole);
}

// The selection: a list of ids that is lit while pointed at, and stays lit once selected.

let selected = [];

function withNodes(ids) {
  return [...new Set(ids.flatMap((id) => [id, ...idsIn(byId(id).dataset.with)]))].map(byId);
}

// A node stands for itself and the rings through it.
function selectionFor(part) {
  if (!part.matches('.node')) return [part.id];
  return [part.id, ...[...map.querySelectorAll(`.ring[data-with~="${part.id}"]`)].map((r) => r.id)];
}

function markRows(name, ids) {
  const chosen = new Set(ids);
  for (const row of rows) {
    const shows = idsIn(row.dataset.shows);
    row.classList.toggle(name, shows.length > 0 && shows.every((id) => chosen.has(id)));
  }
}

function light(ids) {
  for (const element of map.querySelectorAll('.lit')) element.classList.remove('lit');
  for (const element of withNodes(ids)) element.classList.add('lit');
  map.classList.toggle('focused', ids.length > 0);
  markRows('lit', ids);
  byId('readout').textContent = ids.slice(0, 8).map(byId).map(titleOf).join(' · ') || HINT;
}

function select(ids) {
  selected = ids;
  markRows('selected', ids);
  light(ids);
}

function toggleSelection(ids) {
  select(ids.join() === selected.join() ? [] : ids);
}

function showSelectedRow() {
  document.querySelector('section:not(#changes, #reserved) .selected')?.scrollIntoView({block: 'nearest'});
}

// The best matches only: whole names before parts of names, and nodes before the rest.
function find(words) {
  const wanted = words.trim().toLowerCase();
  if (wanted === '') return [];
  const nameOf = (part) => part.dataset.name?.toLowerCase() ?? titleOf(part).toLowerCase();
  const exact = parts.filter((part) => nameOf(part) === wanted);
  if (exact.length > 0) return exact;
  const partial = parts.filter((part) => nameOf(part).includes(wanted));
  const nodes = partial.filter((part) => part.matches('.node'));
  return nodes.length > 0 ? nodes : partial;
}

// Events.

function listenToRow(row) {
  const ids = idsIn(row.dataset.shows);
  if (ids.length === 0) return row.removeAttribute('tabindex');
  const choose = () => {
    toggleSelection(ids);
    reveal(withNodes(selected));
  };
  for (const type of ['mouseenter', 'focus']) row.addEventListener(type, () => light(ids));
  for (const type of ['mouseleave', 'blur']) row.addEventListener(type, () => light(selected));
  row.addEventListener('click', choose);
  row.addEventListener('keydown', (event) => event.key === 'Enter' && choose());
}

function listenToMap() {
  const selectionAt = (event) => {
    const part = event.target.closest('.node, .ring, .link');
    return part ? selectionFor(part) : [];
  };
  let press = null;
  map.addEventListener('pointerdown', (event) => {
    if (event.button === 0) press = {x: event.clientX, y: event.clientY, view, dragged: false};
  });
  map.addEventListener('pointermove', (event) => {
    if (!press || event.buttons === 0) return;
    const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
    if (!press.dragged && Math.hypot(dx, dy) < DRAG_PIXELS) return;
    press.dragged = true;
    map.setPointerCapture(event.pointerId);
    map.classList.add('dragging');
    const scale = scaleOf(view);
    setView({...view, x: press.view.x - dx / scale, y: press.view.y - dy / scale});
  });
  map.addEventListener('pointerup', (event) => {
    if (press && !press.dragged) {
      toggleSelection(selectionAt(event));
      showSelectedRow();
    }
    press = null;
    map.classList.remove('dragging');
  });
  map.addEventListener('mouseover', (event) => {
    const ids = selectionAt(event);
    light(ids.length > 0 ? ids : selected);
  });
  map.addEventListener('mouseleave', () => light(selected));
  map.addEventListener('wheel', (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * 30;
    const at = new DOMPoint(event.clientX, event.clientY);
    zoom(Math.exp(-pixels / 400), at.matrixTransform(map.getScreenCTM().inverse()));
  }, {passive: false});
}

function listenToTools() {
  byId('zoom-in').addEventListener('click', () => zoom(1.6));
  byId('zoom-out').addEventListener('click', () => zoom(1 / 1.6));
  byId('zoom-fit').addEventListener('click', () => setView(whole));
  byId('find').addEventListener('input', (event) => {
    const found = find(event.target.value);
    select(found.length === 1 ? selectionFor(found[0]) : found.map((part) => part.id));
    if (found.length === 0 && event.target.value.trim()) byId('readout').textContent = 'No match.';
    reveal(found);
    showSelectedRow();
  });
  document.addEventListener('keydown', (event) => event.key === 'Escape' && select([]));
  window.addEventListener('resize', () => setView(view));
}

document.body.classList.add('scripted');
document.querySelector('.tools').hidden = false;
rows.forEach(listenToRow);
listenToMap();
listenToTools();
setView(whole);
light([]);
