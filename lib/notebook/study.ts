import { type DataRequest, type DataSpec, resolveData, type StudyData } from "../datasets/mod.ts";
import { pinnedFiles } from "../datasets/named.ts";
import { display } from "./display.ts";
import { md } from "./output.ts";
import { session } from "./session.ts";

/**
 * Chooses the run's data and says which it is. In Jupyter, pass `request` to use a folder or a date;
 * the options of `orbitbook run` take its place.
 *
 * @example
 * ```ts
 * const data = await studyData(
 *   { dataset: "day-2023-001", needs: ["broadcast", "orbits"], systems: ["G"] },
 *   { data: "sample" }, // Without this, the real dataset if it is on disk.
 * );
 * console.log(data.synthetic); // true
 * ```
 */
export async function studyData(spec: DataSpec, request: DataRequest = {}): Promise<StudyData> {
  const running = session(),
    given = Boolean(
      running.request.data ?? running.request.date ?? running.request.days ?? running.request.paper,
    );
  const data = running.data = await running.provideData?.(spec, request) ?? await resolveData(
    spec,
    given ? running.request : {
      ...request,
      offline: running.request.offline ?? request.offline,
      fetch: running.request.fetch ?? request.fetch,
      station: running.request.station ?? request.station,
    },
  );
  const fellBack = data.synthetic && !given && !request.data && !running.provideData;
  const fetchable = fellBack && pinnedFiles(spec.dataset).length > 0;
  running.onData?.(data, fetchable);
  display(
    data.synthetic
      ? md`**Data: ${data.name}.** It is simulated, so it shows the method but says nothing about the real system.`
      : md`**Data: ${data.name}** (real).`,
  );
  if (fetchable) {
    const datasets = [spec.dataset, ...spec.companions ?? []].join(" ");
    display(
      md`To use real data, add --fetch to the run, or first run: orbitbook fetch ${datasets}`,
    );
  }
  return data;
}
