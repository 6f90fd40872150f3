// %% [markdown]
// # A notebook of your own
//
// Click a cell to write in it, and press Shift+Enter to run it. What you write stays in this browser.
// Drop RINEX, SP3 or almanac files on the page, and `data` holds them in place of the synthetic sample.

// %%
import { display, studyData } from "orbitbook";

const data = await studyData({ dataset: "sample", needs: [], systems: ["G"] });
display(data.contents, { caption: "Files" });

// %%
// Try data.preciseOrbits(), or type the start of any name in the library.
