import type { Builder } from '../compiler/builder.ts';
import type { Node, Value } from '../compiler/ir.ts';
import type { TracedObject } from '../compiler/trace.ts';
import type { Forest } from '../mesh/forest/forest.ts';
import type { Equations } from '../physics/equations.ts';
import { LINE } from '../runtime/heap.ts';
import {
  arrayAt,
  Binder,
  type Bound,
  type KernelColumn,
  type KernelRecords,
  recordsAt,
} from '../runtime/kernel-records.ts';
import type { Member } from '../runtime/records.ts';
import type { Connectivity } from './connectivity/connectivity.ts';
import type { KernelConfig } from './kernel-config.ts';
import { BatchRows, type Row, Rows } from './rows.ts';
import type { SharedData } from './shared-data.ts';
import { type OperatorHeader, operatorHeader } from './stencils/operator.ts';
import type { WorkArrays } from './work-arrays.ts';

export type Values = readonly Value[];
export type Pair = readonly [Value, Value];

export interface At {
  x: Value;
  y: Value;
  z?: Value;
  t: Value;
}

/** What kernels are written for. */
export interface KernelData {
  readonly config: KernelConfig;
  readonly shared: SharedData;
  readonly work: WorkArrays;
}

/** A cell's operator. Its header is a single record, and its parts are arrays at the offsets which that holds. */
export interface KernelOperator extends KernelRecords<OperatorHeader> {
  address: Value;
  part(offset: KernelColumn, member: Member, level?: number): KernelColumn;
}

/** A kernel being written, with the arrays of the run as its values. What it does not use costs nothing. */
export class Context extends Binder {
  readonly config: KernelConfig;
  readonly data: KernelData;
  readonly rows: Rows;
  readonly equations: TracedObject<Equations>;
  readonly forest: Bound<Forest>;
  readonly connectivity: Bound<Connectivity>;
  readonly fields: Bound<SharedData['fields']['of']>;
  readonly work: Bound<WorkArrays>;
  /** The states that the kernel reads, and the variables that are reconstructed from them. */
  readonly input: KernelColumn;
  readonly reconstructed: KernelColumn;
  private readonly givenTime?: Node;

  constructor(k: Builder, data: KernelData, { states, time }: { states?: Node; time?: Node }) {
    super(k);
    const { config, shared } = data;
    this.config = config;
    this.data = data;
    this.rows = new Rows(k, config.variables);
    this.equations = k.traced(config.equations);
    this.forest = this.bind(shared.forest);
    this.connectivity = this.bind(shared.connectivity);
    this.fields = this.bind(shared.fields.of);
    this.work = this.bind(data.work);
    this.input = states ? this.rows.arrayAt(states) : this.fields.state;
    this.reconstructed = config.isEncoded ? this.work.encoded : this.input;
    this.givenTime = time;
    k.addressOf = (array) => this.addressOf(data.work.copyOf(array).storage);
  }

  /** The same kernel, with rows whose lanes run over a batch of cells or faces. */
  inBatches(): Context {
    return Object.assign(Object.create(this), { rows: new BatchRows(this.k, this.config.variables) });
  }

  get time(): Node {
    if (!this.givenTime) throw new Error('A kernel reads the time, which is not among its parameters.');
    return this.givenTime;
  }

  get plainFaces(): Node {
    return this.number(this.data.shared.connectivity.counts.plainFaces);
  }

  /** 1 / (the domain's length scale). */
  get perLength(): Node {
    return this.number(this.data.work.scales.perLength);
  }

  scale(variable: number): Node {
    return this.number(this.data.work.scales.variables, variable);
  }

  /** Whether a cell is no ghost. */
  isOwn(cell: Value): Value {
    return this.k.apply('lt', [cell, this.number(this.data.shared.forest.numbers.leafCount)]);
  }

  nodeOf(cell: Value): Node {
    return this.connectivity.cells.node.get(cell);
  }

  operatorOf(cell: Value): KernelOperator {
    const { k } = this;
    const address = k.at(this.data.shared.heap.skew, this.connectivity.cells.operator.get(cell), LINE);
    return {
      ...recordsAt(k, operatorHeader(this.config.cascade.length), address),
      address,
      part: (offset, member, level = 0) => arrayAt(k, member, k.add(address, offset.get(0, level))),
    };
  }

  /** Loops over the cells that touch a cell. */
  forEachNear(cell: Value, write: (member: Node) => void): void {
    const { cells, members } = this.connectivity;
    members.forEach(cells.firstMember.get(cell), this.operatorOf(cell).near.get(0), write);
  }

  /** Loops over the members of all of a cell's stencils. */
  forEachMember(cell: Value, write: (member: Node) => void): void {
    const { cells, members } = this.connectivity;
    const [first, end] = [cell, this.k.add(cell, 1)].map((own) => cells.firstMember.get(own));
    members.forEach(first, this.k.sub(end, first), write);
  }

  /** Loops over the sides on which a cell lies. A hot loop is unrolled for the usual cell. */
  forEachSide(cell: Value, write: (side: Node) => void, isHot = false): void {
    const { k } = this;
    const { cells, cellSides } = this.connectivity;
    const [first, end] = [cell, k.add(cell, 1)].map((own) => cells.firstSide.get(own));
    cellSides.forEach(first, k.sub(end, first), write, isHot ? this.config.usualFaces : undefined);
  }

  /** 1 for a left side, and -1 for a right one. */
  signOf(side: Value): Node {
    const { k } = this;
    return k.load(k.at(this.data.work.signs.byteOffset, k.sub(side, k.mul(k.half(side), 2)), 8));
  }

  /** What flows into the cell on a side, as a row and its factor. */
  inflowOn(side: Value, fluxes = this.work.fluxes): [Row, Value] {
    const { k, rows } = this;
    if (this.config.fluxRows === 2) return [rows.get(rows.arrayAt(fluxes.address(0)), side), 1];
    return [rows.get(fluxes, k.half(side)), this.signOf(side)];
  }

  inverseVolume(cell: Value): Node {
    return this.connectivity.sizes.inverseVolume.get(cell);
  }

  sizeOf(cell: Value): Node {
    return this.connectivity.sizes.h.get(cell);
  }

  /** h over the domain's length scale, of a cell or of one in each lane. */
  scaledSize(...cells: Values): Value {
    return this.k.mul(this.k.pack(cells.map((cell) => this.sizeOf(cell))), this.perLength);
  }

  /** The least and the greatest of a tested variable round a cell. */
  boundsOf(cell: Value, variable = 0): Pair {
    const { least, greatest } = this.work.bounds;
    return [least.get(cell, variable), greatest.get(cell, variable)];
  }

  cascadeLevelOf(cell: Value): Node {
    return this.fields.cascadeLevel.get(cell);
  }

  /** The factor on a step: in a steady run each cell has its own. */
  ownStep(cell: Value): Value {
    return this.config.isSteady ? this.work.ownSteps.get(cell) : 1;
  }

  /** A point of the forest in the coordinates of the case. */
  absolute(point: Values): Values {
    const { origin } = this.data.shared.forest.numbers;
    return point.map((value, axis) => this.k.add(value, this.number(origin, axis)));
  }

  /** The centroid of a cell or of one in each lane, and the matrix of its local frame by rows. */
  frameOf(...cells: Values): { centre: Values; matrix: Values } {
    const { centroid, matrix } = this.forest.measures;
    const nodes = cells.map((cell) => this.nodeOf(cell));
    return {
      centre: this.absolute(centroid.gather(nodes)),
      matrix: this.config.dimension === 1 ? [...matrix.gather(nodes, 1), 0, 0, 1] : matrix.gather(nodes),
    };
  }
}
