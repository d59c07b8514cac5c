// Hard spheres among walls. Lengths are in metres; nothing varies along the axes that the mesh lacks.

export type Point = readonly [number, number, number];
export type Edge = 'bulk' | 'wall' | 'periodic' | 'reflective';
export type Functional = 'rosenfeld' | 'antisymmetrised';

/** The side that the unit normal points to is outside. */
interface HalfSpace {
  readonly point: Point;
  readonly normal: Point;
}

/** A slab, box, cylinder or sphere: round across some axes, and flat or endless along the others. */
export interface Body {
  readonly centre: Point;
  /** Half the size along each axis: Infinity for no end, and 0 for an axis across which the body is round. */
  readonly halfSize: Point;
  readonly radius?: number;
}

export interface Surface {
  readonly shape: HalfSpace | Body;
  /** A potential of `-depth` kT at contact, which falls by a factor e in each `range`. */
  readonly attraction?: { readonly depth: number; readonly range: number };
}

export interface DftProblem {
  readonly diameter: number;
  /** The bulk fluid's number density times the diameter cubed. */
  readonly reducedDensity: number;
  readonly functional: Functional;
  readonly spacing: number;
  /** One to three, each from 0 to `elements` spacings. */
  readonly axes: readonly { readonly elements: number; readonly edges: readonly [Edge, Edge] }[];
  /** Solids. */
  readonly walls: readonly Surface[];
  /** If there are any, all else is solid. */
  readonly pores: readonly Surface[];
}

/** In units of the diameter and kT, and per unit length of each axis that the mesh lacks. */
export interface DftSolution {
  /** Nodes along x, y and z. */
  readonly dimensions: Point;
  /** At each node, x fastest; 0 where no centre can be. */
  readonly density: Float64Array;
  readonly bulkPressure: number;
  readonly excessChemicalPotential: number;
  /** Outside the walls' faces. */
  readonly volume: number;
  readonly wallArea: number;
  readonly spheres: number;
  readonly grandPotential: number;
  /** The mean over the surface on which the centres of spheres touching a wall lie; absent without walls. */
  readonly contactDensity?: number;
  /** Whether the uniform fluid beyond a bulk edge touches a wall. */
  readonly wallMeetsBulk: boolean;
  readonly newtonIterations: number;
  readonly linearIterations: number;
  /** For each rank. */
  readonly unknowns: readonly number[];
}
