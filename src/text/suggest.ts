/** The fewest insertions, deletions, substitutions and swaps of neighbours that turn one word into another. */
function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const substitution = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      rows[i][j] = Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, substitution, swap);
    }
  }
  return rows[a.length][b.length];
}

const LONGEST_WORD = 100;

/** A name without its letter case and separators: `Max_Level` and `maxLevel` have the same. */
export function bareName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-\u2010-\u2015\u2212]/g, '');
}

/** ` Did you mean "x"?` for the known word nearest to `word`, or nothing if none is near. */
export function suggest(word: string, known: Iterable<string>): string {
  const typed = bareName(word).slice(0, LONGEST_WORD);
  const allowed = Math.floor((typed.length + 1) / 3);
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const candidate of known) {
    const name = bareName(candidate).slice(0, LONGEST_WORD);
    const isPart = Math.min(name.length, typed.length) >= 3 && (name.includes(typed) || typed.includes(name));
    const distance = Math.min(editDistance(typed, name), isPart ? allowed + 0.5 : Infinity);
    if (distance <= allowed + 0.5 && distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
