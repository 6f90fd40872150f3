// The units that an answer may be typed in.

/** A unit is `size` times its `base`. */
interface Unit {
  base: string;
  size: number;
}

const PREFIXES: [symbol: string, word: string, size: number][] = [
  ["", "", 1],
  ["G", "giga", 1e9],
  ["M", "mega", 1e6],
  ["k", "kilo", 1e3],
  ["h", "hecto", 100],
  ["d", "deci", 0.1],
  ["c", "centi", 0.01],
  ["m", "milli", 1e-3],
  ["[µμu]", "micro", 1e-6],
  ["n", "nano", 1e-9],
  ["p", "pico", 1e-12],
];

const METRIC = {
  m: "met(?:re|er)s?",
  s: "sec(?:ond)?s?",
  Hz: "hertz|hz",
  rad: "rad(?:ian)?s?",
  Pa: "pascals?",
};

const UNITS: [RegExp, Unit][] = [
  [/^min(ute)?s?$/i, { base: "s", size: 60 }],
  [/^h(rs?|ours?)?$/i, { base: "s", size: 3600 }],
  [/^d(ays?)?$/i, { base: "s", size: 86_400 }],
  [/^(°|º|deg(ree)?s?)$/i, { base: "rad", size: Math.PI / 180 }],
  [/^(%|per ?cent)$/i, { base: "%", size: 1 }],
  [/^(tecu|tec units?)$/i, { base: "TECU", size: 1 }],
  [/^KM$|^Km$/, { base: "m", size: 1e3 }],
  ...Object.entries(METRIC).flatMap(([base, words]) =>
    PREFIXES.flatMap(([symbol, word, size]): [RegExp, Unit][] => [
      [new RegExp(`^${symbol}${base}$`), { base, size }],
      [new RegExp(`^${word}(?:${words})$`, "i"), { base, size }],
    ])
  ),
];

function unitOf(text: string): Unit {
  const [above, below] = text.split(/\s*\/\s*|\s+(?:per|a)\s+(?!cent$)/, 2);
  if (below !== undefined) {
    const [top, bottom] = [unitOf(above), unitOf(below)];
    return { base: `${top.base}/${bottom.base}`, size: top.size / bottom.size };
  }
  // A word such as "cycles" converts only to itself.
  return UNITS.find(([pattern]) => pattern.test(text))?.[1] ??
    { base: text.toLowerCase().replace(/(?<=..)s$/, ""), size: 1 };
}

/** The factor that turns a number in one unit into the other, or NaN if they measure different things. */
export function conversion(from: string, to: string): number {
  const [given, wanted] = [unitOf(from), unitOf(to)];
  return given.base === wanted.base ? given.size / wanted.size : NaN;
}
