/** Vectors, interpolation, Runge–Kutta integration and seeded random numbers. @module */
export { allanDeviation } from "./allan.ts";
export * from "./angles.ts";
export * from "./interpolation.ts";
export * from "./random.ts";
export * from "./runge_kutta.ts";
export * from "./tableaux.ts";
export * from "./vector.ts";
export * from "./estimation/mod.ts";
