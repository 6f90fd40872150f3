import { BroadcastOrbits, Time } from "../../lib/mod.ts";

const toe = Time.fromWeek(1124, 93_600);

/** Remondi (2004): GPS PRN 20. */
export const REMONDI = {
  ...{ sat: "G20", message: "LNAV", toe, toc: toe, af0: 1e-4, af1: 2e-12, af2: 0 },
  ...{ sqrtA: 5153.79589081, e: 0.00223578442819, m0: 1.05827953357, deltaN: 4.65376527657e-9 },
  ...{ omega0: 1.64046615454, omegaDot: -8.56928551657e-9, omega: 2.0637403777, i0: 0.96168506138 },
  ...{ iDot: 3.42514267094e-10, crs: 88.6875, crc: 344.96875, cuc: 4.57651913166e-6 },
  ...{ cus: 1.77137553692e-6, cic: 6.51925802231e-8, cis: -8.56816768646e-8 },
  ...{ iode: 1, health: 0, groupDelays: [0] },
};

/** A GLONASS state with no lunisolar acceleration. */
export const GLONASS_RECORD = {
  ...{
    sat: "R01",
    message: "FDMA",
    toe: Time.parse("2020-01-01T00:15:00 UTC"),
    af0: 1e-5,
    af1: 1e-12,
  },
  position: [7003008.789, -12206626.953, 21280765.625],
  velocity: [783.5417, 2804.253, 1352.515],
  acceleration: [0, 0, 0],
  ...{ health: 0, channel: 1, ageDays: 0 },
};

/** One record as a source that never runs out. */
export const endless = (record) =>
  new BroadcastOrbits([record], { beforeToe: true, maxAge: { [record.sat[0]]: Infinity } });

/** A source's states as a tabulated product. Its clocks keep their relativistic term. */
export function tabulate(source, epochs, name = "table") {
  const { sats, columns } = source.states(epochs);
  return {
    name,
    epochs,
    sats,
    columns,
    interval: epochs.offsets[1],
    flags: new Uint8Array(columns.x.length),
  };
}
