// Fills the report in, and connects its controls.

import { byId } from "../../web/common.js";
import { report } from "./data.js";
import { listenToKeys, listenToPointers } from "./gestures.js";
import { showLearned, showResets } from "./learned.js";
import { showMoments } from "./moments.js";
import { Player } from "./player.js";
import { showCheck, showHeading } from "./summary.js";
import { referenceTrack } from "./track.js";

showHeading();
showCheck(report.check);
showLearned();
showResets(report.resets);

const crossHint = referenceTrack.times.length > 0 ? ` The dashed cross is ${report.referenceName || "the reference"}.` : "";
byId("model-hint").textContent = `Drag to look around.${crossHint}`;
byId("plot-note").textContent = [
  `Angles are north-east-down. Time counts from the first row${report.origin ? `, at ${report.origin} s in the log` : ""}.`,
  report.rowsPerSlice > 2 ? `The lines pass through the least and the greatest of every ${report.rowsPerSlice} rows.` : "",
].join(" ");

const player = new Player();

/** "#t=12.5" in the address sets the time. */
function followAddress() {
  const time = Number.parseFloat(new URLSearchParams(location.hash.slice(1)).get("t") ?? "");
  if (Number.isFinite(time)) player.goTo(time);
}

const closeSpan = 10; // s
showMoments((time) => {
  player.zoom([time - closeSpan / 2, time + closeSpan / 2]);
  player.seek(time);
});
for (const plot of player.plots) listenToPointers(plot, player);
listenToKeys(player);
player.scrubber.addEventListener("input", () => player.seek(player.scrubber.valueAsNumber));
byId("play").addEventListener("click", () => player.toggle());
byId("zoom-in").addEventListener("click", () => player.zoomBy(0.5));
byId("zoom-out").addEventListener("click", () => player.zoomBy(2));
byId("unzoom").addEventListener("click", () => player.zoomBy(Infinity));
addEventListener("resize", () => player.seek(player.time));
addEventListener("hashchange", followAddress);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => player.redraw());
followAddress();
