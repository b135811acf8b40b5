import { typeNameOf } from '../../src/meshing/inspect/types.ts';
import { fieldLabel } from '../../src/output/picture/field-style.ts';
import { extent, type Interval } from '../../src/output/picture/scale.ts';
import { isSpatial, perCell, sizeOf, type Grid } from '../geometry/grid.ts';
import type { Copy } from '../geometry/mirror.ts';
import { perObject } from '../memo.ts';
import { hasQuality, measureAll, measureOne, MEASURES } from './quality.ts';

export type FieldGroup = 'Variables' | 'Derived' | 'Exact solution' | 'Scheme' | 'Mesh';

/** Something to colour the cells by. Its values are worked out when they are first asked for. */
export class Field {
  readonly name: string;
  readonly label: string;
  readonly group: FieldGroup;
  /** Whether it changes sign in a mirror across x, and in one across y. */
  odd: readonly [boolean, boolean] = [false, false];
  /** If present, values are places in this list. */
  categories?: readonly string[];
  exact?: Field;
  /** The value in one cell. A field that is dear to work out everywhere has its own way to it. */
  valueIn = (cell: number): number => this.values[cell];
  private readonly compute: () => Float64Array;
  private known?: { values: Float64Array; extent: Interval };

  constructor(name: string, label: string, group: FieldGroup, compute: () => Float64Array) {
    this.name = name;
    this.label =
      label[0].toUpperCase() === label[0] || label === name ? label : label[0].toUpperCase() + label.slice(1);
    this.group = group;
    this.compute = compute;
  }

  get values(): Float64Array {
    return this.evaluate().values;
  }

  get extent(): Interval {
    return this.evaluate().extent;
  }

  signIn({ sign }: Copy): number {
    return (this.odd[0] ? sign[0] : 1) * (this.odd[1] ? sign[1] : 1);
  }

  private evaluate(): { values: Float64Array; extent: Interval } {
    if (!this.known) {
      const values = this.compute();
      this.known = { values, extent: extent(values) };
    }
    return this.known;
  }
}

const DERIVED = [
  'mach',
  'temperature',
  'vorticity',
  'gradient',
  'entropyProduction',
  'magneticPressure',
  'divB',
  'maxDepth',
  'arrivalTime',
];
const AVERAGE = /^(mean|variance)_./;
const COUNTED = new Map([
  ['level', 'Refinement level'],
  ['degree', 'MOOD degree'],
]);
const MOST_CATEGORIES = 32;
/** As many as have colours of their own. */
const MOST_TAGS = 6;

function velocityNames(grid: Grid): string[] {
  return isSpatial(grid) ? ['u', 'v', 'w'] : ['u', 'v'];
}

/** The components of the velocity, if the grid has them. On a network they are along the edges, not along the axes. */
export function velocityOf(grid: Grid): Float64Array[] | undefined {
  if (grid.fields.edge && grid.fields.distance) return undefined;
  const components = velocityNames(grid).map((name) => grid.fields[name]);
  return components.every(Boolean) ? components : undefined;
}

/** Cell arrays in which meshers number the regions, as `gmsh:physical` and `su2:tag`. */
const TAG_NAME = /^((gmsh|skfem):.+|.+:(tag|ref)|cell_?(tags|entityids)|material(id)?|attribute)$/i;

/** Such arrays, with a colour for each number that occurs. */
const tagFields = perObject(({ fields }: Grid): Field[] =>
  Object.keys(fields).flatMap((name) => {
    const tags = TAG_NAME.test(name) ? [...new Set(fields[name])].sort((a, b) => a - b) : [];
    if (tags.length === 0 || tags.length > MOST_TAGS || !tags.every(Number.isInteger)) return [];
    const field = new Field(name, name, 'Mesh', () => fields[name].map((tag) => tags.indexOf(tag)));
    field.categories = tags.map(String);
    return [field];
  }),
);

/** Whether a component of the velocity, or its mean, changes sign in each mirror. */
function oddness(grid: Grid, name: string): [boolean, boolean] {
  const axis = velocityComponents(grid).indexOf(name.replace(/^mean_/, ''));
  return [axis === 0, axis === 1];
}

/** On its own, u is the unknown of a scalar equation. */
const velocityComponents = (grid: Grid): string[] =>
  ['v', 'p', 'h'].some((name) => name in grid.fields) ? velocityNames(grid) : [];

function variables(grid: Grid): Field[] {
  const isVariable = (name: string): boolean =>
    !DERIVED.includes(name) && !AVERAGE.test(name) && !COUNTED.has(name) && !name.startsWith('exact_');
  return Object.keys(grid.fields)
    .filter((name) => name !== '' && isVariable(name) && !tagFields(grid).some((tags) => tags.name === name))
    .map((name) => {
      const label = velocityComponents(grid).includes(name) ? `Velocity ${name}` : fieldLabel(name);
      const field = new Field(name, label, 'Variables', () => grid.fields[name]);
      field.odd = oddness(grid, name);
      return field;
    });
}

function derived(grid: Grid): Field[] {
  const vorticity = isSpatial(grid) ? 'Size of the vorticity' : 'Vorticity';
  const averages = Object.keys(grid.fields).filter((name) => AVERAGE.test(name));
  const fields = [...DERIVED.filter((name) => name in grid.fields), ...averages].map((name) => {
    const [key, label] = name === 'gradient' ? ['schlieren', 'Schlieren'] : [name, fieldLabel(name)];
    const field = new Field(key, name === 'vorticity' ? vorticity : label, 'Derived', () => grid.fields[name]);
    field.odd = name === 'vorticity' && !isSpatial(grid) ? [true, true] : oddness(grid, name);
    return field;
  });
  const [u, v, w] = velocityOf(grid) ?? [];
  if (!u) return fields;
  const speed = (): Float64Array => u.map((x, cell) => Math.hypot(x, v[cell], w?.[cell] ?? 0));
  return [new Field('speed', 'Speed', 'Derived', speed), ...fields];
}

/** Gives each variable its exact solution, where there is one, and lists those with their errors. */
function comparisons(grid: Grid, fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const exact = grid.fields[`exact_${field.name}`];
    if (!exact) return [];
    const label = field.label[0].toLowerCase() + field.label.slice(1);
    const difference = (): Float64Array => field.values.map((value, cell) => value - exact[cell]);
    const error = new Field(`error_${field.name}`, `Error in ${label}`, 'Exact solution', difference);
    field.exact = new Field(`exact_${field.name}`, `Exact ${label}`, 'Exact solution', () => exact);
    field.exact.odd = error.odd = field.odd;
    return [field.exact, error];
  });
}

function counts(grid: Grid): Field[] {
  return [...COUNTED]
    .filter(([name]) => name in grid.fields)
    .map(([name, label]) => {
      const field = new Field(name, label, 'Scheme', () => grid.fields[name]);
      const [low, high] = field.extent;
      if (low >= 0 && high < MOST_CATEGORIES) field.categories = Array.from({ length: high + 1 }, (_, k) => String(k));
      return field;
    });
}

/** The number of cells of each type that occurs. */
export const typeCounts = perObject((grid: Grid) => {
  const { cellStart, types } = grid.mesh;
  const kindOf = (cell: number): number => (types ? types.ofCell[cell] : cellStart[cell + 1] - cellStart[cell]);
  const counted = new Map<string, number>();
  for (let first = 0, end = 0; first < grid.cellCount; first = end) {
    while (end < grid.cellCount && kindOf(end) === kindOf(first)) end++;
    const name = typeNameOf(grid.mesh, first);
    counted.set(name, (counted.get(name) ?? 0) + end - first);
  }
  return new Map([...counted].sort(([a], [b]) => b.localeCompare(a)));
});

function meshFields(grid: Grid): Field[] {
  const { mesh } = grid;
  const ofCells = (name: string, label: string, value: (cell: number) => number): Field =>
    Object.assign(new Field(name, label, 'Mesh', () => perCell(grid, value)), { valueIn: value });
  const names = [...typeCounts(grid).keys()];
  const type = ofCells('type', 'Cell type', (cell) => (names.length > 1 ? names.indexOf(typeNameOf(mesh, cell)) : 0));
  type.categories = names;
  const size = ofCells('size', `Cell ${['length', 'area', 'volume'][mesh.dimension - 1]}`, (cell) =>
    sizeOf(grid, cell),
  );
  if (!hasQuality(grid)) return [type, size];
  const measures = MEASURES.filter(({ dimension }) => dimension <= mesh.dimension).map((measure) => {
    const field = new Field(measure.name, measure.label, 'Mesh', () => measureAll(grid, measure));
    field.valueIn = (cell) => measureOne(grid, measure, cell);
    return field;
  });
  return [type, size, ...measures];
}

/** In the order of the menu. The first is the one to show unasked. */
export const fieldsOf = perObject((grid: Grid): Field[] => {
  const given = variables(grid);
  const all = [
    ...given,
    ...derived(grid),
    ...comparisons(grid, given),
    ...counts(grid),
    ...tagFields(grid),
    ...meshFields(grid),
  ];
  return all.filter((field) => all.find(({ name }) => name === field.name) === field);
});

export function chosenField(grid: Grid, name?: string): Field {
  const fields = fieldsOf(grid);
  return fields.find((field) => field.name === name) ?? fields[0];
}
