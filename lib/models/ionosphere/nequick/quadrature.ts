// The 15-point Kronrod rule and the 7-point Gauss rule inside it: node, Kronrod and Gauss weight.
const RULE = [
  [0.991455371120813, 0.022935322010529, 0],
  [0.949107912342759, 0.063092092629979, 0.12948496616887],
  [0.864864423359769, 0.10479001032225, 0],
  [0.741531185599394, 0.140653259715525, 0.279705391489277],
  [0.586087235467691, 0.169004726639267, 0],
  [0.405845151377397, 0.190350578064785, 0.381830050505119],
  [0.207784955007898, 0.204432940075298, 0],
  [0, 0.209482141084728, 0.417959183673469],
];

const MAX_DEPTH = 20;

/** ∫f, halving each interval until the two rules agree within `tolerance`, relative or absolute. */
export function gaussKronrod(
  f: (x: number) => number,
  from: number,
  to: number,
  tolerance: number,
  depth = 0,
): number {
  const middle = (from + to) / 2, half = (to - from) / 2;
  let kronrod = 0, gauss = 0;
  for (const [node, kronrodWeight, gaussWeight] of RULE) {
    const value = half * (node ? f(middle - half * node) + f(middle + half * node) : f(middle));
    kronrod += kronrodWeight * value;
    gauss += gaussWeight * value;
  }
  const rough = Math.abs(kronrod - gauss) > tolerance * Math.max(1, Math.abs(kronrod));
  if (!rough || depth === MAX_DEPTH) return kronrod;
  return gaussKronrod(f, from, middle, tolerance, depth + 1) +
    gaussKronrod(f, middle, to, tolerance, depth + 1);
}
