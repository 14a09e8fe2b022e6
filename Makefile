PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
# Written so that any Python can run it.
CHECK_PYTHON = $(PYTHON) -c 'import sys; v = sys.version_info[:2]; sys.exit(0 if v >= (3, 11) else "LatticeLab needs Python 3.11 or newer, not %d.%d: name one, as in make serve PYTHON=python3.12" % v)'

.PHONY: serve test quick lint scripts lectures benchmark screenshots

serve: $(VENV)/serving
	$(BIN)/python -m panel serve app.py --address 127.0.0.1 --allow-websocket-origin localhost:5006 --allow-websocket-origin 127.0.0.1:5006 --show

# Compiling first keeps each worker from doing it. Three workers fill two cores, because the browser's tests often wait.
# Each file goes to one worker, so that the file's servers and exports are made only once.
test: $(VENV)/testing
	$(BIN)/python -m latticelab.warm_up
	$(BIN)/python -m pytest -n 3 --dist loadfile --no-loadscope-reorder

quick: $(VENV)/testing
	$(BIN)/python -m latticelab.warm_up
	$(BIN)/python -m pytest -n 2 --dist worksteal --ignore tests/browser -m "not slow"

lint: $(VENV)/testing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The browser's code. Only this target needs Node.
scripts: node_modules/.package-lock.json
	npm run --silent check

lectures: $(VENV)/testing
	$(BIN)/python -m jupyterlab notebooks

benchmark: $(VENV)/testing
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/integration.py

screenshots: $(VENV)/testing
	$(BIN)/python docs/screenshots.py

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund

$(VENV)/serving: pyproject.toml
	@$(CHECK_PYTHON)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -e .
	$(BIN)/python -m latticelab.warm_up
	touch $@

$(VENV)/testing: pyproject.toml
	@$(CHECK_PYTHON)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -e ".[test]"
	touch $@ $(VENV)/serving
