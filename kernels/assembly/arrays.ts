// Kernels take arrays as addresses. Those marked f32 hold singles; other real arrays hold doubles.

export function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

export function singleAt(array: usize, index: i32): f32 {
  return load<f32>(array + (index << 2));
}

export function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + (index << 3));
}

export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

export function setSingle(array: usize, index: i32, value: f32): void {
  store<f32>(array + (index << 2), value);
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + (index << 3), value);
}

/** Returns the old value. */
export function increment(array: usize, index: i32): i32 {
  const old = integerAt(array, index);
  setInteger(array, index, old + 1);
  return old;
}

export function addToDouble(array: usize, index: i32, term: f64): void {
  setDouble(array, index, doubleAt(array, index) + term);
}

export function fillIntegers(array: usize, count: i32, value: i32): void {
  for (let i = 0; i < count; i++) setInteger(array, i, value);
}

/** Replaces counts by the sums of those before them. */
export function accumulateCounts(array: usize, count: i32): void {
  let total = 0;
  for (let i = 0; i < count; i++) {
    const next = total + integerAt(array, i);
    setInteger(array, i, total);
    total = next;
  }
}
