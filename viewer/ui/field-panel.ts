import { COLOR_MAPS } from '../../src/output/color-maps.ts';
import { formatNumber } from '../../src/output/picture/scale.ts';
import { fieldsOf, velocityOf } from '../fields/catalog.ts';
import { X_MIRRORS, Y_MIRRORS } from '../geometry/mirror.ts';
import { memo } from '../memo.ts';
import type { Scene } from '../scene.ts';
import { MOST_CONTOURS, type Store } from '../state.ts';
import type { Actions } from './actions.ts';
import { checkbox, row, section, select, type Part } from './controls.ts';
import { h } from './dom.ts';

function fieldMenu(actions: Actions): Part<Scene> {
  const element = select<string>('Field', [], (name) => actions.showField(name));
  const list = memo((_names: string): void => element.replaceChildren());
  return {
    element,
    update({ sheet, field }) {
      const fields = fieldsOf(sheet);
      list(JSON.stringify(fields.map(({ name }) => name)));
      if (element.length === 0) {
        for (const [label, members] of Map.groupBy(fields, ({ group }) => group)) {
          element.append(h('optgroup', { label }, ...members.map((member) => new Option(member.label, member.name))));
        }
      }
      if (element.value !== field.name) element.value = field.name;
    },
  };
}

/** An end of the colour range. While it is empty it is automatic, and shows its value faintly. */
function rangeEnd(store: Store, key: 'min' | 'max'): Part<Scene> {
  const change = (): void => {
    const text = element.value.trim().replace('−', '-');
    const valid = Number.isFinite(Number(text));
    element.ariaInvalid = String(!valid);
    element.title = valid ? '' : 'Type a number, such as 0.5 or 1e-3, or leave it empty.';
    if (valid) store.set({ [key]: text === '' ? undefined : Number(text) });
  };
  const label = key === 'min' ? 'Lowest value' : 'Highest value';
  const element = h('input', { type: 'text', 'aria-label': label, spellcheck: 'false', onchange: change });
  const show = memo((end: number | undefined, _field: string) => {
    element.value = end === undefined ? '' : String(end);
    element.ariaInvalid = 'false';
  });
  return {
    element,
    update({ state, field, coloring }) {
      show(state[key], field.name);
      element.placeholder = formatNumber(coloring.range[key === 'min' ? 0 : 1]);
    },
  };
}

export function fieldPanel(store: Store, actions: Actions): Part<Scene> {
  const menu = fieldMenu(actions);
  const ends = [rangeEnd(store, 'min'), rangeEnd(store, 'max')];
  const maps = COLOR_MAPS.map((name) => [name, name[0].toUpperCase() + name.slice(1)] as const);
  const colors = select('Colour map', maps, (name) => store.set({ colors: name }));
  const fixed = checkbox('Fixed', (on) => actions.fixRange(on));
  const log = checkbox('Log', (on) => store.set({ log: on }));
  const smooth = checkbox('Smooth', (on) => store.set({ smooth: on }));
  fixed.element.title = 'Keep this range in every frame';
  smooth.element.title = 'Blend the values of neighbouring cells';
  const scale = h(
    'div',
    { class: 'stack' },
    row('Colours', colors),
    row('Range', ends[0].element, ends[1].element),
    h('div', { class: 'checks three' }, fixed.element, log.element, smooth.element),
  );
  return {
    element: section('Field', menu.element, scale),
    update(scene) {
      const { state, field, coloring } = scene;
      for (const part of [menu, ...ends]) part.update(scene);
      scale.hidden = field.categories !== undefined;
      if (colors.value !== coloring.map) colors.value = coloring.map;
      fixed.input.checked = state.min !== undefined || state.max !== undefined;
      log.input.checked = coloring.log;
      smooth.input.checked = scene.smooth;
    },
  };
}

export function layersPanel(store: Store, actions: Actions): Part<Scene> {
  const edges = checkbox('Cell edges', actions.toggleEdges);
  const boundaries = checkbox('Boundaries', actions.toggleBoundaries);
  const contours = checkbox('Contours', actions.toggleContours);
  const arrows = checkbox('Velocity', actions.toggleArrows);
  const levels: HTMLInputElement = h('input', {
    type: 'range',
    min: 1,
    max: MOST_CONTOURS,
    'aria-label': 'Contour levels',
    oninput: () => store.set({ contours: levels.valueAsNumber }),
  });
  const count = h('span', { class: 'count' });
  const levelsRow = row('Levels', levels, count);
  const sides = <T extends string>(names: readonly T[], axis: string): [T, string][] =>
    names.map((name) => [name, `${axis}: ${name}`]);
  const mirrorX = select('Mirror in x', sides(X_MIRRORS, 'x'), (side) => store.set({ mirrorX: side, view: undefined }));
  const mirrorY = select('Mirror in y', sides(Y_MIRRORS, 'y'), (side) => store.set({ mirrorY: side, view: undefined }));
  const checks = h('div', { class: 'checks' }, ...[edges, boundaries, contours, arrows].map(({ element }) => element));
  return {
    element: section('Show', checks, levelsRow, row('Mirror', mirrorX, mirrorY)),
    update({ sheet, state, field, ...scene }) {
      edges.input.checked = scene.edges;
      boundaries.input.checked = scene.labelled;
      boundaries.input.disabled = scene.boundaries.length === 0 || state.orbit !== undefined;
      contours.input.checked = Boolean(state.contours);
      contours.input.disabled = field.categories !== undefined;
      arrows.input.checked = Boolean(state.arrows);
      arrows.input.disabled = velocityOf(sheet) === undefined;
      levelsRow.hidden = !state.contours || contours.input.disabled;
      count.textContent = levels.value = String(state.contours ?? 0);
      mirrorX.value = state.mirrorX ?? 'none';
      mirrorY.value = state.mirrorY ?? 'none';
      mirrorY.hidden = sheet.mesh.dimension === 1;
    },
  };
}
