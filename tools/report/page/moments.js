// Links to the moments that are worth a look.

import { byId, element, fixed } from "../../web/common.js";
import { plotted } from "./data.js";
import { flags } from "./flags.js";

const leastKnock = 4; // g

/** @param {(time: number) => void} onChoice */
export function showMoments(onChoice) {
  const knock = plotted.acceleration?.peak();
  const moments = [
    ...(knock && knock.value >= leastKnock ? [{ label: `Hardest knock, ${fixed(knock.value, 1)} g`, time: knock.time }] : []),
    ...flags.filter(({ isRejection }) => isRejection).map(({ label, spans }) =>
      ({ label: spans.length > 1 ? `${label}, first of ${spans.length}` : label, time: spans[0][0] })),
  ];
  byId("moments").append(...moments.map(({ label, time }) => {
    const link = element("a", "", `${label}: ${fixed(time, 2)} s`);
    link.setAttribute("href", `#t=${time}`);
    link.addEventListener("click", () => onChoice(time));
    return link;
  }));
}
