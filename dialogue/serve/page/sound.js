// The microphone and the loudspeaker. The browser takes the one's echo out of the other.
const PROMPT_RATE = 16000;

export class Sound {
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
