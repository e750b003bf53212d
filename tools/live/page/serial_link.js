// A board on a Web Serial port.

/** After these the port has a new stream, and goes on. */
const passingErrors = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

export class SerialLink {
  /** @type {ReadableStreamDefaultReader<Uint8Array> | null} */
  reader = null;
  isClosing = false;

  /**
   * @param {SerialPort} port which is open
   * @param {{onBytes: (bytes: Uint8Array) => void, onDamage: () => void, onLoss: () => void}} listener
   */
  constructor(port, listener) {
    this.port = port;
    this.listener = listener;
    this.ended = this.run();
  }

  async run() {
    while (!this.isClosing && this.port.readable && await this.readStream(this.port.readable)) this.listener.onDamage();
    await this.port.close().catch(() => {}); // a port that is gone may refuse
    if (!this.isClosing) this.listener.onLoss();
  }

  /** Whether it ended in an error that passes. @param {ReadableStream<Uint8Array>} stream */
  async readStream(stream) {
    const reader = this.reader = stream.getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) this.listener.onBytes(next.value);
      return false;
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
      return passingErrors.includes(error.name);
    } finally {
      this.reader = null;
      reader.releaseLock();
    }
  }

  /** @param {Uint8Array} bytes */
  async write(bytes) {
    const writer = this.port.writable?.getWriter();
    if (!writer) throw new Error("the port is closed");
    await writer.write(bytes).finally(() => writer.releaseLock());
  }

  async close() {
    this.isClosing = true;
    await this.reader?.cancel().catch(() => {});
    await this.ended;
  }
}
