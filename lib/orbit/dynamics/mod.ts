/** Orbital elements, forces and integrated orbits. @module */
export * from "./elements.ts";
export * from "./force_model.ts";
export { oblatenessAcceleration } from "./geopotential.ts";
export * from "./integrated.ts";
export { centralAcceleration, type RadiationPressure } from "./perturbations.ts";
