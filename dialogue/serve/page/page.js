// One call at a time, over the WebSocket at `call`. Text from the server is only ever shown as text.
const PROMPT_RATE = 16000;
const ENDINGS = {
  complete: "The call is complete.",
  transferred: "On a telephone line, this call would now go to a person.",
};
const element = (id) => document.getElementById(id);
let call = null;

function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function addLine(who, ...children) {
  const transcript = element("transcript");
  transcript.append(make("li", who, ...children));
  transcript.scrollTop = transcript.scrollHeight;
}

function showButtons(inCall) {
  element("talk").hidden = element("type").hidden = inCall;
  element("hang-up").hidden = !inCall;
}

// The microphone and the loudspeaker. The browser takes the one's echo out of the other.
class Sound {
  sources = new Set();
  playedUntil = 0;
  closing = new AbortController();

  async open(onChunk) {
    this.context = new AudioContext();
    // Safari suspends it when the tab is left or a phone call comes, and never starts it again by itself.
    const resume = () => !["running", "closed"].includes(this.context.state) && this.context.resume().catch(() => {});
    this.context.onstatechange = resume;
    for (const event of ["visibilitychange", "pointerdown", "keydown"]) {
      document.addEventListener(event, resume, { signal: this.closing.signal });
    }
    this.microphone = await navigator.mediaDevices.getUserMedia({
      audio: { echoCancellation: true, noiseSuppression: false, autoGainControl: false, channelCount: 1 },
    });
    await this.context.audioWorklet.addModule("capture.js");
    const capture = new AudioWorkletNode(this.context, "capture", { channelCount: 1, channelCountMode: "explicit" });
    capture.port.onmessage = ({ data }) => onChunk(data);
    this.context.createMediaStreamSource(this.microphone).connect(capture).connect(this.context.destination);
  }

  play(data) {
    const samples = Float32Array.from(new Int16Array(data), (sample) => sample / 32768);
    const buffer = this.context.createBuffer(1, samples.length, PROMPT_RATE);
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(this.context, { buffer });
    const start = Math.max(this.context.currentTime, this.playedUntil);
    source.onended = () => this.sources.delete(source);
    source.connect(this.context.destination);
    source.start(start);
    this.sources.add(source);
    this.playedUntil = start + buffer.duration;
  }

  afterPlaying(action) {
    setTimeout(action, 1000 * Math.max(0, this.playedUntil - this.context.currentTime));
  }

  clear() {
    this.sources.forEach((source) => source.stop());
    this.playedUntil = 0;
  }

  close() {
    this.closing.abort();
    this.microphone?.getTracks().forEach((track) => track.stop());
    this.context?.close();
  }
}

class Call {
  unsent = [];
  sound = null;
  ending = "No call could be taken. The server may be busy or stopped.";

  async start(withVoice) {
    element("transcript").replaceChildren();
    showButtons(true);
    element(withVoice ? "hang-up" : "text").focus();
    element("status").textContent = withVoice ? "Waiting for the microphone." : "Type your answers.";
    if (withVoice) await this.openSound();
    if (call !== this) return this.sound?.close();
    const address = new URL(`call${location.search}`, location.href);
    address.protocol = address.protocol.replace("http", "ws");
    this.socket = Object.assign(new WebSocket(address), { binaryType: "arraybuffer" });
    this.socket.onopen = () => {
      this.ending = "The call has ended.";
      [{ type: "start", rate: this.sound?.context.sampleRate }, ...this.unsent].forEach((each) => this.send(each));
    };
    this.socket.onmessage = ({ data }) => {
      if (call !== this) return;
      if (typeof data === "string") this.receive(JSON.parse(data));
      else this.sound.play(data);
    };
    this.socket.onclose = ({ reason }) => this.end(reason === "idle" ? "The call was idle for too long." : this.ending);
  }

  async openSound() {
    const sound = new Sound();
    try {
      await sound.open((chunk) => {
        element("level").value = Math.sqrt(chunk.reduce((most, sample) => Math.max(most, sample), 0) / 32768);
        if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(chunk);
      });
      this.sound = sound;
      element("level").hidden = call !== this;
      element("status").textContent = "Listening. You can interrupt, or type.";
    } catch {
      sound.close();
      const why = isSecureContext ? "The microphone is missing or not allowed." : "The microphone needs HTTPS.";
      element("status").textContent = `${why} Type your answers.`;
      element("text").focus();
    }
  }

  send(message) {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
    else this.unsent.push(message);
  }

  receive(message) {
    switch (message.type) {
      case "say": {
        const last = element("transcript").lastElementChild;
        const before = last?.className === "system" ? [...last.childNodes, " "] : [];
        if (before.length) last.remove();
        return addLine("system", ...before, message.text);
      }
      case "heard":
        return addLine(
          "caller",
          ...message.pieces.map(({ text, marked }) => (marked ? make("mark", "", text) : text || "\u2026")),
          ...message.phrases.map(({ text, label, confidence, sure, outcome, reasons }) => {
            const why = sure ? "" : `, ${outcome === "confirmed" ? "to confirm" : outcome}: ${reasons.join(", ")}`;
            const line = `${label}: \u201c${text}\u201d ${Math.round(100 * confidence)}%${why}`;
            return make("small", sure ? "sure" : "doubtful", line);
          }),
        );
      case "form":
        element("task").textContent = message.task;
        element("text").type = message.secret ? "password" : "text";
        return element("slots").replaceChildren(...message.rows.map(({ label, value, state }) =>
          make("div", state, make("dt", "", label), make("dd", "", value))));
      case "note":
        return addLine("system", message.text);
      case "mark":
        return this.sound.afterPlaying(() => this.send(message));
      case "clear":
        return this.sound.clear();
      case "end":
        this.ending = message.code ? `Confirmation code: ${message.code}` : ENDINGS[message.status] ?? "Nothing was saved.";
    }
  }

  end(text) {
    if (call !== this) return;
    call = null;
    this.socket?.close();
    this.sound?.close();
    showButtons(false);
    element("level").hidden = true;
    element("status").textContent = text;
    Object.assign(element("text"), { value: "", type: "text" });
    element(this.sound ? "talk" : "type").focus();
  }
}

function start(withVoice) {
  call = new Call();
  call.start(withVoice);
}

element("talk").onclick = () => start(true);
element("type").onclick = () => start(false);
element("hang-up").onclick = () => call?.end("You hung up.");
element("text").oninput = () => call?.send({ type: "typing" });
element("answer").onsubmit = (event) => {
  event.preventDefault();
  const text = element("text").value.trim();
  element("text").value = "";
  if (!call) start(false);
  if (text) call.send({ type: "text", text });
};
