import type { Axis, CellShape } from './geometry.js';

// Terms of the trilinear map, as offsets into `terms`: bit 0 of a term's number stands for u, bit 1 for v, bit 2 for w.
const [U, V, UV, W, UW, VW] = [3, 6, 9, 12, 15, 18];

/** A cell with eight corners, seen as the image of the cube from -1 to 1 under a trilinear map. */
export class Hexahedron {
  /** Write x, y and depth of each corner here, i fastest, and call `fit`; it then holds the map's coefficients. */
  readonly terms = new Float64Array(24);

  fit(): void {
    const { terms } = this;
    for (let step = 3; step < 24; step *= 2) {
      for (let block = 0; block < 24; block += 2 * step) {
        for (let low = block; low < block + step; low++) {
          const half = (terms[low + step] - terms[low]) / 2;
          terms[low] += half;
          terms[low + step] = half;
        }
      }
    }
  }

  measure(shape: CellShape): void {
    const { terms } = this;
    const twist = this.tripleProduct(U, UV, UW) + this.tripleProduct(UV, V, VW) + this.tripleProduct(UW, VW, W);
    shape.volume = 8 * Math.abs(this.tripleProduct(U, V, W) + twist / 3);
    shape.x = terms[0];
    shape.y = terms[1];
    shape.depth = terms[2];
    shape.extent[0] = 2 * Math.sqrt(terms[U] ** 2 + terms[U + 1] ** 2);
    shape.extent[1] = 2 * Math.sqrt(terms[V] ** 2 + terms[V + 1] ** 2);
    shape.extent[2] = 2 * terms[W + 2];
  }

  /** The vector from the centre to the middle of a face along `axis`, over its squared length. */
  storeReach(axis: Axis, target: Float64Array, offset: number): void {
    const { terms } = this;
    const term = 3 << axis;
    const squaredLength = terms[term] ** 2 + terms[term + 1] ** 2 + terms[term + 2] ** 2;
    for (let part = 0; part < 3; part++) target[offset + part] = terms[term + part] / squaredLength;
  }

  storeSpans(spans: Float64Array): void {
    for (let at = 0; at < 9; at++) spans[at] = 2 * this.terms[(3 << Math.floor(at / 3)) + (at % 3)];
  }

  /** Of the middle of the top (0) or bottom (1). */
  faceDepth(side: 0 | 1): number {
    return this.terms[2] + (2 * side - 1) * this.terms[W + 2];
  }

  verticalWeight(side: 0 | 1): number {
    const { terms } = this;
    const even = this.tripleProduct(U, V, W) + this.tripleProduct(UW, VW, W);
    const odd = this.tripleProduct(UW, V, W) + this.tripleProduct(U, VW, W);
    return (4 * Math.abs(side ? even + odd : even - odd)) / (terms[W] ** 2 + terms[W + 1] ** 2 + terms[W + 2] ** 2);
  }

  private tripleProduct(a: number, b: number, c: number): number {
    const t = this.terms;
    return (
      t[a] * (t[b + 1] * t[c + 2] - t[b + 2] * t[c + 1]) +
      t[a + 1] * (t[b + 2] * t[c] - t[b] * t[c + 2]) +
      t[a + 2] * (t[b] * t[c + 1] - t[b + 1] * t[c])
    );
  }
}
