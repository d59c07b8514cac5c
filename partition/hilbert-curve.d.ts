declare module 'hilbert-curve' {
  const curve: {
    /** The curve fills a square of side 2^order, from (0, 0) to (2^order - 1, 0). */
    indexToPoint(index: number, order: number): { x: number; y: number };
  };
  export default curve;
}
