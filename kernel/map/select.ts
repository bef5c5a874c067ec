// Selection in linear expected time, on records whose size is that of T and whose key is a float32 inside them.

function swap<T>(a: usize, b: usize): void {
  const held = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, held);
}

/** Reorders the records so that none of the first `rank` has a greater key than any of the rest. */
export function partition<T>(records: usize, count: i32, rank: i32, keyOffset: usize): void {
  const size = <i32>sizeof<T>();
  const keys = records + keyOffset;
  let low = 0;
  let high = count - 1;
  let random: u32 = 1;
  while (low < high) {
    random = random * 1664525 + 1013904223;
    const pivot = load<f32>(keys + size * (low + <i32>((<u64>random * <u64>(high - low + 1)) >> 32)));
    let i = low;
    let j = high;
    while (i <= j) {
      while (load<f32>(keys + size * i) < pivot) i++;
      while (load<f32>(keys + size * j) > pivot) j--;
      if (i <= j) swap<T>(records + size * i++, records + size * j--);
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else return;
  }
}

export function sumOfSmallest(values: usize, count: i32, kept: i32): f64 {
  partition<f32>(values, count, kept, 0);
  let sum: f64 = 0;
  for (let i = 0; i < kept; i++) sum += load<f32>(values + 4 * i);
  return sum;
}
