import type { Random } from '../../numerics/random.js';
import type { SearchSpace } from './space.js';

/*
 * The likelihood's optima are mostly recombinations of a few parts: a regime with a long memory or a short one, two
 * regimes that fill each other's bounds, another pattern of moves. Changing one part of a good optimum finds a better
 * one several times as often as a cold start does, in a third of the steps.
 */

type Variation = (space: SearchSpace, point: number[], regime: number, random: Random) => number[];

const ownerOf = (space: SearchSpace, i: number): number =>
  i < space.firstLogit ? Math.floor(i / space.regimeSize) : -1;
const moveOf = (space: SearchSpace, i: number): number[] =>
  i < space.firstLogit ? [] : space.moves[(i - space.firstLogit) % space.moves.length];

function redraw(space: SearchSpace, point: number[], random: Random, isPart: (i: number) => boolean): number[] {
  return space.start(random).map((fresh, i) => (isPart(i) ? fresh : point[i]));
}

/** A regime trades places with the next, and so takes on its bounds and prior. */
const swap: Variation = (space, point, regime) => {
  const other = (regime + 1) % space.specification.regimes;
  const partner = (k: number): number => (k === regime ? other : k === other ? regime : k);
  return point.map((_, i) => {
    const owner = ownerOf(space, i);
    if (owner >= 0) return point[i + (partner(owner) - owner) * space.regimeSize];
    const [from, to] = moveOf(space, i).map(partner);
    const move = (i - space.firstLogit) % space.moves.length;
    return point[i - move + space.moves.findIndex(([origin, destination]) => origin === from && destination === to)];
  });
};

/** A long memory becomes a short one that answers strongly to shocks, or the reverse. */
const flipMemory: Variation = (space, point, regime, random) => {
  const at = space.coordinates.findIndex(({ name }, i) => name === 'persistence' && ownerOf(space, i) === regime);
  const memory = point[at] > 2.5 ? random.uniform(0.1, 1.5) : 4;
  return point.toSpliced(at, 2, memory, Math.exp(-memory));
};

const redrawMoves: Variation = (space, point, regime, random) =>
  redraw(space, point, random, (i) => moveOf(space, i).includes(regime));

const redrawRegime: Variation = (space, point, regime, random) =>
  redraw(space, point, random, (i) => ownerOf(space, i) === regime || moveOf(space, i).includes(regime));

const VARIATIONS = [swap, flipMemory, redrawMoves, redrawRegime];

/** Successive values of `turn` go through every kind of change on every regime. */
export function vary(space: SearchSpace, point: number[], turn: number, random: Random): number[] {
  const regime = Math.floor(turn / VARIATIONS.length) % space.specification.regimes;
  return VARIATIONS[turn % VARIATIONS.length](space, point, regime, random);
}
