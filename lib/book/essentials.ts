/**
 * The names that do most of the notebooks' and the cookbook's work, in the order in which a newcomer
 * meets them. Each has an `@example` in its own comment.
 */
export const ESSENTIALS: Record<string, readonly string[]> = {
  "Files and time": ["load", "loadAll", "Time", "grid"],
  "Orbits": [
    "orbitsFrom",
    "difference",
    "BroadcastOrbits",
    "isKeplerian",
    "keplerianState",
    "distance",
    "degrees",
  ],
  "Tables": ["display", "statistics", "summarize", "toTable", "op", "rows", "where"],
  "The sky from a site": ["Site", "Site.sky"],
  "Charts": [
    "timeSeries",
    "lineChart",
    "distribution",
    "bySatellite",
    "skyPlot",
    "groundTracks",
    "chart",
    "saveAs",
  ],
  "Observations": ["observationTable", "carrierFrequency", "carrierSeries"],
  "Positions": [
    "singlePointPositions",
    "precisePointPositions",
    "accuracyTable",
  ],
  "Writing a notebook": [
    "parameters",
    "studyData",
    "StudyData",
    "md",
    "result",
    "check",
    "claim",
    "verdicts",
    "publishedTable",
    "exercise",
  ],
};
