import { AXES } from '../../src/physics/equations.ts';
import { seriesColor } from '../render/pen.ts';
import type { History, Walls } from '../sources/source.ts';
import type { Column } from '../ui/save.ts';
import type { Chart } from './charts.ts';

const WALL_VIEWS = [
  { name: 'cp', title: 'cp', hint: 'The pressure coefficient along the boundaries, at the latest step' },
  { name: 'cf', title: 'cf', hint: 'The friction coefficient along the boundaries, at the latest step' },
  { name: 'heatFlux', title: 'Heat flux', hint: 'From the fluid into the boundaries, at the latest step' },
];

/** Those that have more than zeros to show. */
export function wallViews(walls: Walls | undefined): typeof WALL_VIEWS {
  const tables = [...(walls?.values() ?? [])];
  return WALL_VIEWS.filter(({ name }) => tables.some((table) => Array.from(table.get(name) ?? []).some(Boolean)));
}

/** Curves are laid end to end, by the distance along each. The faces of a surface have no order, and go by x. */
export function wallChart(walls: Walls, column: string): Chart {
  const tables = [...walls.values()];
  const along = tables.every((table) => table.has('distance')) ? 'distance' : 'x';
  let start = 0;
  const placesOf = (table: History): number[] => {
    const places = Array.from(table.get(along)!, (place) => start + place);
    if (along === 'distance') start = places.at(-1)! + table.get('length')![places.length - 1] / 2;
    return places;
  };
  const faces = tables
    .flatMap((table) => placesOf(table).map((place, row) => ({ table, row, place })))
    .sort((a, b) => a.place - b.place);
  const x: Column = [along, faces.map(({ place }) => place)];
  const series = [...walls].map(([name, own], k) => ({
    label: `${column} on ${name}`,
    values: faces.map(({ table, row }) => (table === own ? table.get(column)![row] : NaN)),
    color: seriesColor(k),
    dots: true,
  }));
  const coordinates = AXES.filter((axis) => axis !== along && tables[0].has(axis));
  return {
    x,
    series,
    columns: () => [
      x,
      ...coordinates.map((axis): Column => [axis, faces.map(({ table, row }) => table.get(axis)![row])]),
      ...series.map(({ label, values }): Column => [label, values]),
    ],
  };
}
