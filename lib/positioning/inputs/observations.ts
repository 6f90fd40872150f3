import { DataError } from "../../errors/mod.ts";
import { stationCode } from "../../gnss/station_code.ts";
import type { Observations } from "../../observables/observations.ts";
import { filesOf, type InputReport, listNames, type PositioningFile } from "./files.ts";
import { joinObservations } from "./joining.ts";

/** The observations of the station named, or else of the one with the most epochs. */
export function chooseObservations(
  files: readonly PositioningFile[],
  station: string | undefined,
  { used, warnings }: InputReport,
): Observations {
  const all = filesOf(files, "rinex-obs"), filled = all.filter(({ epochs }) => epochs.length > 0);
  if (all.length === 0) throw new DataError("There is no RINEX observation file among the files.");
  if (filled.length === 0) throw new DataError(`There are no epochs in ${listNames(all)}.`);
  const byMarker = Map.groupBy(filled, (file) => file.station.marker.toUpperCase());
  const markers = [...byMarker.keys()], wanted = station?.toUpperCase() ?? "";
  const size = (marker: string) =>
    byMarker.get(marker)!.reduce((sum, { epochs }) => sum + epochs.length, 0);
  const matches = station && byMarker.has(wanted) ? [wanted] : markers
    .filter((name) => name.startsWith(wanted) || name === stationCode(wanted))
    .sort((a, b) => size(b) - size(a));
  const [marker] = matches;
  if (marker === undefined) {
    throw new DataError(
      `No file observes at "${station}". The stations are ${markers.join(", ")}.`,
    );
  }
  if (matches.length > 1) {
    warnings.push(
      `There are several stations (${
        matches.toSorted().join(", ")
      }). This is the solution of ${marker}, ` +
        "which has the most epochs; name a station to get another.",
    );
  }
  const own = byMarker.get(marker)!;
  used.observations = `${listNames(own)} (${marker || "no marker name"})`;
  return joinObservations(own);
}
