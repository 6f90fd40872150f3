/** Files on disk, named datasets and the papers' tables. @module */
export type { ProductKind } from "./archive/catalogue.ts";
export { load, loadAll } from "./files.ts";
export { publishedTable } from "./published.ts";
export { type DataRequest, type DataSpec, resolveData } from "./resolve.ts";
export { type DayWindow, type InputRecord, StudyData } from "./study_data.ts";
export type { StudyFrames } from "./study_frames.ts";
