import { parse } from 'yaml';
import { EXAMPLES, type Example } from '../sources/examples.ts';
import { printState } from '../state.ts';
import { button } from './controls.ts';
import { h } from './dom.ts';

const KINDS = [
  ['Gas dynamics', ['euler']],
  ['Water, viscosity, two fluids and relativity', ['shallow-water', 'navier-stokes', 'two-fluid', 'relativistic']],
  ['Scalar equations', ['advection', 'burgers']],
] as const;

interface Described extends Example {
  title: string;
  description: string;
  equations: string;
  flat: boolean;
  tags: string[];
}

function describe(example: Example): Described {
  const { title = example.name, description = '', equations, mesh, adapt, time, exact } = parse(example.text);
  const flat = mesh.box !== undefined && mesh.box.y === undefined;
  const type: string = equations.type ?? equations;
  const tags = [
    type,
    flat && '1D',
    adapt?.maxLevel > 0 && 'adaptive',
    time.steady && 'steady',
    exact && 'exact solution',
  ];
  return { ...example, title, description, equations: type, flat, tags: tags.filter(Boolean) };
}

function card({ name, title, description, thumbnail, tags }: Described): HTMLElement {
  return h(
    'a',
    { class: 'card', href: `#${printState({ example: name })}` },
    h('div', { class: 'thumbnail' }, thumbnail && h('img', { src: thumbnail, alt: '', loading: 'lazy' })),
    h('h3', {}, title),
    h('p', {}, description),
    h('div', { class: 'tags' }, ...tags.map((tag) => h('span', {}, tag))),
  );
}

export function gallery(chooseFiles: () => void, chooseFolder: () => void): HTMLElement {
  const examples = EXAMPLES.map(describe);
  const kindOf = ({ equations }: Described): string =>
    (KINDS.find(([, types]) => types.some((type) => type === equations)) ?? KINDS[1])[0];
  const groups = Map.groupBy(examples, (example) => (example.flat ? 'One dimension' : kindOf(example)));
  const shelves = [...KINDS.map(([title]) => title), 'One dimension']
    .filter((title) => groups.has(title))
    .map((title) =>
      h('section', {}, h('h2', {}, title), h('div', { class: 'cards' }, ...groups.get(title)!.map(card))),
    );
  const introduction = h(
    'div',
    { class: 'introduction' },
    h(
      'div',
      {},
      h('h1', {}, 'High-order finite volumes, live in this page'),
      h(
        'p',
        {},
        'Pick a case, change it and run it. The solver is the one on the command line, and nothing leaves your machine.',
      ),
    ),
    h(
      'div',
      { class: 'drop-zone' },
      h('p', {}, 'Drop a mesh, a case or a run folder anywhere'),
      h('div', { class: 'chips' }, button('Choose files', chooseFiles), button('Choose a folder', chooseFolder)),
    ),
  );
  return h('main', { class: 'gallery' }, h('div', {}, introduction, ...shelves));
}
