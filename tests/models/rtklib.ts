// Debian's RTKLIB, called in this process as an independent check. Undefined where it is absent.
const TIME = { struct: ["i64", "f64"] };
const SIGNATURES = {
  ionmodel: { parameters: [TIME, "buffer", "buffer", "buffer"], result: "f64" },
  ionppp: { parameters: ["buffer", "buffer", "f64", "f64", "buffer"], result: "f64" },
  tropmodel: { parameters: [TIME, "buffer", "buffer", "f64"], result: "f64" },
  tropmapf: { parameters: [TIME, "buffer", "buffer", "buffer"], result: "f64" },
  sbstropcorr: { parameters: [TIME, "buffer", "buffer", "buffer"], result: "f64" },
  geodist: { parameters: ["buffer", "buffer", "buffer"], result: "f64" },
  lambda: { parameters: ["i32", "i32", "buffer", "buffer", "buffer", "buffer"], result: "i32" },
  satazel: { parameters: ["buffer", "buffer", "buffer"], result: "f64" },
  tidedisp: { parameters: [TIME, "buffer", "i32", "buffer", "buffer", "buffer"], result: "void" },
  dops: { parameters: ["i32", "buffer", "f64", "buffer"], result: "void" },
};

function open() {
  try {
    return Deno.dlopen("libRTKLib.so.1", SIGNATURES).symbols;
  } catch {
    return undefined;
  }
}

export const rtklib = open();

export const rtklibTest = (name, fn) => Deno.test({ name, fn, ignore: !rtklib });

export const doubles = (...values) => Float64Array.from(values);

export const position = ({ latitude, longitude, height }) => doubles(latitude, longitude, height);

/** RTKLIB's gtime_t: seconds since 1970, without leap seconds. */
export function gtime({ seconds, fraction }) {
  const buffer = new ArrayBuffer(16);
  new BigInt64Array(buffer)[0] = BigInt(seconds + 315_964_800);
  new Float64Array(buffer)[1] = fraction;
  return new Uint8Array(buffer);
}
