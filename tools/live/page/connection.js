// Where the samples come from: a serial port, the simulated board, or nowhere. And what to say of that.

import { SerialLink } from "./serial_link.js";
import { Session } from "./session.js";
import { SimulatedBoard } from "./simulated_board.js";

/** @import { Engine } from "./engine.js" */

const secondsNow = () => performance.now() / 1000;
const stepsAreKept = "The steps that you finished are kept.";

export class Connection {
  /** @type {SerialLink | null} */
  link = null;
  /** @type {SerialPort | null} */
  lostPort = null;
  /** @type {SimulatedBoard | null} */
  simulation = null;
  /** Whether the simulated board does by itself what a step asks for. */
  isGuided = false;
  baudRate = 115200;
  lookedAt = { time: 0, samples: 0 };
  simulatedUntil = 0;
  message = { text: "Plug in a board that runs the sketch Logger, AdafruitSensors or ArduinoImu, or one made for MotionCal.", isTrouble: false };
  /** Opening and closing take time, and must not overlap. */
  queue = Promise.resolve();

  /** @param {Engine} engine */
  constructor(engine) {
    // Trying the simulated board must not cost the real one its steps.
    this.sessions = { real: new Session(engine), simulated: new Session(engine) };
    this.session = this.sessions.real;
    this.session.restartFilter();
    if (this.hasSerial) navigator.serial.addEventListener("connect", ({ target }) => this.welcomeBack(/** @type {SerialPort} */ (target)));
    else this.say("This browser has no Web Serial, so it cannot talk to a board. Open the page in Chrome or Edge on a computer, from a file or by https. The simulated board works here.", true);
    setInterval(() => this.tick(), 20);
  }

  get hasSerial() {
    return "serial" in navigator;
  }

  get isLive() {
    return this.link !== null || this.simulation !== null;
  }

  /** @param {string} text */
  say(text, isTrouble = false) {
    this.message = { text, isTrouble };
  }

  /** @param {() => Promise<void>} job */
  inTurn(job) {
    return this.queue = this.queue.then(job, job);
  }

  async choosePort() {
    try {
      await this.open(await navigator.serial.requestPort());
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
      this.say(error.name === "NotFoundError" ? "No port was chosen. If the board is not listed, try another cable: some only carry power."
        : `The browser does not let this page use a port: ${error.message}`, true);
    }
  }

  /** @param {SerialPort} port */
  open(port) {
    return this.inTurn(async () => {
      await this.release();
      try {
        await port.open({ baudRate: this.baudRate, bufferSize: 1 << 18 });
      } catch {
        return this.say("The port cannot be opened. Close the Serial Monitor, or whatever else uses it. On Linux you must be in the group dialout.", true);
      }
      const session = this.begin(this.sessions.real, "Waiting for the board…");
      this.link = new SerialLink(port, {
        onBytes: (bytes) => session.reader.read(bytes, secondsNow()),
        onDamage: () => ++session.reader.tally.damaged,
        onLoss: () => {
          [this.link, this.lostPort] = [null, port];
          this.say(`The board was unplugged. Plug it in again, or press Connect. ${stepsAreKept}`, true);
        },
      });
    });
  }

  /** @param {SerialPort} port */
  welcomeBack(port) {
    if (this.lostPort && JSON.stringify(port.getInfo()) === JSON.stringify(this.lostPort.getInfo())) this.open(port);
  }

  /** @param {number} baudRate */
  setBaudRate(baudRate) {
    this.baudRate = baudRate;
    if (this.link) this.open(this.link.port);
  }

  simulate() {
    return this.inTurn(async () => {
      await this.release();
      this.simulation = new SimulatedBoard();
      this.simulatedUntil = secondsNow();
      this.begin(this.sessions.simulated, "This board is simulated. Its axes and units are not dcm's, and it has iron nearby: the steps find all that.");
    });
  }

  disconnect() {
    return this.inTurn(async () => {
      await this.release();
      this.say(`Disconnected. ${stepsAreKept}`);
    });
  }

  /** @param {Session} session @param {string} text */
  begin(session, text) {
    this.session = session;
    session.resume();
    this.lookedAt = { time: secondsNow(), samples: session.samples };
    this.say(text);
    return session;
  }

  async release() {
    const { link } = this;
    this.link = this.simulation = this.lostPort = null;
    await link?.close();
  }

  tick() {
    if (this.simulation) this.advanceSimulation(this.simulation);
    if (this.link) this.lookAtLine();
  }

  /** @param {SimulatedBoard} board */
  advanceSimulation(board) {
    const [slice, longestCatchUp] = [0.02, 1]; // s
    const time = secondsNow();
    this.simulatedUntil = Math.max(this.simulatedUntil, time - longestCatchUp);
    for (; this.simulatedUntil + slice <= time; this.simulatedUntil += slice) {
      const progress = this.session.setup.active?.step.progress;
      if (this.isGuided && progress) board.target = progress.to ?? board.tumbling();
      this.session.reader.read(new TextEncoder().encode(board.print(slice)), time);
    }
  }

  lookAtLine() {
    const { session, lookedAt } = this;
    const [time, period] = [secondsNow(), 2.5]; // s; an Uno takes 2 s to start
    if (time - lookedAt.time < period) return;
    const rate = Math.round((session.samples - lookedAt.samples) / (time - lookedAt.time));
    this.lookedAt = { time, samples: session.samples };
    const trouble = session.reader.takeTrouble() || (rate === 0 ? "The board's first column is no time that runs forward. It should be micros()." : "");
    const kind = session.reader.isMotionCal ? `MotionCal's ${session.reader.format}: lines` : "Logger's lines";
    this.say(trouble || `Connected: ${rate} samples a second, in ${kind}.`, trouble !== "");
  }
}
