// What every rank of a sequential run does: solve pressure, then let a transport method move the fluids.
import type { Rank } from '../../parallel/rank.js';
import type { RankProgram } from '../../parallel/run-ranks.js';
import type { FieldSource } from '../../reservoir/cell-fields.js';
import type { NewtonOutcome } from '../../reservoir/newton.js';
import {
  type RankEvent,
  type RankInput,
  type RankResult,
  runSchedule,
  type Solution,
} from '../../reservoir/rank-program.js';
import type { Reservoir } from '../../reservoir/reservoir.js';
import type { StepMethod } from '../../reservoir/stepper.js';
import { Contents } from './contents.js';
import { Flow } from './flow.js';
import { engineEquation, PressureSolver } from './pressure.js';
import { Strides } from './strides.js';
import { createTransport, type Transport, type TransportSettings } from './transport.js';

export interface SequentialSettings {
  readonly transport: TransportSettings;
  readonly hasCheckpoints: boolean;
}

const joined = (first: FieldSource, second: FieldSource): FieldSource => ({
  fields: [...first.fields, ...second.fields],
  values: (cell) => [...first.values(cell), ...second.values(cell)],
  prepare: () => first.prepare?.(),
});

async function sequential(
  reservoir: Reservoir,
  input: RankInput,
  create: (flow: Flow) => Transport | Promise<Transport>,
): Promise<Solution> {
  const { physics, rank } = reservoir;
  const contents = new Contents(reservoir);
  const flow = new Flow(reservoir, contents);
  const transport = await create(flow);
  const pressure = await PressureSolver.create(flow, transport.pressureEquation ?? engineEquation(flow), input.solver);
  const transported = { width: reservoir.jacobian.size, values: contents.amounts };
  Object.assign(reservoir.methodArrays, { transported }, transport.carriedArrays);
  const move = (timeStep: number): NewtonOutcome => {
    transport.beforePressure?.();
    // The amounts need not quite fill the pores. Starting from them makes this step's flow put that right.
    physics.oldAmounts.set(contents.amounts);
    const outcome = pressure.solve(timeStep);
    if (outcome.failure) return outcome;
    flow.findConnections();
    rank.stopwatch.enter('transport');
    const failure = transport.advance(timeStep);
    rank.stopwatch.enter('update');
    if (failure) contents.amounts.set(physics.oldAmounts);
    return { ...outcome, failure };
  };
  const strides = transport.strides && new Strides(flow, transport.strides, move);
  const method: StepMethod = (timeStep) => {
    const outcome = strides?.take(timeStep) ?? move(timeStep);
    if (outcome.failure) return outcome;
    contents.settle();
    flow.deliver(strides?.withdrawn ?? flow.withdrawn, timeStep);
    return outcome;
  };
  const fields = transport.fields && joined(physics.fields, transport.fields);
  return {
    solver: pressure.solver,
    method,
    controller: strides?.controller,
    fields,
    results: transport.results?.bind(transport),
  };
}

export const run: RankProgram<RankInput, RankEvent, RankResult> = async (rank, input, emit) => {
  const { transport, hasCheckpoints } = input.method as SequentialSettings;
  const snapshots = hasCheckpoints ? input.snapshots : input.snapshots && { stop: input.snapshots.stop };
  const runOn = (on: Rank, create: Parameters<typeof sequential>[2]): Promise<RankResult> =>
    runSchedule(on, { ...input, snapshots }, emit, (reservoir) => sequential(reservoir, input, create));
  if (transport.method !== 'particles') return runOn(rank, (flow) => createTransport(flow, transport));
  const { Crew, serve } = await import('./particles/crew.js');
  if (rank.communicator.rank > 0) return serve(rank, transport, input.keepsTimeline);
  const { Particles } = await import('./particles/particles.js');
  const crew = new Crew(rank, transport);
  const result = await runOn(crew.alone, (flow) => new Particles(flow, crew));
  crew.dismiss();
  return result;
};
