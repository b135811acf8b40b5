import type { Cell as Kind } from '../compiler/ir.ts';
import type { Heap } from './heap.ts';
import { arrayOf, type Column, mapValues, type Slices } from './records.ts';

/** All there is to say of a field that has the same count of numbers in every cell. */
export interface FieldDeclaration<K extends Kind = Kind> {
  readonly kind: K;
  /** Numbers per cell, 1 by default. With 0 the field takes no memory. */
  readonly length?: number;
  /** The length with the zeros that fill its last vector. */
  readonly paddedLength?: number;
  /**
   * What an adaptation does with it. Children take their parent's value, and a parent its children's `mean` by volume
   * or a `copy` of the first one's; or all cells are `reset` to 0. By default the values are lost.
   */
  readonly transfer?: 'mean' | 'copy' | 'reset';
  /** Checkpoints hold it, under its name. */
  readonly isSaved?: boolean;
  /** A run can go on without the saved values, if they have another length. */
  readonly isRenewable?: boolean;
}

export type FieldDeclarations = Readonly<Record<string, FieldDeclaration>>;

export interface Field
  extends Required<Pick<FieldDeclaration, 'length' | 'isSaved'>>, Pick<FieldDeclaration, 'transfer' | 'isRenewable'> {
  readonly name: string;
  readonly values: Column;
  /** Where an adaptation writes the new cells' values. */
  readonly next: Column;
}

/** The registry of fields. Adaptation and checkpoints ask it for every field, and name none. */
export class Fields<D extends FieldDeclarations> {
  readonly of: { readonly [Name in keyof D]: Column<D[Name]['kind']> };
  /** Those that take memory. */
  readonly all: readonly Field[];

  constructor(heap: Heap, declarations: D) {
    const fields = mapValues(declarations, (declaration: FieldDeclaration, name): Field => {
      const { kind, length = 1, paddedLength = length, transfer, isSaved = false, isRenewable } = declaration;
      const [values, next] = [0, 1].map(() => arrayOf(heap, { kind, length: length && paddedLength }));
      return { name: String(name), length, transfer, isSaved, isRenewable, values, next };
    });
    this.of = mapValues(fields, ({ values }) => values) as Fields<D>['of'];
    this.all = Object.values<Field>(fields).filter(({ length }) => length > 0);
  }

  /** Those whose values an adaptation hands on. */
  get carried(): Field[] {
    return this.all.filter(({ transfer }) => transfer === 'mean' || transfer === 'copy');
  }

  nextOf<K extends Kind>(column: Column<K>): Column<K> {
    return this.all.find(({ values }) => values === column)!.next as Column<K>;
  }

  /** Gives so many cells the value 0 in every field that lasts from step to step. */
  clear(cells: number): void {
    for (const { values, transfer, isSaved } of this.all) {
      if (!transfer && !isSaved) continue;
      values.storage.reserve(cells);
      values.values.fill(0);
    }
  }

  /** The saved fields by name, without their padding. */
  save(cells: number): Record<string, Float64Array> {
    const saved = this.all.filter(({ isSaved }) => isSaved);
    const numbersOf = ({ values, length }: Field): Float64Array => {
      const numbers = new Float64Array(cells * length);
      for (let cell = 0, at = 0; cell < cells; cell++)
        for (let entry = 0; entry < length; entry++) numbers[at++] = values.at(cell, entry);
      return numbers;
    };
    return Object.fromEntries(saved.map((field) => [field.name, numbersOf(field)]));
  }

  /** Takes the cells from `first` up to `end` of so many. A field that was not saved starts at 0. Gives false if one has another length. */
  restore(saved: Readonly<Record<string, Slices<Float64Array>>>, cells: number, first = 0, end = cells): boolean {
    this.clear(end - first);
    return this.all.every(({ name, values, length, isSaved, isRenewable }) => {
      const stored = isSaved ? saved[name] : undefined;
      if (stored?.length !== cells * length) return stored === undefined || Boolean(isRenewable);
      const numbers = stored.subarray(first * length, end * length);
      for (let cell = 0, at = 0; cell < end - first; cell++)
        for (let entry = 0; entry < length; entry++) values.put(cell, entry, numbers[at++]);
      return true;
    });
  }
}
