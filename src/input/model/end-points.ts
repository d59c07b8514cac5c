import type { EndPoint, EndPointScaling, SaturationRegion } from '../../fluid/description.js';
import {
  anchors,
  CellEndPoints,
  type EndPoints,
  hasOil,
  PERMEABILITY_CURVES,
  tableEndPoints,
} from '../../fluid/end-points.js';
import type { Grid } from '../../grid/grid.js';
import type { Deck } from '../deck.js';
import { END_POINT_ARRAYS } from '../keywords/end-point-arrays.js';
import { InputError, type Location, reject } from '../problems.js';
import { gatherActive, optionalArray } from './array-access.js';
import { buildSaturationRegions } from './saturation-regions.js';

const givenArrays = (deck: Deck) => [...END_POINT_ARRAYS].filter(([name]) => deck.cells.values.has(name));

/** Starts the end-point arrays from each cell's table, then makes the changes that PROPS asked for. */
export function settlePropertyArrays(deck: Deck): void {
  const { cells } = deck;
  const changes = cells.postponed.splice(0);
  if (changes.length === 0) return;
  const isFilled = deck.log.attempt(() => {
    const regions = optionalArray(deck, 'SATNUM', deck.gridInput.mattersTest);
    const tables = buildSaturationRegions(deck).map(tableEndPoints);
    for (const [name, { point }] of givenArrays(deck)) {
      const values = cells.values.get(name) as Float64Array;
      const defaults = tables.map((table) => table[point]);
      for (let cell = 0; cell < values.length; cell++) values[cell] = defaults[regions ? regions[cell] - 1 : 0] ?? 0;
    }
    return true;
  });
  if (!isFilled) for (const [name] of givenArrays(deck)) deck.failed.add(name);
  for (const change of changes) change();
}

interface Rule {
  readonly arrays: readonly string[];
  readonly cause: string;
  readonly isFatal?: boolean;
  isBroken(points: EndPoints): boolean;
}

const SLACK = 1e-6;
const RANGE_ARRAYS = {
  water: ['SWCR', 'SWU', 'SOWCR', 'SGCR', 'SGL'],
  gas: ['SGCR', 'SGU', 'SOGCR', 'SWL', 'SWCR'],
  oilInWater: ['SOWCR', 'SWCR', 'SWL', 'SGL'],
  oilInGas: ['SOGCR', 'SGCR', 'SWL', 'SGL'],
};

function rulesFor(region: SaturationRegion): Rule[] {
  const ranges = PERMEABILITY_CURVES.filter((curve) => region[curve]).map(
    (curve): Rule => ({
      arrays: RANGE_ARRAYS[curve],
      cause: `the end points leave ${curve.startsWith('oil') ? 'oil' : curve} no range of saturations to flow in`,
      isFatal: true,
      isBroken(points) {
        const saturations = anchors(curve, points, hasOil(region));
        return Math.min(saturations[1], saturations[2]) < saturations[0] + SLACK;
      },
    }),
  );
  const ordered = (low: string, high: string, isFatal = false): Rule => {
    const [below, above] = [low, high].map((name) => END_POINT_ARRAYS.get(name)?.point as EndPoint);
    const isBroken = (points: EndPoints) => points[below] > points[above] + SLACK;
    return { arrays: [low, high], cause: `${low} is above ${high}`, isFatal, isBroken };
  };
  return [
    ...ranges,
    ordered('SWL', 'SWU', true),
    ordered('SGL', 'SGU', true),
    ordered('SWL', 'SWCR'),
    ordered('SGL', 'SGCR'),
    ...[ordered('KRWR', 'KRW'), ordered('KRGR', 'KRG'), ordered('KRORW', 'KRO'), ordered('KRORG', 'KRO')].map(
      (rule) => ({ ...rule, arrays: rule.arrays.slice(0, 1) }),
    ),
    {
      arrays: ['SWL', 'SGU'],
      cause: 'SWL and SGU add up to more than 1',
      isBroken: (points) => points.lowestWater + points.highestGas > 1 + SLACK,
    },
  ];
}

/** Reports the first cell that breaks each rule. */
function checkCells(deck: Deck, { cartesianIndex }: Grid, endPoints: CellEndPoints, rules: readonly Rule[]): void {
  const { cells, log } = deck;
  const culprit = (rule: Rule) => rule.arrays.find((name) => cells.origins.has(name));
  const open = new Set(rules.filter(culprit));
  for (let cell = 0; cell < cartesianIndex.length && open.size > 0; cell++) {
    if (cell > 0 && endPoints.areAlike(cell, cell - 1)) continue;
    const points = endPoints.at(cell);
    for (const rule of open) {
      if (!rule.isBroken(points)) continue;
      const name = culprit(rule) as string;
      const cause = `${name}: ${rule.cause}, first in cell ${cells.describe(cartesianIndex[cell])}`;
      log[rule.isFatal ? 'error' : 'warn'](cells.origins.get(name) as Location, cause);
      open.delete(rule);
    }
  }
}

/** Without a grid, only checks the arrays. */
export function buildEndPoints(deck: Deck, grid?: Grid, regionOfCell?: Int32Array): EndPointScaling | undefined {
  const { cells, log, phases } = deck;
  settlePropertyArrays(deck);
  const given = givenArrays(deck);
  if (given.length > 0 && !deck.given.has('ENDSCALE')) deck.missing(`ENDSCALE for ${given[0][0]}`, 'RUNSPEC');
  if (given.length === 0 && !cells.values.has('SWATINIT')) return undefined;
  const errorsBefore = log.errorCount;
  const arrays: Partial<Record<EndPoint, Float64Array>> = {};
  for (const [name, array] of given) {
    const location = cells.origins.get(name) ?? deck.locate('PROPS');
    log.attempt(() => {
      const values = optionalArray(deck, name, deck.gridInput.mattersTest);
      if (phases.length < 2 || !array.phases.every((phase) => phases.includes(phase))) {
        log.warn(location, `${name} has no effect, as the phases present have no such curve`);
      } else if (values && grid) arrays[array.point] = gatherActive(Float64Array, values, grid.cartesianIndex);
    });
  }
  if (log.errorCount > errorsBefore) throw new InputError([]);
  if (!grid || phases.length < 2) return undefined;
  const scaling = { ...arrays, isThreePoint: deck.tables.isThreePointScaling };
  const regions = buildSaturationRegions(deck);
  checkCapillaryTables(deck, regions, scaling, regionOfCell);
  checkCells(deck, grid, new CellEndPoints(regions, scaling, regionOfCell), rulesFor(regions[0]));
  return scaling;
}

/** A table of zeros cannot be scaled to anything else. */
function checkCapillaryTables(
  deck: Deck,
  regions: readonly SaturationRegion[],
  scaling: EndPointScaling,
  regionOfCell?: Int32Array,
): void {
  const tables = regions.map(tableEndPoints);
  for (const name of ['PCW', 'PCG']) {
    const point = END_POINT_ARRAYS.get(name)?.point as EndPoint;
    const regionOf = (cell: number) => regionOfCell?.[cell] ?? 0;
    const cell = scaling[point]?.findIndex((value, at) => value !== 0 && tables[regionOf(at)][point] === 0) ?? -1;
    if (cell < 0) continue;
    const cause = `${name}: saturation table ${regionOf(cell) + 1} has no capillary pressure to scale`;
    reject(deck.cells.origins.get(name) ?? deck.locate('PROPS'), cause);
  }
}
