import { isScalar, parseDocument, visit } from 'yaml';

/** The paths that a case names. It need not be valid, since the page is where its faults are shown and mended. */
export function pathsNamedIn(text: string): string[] {
  const paths: string[] = [];
  visit(parseDocument(text), {
    Pair(_, { key, value }) {
      const isPath = isScalar(key) && /^(file|points)$/i.test(String(key.value));
      if (isPath && isScalar(value) && typeof value.value === 'string') paths.push(value.value.replaceAll('\\', '/'));
    },
  });
  return paths;
}
