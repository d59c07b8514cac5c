// How a kind of case runs a deck with changes of its own.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { CaseContext } from '../../input/case-file/context.js';
import type { DeckSource, ReadOptions } from '../../input/deck.js';
import type { DeckCase } from '../../input/deck-case.js';
import { protectInputs } from '../../output/protect-inputs.js';
import type { Section } from '../../output/report/content.js';
import type { Host } from '../../parallel/host.js';
import type { ReservoirModel } from '../../reservoir/model.js';
import type { SimulationResult } from '../../reservoir/reports.js';
import type { OtherProgram, SimulationOptions } from '../../reservoir/simulate.js';
import { type RunOptions, type RunResult, runDeckOn } from '../run-deck.js';

/** Another model that is run in place of a deck's, and whose results are given as the deck's. */
export interface StandIn {
  readonly model: ReservoirModel;
  /** For the report. */
  readonly sections: readonly Section[];
  simulate(options: SimulationOptions): Promise<SimulationResult>;
}

interface DeckChanges {
  readonly deck: DeckSource;
  readonly reading?: Pick<ReadOptions, 'amend' | 'describesGrid'>;
  readonly program?: OtherProgram;
  /** Of a plain run's work, the share that its threads divide. The default number of them follows from it. */
  readonly workShare?: number;
  readonly standIn?: (deckCase: DeckCase) => Promise<StandIn>;
}

/** With what a checkpoint must find unchanged beside the deck: files, and a digest of what no file holds. */
export interface DeckVariant extends DeckChanges {
  readonly files?: Iterable<string>;
  readonly digest?: string;
}

/** Runs a case's deck. The results take the case's name. */
export function runVariant(
  changes: DeckChanges,
  { name, title, files, object }: CaseContext,
  host: Host,
  options: RunOptions,
): Promise<RunResult> {
  const { outputDirectory } = options;
  const tables = [`${name}.csv`, `${name}.fracture-cells.csv`];
  if (outputDirectory !== undefined)
    protectInputs(
      files,
      tables.map((table) => join(outputDirectory, table)),
    );
  const amend: ReadOptions['amend'] = (deckCase, deck) => ({
    ...(changes.reading?.amend?.(deckCase, deck) ?? deckCase),
    name,
    title: title ?? deckCase.title,
  });
  const digest = object === undefined ? undefined : createHash('sha256').update(JSON.stringify(object)).digest('hex');
  return runDeckOn(host, { ...changes, reading: { ...changes.reading, amend }, files, digest }, options);
}
