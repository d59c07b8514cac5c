/** A face between two pillars, as depths: top on the first pillar and the second, then bottom on each. */
export type FaceDepths = Float64Array;

const MOST_VERTICES = 8;

/**
 * The polygon that two faces between the same pillars share. Each vertex is a pair: the fraction of the way from the
 * first pillar to the second, and the depth.
 */
export class FaceOverlap {
  readonly vertices = new Float64Array(2 * MOST_VERTICES);
  private readonly halfClipped = new Float64Array(2 * MOST_VERTICES);

  /** Gives the number of vertices. */
  intersect(a: FaceDepths, b: FaceDepths): number {
    const { vertices, halfClipped } = this;
    for (let vertex = 0; vertex < 4; vertex++) {
      const corner = vertex ^ (vertex >> 1);
      vertices[2 * vertex] = corner & 1;
      vertices[2 * vertex + 1] = a[corner];
    }
    const count = clip(vertices, 4, b[0], b[1], 1, halfClipped);
    return clip(halfClipped, count, b[2], b[3], -1, vertices);
  }
}

/** Keeps the part of a polygon below (`side` 1) or above (-1) a line, by Sutherland and Hodgman's method. */
function clip(polygon: Float64Array, count: number, start: number, end: number, side: number, kept: Float64Array) {
  let length = 0;
  for (let vertex = 0; vertex < count; vertex++) {
    const next = (vertex + 1) % count;
    const fraction = polygon[2 * vertex];
    const depth = polygon[2 * vertex + 1];
    const nextFraction = polygon[2 * next];
    const nextDepth = polygon[2 * next + 1];
    const margin = side * (depth - (start * (1 - fraction) + end * fraction));
    const nextMargin = side * (nextDepth - (start * (1 - nextFraction) + end * nextFraction));
    if (margin >= 0) {
      kept[length++] = fraction;
      kept[length++] = depth;
    }
    if (margin * nextMargin < 0) {
      const share = margin / (margin - nextMargin);
      kept[length++] = fraction + share * (nextFraction - fraction);
      kept[length++] = depth + share * (nextDepth - depth);
    }
  }
  return length / 2;
}
