# Every target sets up what it needs. Only Python 3.11+, make and a C compiler must be there,
# and Node 20+ for the VS Code and WebAssembly targets.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
GRAMMAR := tree-sitter-fickle

.PHONY: install demo test lint grammar bench fuzz soak lint-typescript vsix test-vscode portable test-portable test-windows

install: $(READY)

$(READY): requirements-dev.txt pyproject.toml setup.py $(GRAMMAR)/src/parser.c $(GRAMMAR)/sharing/src/parser.c
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements-dev.txt -e .
	$(BIN)/python -m compileall -q server
	touch $@

demo: $(READY)
	@$(BIN)/python scripts/demo.py

# Without cached bytecode, every process that a test starts would compile whatever has changed since the install.
test: $(READY)
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q -rfEs -n auto --dist loadgroup $(TEST)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check --quiet .
	$(BIN)/mypy
	$(BIN)/mypy web/portable
	$(BIN)/lint-imports
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

# Needs the tree-sitter CLI; .ci/run says which release.
grammar:
	cd $(GRAMMAR)/sharing && tree-sitter generate --abi 15
	cd $(GRAMMAR) && tree-sitter generate --abi 15 && tree-sitter test --overview-only
	cd $(GRAMMAR)/sharing && tree-sitter test --overview-only

bench: $(READY) portable vscode-extension/node_modules
	$(BIN)/pip install --quiet --disable-pip-version-check ty==1.4.0
	for benchmark in benchmarks/*.py; do $(BIN)/python $$benchmark || exit; done
	cd vscode-extension && npx tsx scripts/bench.ts
	$(MAKE) bench-playground

fuzz: $(READY)
	$(BIN)/python tests/support/fuzzing.py $(FUZZ)

# Needs a JDK.
soak: $(READY)
	$(BIN)/python tests/support/soak.py $(SOAK)

%/node_modules: %/package-lock.json
	cd $* && npm ci --ignore-scripts && touch node_modules

# Needs the C headers of Python 3.13; see docs/releases.md.
portable: $(READY) web/node_modules
	@node -e 'process.exit(+(parseInt(process.versions.node) < 20))' || { echo "Node 20 or later is needed" >&2; exit 1; }
	$(BIN)/python web/portable/make/packages.py
	cd web && npx tsx portable/make/build.ts

test-portable: portable
	cd web && npx tsx --test portable/test/*.test.ts

WINE_READY := build/windows/.installed

$(WINE_READY): scripts/set-up-wine.sh tests/windows/requirements.txt $(READY) | portable
	bash scripts/set-up-wine.sh $(BIN)/python
	touch $@

# Needs Wine and Maven; see docs/releases.md.
test-windows: portable $(WINE_READY)
	bash scripts/in-wine.sh build/windows/python/python.exe -m pytest -q -p no:cacheprovider tests/windows $(TEST)

lint-typescript: vscode-extension/node_modules web/node_modules
	web/node_modules/.bin/biome check --error-on-warnings
	cd web && npx tsc --noEmit
	cd vscode-extension && npm run check

vsix: $(READY) portable vscode-extension/node_modules web/node_modules
	cd vscode-extension && PYTHON="$(CURDIR)/$(BIN)/python" npm run package

test-vscode: vsix
	cd vscode-extension && npm test && npm run test:vscode

.PHONY: site playground test-playground test-browsers bench-playground

MANUAL := build/manual-venv

$(MANUAL)/.installed: web/manual/requirements.txt
	test -x $(MANUAL)/bin/pip || $(PYTHON) -m venv $(MANUAL)
	$(MANUAL)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

# The manual comes second, so that the playground's offline copy and its first visit leave it out.
site: portable $(MANUAL)/.installed
	$(BIN)/mypy --python-executable $(MANUAL)/bin/python web/manual/conf.py
	cd web && npx tsx playground/tools/build.ts && npx tsx manual/gather.ts
	$(MANUAL)/bin/sphinx-build --quiet --fail-on-warning --conf-dir web/manual --doctree-dir build/manual/.doctrees \
		build/manual build/site/manual

playground: site
	cd web && npx tsx playground/tools/serve.ts

test-playground: site
	cd web && npx tsx --test --test-concurrency=1 --test-reporter=spec views/test/*.test.ts playground/test/*.test.ts

# Needs Firefox, WebKitGTK's driver and Xvfb; see docs/front-ends.md.
test-browsers: site web/playground/test/browsers/node_modules
	cd web && npx tsx --test --test-reporter=spec playground/test/browsers/visit.test.ts

bench-playground: site
	cd web && npx tsx playground/tools/bench.ts

.PHONY: dist
VERSION = $(shell $(BIN)/python -c 'import fickle; print(fickle.__version__)')

dist: $(READY) portable site vsix
	rm -rf dist
	$(BIN)/python -m build --quiet --outdir dist
	cp vscode-extension/fickle.vsix dist/fickle-$(VERSION).vsix
	for part in portable site; do $(BIN)/python -m zipfile --create dist/fickle-$$part-$(VERSION).zip build/$$part || exit; done
