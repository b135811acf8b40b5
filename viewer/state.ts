import { COLOR_MAPS, type ColorMapName } from '../src/output/color-maps.ts';
import type { Point } from './geometry/box-tree.ts';
import { X_MIRRORS, Y_MIRRORS } from './geometry/mirror.ts';
import type { Framing, Orbit } from './render/camera.ts';

export type Segment = readonly [x0: number, y0: number, x1: number, y1: number];

/** All that the user has chosen. What is absent is left to the viewer. */
export interface ViewState {
  /** The example that is open, and its text if it has been edited. */
  example?: string;
  text?: string;
  field?: string;
  colors?: ColorMapName;
  min?: number;
  max?: number;
  log?: boolean;
  smooth?: boolean;
  edges?: boolean;
  boundaries?: boolean;
  /** The number of levels. */
  contours?: number;
  arrows?: boolean;
  mirrorX?: (typeof X_MIRRORS)[number];
  mirrorY?: (typeof Y_MIRRORS)[number];
  /** Present in the height view. */
  orbit?: Orbit;
  view?: Framing;
  /** Counts from 0. If absent, the view follows the latest frame. */
  frame?: number;
  /** A place and not an index, so that the choice lasts from one mesh to the next. */
  cell?: Point;
  /** `central`, `neighbours`, `sectors`, or the number of one sector. */
  stencil?: string;
  line?: Segment;
  chart?: string;
}

type Reader<T> = (text: string) => T | undefined;

const word: Reader<string> = (text) => text;
const flag: Reader<boolean> = (text) => text === 'true';
const number: Reader<number> = (text) => (text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined);

function oneOf<T extends string>(choices: readonly T[]): Reader<T> {
  return (text) => choices.find((choice) => choice === text);
}

function whole(most: number): Reader<number> {
  return (text) => (/^\d+$/.test(text) ? Math.min(Number(text), most) : undefined);
}

function tuple<T extends readonly number[]>(length: T['length'], holds?: (values: T) => boolean): Reader<T> {
  return (text) => {
    const values = text.split(',').map(number) as unknown as T;
    const complete = values.length === length && values.every(Number.isFinite);
    return complete && (holds?.(values) ?? true) ? values : undefined;
  };
}

export const MOST_CONTOURS = 100;
export const STEEPEST_TILT = 85;

const READERS: { [Key in keyof Required<ViewState>]: Reader<NonNullable<ViewState[Key]>> } = {
  example: word,
  field: word,
  colors: oneOf(COLOR_MAPS),
  min: number,
  max: number,
  log: flag,
  smooth: flag,
  edges: flag,
  boundaries: flag,
  contours: whole(MOST_CONTOURS),
  arrows: flag,
  mirrorX: oneOf(X_MIRRORS),
  mirrorY: oneOf(Y_MIRRORS),
  orbit: tuple<Orbit>(2, ([, tilt]) => tilt >= 0 && tilt <= STEEPEST_TILT),
  view: tuple<Framing>(3, ([, , span]) => span > 0),
  frame: whole(Number.MAX_SAFE_INTEGER),
  cell: tuple<Point>(2),
  stencil: word,
  line: tuple<Segment>(4),
  chart: word,
  text: word,
};

/** Reads the part of a URL after `#`. What makes no sense there is left out. */
export function parseState(hash: string): ViewState {
  const given = new URLSearchParams(hash.replace(/^#/, ''));
  const entries = Object.entries(READERS).map(([key, read]) => [
    key,
    given.has(key) ? read(given.get(key)!) : undefined,
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function printState(state: ViewState): string {
  const keys = (Object.keys(READERS) as (keyof ViewState)[]).filter((key) => state[key] !== undefined);
  return String(new URLSearchParams(keys.map((key) => [key, String(state[key])]))).replaceAll('%2C', ',');
}

export class Store {
  state: ViewState;
  private readonly listeners: (() => void)[] = [];

  constructor(state: ViewState) {
    this.state = state;
  }

  set(changes: ViewState): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.listeners) listener();
  }

  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }
}
