// The public `permea/fluid`. Whatever is exported here must keep working in every later release.
export type { Component, CompositionalFluid } from './fluid/compositional/description.js';
export type { FlashResult, FluidState } from './fluid/compositional/flasher.js';
export { type PhaseBehaviour, phaseBehaviour } from './fluid/compositional/phase-behaviour.js';
export { type FluidCase, readFluid } from './input/read-fluid.js';
