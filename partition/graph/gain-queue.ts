/** A binary heap of vertices, the highest gain first. Of equals the newest comes first, so a search keeps to its track. */
export class GainQueue {
  size = 0;
  private clock = 0;
  private readonly vertices: Int32Array;
  private readonly keys: Float64Array;
  /** A vertex's slot in the heap, which counts from 1; 0 where it is absent. */
  private readonly slotOf: Int32Array;

  constructor(vertexCount: number) {
    this.vertices = new Int32Array(vertexCount + 1);
    this.keys = new Float64Array(vertexCount + 1);
    this.slotOf = new Int32Array(vertexCount);
  }

  get topGain(): number {
    return Math.floor(this.keys[1]);
  }

  /** Adds a vertex or changes its gain, a whole number; the key's fraction records when. */
  set(vertex: number, gain: number): void {
    this.clock = (this.clock + 1) % 2 ** 20;
    this.settle(this.slotOf[vertex] || ++this.size, vertex, gain + this.clock / 2 ** 20);
  }

  pop(): number {
    const top = this.vertices[1];
    const last = this.size--;
    if (last > 1) this.settle(1, this.vertices[last], this.keys[last]);
    this.slotOf[top] = 0;
    return top;
  }

  clear(): void {
    while (this.size > 0) this.slotOf[this.vertices[this.size--]] = 0;
    this.clock = 0;
  }

  private settle(start: number, vertex: number, key: number): void {
    const { keys, vertices } = this;
    let slot = start;
    for (; slot > 1 && keys[slot >> 1] < key; slot >>= 1) this.place(slot, vertices[slot >> 1], keys[slot >> 1]);
    while (2 * slot <= this.size) {
      const child = 2 * slot < this.size && keys[2 * slot + 1] > keys[2 * slot] ? 2 * slot + 1 : 2 * slot;
      if (keys[child] <= key) break;
      this.place(slot, vertices[child], keys[child]);
      slot = child;
    }
    this.place(slot, vertex, key);
  }

  private place(slot: number, vertex: number, key: number): void {
    this.vertices[slot] = vertex;
    this.keys[slot] = key;
    this.slotOf[vertex] = slot;
  }
}
