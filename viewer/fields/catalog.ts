import { typeOfCell } from '../../src/mesh/cells/registry.ts';
import { cellQuality } from '../../src/mesh/inspect/quality.ts';
import { fieldLabel } from '../../src/output/picture/field-style.ts';
import { extent, type Interval } from '../../src/output/picture/scale.ts';
import type { Copy } from '../geometry/mirror.ts';
import { perSheet, sizeOf, type Sheet } from '../geometry/sheet.ts';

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

const DERIVED = ['mach', 'vorticity', 'gradient', 'entropyProduction'];
const COUNTED = new Map([
  ['level', 'Refinement level'],
  ['degree', 'MOOD degree'],
]);
const MOST_CATEGORIES = 32;

export const qualityOf = perSheet((sheet) => cellQuality(sheet.mesh));

/** The two components of the velocity, if the sheet has them. */
export function velocityOf({ fields: { u, v } }: Sheet): [Float64Array, Float64Array] | undefined {
  return u && v ? [u, v] : undefined;
}

function variables(sheet: Sheet): Field[] {
  const isVariable = (name: string): boolean =>
    !DERIVED.includes(name) && !COUNTED.has(name) && !name.startsWith('exact_');
  // On its own, u is the unknown of a scalar equation.
  const components = ['v', 'p', 'h'].some((name) => name in sheet.fields) ? ['u', 'v'] : [];
  return Object.keys(sheet.fields)
    .filter((name) => name !== '' && isVariable(name))
    .map((name) => {
      const axis = components.indexOf(name);
      const label = axis < 0 ? fieldLabel(name) : `Velocity ${name}`;
      const field = new Field(name, label, 'Variables', () => sheet.fields[name]);
      field.odd = [axis === 0, axis === 1];
      return field;
    });
}

function derived(sheet: Sheet): Field[] {
  const fields = DERIVED.filter((name) => name in sheet.fields).map((name) => {
    const [key, label] = name === 'gradient' ? ['schlieren', 'Schlieren'] : [name, fieldLabel(name)];
    const field = new Field(key, name === 'vorticity' ? 'Vorticity' : label, 'Derived', () => sheet.fields[name]);
    if (name === 'vorticity') field.odd = [true, true];
    return field;
  });
  const [u, v] = velocityOf(sheet) ?? [];
  if (!u || !v) return fields;
  return [new Field('speed', 'Speed', 'Derived', () => u.map((x, cell) => Math.hypot(x, v[cell]))), ...fields];
}

/** Gives each variable its exact solution, where there is one, and lists those with their errors. */
function comparisons(sheet: Sheet, fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const exact = sheet.fields[`exact_${field.name}`];
    if (!exact) return [];
    const label = field.label[0].toLowerCase() + field.label.slice(1);
    const difference = (): Float64Array => field.values.map((value, cell) => value - exact[cell]);
    const error = new Field(`error_${field.name}`, `Error in ${label}`, 'Exact solution', difference);
    field.exact = new Field(`exact_${field.name}`, `Exact ${label}`, 'Exact solution', () => exact);
    field.exact.odd = error.odd = field.odd;
    return [field.exact, error];
  });
}

function counts(sheet: Sheet): Field[] {
  return [...COUNTED]
    .filter(([name]) => name in sheet.fields)
    .map(([name, label]) => {
      const field = new Field(name, label, 'Scheme', () => sheet.fields[name]);
      const [low, high] = field.extent;
      if (low >= 0 && high < MOST_CATEGORIES) field.categories = Array.from({ length: high + 1 }, (_, k) => String(k));
      return field;
    });
}

/** A stored frame may name a type that only its author's program has registered. */
export function typeName({ mesh }: Sheet, cell: number): string {
  return mesh.types ? mesh.types.names[mesh.types.ofCell[cell]] : typeOfCell(mesh, cell).name;
}

/** The number of cells of each type that occurs. */
export const typeCounts = perSheet((sheet) => {
  const { cellStart, types } = sheet.mesh;
  const kindOf = (cell: number): number => (types ? types.ofCell[cell] : cellStart[cell + 1] - cellStart[cell]);
  const counted = new Map<string, number>();
  for (let first = 0, end = 0; first < sheet.cellCount; first = end) {
    while (end < sheet.cellCount && kindOf(end) === kindOf(first)) end++;
    const name = typeName(sheet, first);
    counted.set(name, (counted.get(name) ?? 0) + end - first);
  }
  return new Map([...counted].sort(([a], [b]) => b.localeCompare(a)));
});

function meshFields(sheet: Sheet): Field[] {
  const perCell = (value: (cell: number) => number): Float64Array => sheet.areas.map((_, cell) => value(cell));
  const names = [...typeCounts(sheet).keys()];
  const type = new Field('type', 'Cell type', 'Mesh', () => perCell((cell) => names.indexOf(typeName(sheet, cell))));
  type.categories = names;
  const flat = sheet.mesh.dimension === 1;
  const size = new Field('size', flat ? 'Cell length' : 'Cell area', 'Mesh', () => perCell((c) => sizeOf(sheet, c)));
  if (flat) return [type, size];
  return [
    type,
    size,
    new Field('skewness', 'Skewness', 'Mesh', () => qualityOf(sheet).skewness),
    new Field('aspect', 'Aspect ratio', 'Mesh', () => qualityOf(sheet).aspectRatio),
    new Field('angle', 'Smallest angle', 'Mesh', () => qualityOf(sheet).minAngle),
  ];
}

/** In the order of the menu. The first is the one to show unasked. */
export const fieldsOf = perSheet((sheet): Field[] => {
  const given = variables(sheet);
  const all = [...given, ...derived(sheet), ...comparisons(sheet, given), ...counts(sheet), ...meshFields(sheet)];
  return all.filter((field) => all.find(({ name }) => name === field.name) === field);
});
