/** The fixed names in a run folder. */
export const RUN_FILES = {
  record: 'run.json',
  series: 'solution.pvd',
  history: 'history.csv',
  historyPlot: 'history.png',
  probes: 'probes.csv',
  final: 'final.csv',
  summary: 'summary.json',
} as const;

const LONGEST_STEM = 48;

/** A user's name as part of a file name that every system accepts. It never ends like a frame's number. */
export function fileStem(name: string): string {
  const safe = name.normalize('NFC').replace(/[^\p{L}\p{N}_-]+/gu, '_');
  return (
    [...safe]
      .slice(0, LONGEST_STEM)
      .join('')
      .replace(/-(\d+)$/, '_$1') || '_'
  );
}

/** A stem for each name. No two are alike, even on a file system that ignores letter case. */
export function fileStems(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map(fileStem).map((stem) => {
    let unique = stem;
    for (let k = 2; taken.has(unique.toLowerCase()); k++) unique = `${stem}_${k}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** The names of the files of some boundaries, without their extension. */
export const boundaryStems = (names: readonly string[]): string[] => fileStems(names).map((stem) => `boundary-${stem}`);

/** The file of one frame, from a pattern such as `rho-#.png`. */
export function numbered(pattern: string, frame: number): string {
  return pattern.replace('#', String(frame).padStart(4, '0'));
}

/** The file that lists the VTU files of a pattern. */
export const seriesFile = (pattern: string): string => pattern.replace(/-#\.p?vtu$/, '.pvd');

/** The reverse of `numbered`. A name without a number is its own pattern. */
export function patternOf(name: string): { pattern: string; frame?: number } {
  const match = /^(.*-)(\d{4,})(\.\w+)$/.exec(name);
  return match ? { pattern: `${match[1]}#${match[3]}`, frame: Number(match[2]) } : { pattern: name };
}

/** The pattern for the frames of a slice. */
export const sliceFiles = (stem: string): string => `slice-${stem}-#.vtu`;

/** Ends the name of the folder that holds the pieces of a frame, a file per rank. */
export const PIECES = '.pieces';
