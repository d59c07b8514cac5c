/** Two events may wait whatever their size, so that a rank computes while the last is being written. */
const FREE_EVENTS = 2;
const MOST_BYTES = 64 * 2 ** 20;

/**
 * An `emit` that waits while large events pile up, as when the disk is slow. `handled[rank]` is shared with the
 * receiver, who counts the rank's events there with `acknowledge`.
 */
export function boundedEmit<Event>(
  send: (event: Event) => void,
  handled: Int32Array,
  rank: number,
): (event: Event, bytes?: number) => void {
  const pending: { readonly number: number; readonly bytes: number }[] = [];
  let [sent, pendingBytes] = [0, 0];
  return (event, bytes = 0) => {
    sent++;
    if (bytes > 0) pending.push({ number: sent, bytes });
    pendingBytes += bytes;
    while (pending.length > FREE_EVENTS && pendingBytes > MOST_BYTES) {
      const done = Atomics.load(handled, rank);
      if (done < pending[0].number) Atomics.wait(handled, rank, done);
      else pendingBytes -= pending.shift()?.bytes ?? 0;
    }
    send(event);
  };
}

export function acknowledge(handled: Int32Array, rank: number): void {
  Atomics.add(handled, rank, 1);
  Atomics.notify(handled, rank);
}
