// `permea/scaling`. Whatever is exported here must keep working in every later release.
export { measureScaling, type ScalingOptions } from './measure-scaling.js';
export type { ScalingRun, ScalingStudy } from './methods/scaling/study.js';
