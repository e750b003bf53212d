// The buttons that copy, save, send and record.

import { byId, byIdAs, element } from "../../web/common.js";
import { Recorder } from "./recorder.js";
import { calibrationFileOf, cppOf, motionCalNumbersOf, motionCalPacketOf } from "./take_away.js";
import { setText } from "./text.js";

/** @import { Connection } from "./connection.js" */

/** @param {string} name @param {Blob} content */
function offerFile(name, content) {
  const href = URL.createObjectURL(content);
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 600000); // a dialog may ask first where to save it
}

export class TakeAwayView {
  note = "";

  /** @param {Connection} connection */
  constructor(connection) {
    this.connection = connection;
    byId("copy").addEventListener("click", () => this.copy());
    byId("send").addEventListener("click", () => this.send());
    byId("record").addEventListener("click", () => this.toggleRecording());
    byId("save").addEventListener("click", () => {
      const { setup, reader } = connection.session;
      offerFile("device.cal", new Blob([calibrationFileOf(setup, reader.isMotionCal)]));
      this.note = "Use it as: dcm replay log.csv --calibration device.cal";
    });
    addEventListener("beforeunload", (event) => {
      if (Object.values(connection.sessions).some(({ recorder }) => recorder)) event.preventDefault();
    });
  }

  async copy() {
    getSelection()?.selectAllChildren(byId("code"));
    try {
      await navigator.clipboard.writeText(String(byId("code").textContent));
      this.note = "Copied. Paste it over the marked place in the sketch.";
    } catch {
      this.note = "The code is selected: copy it with the keyboard.";
    }
  }

  async send() {
    const { session, link } = this.connection;
    const numbers = motionCalNumbersOf(session.setup);
    try {
      await link?.write(motionCalPacketOf(numbers));
      [session.sent, this.note] = [{ numbers, isConfirmed: false }, ""];
    } catch {
      this.note = "It could not be sent. Connect the board again.";
    }
  }

  toggleRecording() {
    const { session } = this.connection;
    if (session.recorder) offerFile("log.csv", session.recorder.file());
    session.recorder = session.recorder ? null : new Recorder();
  }

  draw() {
    const { session: { setup, reader, recorder, sent }, link, isLive } = this.connection;
    const isReady = setup.findings.axes !== null;
    setText("code", isReady ? cppOf(setup, reader.format) : "The C++ appears here after the second step.");
    for (const id of ["copy", "save"]) byIdAs(id, HTMLButtonElement).disabled = !isReady;
    byId("send").hidden = !reader.isMotionCal;
    byIdAs("send", HTMLButtonElement).disabled = !link || !setup.iron;
    byIdAs("record", HTMLButtonElement).disabled = !isLive && !recorder;
    setText("record", recorder ? `${recorder.isFull ? "The log is full: save" : "Stop and save"} ${Math.floor(recorder.time)} s` : "Record a log");
    const sentText = sent?.isConfirmed ? "The board has confirmed the calibration." : "The calibration was sent; the board has not confirmed it yet.";
    setText("take-away-note", [sent ? sentText : "", this.note].join(" ").trim());
  }
}
