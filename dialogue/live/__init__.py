"""A caller in real time: turns found in a stream of audio, the microphone, the voice, and recordings of calls."""
