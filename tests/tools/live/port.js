// Stands in for Web Serial, and for the clock, so that a minute of a board's output takes a moment.

class FakePort extends EventTarget {
  readable = null;
  writable = null;
  isBusy = false;
  baudRate = null;
  written = [];
  milliseconds = 0;

  getInfo() {
    return { usbVendorId: 1, usbProductId: 2 };
  }

  async open({ baudRate }) {
    if (this.isBusy || this.baudRate !== null) throw new DOMException("Failed to open serial port.", "NetworkError");
    this.baudRate = baudRate;
    this.writable = new WritableStream({ write: (bytes) => this.written.push(...bytes) });
    this.newStream();
  }

  async close() {
    if (this.readable?.locked) throw new TypeError("Cannot cancel a locked stream");
    this.baudRate = this.readable = this.writable = null;
  }

  newStream() {
    this.readable = new ReadableStream({ start: (controller) => (this.controller = controller) });
  }

  /** Each character is a byte. They come at an even pace, in pieces that end anywhere. */
  async play(text, seconds) {
    const bytes = Uint8Array.from(text, (letter) => letter.charCodeAt(0));
    const size = Math.ceil((0.016 * bytes.length) / seconds);
    for (let i = 0; i < bytes.length; i += size) {
      const piece = bytes.subarray(i, i + size);
      this.milliseconds += (1000 * seconds * piece.length) / bytes.length;
      this.controller.enqueue(piece);
      for (let turn = 0; turn < 4; ++turn) await null;
    }
    if (bytes.length === 0) this.milliseconds += 1000 * seconds;
    await new Promise((done) => setTimeout(done, 25));
  }

  fail(name) {
    const { controller } = this;
    if (name === "NetworkError") this.readable = null;
    else this.newStream();
    controller.error(new DOMException("The stream has failed.", name));
  }

  plugIn() {
    navigator.serial.dispatchEvent(Object.defineProperty(new Event("connect"), "target", { value: this }));
  }
}

const fakePort = (globalThis.fakePort = new FakePort());
performance.now = () => fakePort.milliseconds;
if (location.search === "?no-serial") delete Navigator.prototype.serial;
else navigator.serial.requestPort = async () => fakePort;
