// A little of the synthetic sample, for tests that call many entry points.
import * as lib from "orbitbook";
import { projectPath } from "./mod.ts";

export const samplePath = (pattern) => projectPath(`data/sample/*${pattern}*`);

export const [nav, sp3, alm, clk, atx, inx] =
  "navigation orbits*07 almanac-gps clocks antennas iono"
    .split(" ").map((name) => lib.load(samplePath(name)));
export const [obs, obs2] = ["syn1", "syn2"].map((name) => {
  const file = lib.load(samplePath(name));
  return { ...file, ...lib.thinObservations(file, 600) };
});

export const TEXT = "2025-04-07T12:00:00", time = lib.Time.parse(TEXT);
export const SPAN = { from: TEXT, step: 900, count: 3 }, epochs = lib.grid(SPAN);
export const broadcast = new lib.BroadcastOrbits(nav.records);
export const precise = new lib.PreciseOrbits([sp3]);
export const [site, site2] = lib.SAMPLE_STATIONS.map(({ position }) => new lib.Site(position));
