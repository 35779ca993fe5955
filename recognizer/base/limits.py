"""Limits on input, well above real use. Past one, the refusal is a `PhrasewiseError` that names it."""

AUDIO_SECONDS = 180
AUDIO_RATES_HZ = range(4_000, 768_001)
AUDIO_CHANNELS = range(1, 65)
AUDIO_FILE_BYTES = 1 << 30
TEXT_FILE_BYTES = 64 << 20  # lists, listings, manifests, scripts
TASK_FILE_BYTES = 4 << 20  # task files and imported grammars
ADAPTED_MODEL_BYTES = 32 << 20  # each part, unpacked
YAML_NODES = 500_000  # after aliases are expanded
YAML_DEPTH = 20  # a task needs 6 levels
INCLUDED_FILES = 100
TEMPLATE_DEPTH = 50
REPEAT_COUNT = 200  # in an imported grammar
GRAMMAR_PRODUCTIONS = 500_000
FEATURE_COMBINATIONS = 20_000
TAGS_WITHOUT_WORDS = 10_000
NETWORK_STACK_NODES = 2_000_000
TYPED_CHARACTERS = 2_000
