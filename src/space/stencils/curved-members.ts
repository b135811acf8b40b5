import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import { type Curved, trueCorners } from '../../mesh/geometry/cell-map.ts';
import { type Cell, curvedOf } from '../../mesh/geometry/cell.ts';
import { curvedFace } from '../../mesh/geometry/cube-map.ts';
import { type AreaElement, type CellRule, mappedRule, middleElement } from '../../mesh/geometry/curved-rules.ts';
import type { LocalFrame } from '../../mesh/geometry/local-frame.ts';
import { cellRule } from '../../mesh/geometry/quadrature.ts';
import { pointsOf, unit } from '../../mesh/geometry/vectors.ts';
import type { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { CurvedMoments } from './curved-moments.ts';
import type { Moments } from './moments.ts';
import type { FitPlan } from './operator.ts';
import type { Patch } from './patch.ts';

/** What `Members` has of the cell being fitted. */
interface Setting {
  plan: FitPlan;
  around: Neighbourhood;
  patch: Patch;
  frame: LocalFrame;
  moments: Moments;
}

/** The curved members of a neighbourhood, in the local frame of its cell. */
export class CurvedMembers {
  private readonly geometry: ForestGeometry;
  private readonly setting: Setting;
  private readonly moments: CurvedMoments;
  /** Per member that was measured: the points of its rule for moments. */
  private readonly points: Float64Array[] = [];
  private readonly outlines = new WeakMap<Cell, { corners: number[]; middles: AreaElement[] }>();

  constructor(geometry: ForestGeometry, setting: Setting) {
    this.geometry = geometry;
    this.setting = setting;
    this.moments = new CurvedMoments(geometry, setting.plan);
  }

  /** A bowed cell sees all of them straight. */
  has(member: number): boolean {
    const { nodes } = this.setting.around;
    return this.geometry.isCurved(nodes[member]) && !this.geometry.isBowed(nodes[0]);
  }

  /** Gives the setting the frame of the cell, which is curved. */
  fitFrame(): void {
    const { frame, patch, around } = this.setting;
    const { centroid, matrix } = this.geometry.frameOf(around.nodes[0]);
    frame.centroid.set(centroid.map((value, axis) => value - patch.corner[axis]));
    frame.matrix.set(matrix);
  }

  /** Some points of a member in the forest, in the local frame. */
  private taken(member: number, coordinates: readonly number[]): Float64Array {
    const [{ forest }, { around, patch, frame }] = [this.geometry, this.setting];
    const [{ axes }, shift] = [forest, around.shifts[member]];
    const points = new Float64Array(
      shift ? pointsOf(coordinates, axes).flatMap((point) => forest.moved(point, shift)) : coordinates,
    );
    for (let k = 0; k < points.length; k++) points[k] -= patch.corner[k % axes];
    frame.take(points, points.length / axes);
    return points;
  }

  private curvedOf(member: number): Curved {
    return curvedOf(this.geometry.cellOf(this.setting.around.nodes[member]))!;
  }

  private outlineOf(member: number): { corners: number[]; middles: AreaElement[] } {
    const cell = this.geometry.cellOf(this.setting.around.nodes[member]);
    if (!this.outlines.has(cell)) this.outlines.set(cell, { corners: trueCorners(curvedOf(cell)!), middles: [] });
    return this.outlines.get(cell)!;
  }

  /** Moves a member's corners in the patch to their true places, writes its centroid, and gives its size. */
  measure(member: number, centres: Float64Array): number {
    const [{ forest }, { around, patch, frame }] = [this.geometry, this.setting];
    const node = around.nodes[member];
    patch.xy.set(this.taken(member, this.outlineOf(member).corners), forest.axes * patch.starts[member]);
    centres.set(this.taken(member, forest.measures.centroid.read(node)), forest.axes * member);
    this.points[member] = this.taken(member, this.moments.ruleOf(node).points);
    return forest.measures.size.get(node) * frame.determinant;
  }

  means(member: number): Float64Array {
    const { around, plan, moments } = this.setting;
    const degree = Math.max(1, plan.cascade[0].degree);
    return this.moments.means(around.nodes[member], this.points[member], degree, moments.weight);
  }

  /** The middle of a member's face, and the outward unit normal there along the mesh's own axes. */
  sideOf(member: number, k: number): { middle: number[]; normal: number[] } {
    const cell = this.curvedOf(member);
    const { point, area } = (this.outlineOf(member).middles[k] ??= middleElement(
      curvedFace(cell, cell.shape.faces[k]),
    ));
    const normal = unit(this.geometry.forest.turned(area, this.setting.around.shifts[member]));
    return { middle: [...this.taken(member, point)], normal };
  }

  /** Of the cell, if it is curved. About an axis the hoop stress must get its area and its volume exactly. */
  ownRule(): CellRule | undefined {
    if (!this.has(0)) return undefined;
    const { plan, around } = this.setting;
    const curved = this.curvedOf(0);
    const { points, weights } = plan.axisymmetric
      ? cellRule(this.geometry.cellOf(around.nodes[0]), Math.max(plan.ruleDegree, curved.map.degree))
      : mappedRule(curved, plan.ruleDegree + plan.dimension);
    return { points: [...this.taken(0, points)], weights };
  }
}
