/** Seeded random numbers: xoshiro128** (Blackman and Vigna, 2018), seeded through MurmurHash3's mixer. */
export class Random {
  #state = new Uint32Array(4);

  constructor(seed: number) {
    for (let k = 0; k < 4; k++) {
      let z = (seed + Math.imul(k + 1, 0x9e3779b9)) | 0;
      z = Math.imul(z ^ (z >>> 16), 0x85ebca6b);
      z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
      this.#state[k] = z ^ (z >>> 16);
    }
  }

  /** 32 random bits, unsigned. */
  uint32(): number {
    const s = this.#state;
    const result = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9), shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return result >>> 0;
  }

  /** Uniform on the open interval (low, high). */
  uniform(low = 0, high = 1): number {
    return low + (high - low) * (this.uint32() + 0.5) / 2 ** 32;
  }

  /** A whole number from 0 to count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform(0, count));
  }

  /** Gaussian, by the Box–Muller transform. */
  normal(mean = 0, sigma = 1): number {
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    return mean + sigma * radius * cosineOfTurn(this.uint32());
  }
}

const COSINES = new Float64Array(1024).map((_, k) => Math.cos(2 * Math.PI * k / 1024));

/**
 * cos(2π(word + ½)/2³²), as cos(a + x) with a from the table and x in a short series. It agrees
 * with `Math.cos` to rounding, and on random angles is many times faster.
 */
function cosineOfTurn(word: number): number {
  const k = word >>> 22, x = ((word & 0x3fffff) + 0.5) * (2 * Math.PI / 2 ** 32), xx = x * x;
  const cosX = 1 - xx * (1 / 2 - xx * (1 / 24)), sinX = x * (1 - xx * (1 / 6 - xx * (1 / 120)));
  return COSINES[k] * cosX - COSINES[(k + 768) & 1023] * sinX;
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}
