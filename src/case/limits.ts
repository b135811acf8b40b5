/** Past these a case is refused at once. The limits on cells and levels are the mesh's and the adaptation's. */
export const LIMITS = {
  caseCharacters: 1_000_000,
  /** Lists and sections inside one another. */
  nesting: 50,
  /** Characters once YAML aliases are written out. */
  expandedCharacters: 3_000_000,
  keysInSection: 2000,
  aliases: 1000,
  formulaCharacters: 100_000,
  /** Brackets, calls and signs inside one another. */
  formulaNesting: 200,
  /** The longest chain of operations, through `define` too. */
  formulaDepth: 1000,
  order: 6,
  linePoints: 1_000_000,
  frames: 100_000,
} as const;
