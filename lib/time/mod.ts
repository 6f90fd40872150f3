/** Instants, time scales, leap seconds, weeks and grids of epochs. @module */
export { type Calendar, type CalendarDate, SECONDS_PER_DAY, SECONDS_PER_WEEK } from "./calendar.ts";
export { Grid, grid, type GridLike, type GridSpan } from "./grid.ts";
export { BUILT_IN_LEAP_SECONDS, type LeapSecondTable, useLeapSeconds } from "./leap_seconds.ts";
export { systemTimeScale, type TimeScale } from "./scales.ts";
export { Time, type TimeLike } from "./time.ts";
export { nearestSecondOfWeek, resolveWeek } from "./weeks.ts";
