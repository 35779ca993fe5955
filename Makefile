# Needs only Python 3.11 or newer. Everything is installed into $(VENV).

VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# Without the neural voice, the demo uses the system's, and the tests that need it skip.
FETCH_VOICE := $(BIN)/phrasewise voice >/dev/null || true

.PHONY: demo test lint installs oldest platforms clean

# The car reservation. With no terminal attached, it plays the sample call.
demo: $(VENV)/installed
	@$(BIN)/phrasewise

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile

lint: $(VENV)/installed-dev
	$(BIN)/ruff check . .ci
	$(BIN)/ruff format --check . .ci
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

# installs: the wheel, the sdist and a git URL each work in a fresh environment.
# oldest: the tests pass on the lower bound of every dependency.
# platforms: every dependency has a wheel for Linux, macOS and Windows.
installs oldest platforms: $(VENV)/installed-dev
	$(BIN)/python .ci/release_checks.py $@

clean:
	rm -rf $(VENV) .hypothesis .mypy_cache .pytest_cache .ruff_cache build dist

$(VENV)/created:
	$(if $(PYTHON),,$(error Python 3.11 or newer was not found; name it with PYTHON=/path/to/python))
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/installed: pyproject.toml | $(VENV)/created
	@echo "Installing into $(VENV). This takes a minute, once."
	$(INSTALL) ".[voice]" || $(INSTALL) .
	@$(FETCH_VOICE)
	@touch $@

$(VENV)/installed-dev: pyproject.toml | $(VENV)/created
	$(INSTALL) ".[cluster,postgres,voice,dev]"
	@# Only for its AudioSocket frames, which ours are tested against.
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps asterisk-ai-voice-agent==0.1.6
	@$(FETCH_VOICE)
	@touch $(VENV)/installed $@
