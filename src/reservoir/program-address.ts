/** Apart from the simulator, so that threads can be started before it is loaded. */
export const RANK_PROGRAM = new URL('./rank-program.js', import.meta.url);
