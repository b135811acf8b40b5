export interface SeriesEntry {
  /** The time; the step in a steady run. */
  at: number;
  /** A name that needs no escaping. */
  file: string;
}

/** ParaView's list of the files in a time series. */
export function pvdText(entries: readonly SeriesEntry[]): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">',
    '  <Collection>',
    ...entries.map(({ at, file }) => `    <DataSet timestep="${at}" part="0" file="${file}"/>`),
    '  </Collection>',
    '</VTKFile>',
    '',
  ].join('\n');
}
