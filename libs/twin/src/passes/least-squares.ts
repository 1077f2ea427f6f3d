export interface LinearFit {
  coefficients: Float64Array;
  /** The sum of the squared residuals. */
  misfit: number;
  /** The variance of a coefficient, for residuals of variance 1. */
  varianceOf(column: number): number;
}

function dot(a: Float64Array, b: Float64Array, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[i]! * b[i]!;
  return sum;
}

/** The mix of `columns` nearest to `target`, by Cholesky's method. Null when the columns are not independent. */
export function leastSquares(columns: readonly Float64Array[], target: Float64Array): LinearFit | null {
  const size = columns.length;
  const { length } = target;
  const lower = new Float64Array(size * size);
  const coefficients = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const product = dot(columns[row]!, columns[column]!, length);
      let rest = product;
      for (let k = 0; k < column; k++) rest -= lower[row * size + k]! * lower[column * size + k]!;
      if (column === row && !(rest > 1e-11 * product)) return null;
      lower[row * size + column] = column === row ? Math.sqrt(rest) : rest / lower[column * size + column]!;
    }
    let rest = dot(columns[row]!, target, length);
    for (let k = 0; k < row; k++) rest -= lower[row * size + k]! * coefficients[k]!;
    coefficients[row] = rest / lower[row * size + row]!;
  }
  const misfit = Math.max(0, dot(target, target, length) - dot(coefficients, coefficients, size));
  for (let row = size - 1; row >= 0; row--) {
    let rest = coefficients[row]!;
    for (let k = row + 1; k < size; k++) rest -= lower[k * size + row]! * coefficients[k]!;
    coefficients[row] = rest / lower[row * size + row]!;
  }
  return { coefficients, misfit, varianceOf: (column) => inverseDiagonal(lower, size, column) };
}

/** An element on the diagonal of the inverse of a matrix, from its Cholesky factor. */
function inverseDiagonal(lower: Float64Array, size: number, column: number): number {
  const solved = new Float64Array(size);
  for (let row = column; row < size; row++) {
    let rest = Number(row === column);
    for (let k = column; k < row; k++) rest -= lower[row * size + k]! * solved[k]!;
    solved[row] = rest / lower[row * size + row]!;
  }
  return dot(solved, solved, size);
}

/** The columns 1, x, x^2 ... for an x that runs from -1 to 1. */
export function polynomialColumns(length: number, degree: number): Float64Array[] {
  const columns = [new Float64Array(length).fill(1)];
  for (let power = 1; power <= degree; power++) {
    const column = columns[power - 1]!.slice();
    for (let i = 0; i < length; i++) column[i]! *= (2 * i) / (length - 1) - 1;
    columns.push(column);
  }
  return columns;
}
