import { z } from 'zod';
import type { Body, DftProblem, Point, Surface } from '../../methods/dft/description.js';
import { machineMemoryBytes } from '../../parallel/capacity.js';
import type { FieldPath } from '../case-file/document.js';
import { refuse } from '../case-file/fields.js';
import { positive, quantity } from '../case-file/quantity.js';

const AXES = ['x', 'y', 'z'] as const;
/** Spacings in a diameter: the fewest that resolve a layer, and the most in each dimension, as stencils grow fast. */
const COARSEST = 5;
const FINEST = [1000, 200, 50];
const BYTES_PER_NODE = 800;

const nanometres = (length: number): string => `${Number((length * 1e9).toPrecision(8))} nm`;
const length = () => positive('nm');
const point = () => z.array(quantity('nm')).min(1).max(3);
const edge = z.enum(['bulk', 'wall', 'periodic', 'reflective']);
const axis = z.strictObject({
  length: length(),
  edges: z.union([edge, z.array(edge).length(2)]).describe('For both ends, or for the low end and the high.'),
});
const attraction = z
  .strictObject({ depth: quantity('', { atLeast: -50, atMost: 50 }).describe('In kT, at contact.'), range: length() })
  .optional();
const shape = <Name extends string, Fields extends z.ZodRawShape>(name: Name, fields: Fields) =>
  z.strictObject({ shape: z.literal(name), ...fields, attraction });
const surface = z.discriminatedUnion('shape', [
  shape('plane', { point: point(), normal: z.array(z.number()).min(1).max(3) }),
  shape('slab', { centre: point(), across: z.enum(AXES).default('x'), width: length() }),
  shape('box', { centre: point(), size: z.array(length()).min(1).max(3) }),
  shape('cylinder', {
    centre: point(),
    along: z.enum(AXES).default('z'),
    radius: length(),
    length: length().optional(),
  }),
  shape('sphere', { centre: point(), radius: length() }),
]);

const fields = z.strictObject({
  fluid: z.strictObject({
    diameter: length(),
    reducedDensity: quantity('', { atLeast: 1e-100, below: Math.SQRT2 }).describe(
      'The number density of the bulk fluid, times the diameter cubed.',
    ),
  }),
  functional: z
    .enum(['rosenfeld', 'antisymmetrised'])
    .default('rosenfeld')
    .describe('The second converges in tighter cavities.'),
  mesh: z.strictObject({ spacing: length(), x: axis, y: axis.optional(), z: axis.optional() }),
  walls: z.array(surface).default([]).describe('Solids.'),
  pores: z.array(surface).default([]).describe('If there are any, all else is solid.'),
  sectionsThrough: point().optional().describe('Where profiles and maps are taken; by default, the middle.'),
  fieldTable: z.boolean().default(false).describe('Whether to add a table of the density at every node.'),
});

type Fields = z.output<typeof fields>;
type Axes = DftProblem['axes'];
type Refuse = (path: FieldPath, cause: string) => never;

function readAxes({ mesh, fluid: { diameter } }: Fields, fail: Refuse): Axes {
  const { spacing } = mesh;
  if (mesh.z && !mesh.y) fail(['mesh', 'z'], 'needs y as well');
  const axes = AXES.flatMap((name) => {
    if (!mesh[name]) return [];
    const [low, high = low] = [mesh[name].edges].flat();
    if ((low === 'periodic') !== (high === 'periodic'))
      fail(['mesh', name, 'edges'], 'must both be periodic, or neither');
    const exact = mesh[name].length / spacing;
    const elements = Math.max(1, Math.round(exact));
    if (Math.abs(exact - elements) > 1e-6 * elements) {
      fail(['mesh', name, 'length'], `must be a whole number of spacings, such as ${nanometres(elements * spacing)}`);
    }
    return [{ elements, edges: [low, high] as const }];
  });
  const [finest, coarsest] = [diameter / FINEST[axes.length - 1], diameter / COARSEST];
  const bytes = axes.reduce((total, { elements }) => total * (elements + diameter / spacing), BYTES_PER_NODE);
  if (spacing < finest * (1 - 1e-9) || spacing > coarsest * (1 + 1e-9)) {
    fail(['mesh', 'spacing'], `must be from ${nanometres(finest)} to ${nanometres(coarsest)} for this diameter`);
  } else if (bytes > machineMemoryBytes()) {
    fail(['mesh'], `needs about ${Math.ceil(bytes / 2 ** 30)} GiB, more than this machine has`);
  }
  return axes;
}

function readPoint(given: readonly number[], axes: Axes, path: FieldPath, fail: Refuse, missing = 0): Point {
  if (given.length !== axes.length)
    fail(path, `must have an entry for each axis of the mesh: ${AXES.slice(0, axes.length).join(', ')}`);
  return [given[0], given[1] ?? missing, given[2] ?? missing];
}

function readShape(given: Fields['walls'][number], axes: Axes, fail: Refuse): Surface['shape'] {
  if (given.shape === 'plane') {
    const [x, y, z] = readPoint(given.normal, axes, ['normal'], fail);
    const size = Math.hypot(x, y, z);
    if (size === 0) fail(['normal'], 'must not be zero');
    if (axes.some(({ edges }, axis) => edges[0] === 'periodic' && given.normal[axis])) {
      fail(['normal'], 'must be 0 along a periodic axis; use a slab');
    }
    return { point: readPoint(given.point, axes, ['point'], fail), normal: [x / size, y / size, z / size] };
  }
  const centre = readPoint(given.centre, axes, ['centre'], fail);
  const body = (sizeAlong: (name: string, axis: number) => number, radius?: number) => {
    const [x, y, z] = AXES.map((name, axis) => sizeAlong(name, axis) / 2);
    const lacking = [x, y, z].findLastIndex((half, axis) => half < Infinity && axis >= axes.length);
    if (lacking >= 0) fail(['shape'], `this ${given.shape} varies along ${AXES[lacking]}, which the mesh lacks`);
    return { centre, halfSize: [x, y, z] as const, radius };
  };
  if (given.shape === 'slab') return body((name) => (name === given.across ? given.width : Infinity));
  if (given.shape === 'sphere') return body(() => 0, given.radius);
  if (given.shape === 'cylinder') {
    return body((name) => (name === given.along ? (given.length ?? Infinity) : 0), given.radius);
  }
  const size = readPoint(given.size, axes, ['size'], fail, Infinity);
  return body((_, axis) => size[axis]);
}

const leastHalfSize = ({ halfSize, radius = 0 }: Body): number => Math.min(...halfSize.map((half) => half || radius));

export const schema = fields.transform((given, context) => {
  const fail: Refuse = (path, cause) => refuse(context, path, cause);
  const { spacing } = given.mesh;
  const axes = readAxes(given, fail);
  const [walls, pores] = (['walls', 'pores'] as const).map((list) =>
    given[list].map((entry, index): Surface => {
      const failHere: Refuse = (path, cause) => fail([list, index, ...path], cause);
      if (entry.attraction && entry.attraction.range < spacing) {
        failHere(['attraction', 'range'], `must be at least the spacing, ${nanometres(spacing)}`);
      }
      const shape = readShape(entry, axes, failHere);
      if (list === 'walls' && 'halfSize' in shape && leastHalfSize(shape) < spacing * (1 - 1e-9)) {
        failHere([], `must be at least two spacings across, ${nanometres(2 * spacing)}, for the mesh to see its faces`);
      }
      return { shape, attraction: entry.attraction };
    }),
  );
  const through = given.sectionsThrough ?? axes.map(({ elements }) => (elements * spacing) / 2);
  const sectionNode = readPoint(through, axes, ['sectionsThrough'], fail).map((at) => Math.round(at / spacing));
  if (axes.some(({ elements }, axis) => sectionNode[axis] < 0 || sectionNode[axis] > elements)) {
    fail(['sectionsThrough'], 'is outside the mesh');
  }
  const problem: DftProblem = { ...given.fluid, functional: given.functional, spacing, axes, walls, pores };
  return { problem, sectionNode, fieldTable: given.fieldTable };
});

export type DftCase = z.output<typeof schema>;
