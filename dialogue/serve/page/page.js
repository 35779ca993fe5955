// One call at a time, over the WebSocket at `call`. docs/serve.md lists its messages.
import { Sound } from "./sound.js";
import * as view from "./view.js";

const { element } = view;
const ENDINGS = {
  complete: "The call is complete.",
  transferred: "On a telephone line, this call would now go to a person.",
};
const UNKNOWN = "It is not known whether the form was saved. Please ask before you send it again.";
let call = null; // the latest, which has the transcript and the form. An earlier one may still add an outcome.

class Call {
  unsent = []; // messages from before the connection was open
  unanswered = []; // the transcript's lines for the typed turns that the server has not yet taken
  isListening = false; // the server has finished its reply, and the first of `unanswered` is its next turn
  form = { rows: [] };
  isFormSaved = false;
  outcome = ""; // of the latest form that this call saved
  sound = null;
  isOver = false; // for the user; the connection may still be open

  async start(withVoice) {
    view.clearCall();
    view.showControls(true);
    element(withVoice ? "transcript" : "text").focus();
    this.advise(withVoice ? "Waiting for the microphone." : "Type your answers.");
    if (withVoice) await this.openSound();
    if (this.isOver) return this.sound?.close();
    const address = new URL(`call${location.search}`, location.href);
    address.protocol = address.protocol.replace("http", "ws");
    this.socket = Object.assign(new WebSocket(address), { binaryType: "arraybuffer" });
    this.socket.onopen = () => {
      this.wasOpen = true;
      [{ type: "start", rate: this.sound?.context.sampleRate }, ...this.unsent].forEach((each) => this.send(each));
    };
    this.socket.onmessage = ({ data }) => {
      if (typeof data === "string") this.receive(JSON.parse(data));
      else if (!this.isOver) this.sound.play(data);
    };
    this.socket.onclose = ({ reason }) => this.closed(reason);
  }

  async openSound() {
    const sound = new Sound();
    try {
      await sound.open((chunk) => {
        element("level").value = Math.sqrt(chunk.reduce((most, sample) => Math.max(most, sample), 0) / 32768);
        if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(chunk);
      });
      this.sound = sound;
      if (this.isOver) return;
      element("level").hidden = false;
      this.advise("Listening. You can interrupt, or type.");
    } catch {
      sound.close();
      if (this.isOver) return;
      const why = isSecureContext ? "The microphone is missing or not allowed." : "The microphone needs HTTPS.";
      this.advise(`${why} Type your answers.`);
      element("text").focus();
    }
  }

  advise(advice = this.advice) {
    this.advice = advice;
    if (!this.isOver && !this.status) view.showStatus(this.unanswered.length ? "Waiting for the reply\u2026" : advice);
  }

  send(message) {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
    else this.unsent.push(message);
  }

  // The answer shows at once. One that was typed ahead may turn out to be a secret, so its words wait for the server.
  answer() {
    const box = element("text");
    const text = box.value.trim();
    if (!text) return;
    const isAhead = !this.isListening || this.unanswered.length > 0;
    this.unanswered.push(view.addSent(isAhead ? "\u2026" : box.type === "password" ? "(secret)" : text));
    box.value = "";
    this.send({ type: "text", text });
    this.maskBox();
    this.advise();
  }

  // What was typed as a secret stays masked until it is sent or deleted, even if the question has changed.
  maskBox() {
    const box = element("text");
    if (this.form.secret) box.type = "password";
    else if (!box.value) box.type = "text";
  }

  receive(message) {
    if (message.type === "outcome") return this.saved(message);
    if (message.type === "end") this.status = message.status;
    if (call !== this) return;
    const typedAhead = this.unanswered[this.isListening ? 1 : 0];
    switch (message.type) {
      case "say":
        return view.addPrompt(message.text, typedAhead);
      case "note":
        this.unanswered.shift()?.remove();
        return view.addPrompt(message.text, this.unanswered[0]);
      case "heard":
        this.isListening = this.isFormSaved = false;
        view.addHeard(message, this.unanswered[0]);
        return message.typed && this.unanswered.shift()?.remove();
      case "form":
        this.form = message;
        this.isListening = true;
        element("task").textContent = message.task;
        view.showForm(message.rows);
        this.maskBox();
        return this.advise();
      case "idle":
        return view.showStatus(`Are you still there? Type something within ${message.seconds} seconds, or the call ends.`, true);
      case "mark":
        return this.sound.afterPlaying(() => this.send(message));
      case "clear":
        return this.sound.clear();
      case "end": // the last prompt may still be playing
        if (!this.isOver) view.allowTyping(false);
        return this.showEnding();
    }
  }

  saved({ code, pending, rows, request }) {
    this.outcome = pending ? `Not confirmed yet. Reference: ${code}` : `Confirmation code: ${code}`;
    this.isFormSaved = true;
    this.isPending = pending;
    view.removeOutcome(this.placeholder);
    view.addOutcome(this.outcome, !pending, [{ label: "request", value: request }, ...rows]);
  }

  // Whether the server may have had a last yes whose outcome has not come.
  get mayBeSaving() {
    const turns = this.unanswered.length;
    return Boolean(this.wasOpen && !this.status && (turns > 1 || (this.form.may_save && (turns || this.sound))));
  }

  // The connection stays open until the server has said what became of the form.
  hangUp() {
    this.cause = "You hung up.";
    if (this.mayBeSaving) this.placeholder = view.addOutcome("Waiting to hear if this was saved\u2026", false, this.form.rows);
    this.leave();
    view.showStatus(this.cause);
    if (this.wasOpen) this.send({ type: "hang-up" });
    else this.socket?.close();
    if (this.status) this.showEnding();
  }

  closed(reason) {
    view.removeOutcome(this.placeholder);
    this.isUnknown = this.mayBeSaving;
    if (this.isUnknown) view.addOutcome("Not known whether this was saved", false, this.form.rows);
    if (!this.wasOpen) this.cause ??= "No call could be taken. The server may be busy or stopped.";
    else if (reason === "idle") this.cause ??= "The call was idle for too long.";
    else if (reason === "error") this.cause ??= "The call was ended by a fault in the server.";
    else if (!this.status) this.cause ??= "The connection was lost.";
    this.leave();
    if (call === this) this.showEnding();
  }

  leave() {
    if (this.isOver) return;
    this.isOver = true;
    this.sound?.close();
    element("level").hidden = true;
    view.showControls(false);
  }

  showEnding() {
    this.unanswered.splice(0).forEach((line) => line.remove());
    let result = this.outcome;
    if (this.isUnknown) {
      result = UNKNOWN;
      view.markForm("unsaved", "may not be saved");
    } else if (this.isFormSaved) {
      view.markForm(this.isPending ? "unsaved settled" : "settled", this.isPending ? "not confirmed yet" : "saved");
    } else if (this.wasOpen && this.status !== "complete") {
      result = this.outcome ? "Nothing more was saved." : "Nothing was saved.";
      view.markForm("unsaved", "not saved");
    }
    const cause = this.cause ?? (this.isPending ? null : ENDINGS[this.status]) ?? "The call has ended.";
    view.showStatus(`${cause} ${result}`.trim());
  }
}

function start(withVoice) {
  call = new Call();
  call.start(withVoice);
}

element("talk").onclick = () => start(true);
element("type").onclick = () => start(false);
element("hang-up").onclick = () => call.hangUp();
// A second click, on a button that the first has disabled, must not take the focus from the box.
document.querySelector(".buttons").onmousedown = (event) => event.preventDefault();
element("text").oninput = () => {
  call.send({ type: "typing" });
  call.advise();
};
element("answer").onsubmit = (event) => {
  event.preventDefault();
  if (call && !call.isOver) call.answer();
  element("text").focus();
};
