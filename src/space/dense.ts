/** Inverts in place an n by n matrix that is positive definite, and so needs no pivots (Gauss-Jordan). */
export function invertPositive(a: Float64Array, n: number): Float64Array {
  for (let pivot = 0; pivot < n; pivot++) {
    const inverse = 1 / a[n * pivot + pivot];
    a[n * pivot + pivot] = 1;
    for (let j = 0; j < n; j++) a[n * pivot + j] *= inverse;
    for (let i = 0; i < n; i++) {
      if (i === pivot) continue;
      const factor = a[n * i + pivot];
      a[n * i + pivot] = 0;
      for (let j = 0; j < n; j++) a[n * i + j] -= factor * a[n * pivot + j];
    }
  }
  return a;
}
