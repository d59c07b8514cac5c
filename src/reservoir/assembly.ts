// The cells' equations: accumulation, and the fluxes across their faces.
import {
  compileKernel,
  DualRecords,
  decrease,
  forRange,
  Integer,
  increase,
  type Real,
  read,
  readInteger,
  when,
  withPairs,
  write,
  writeAndOffset,
} from '../../kernels/formula/index.js';
import type { Connections } from '../grid/grid.js';
import { findEntry, findMirrors } from '../linear/pattern.js';
import type { CellModel, CellProperties, PhaseFlow } from './cell-model.js';
import type { Domain } from './domain.js';
import { flatten, fluxes, unflatten } from './fluxes.js';
import type { Jacobian } from './jacobian.js';
import { pressureWeights } from './pressure-weights.js';
import { isRigid, LEAST_COMPRESSIBILITY } from './rock.js';

/** Blocks this large are differentiated by two unknowns at a time. */
const PAIRED_SIZE = 5;

/** Both work on the domain's selected cells. */
interface AssemblyKernels {
  /** Evaluates the cells, and starts their equations with the accumulation. */
  accumulate(inverseTimeStep: number): void;
  /** Adds the fluxes to the higher-numbered neighbours of owned cells. */
  addFluxes(): void;
}

export class CellAssembly {
  readonly withMatrix: AssemblyKernels;
  /** The same residual, to the bit, for under half the work. */
  readonly residualOnly: AssemblyKernels;
  private readonly flows: DualRecords;
  /** For each entry of the upper triangle, the transmissibility and the half head; zeros towards wells. */
  readonly faces: Float32Array;
  /** For each entry of the upper triangle, in a model that conducts heat. */
  private readonly conductances?: Float32Array;
  /** For each entry of the upper triangle, its transpose in the lower. */
  readonly mirrors: Int32Array;

  constructor(
    private readonly domain: Domain,
    private readonly model: CellModel,
    private readonly jacobian: Jacobian,
    /** Each cell's amounts at the step's start. */
    readonly oldAmounts: Float64Array,
  ) {
    const { arena } = domain.rank;
    const { lower, upper } = jacobian.matrix;
    this.flows = new DualRecords((length) => arena.zeros(Float64Array, domain.halo.length * length));
    const { connections, depth, gravity, thermal } = domain.subdomain;
    const { from, to, transmissibility } = connections;
    this.faces = this.byEntry(connections, 2, (faces, at, i) => {
      faces[at] += transmissibility[i];
      faces[at + 1] = 0.5 * gravity * (depth[Math.min(from[i], to[i])] - depth[Math.max(from[i], to[i])]);
    });
    this.conductances =
      thermal &&
      this.byEntry(thermal.conduction, 1, (conductances, at, i) => {
        conductances[at] += thermal.conduction.transmissibility[i];
      });
    this.mirrors = findMirrors(arena, upper, lower, lower.columns.length);
    const isOpen = (entry: Integer): Integer =>
      domain.selection?.includes(readInteger(upper.columns, entry)) ?? Integer.of(1);
    const compile = (withMatrix: boolean): AssemblyKernels => ({
      accumulate: compileKernel(arena.memory, 'accumulate', ['real'], (rate) =>
        domain.forSelected('all', (cell) =>
          withPairs(
            () => this.startEquations(cell, model.evaluate(cell, !withMatrix), rate, withMatrix),
            jacobian.size >= PAIRED_SIZE,
          ),
        ),
      ),
      addFluxes: compileKernel(arena.memory, 'addFluxes', [], () =>
        domain.forSelected('owned', (cell) =>
          forRange(readInteger(upper.starts, cell), readInteger(upper.starts, [cell, 1, 1]), (entry) =>
            when(isOpen(entry), () => this.addFace(cell, entry, withMatrix)),
          ),
        ),
      ),
    });
    this.withMatrix = compile(true);
    this.residualOnly = compile(false);
  }

  /** Puts another scheme's fluxes in place of the two-point ones. `phasesOf` is a formula, with scaled mobilities. */
  replaceFluxes(compile: (phasesOf: (node: Integer) => PhaseFlow[], withMatrix: boolean) => () => void): void {
    const phasesOf = (node: Integer): PhaseFlow[] => unflatten(this.flows.read(node), this.jacobian.size);
    this.withMatrix.addFluxes = compile(phasesOf, true);
    this.residualOnly.addFluxes = compile(phasesOf, false);
  }

  private startEquations(cell: Integer, properties: CellProperties, inverseTimeStep: Real, withMatrix: boolean): void {
    const { size, residual, matrix } = this.jacobian;
    const scales = properties.amounts.map((_, c) => read(this.jacobian.scales, c));
    const scaled = (values: readonly Real[]): Real[] => values.map((value, c) => value.times(scales[c]));
    const flows = flatten(properties.phases.map((phase) => ({ ...phase, mobilities: scaled(phase.mobilities) })));
    if (withMatrix) this.flows.write(cell, flows);
    else this.flows.writeValues(cell, flows);
    const amounts = scaled(properties.amounts);
    const weights = !withMatrix
      ? []
      : (properties.partialVolumes?.map((volume, c) => volume.over(scales[c])) ??
        pressureWeights(amounts, properties.poreVolume));
    const hasRigidRock = this.domain.subdomain.rocks.some(isRigid);
    amounts.forEach((amount, c) => {
      const gain = amount.minus(read(this.oldAmounts, [cell, size, c]).times(scales[c])).times(inverseTimeStep);
      write(residual, [cell, size, c], gain);
      if (!withMatrix) return;
      write(this.jacobian.pressureWeights, [cell, size, c], weights[c]);
      for (let u = 0; u < size; u++) write(matrix.diagonal, [cell, size * size, u * size + c], gain.derivative(u));
      if (hasRigidRock)
        increase(
          matrix.diagonal,
          [cell, size * size, c],
          amount.value.times(inverseTimeStep).times(LEAST_COMPRESSIBILITY),
        );
    });
  }

  /** `width` numbers for each entry of the upper triangle, which `fill` sets from each connection that it stands for. */
  private byEntry(
    { from, to }: Pick<Connections, 'from' | 'to'>,
    width: number,
    fill: (values: Float32Array, at: number, connection: number) => void,
  ): Float32Array {
    const { upper } = this.jacobian.matrix;
    const values = this.domain.rank.arena.zeros(Float32Array, width * upper.columns.length);
    for (let i = 0; i < from.length; i++) {
      fill(values, width * findEntry(upper, Math.min(from[i], to[i]), Math.max(from[i], to[i])), i);
    }
    return values;
  }

  /**
   * A formula: by component, the scaled rates from a cell across an entry of its row of the upper triangle, as last
   * assembled. They are just those in the equations, so they conserve each component.
   */
  ratesAcross(cell: Integer, entry: Integer): Real[] {
    const { faces, flows, jacobian } = this;
    const neighbour = readInteger(jacobian.matrix.upper.columns, entry);
    const phasesOf = (node: Integer): PhaseFlow[] => unflatten(flows.read(node), jacobian.size);
    return fluxes(phasesOf, [cell, neighbour], read(faces, [entry, 2, 0]), read(faces, [entry, 2, 1]));
  }

  private addFace(cell: Integer, entry: Integer, withMatrix: boolean): void {
    const { mirrors, conductances, model } = this;
    const { size, residual } = this.jacobian;
    const { lower, upper, diagonal } = this.jacobian.matrix;
    const neighbour = readInteger(upper.columns, entry);
    const rates = this.ratesAcross(cell, entry);
    if (conductances && model.conducted) {
      const conductance = read(conductances, entry).times(read(this.jacobian.scales, size - 1));
      rates[size - 1] = rates[size - 1].plus(model.conducted(cell, neighbour).times(conductance));
    }
    for (const [c, rate] of rates.entries()) {
      increase(residual, [cell, size, c], rate);
      decrease(residual, [neighbour, size, c], rate);
    }
    if (!withMatrix) return;
    const block = (first: number): Real[] => rates.flatMap((_, u) => rates.map((rate) => rate.derivative(first + u)));
    // The diagonals take the same rounded values as the triangles, so the linear system conserves mass exactly.
    writeAndOffset(block(0), -1, [lower.values, readInteger(mirrors, entry)], [diagonal, cell]);
    writeAndOffset(block(size), 1, [upper.values, entry], [diagonal, neighbour]);
  }
}
