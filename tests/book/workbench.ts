// %% [markdown]
// # A notebook to edit

// %%
import { check, display, parameters, Random, result, Site } from "orbitbook";

const { heightM } = parameters({ heightM: { value: 100, label: "Height" } });
const heights = [heightM], random = new Random(1);
// This shows whether the cell has run again.
display(`run ${Math.random()}`);

// %%
function placeAt(latitudeDeg: number): readonly number[] {
  return Site.fromDegrees(latitudeDeg, 0, heights[0]).position;
}

// %% [markdown]
// ## The place

// %%
const [x, , z] = placeAt(0);
result("place", [{ x, z }]);

// %%
check("The equator", x, 6_378_137 + heightM, 1e-6);
typeof random;
