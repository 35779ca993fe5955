"""A caller in real time: turns found in a stream of audio, the keypad, the microphone and the voice."""
