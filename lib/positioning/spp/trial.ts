import { Omissions } from "../../gnss/omissions.ts";
import type { Grid } from "../../time/mod.ts";
import { EpochLinks } from "../model/epoch_links.ts";
import type { Link } from "../model/link.ts";
import type { FixStatus } from "../solution.ts";
import type { PointSolver } from "./point_solver.ts";

/** The indices of `count` evenly spread epochs, or of all if there are fewer. */
export function spreadEpochs(epochs: Grid, count: number): number[] {
  const length = Math.min(count, epochs.length);
  return Array.from({ length }, (_, k) => Math.floor((k + 0.5) * epochs.length / length));
}

/** Solves the `chosen` epochs, which ascend, and gives what `read` finds after each. */
export function trialRun<Finding>(
  links: readonly Link[],
  epochs: Grid,
  chosen: readonly number[],
  solver: PointSolver,
  read: (solved: boolean, status: FixStatus) => Finding,
): Finding[] {
  const visible = new EpochLinks(links, new Omissions());
  const findings = chosen.map((epoch) => {
    visible.seek(epoch);
    const status = solver.solve(epochs.at(epoch), visible.current);
    return read(status === "good" || status === "unchecked", status);
  });
  for (const link of links) link.row = 0;
  return findings;
}
