/** Helmert transformations and Earth orientation. @module */
export * from "./earth_orientation.ts";
export * from "./helmert.ts";
