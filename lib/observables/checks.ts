import { itemsOf, refuse } from "../errors/arguments.ts";
import { type Observations, observationsIn } from "./observations.ts";

/** One receiver's observations, given alone or as the only such file among others. */
export function checkObservations(given: unknown): Observations {
  const found = itemsOf<Observations>(
    (observationsIn(Object(given)) ?? given) as Observations,
    "An observation file",
    "tracks",
  );
  if (found.length === 1) return found[0];
  return refuse(
    "One observation file",
    given,
    "sppInputs(files).observations picks and joins them.",
  );
}
