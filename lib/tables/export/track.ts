// Positions for maps: GeoJSON (RFC 7946) and GPX 1.1.
import { UsageError } from "../../errors/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { type TableLike, toTable } from "../table.ts";

/** A row that has a place. `height` is above the ellipsoid, m. */
export interface TrackPoint {
  time?: Time;
  latitudeDeg: number;
  longitudeDeg: number;
  height?: number;
}

/** The rows of a solution or a table that have a `latitude_deg` and a `longitude_deg`. */
export function trackPoints(source: TableLike): TrackPoint[] {
  const table = toTable(source);
  if (!table.column("latitude_deg") || !table.column("longitude_deg")) {
    throw new UsageError(
      `A track needs the columns latitude_deg and longitude_deg, and this has ${
        table.columnNames().join(", ") || "none"
      }.`,
    );
  }
  const [times, latitudes, longitudes, heights] = [
    "time",
    "latitude_deg",
    "longitude_deg",
    "height",
  ]
    .map((name): ArrayLike<unknown> => table.column(name) ? table.array(name) : []);
  return Array.from(latitudes, (_, k) => k)
    .filter((k) => Number.isFinite(latitudes[k]) && Number.isFinite(longitudes[k]))
    .map((k) => ({
      time: times[k] ? Time.from(times[k] as TimeLike) : undefined,
      latitudeDeg: latitudes[k] as number,
      longitudeDeg: longitudes[k] as number,
      height: Number.isFinite(heights[k]) ? heights[k] as number : undefined,
    }));
}

/** Nine decimals of a degree are a tenth of a millimetre. */
const degrees = (value: number): string => value.toFixed(9);
const utc = (time: Time): string => `${time.iso("UTC")}Z`;

const labelOf = (source: TableLike): string =>
  toTable(source).column("data")?.at(0) === "synthetic" ? "Synthetic positions" : "Positions";

/** A point for each row, with its time in UTC. */
function toGeoJson(source: TableLike): string {
  const features = trackPoints(source).map(({ time, latitudeDeg, longitudeDeg, height }) => {
    const place = [degrees(longitudeDeg), degrees(latitudeDeg), height?.toFixed(4) ?? []].flat();
    return JSON.stringify({
      type: "Feature",
      geometry: { type: "Point", coordinates: place.map(Number) },
      properties: { time: time && utc(time) },
    });
  });
  return `{"type":"FeatureCollection","name":"${labelOf(source)}","features":[\n${
    features.join(",\n")
  }\n]}\n`;
}

/** One track. GPX does not say what `ele` is above, so the file does. */
function toGpx(source: TableLike): string {
  const points = trackPoints(source).map(({ time, latitudeDeg, longitudeDeg, height }) =>
    `<trkpt lat="${degrees(latitudeDeg)}" lon="${degrees(longitudeDeg)}">${
      height === undefined ? "" : `<ele>${height.toFixed(4)}</ele>`
    }${time ? `<time>${utc(time)}</time>` : ""}</trkpt>\n`
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="Orbitbook" xmlns="http://www.topografix.com/GPX/1/1">
<trk><name>${labelOf(source)}</name><desc>Heights are above the WGS 84 ellipsoid.</desc><trkseg>
${points.join("")}</trkseg></trk>
</gpx>
`;
}

/** By the file's extension. */
export const TRACK_WRITERS = { geojson: toGeoJson, gpx: toGpx };
