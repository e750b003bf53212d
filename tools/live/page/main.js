// Starts the live page.

import { byId, byIdAs } from "../../web/common.js";
import { Connection } from "./connection.js";
import { Engine } from "./engine.js";
import { StepsView } from "./steps_view.js";
import { TakeAwayView } from "./take_away_view.js";
import { setText } from "./text.js";
import { WatchView } from "./watch_view.js";

/** @param {Engine} engine */
function startPage(engine) {
  const connection = new Connection(engine);
  const views = [new WatchView(connection), new StepsView(connection), new TakeAwayView(connection)];
  const baud = byIdAs("baud", HTMLSelectElement);
  connection.setBaudRate(Number(baud.value));
  baud.addEventListener("change", () => connection.setBaudRate(Number(baud.value)));
  byId("connect").addEventListener("click", () => (connection.link ? connection.disconnect() : connection.choosePort()));
  byId("simulate").addEventListener("click", () => (connection.simulation ? connection.disconnect() : connection.simulate()));
  byIdAs("connect", HTMLButtonElement).disabled = !connection.hasSerial;

  /** @param {number} milliseconds */
  function draw(milliseconds) {
    setText("connect", connection.link ? "Disconnect" : "Connect");
    setText("simulate", connection.simulation ? "Stop the simulation" : "Try it without a board");
    setText("message", connection.message.text);
    byId("message").classList.toggle("trouble", connection.message.isTrouble);
    setText("said", connection.session.said.join("\n"));
    for (const view of views) view.draw(milliseconds / 1000);
    requestAnimationFrame(draw);
  }
  draw(0);
  return connection;
}

export const started = Engine.load(String(byId("engine").textContent)).then(startPage, (error) => {
  setText("message", `This browser cannot run the page's WebAssembly: ${error}`);
});
