/**
 * The value of this rank, from 0, among the first `count` in ascending order, by Hoare's selection.
 * It reorders them, and none may be NaN.
 */
export function valueOfRank(values: Float64Array, count: number, rank: number): number {
  if (!(rank >= 0 && rank < count)) return NaN;
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[(low + high) >> 1];
    let left = low, right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else break;
  }
  return values[rank];
}
