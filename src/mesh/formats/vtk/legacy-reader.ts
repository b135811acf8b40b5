import type { MeshData } from '../../mesh-data.ts';
import { MeshBuilder, NOT_3D } from '../builder.ts';
import { List } from '../lists.ts';
import type { Scanner } from '../scanner.ts';
import { addVtkCells, findGroupArray, groupsOf, VTK, type VtkCells } from './cells.ts';
import { decodeNumbers, parseNumbers, sizeOf } from './numbers.ts';
import { sharesNoPoints, weld } from './weld.ts';

/** The legacy names of number types. VTK writes `vtkIdType` in 32 bits. */
// prettier-ignore
const TYPE_NAMES = new Map(Object.entries({
  char: 'Int8', signed_char: 'Int8', unsigned_char: 'UInt8', short: 'Int16', unsigned_short: 'UInt16',
  int: 'Int32', unsigned_int: 'UInt32', vtkidtype: 'Int32', long: 'Int64', unsigned_long: 'UInt64',
  vtktypeint8: 'Int8', vtktypeuint8: 'UInt8', vtktypeint16: 'Int16', vtktypeuint16: 'UInt16',
  vtktypeint32: 'Int32', vtktypeuint32: 'UInt32', vtktypeint64: 'Int64', vtktypeuint64: 'UInt64',
  float: 'Float32', double: 'Float64',
}));

/** The sections of POLYDATA with the type of their cells. */
// prettier-ignore
const POLYDATA_CODES = new Map([
  ['VERTICES', VTK.vertices], ['LINES', VTK.lines], ['POLYGONS', VTK.polygon], ['TRIANGLE_STRIPS', VTK.strip],
]);

/** Values per point or cell in the attributes that have a fixed width. */
// prettier-ignore
const ATTRIBUTE_WIDTHS = new Map([
  ['VECTORS', 3], ['NORMALS', 3], ['TENSORS', 9], ['TENSORS6', 6], ['GLOBAL_IDS', 1], ['PEDIGREE_IDS', 1], ['EDGE_FLAGS', 1],
]);

const DATASETS = ['UNSTRUCTURED_GRID', 'POLYDATA', 'STRUCTURED_GRID'];

/** Reads legacy VTK files up to version 5.1, in ASCII or (big-endian) binary. */
export function readLegacyVtk(scanner: Scanner): MeshData {
  return new LegacyFile(scanner).read();
}

class LegacyFile {
  private readonly scanner: Scanner;
  private readonly binary: boolean;
  private readonly cellArrays = new Map<string, Float64Array>();
  private readonly blocks: (Omit<VtkCells, 'codes'> & Partial<VtkCells>)[] = [];
  private xyz: Float64Array | undefined;
  private lattice: number[] | undefined;
  /** How many values an attribute has, and whether they lie on cells. */
  private attributes = { count: 0, onCells: false };

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    scanner.skipLine();
    const afterVersion = scanner.position;
    const isEncoding = (word: string): boolean => /^(ascii|binary)$/i.test(word);
    scanner.skipLine();
    let encoding = scanner.word();
    // An empty title is easily lost in editing.
    if (!isEncoding(encoding) && /^dataset$/i.test(encoding)) {
      scanner.position = afterVersion;
      encoding = scanner.word();
    }
    if (!isEncoding(encoding)) throw scanner.error('the third line of a VTK file must be ASCII or BINARY.');
    this.binary = encoding.toUpperCase() === 'BINARY';
    scanner.expect('DATASET');
    const dataset = scanner.word().toUpperCase();
    if (!DATASETS.includes(dataset)) {
      throw scanner.error(`a "${dataset}" cannot be read. In ParaView, apply Append Datasets and save the result.`);
    }
  }

  read(): MeshData {
    const { scanner } = this;
    while (scanner.peek() >= 0) this.readSection();
    if (!this.xyz) throw scanner.truncated('POINTS');
    if (this.lattice) this.blocks.push(this.latticeCells(this.lattice, this.xyz.length / 3));
    if (this.blocks.length === 0) throw scanner.truncated('the cells');
    const builder = new MeshBuilder(scanner.name);
    builder.addPoints(this.xyz);
    let cellCount = 0;
    for (const { nodes, ends, codes } of this.blocks) {
      if (!codes) throw scanner.truncated('CELL_TYPES');
      addVtkCells(builder, scanner.name, { nodes, ends, codes }, { firstPoint: 0, firstCell: cellCount });
      cellCount += codes.length;
    }
    const groupOfCell = this.cellArrays.get(findGroupArray([...this.cellArrays.keys()]) ?? '');
    const mesh = builder.build((cell) => groupsOf(groupOfCell?.[cell]));
    return sharesNoPoints(mesh) ? weld(mesh) : mesh;
  }

  private readSection(): void {
    const { scanner } = this;
    const start = scanner.position;
    const keyword = scanner.word().toUpperCase();
    if (keyword === 'POINTS') this.xyz = this.values(3 * scanner.count('points'));
    else if (keyword === 'DIMENSIONS') this.lattice = [0, 1, 2].map(() => scanner.count('points along an axis'));
    else if (keyword === 'CELLS' || POLYDATA_CODES.has(keyword)) this.readCells(POLYDATA_CODES.get(keyword));
    else if (keyword === 'CELL_TYPES') this.readCellTypes();
    else if (keyword === 'CELL_DATA' || keyword === 'POINT_DATA') {
      this.attributes = { count: scanner.count('values'), onCells: keyword === 'CELL_DATA' };
    } else if (keyword === 'FIELD') this.readField();
    else if (keyword === 'METADATA') this.skipMetadata();
    else if (!this.readAttribute(keyword)) {
      scanner.position = start;
      throw scanner.unexpected('a VTK keyword');
    }
  }

  /** Reads a number type, unless it is given, and the values on the lines after it. */
  private values(count: number, typeName = this.scanner.word()): Float64Array {
    const { scanner } = this;
    const type = TYPE_NAMES.get(typeName.toLowerCase());
    if (!type)
      throw scanner.peek() < 0 ? scanner.truncated('data') : scanner.error(`"${typeName}" is not a number type.`);
    if (!this.binary) return parseNumbers(scanner, count);
    scanner.skipLine();
    return decodeNumbers(scanner.binary(count * sizeOf(type)), type, false);
  }

  /** From version 5 on, offsets and connectivity are arrays apart. Before, each cell starts with its length. */
  private readCells(code: number | undefined): void {
    const { scanner } = this;
    const [count, size] = [scanner.count('cells'), scanner.count('cell entries')];
    const position = scanner.position;
    let cells: { nodes: ArrayLike<number>; ends: ArrayLike<number> };
    if (scanner.accept('OFFSETS')) {
      const ends = this.values(count).subarray(1);
      scanner.expect('CONNECTIVITY');
      cells = { nodes: this.values(size), ends };
    } else {
      scanner.position = position;
      const entries = this.values(size, 'int');
      const [nodes, ends] = [new List(Float64Array), new List(Int32Array)];
      for (let at = 0; ends.length < count; ends.push(nodes.length)) {
        const end = at + 1 + entries[at];
        if (!(end > at && end <= size)) throw scanner.error(`cell ${ends.length} runs past the list's size.`, position);
        for (at++; at < end; at++) nodes.push(entries[at]);
      }
      cells = { nodes: nodes.toArray(), ends: ends.toArray() };
    }
    this.blocks.push({
      ...cells,
      codes: code === undefined ? undefined : new Uint8Array(cells.ends.length).fill(code),
    });
  }

  private readCellTypes(): void {
    const count = this.scanner.count('cell types');
    const block = this.blocks.at(-1);
    if (block?.ends.length !== count)
      throw this.scanner.error(`there are ${count} types for ${block?.ends.length ?? 0} cells.`);
    block.codes = this.values(count, 'int');
  }

  private latticeCells(lattice: number[], pointCount: number): VtkCells {
    const [across = 1, up = 1, depth] = lattice.filter((count) => count !== 1);
    if (depth !== undefined) throw this.scanner.error(`this is a 3D grid, of ${lattice.join(' x ')} points. ${NOT_3D}`);
    if (across * up !== pointCount)
      throw this.scanner.error(`${pointCount} points do not fill ${lattice.join(' x ')}.`);
    const steps = up === 1 ? [0, 1] : [0, 1, across + 1, across];
    const [nodes, ends] = [new List(Int32Array), new List(Int32Array)];
    for (let point = 0; point + steps.at(-1)! < pointCount; point++) {
      if (point % across === across - 1) continue;
      for (const step of steps) nodes.push(point + step);
      ends.push(nodes.length);
    }
    const codes = new Uint8Array(ends.length).fill(up === 1 ? VTK.line : VTK.quad);
    return { nodes: nodes.toArray(), ends: ends.toArray(), codes };
  }

  private keep(name: string, values: Float64Array): void {
    if (this.attributes.onCells && findGroupArray([name])) this.cellArrays.set(name, values);
  }

  /** Returns false if the keyword is no attribute. */
  private readAttribute(keyword: string): boolean {
    const { scanner } = this;
    const { count } = this.attributes;
    const colorType = this.binary ? 'unsigned_char' : 'float';
    const name = scanner.word();
    if (keyword === 'SCALARS') {
      const type = scanner.word();
      const width = scanner.atLineEnd() ? 1 : scanner.count('components');
      const position = scanner.position;
      if (scanner.accept('LOOKUP_TABLE')) scanner.word();
      else scanner.position = position;
      this.keep(name, this.values(count * width, type));
    } else if (keyword === 'COLOR_SCALARS') this.values(count * scanner.count('components'), colorType);
    else if (keyword === 'LOOKUP_TABLE') this.values(4 * scanner.count('colours'), colorType);
    else if (keyword === 'TEXTURE_COORDINATES') this.values(count * scanner.count('components'));
    else if (ATTRIBUTE_WIDTHS.has(keyword)) this.values(count * ATTRIBUTE_WIDTHS.get(keyword)!);
    else return false;
    return true;
  }

  private readField(): void {
    const { scanner } = this;
    scanner.word();
    for (let left = scanner.count('arrays'); left > 0; left--) {
      let name = scanner.word();
      if (name === 'METADATA') {
        this.skipMetadata();
        name = scanner.word();
      }
      if (name === 'NULL_ARRAY') continue;
      const count = scanner.count('components') * scanner.count('values');
      const type = scanner.word();
      if (/^(utf8_)?string$/i.test(type)) this.skipStrings(count);
      else this.keep(name, this.values(count, type));
    }
  }

  /** In ASCII a string is a line. In binary its length comes first, in 1, 2, 4 or 8 bytes as the top two bits say. */
  private skipStrings(count: number): void {
    const { scanner } = this;
    scanner.skipLine();
    for (let k = 0; k < count; k++) {
      if (scanner.position >= scanner.bytes.length) throw scanner.truncated('a string');
      if (this.binary) {
        const [first] = scanner.binary(1);
        const rest = scanner.binary((8 >> (first >> 6)) - 1);
        scanner.binary(rest.reduce((length, byte) => 256 * length + byte, first & 63));
      } else scanner.skipLine();
    }
  }

  /** Metadata ends at an empty line. */
  private skipMetadata(): void {
    this.scanner.skipLine();
    while (this.scanner.line() !== '');
  }
}
