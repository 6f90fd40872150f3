/** What notebook cells call. @module */
import "./in_kernel.ts";

export { display, type DisplayOptions, result } from "./display.ts";
export { Markdown, md } from "./output.ts";
export { parameters } from "./parameters.ts";
export type { Parameter } from "./session.ts";
export { type Progress, progress } from "../datasets/progress.ts";
export { studyData } from "./study.ts";
export { check } from "./check.ts";
export * from "./claims.ts";
export { type Exercise, exercise, type FunctionExercise } from "./exercises/exercise.ts";
export { saveAs, type SaveOptions } from "./save_as.ts";
export { type ControlValues, explore } from "./explore.ts";
export type { Control } from "./explore_controls.ts";
