/** Runs notebooks on data that they were not written for, and looks for faults in what they show. */
import { DOMParser } from "linkedom";
import { scanFolder } from "../../lib/datasets/files.ts";
import { StudyData } from "../../lib/datasets/mod.ts";
import { DataError } from "../../lib/errors/mod.ts";
import { unwrap } from "../../lib/formats/compression/unwrap.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { realPath } from "../support/mod.ts";

/** Settings that make the slow notebooks quick. */
const QUICK = {
  "beidou-almanacs": { step: "3600" },
  "broadcast-velocity": { step: "3600" },
  "ellipsoid-constants": { step: "3600" },
  "galileo-inav-improvements": { trials: "20" },
  "navigation-field": { spacingDeg: "15", step: "3600" },
  "signal-in-space": { step: "1800" },
};

const scans = new Map();

/** The files of a folder of real data. Each is parsed once, however many notebooks read it. */
export function folder(path) {
  if (!scans.has(path)) scans.set(path, scanFolder(realPath(path), path).files);
  return scans.get(path);
}

/** The files as they would be had some satellites sent nothing: no records, and no SP3 lines. */
function without(sats, files) {
  const edits = {
    "sp3": (text) => text.replace(new RegExp(`^[PV](${sats}).*\n`, "gm"), ""),
    "rinex-nav": (text) => text.replace(new RegExp(`^(${sats}) \\d{4} .*\n( {4}.*\n)+`, "gm"), ""),
  };
  return files.map((file) => {
    const edit = edits[file.format];
    if (!edit) return file;
    const text = () => new TextDecoder().decode([...unwrap(file.bytes(), file.name)][0].bytes);
    return { ...file, bytes: () => new TextEncoder().encode(edit(text())) };
  });
}

/** Mixtures and cuts of the real folders, by name. */
export const VARIANTS = {
  "several years": () =>
    [
      "sets/glonass-2009-04-01",
      "course/glab-chpi-2004-001",
      "sets/day-2018-001",
      "sets/bds-almanac-2021-06",
      "sets/gps-nav-2022-09",
      "sets/gps-almanac-2025-08",
    ].flatMap(folder),
  "no G12 or R09": () => without("G12|R09", folder("sets/day-2025-001")),
  "GPS only": () => without("[RECJIS]\\d\\d", folder("sets/day-2025-001")),
};

/** Whether a chart draws anything but its axes, grid and frame. */
function hasMarks(svg) {
  const drawn = new DOMParser().parseFromString(svg, "image/svg+xml")
    .querySelectorAll("[data-axes] > g")
    .filter((group) => !/axis|grid|frame|rule/.test(group.getAttribute("aria-label")));
  // A line through a single point is invisible.
  const visible = (shape) => shape.localName !== "path" || /[LHAC]/i.test(shape.getAttribute("d"));
  return drawn.some((group) => [...group.querySelectorAll(":not(g)")].some(visible));
}

export function faultsOf(output) {
  const svg = output["image/svg+xml"], text = output["text/plain"];
  const bad = /.{0,50}(NaN|Infinity|undefined|\[object |Invalid Date).{0,30}/.exec(
    svg?.replace(/base64,[^"]*/g, "") ?? text,
  );
  return [
    ...bad ? [`${svg ? text : text.split("\n")[0].slice(0, 50)}: ${bad[0]}`] : [],
    ...svg?.includes("data-axes") && !hasMarks(svg) ? [`${text} is empty`] : [],
  ];
}

const parsed = new WeakMap();

/** The run's faults, with its text and results, or else the `refusal` that it gave. */
export async function tryNotebook(name, files, overrides = {}) {
  const provideData = ({ companions = [] }) =>
    new StudyData({ name: "the folder", synthetic: false, window: {} }, {
      files: [
        ...new Set([
          ...files,
          ...companions.flatMap((one) => folder(one.includes("/") ? one : `sets/${one}`)),
        ]),
      ],
      skipped: [],
    }, parsed);
  try {
    const { outputs, results } = await execute(findNotebook(name), {
      provideData,
      overrides: { ...QUICK[name], ...overrides },
    });
    const text = outputs.flat().map((output) => output["text/plain"]).join("\n");
    return { faults: outputs.flat().flatMap(faultsOf), text, results, outputs };
  } catch (error) {
    if (!(error instanceof DataError)) return { faults: [error.stack] };
    return { faults: faultsOf({ "text/plain": error.message }), refusal: error.message };
  }
}
