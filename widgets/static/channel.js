// The conversation with the kernel: one request at a time, with the moves made meanwhile merged into the next.

const GIVE_UP_MS = 20000;

function unpack(packed) {
  if (!packed?.json) return null;
  const view = packed.numbers;
  const numbers = new Float64Array(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
  return JSON.parse(packed.json, (_, value) => (value?.$array ? numbers.subarray(...value.$array) : value));
}

function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export class Channel {
  listeners = new Set();
  queue = [];
  sent = null;
  count = 0;
  prefix = Math.random().toString(36).slice(2, 8);

  constructor(model) {
    this.model = model;
    this.read();
    model.on("change:reply", () => this.receive());
    model.on("msg:custom", (message, buffers) => message.download && download(message.download, buffers[0]));
  }

  get busy() {
    return Boolean(this.sent && this.sent.do !== "more") || this.queue.some((request) => request.do !== "more");
  }

  /** Whether the reader has changed this control since the last reply, which is then out of date about it. */
  isAhead(name) {
    return [this.sent, ...this.queue].some((request) => request?.values && name in request.values);
  }

  read() {
    const { model } = this;
    if (this.formText !== model.get("form")) this.form = JSON.parse((this.formText = model.get("form")));
    if (this.packedBaseline !== model.get("baseline")) {
      this.baseline = unpack((this.packedBaseline = model.get("baseline"))) ?? [];
    }
    this.reply = unpack(model.get("reply"));
  }

  ask(request) {
    const last = this.queue.at(-1);
    if (request.do === "set" && last?.do === "set") Object.assign(last.values, request.values);
    else this.queue.push(request);
    this.sendNext();
    this.listeners.forEach((listener) => listener.waiting());
  }

  sendNext() {
    if (this.sent || !this.queue.length) return;
    this.sent = { ...this.queue.shift(), id: `${this.prefix}-${++this.count}` };
    this.model.set("request", this.sent);
    this.model.save_changes();
    // A reply can be lost with the connection, and must not hold up the rest for ever.
    this.timer = setTimeout(() => ((this.sent = null), this.sendNext()), GIVE_UP_MS);
  }

  receive() {
    this.read();
    const answered = this.sent?.id === this.reply.id ? this.sent : null;
    if (answered) {
      clearTimeout(this.timer);
      this.sent = null;
      this.sendNext();
    }
    this.listeners.forEach((listener) => listener.update(answered));
  }
}
