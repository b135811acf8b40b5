import { INK, type Canvas, type Color } from './canvas.ts';
import { GLYPHS, MISSING_GLYPH } from './glyphs.ts';

export interface TextStyle {
  /** The height of a capital, in pixels. */
  size?: number;
  color?: Color;
  /** The share of the text's width that lies before the anchor: 0.5 centres it. */
  align?: number;
  /** Reads from the bottom up. */
  upright?: boolean;
  bold?: boolean;
}

interface Glyph {
  strokes: number[][];
  advance: number;
}

export const TEXT_SIZE = 13;
const CAPITAL_HEIGHT = 10;
const LETTER_GAP = 2.55;
const DIGIT_WIDTH = 6;
const DEGREES_PER_CHORD = 15;

const glyphs = new Map<string, Glyph>([[' ', { strokes: [], advance: 4.2 }]]);

function pointsOf(item: string): number[] {
  const [x, y, a, b, from, to] = item.split(',').map(Number);
  if (a === undefined) return [x, y];
  const chords = Math.ceil(Math.abs(to - from) / DEGREES_PER_CHORD);
  return Array.from({ length: chords + 1 }, (_, k) => {
    const angle = ((from + ((to - from) * k) / chords) * Math.PI) / 180;
    return [x + a * Math.cos(angle), y + b * Math.sin(angle)];
  }).flat();
}

function glyphOf(character: string): Glyph {
  if (!glyphs.has(character)) {
    const strokes = (GLYPHS[character] ?? MISSING_GLYPH).split('; ').map((path) => path.split(' ').flatMap(pointsOf));
    const width = /\d/.test(character) ? DIGIT_WIDTH : Math.max(...strokes.flat().filter((_, k) => k % 2 === 0));
    glyphs.set(character, { strokes, advance: width + LETTER_GAP });
  }
  return glyphs.get(character)!;
}

/** Accents are dropped, so that their letters can be drawn. */
function glyphsOf(text: string): Glyph[] {
  return Array.from(text.normalize('NFKD').replace(/\p{M}/gu, ''), glyphOf);
}

export function textWidth(text: string, size = TEXT_SIZE): number {
  return (glyphsOf(text).reduce((sum, { advance }) => sum + advance, -LETTER_GAP) * size) / CAPITAL_HEIGHT;
}

/** The text, cut short with dots if it is wider than `width`. */
export function shorten(text: string, width: number, size = TEXT_SIZE): string {
  if (textWidth(text, size) <= width) return text;
  let kept = '';
  for (const character of text) {
    if (textWidth(`${kept}${character}...`, size) > width) break;
    kept += character;
  }
  return `${kept}...`;
}

/** The anchor (x, y) is at half the height of a capital. */
export function drawText(canvas: Canvas, text: string, x: number, y: number, style: TextStyle = {}): void {
  const { size = TEXT_SIZE, color = INK, align = 0, upright = false, bold = false } = style;
  const scale = size / CAPITAL_HEIGHT;
  // A baseline through the middles of pixels keeps level strokes sharp.
  const baseline = Math.floor((upright ? x : y) + size / 2) + 0.5;
  const paths: number[][] = [];
  let pen = -align * textWidth(text, size);
  for (const { strokes, advance } of glyphsOf(text)) {
    for (const stroke of strokes) {
      const path: number[] = [];
      for (let k = 0; k < stroke.length; k += 2) {
        const along = pen + stroke[k] * scale;
        const across = baseline - stroke[k + 1] * scale;
        if (upright) path.push(across, y - along);
        else path.push(x + along, across);
      }
      paths.push(path);
    }
    pen += advance * scale;
  }
  canvas.stroke(paths, color, size * (bold ? 0.135 : 0.11));
}
