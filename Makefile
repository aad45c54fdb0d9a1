PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
PIP := $(BIN)/python -m pip install --quiet
export PATH := $(BIN):$(PATH)

WERROR ?= OFF
CPP_FILES := $(shell find cpp -name '*.cpp' -o -name '*.hpp')
BUILD_INPUTS := $(filter-out cpp/tests/% cpp/examples/%,$(CPP_FILES)) pyproject.toml \
	CMakeLists.txt cpp/src/CMakeLists.txt cpp/bindings/CMakeLists.txt

.PHONY: demo test test-python test-cpp lint format bench install clean

demo: install
	$(BIN)/contourx demo --out out/demo

test: test-cpp test-python

test-python: $(VENV)/.extra-test install
	$(BIN)/python -m pytest

test-cpp: $(VENV)/.tools
	cmake -S . -B build/cpp -G Ninja -DCONTOURX_TESTS=ON -DCONTOURX_WERROR=$(WERROR)
	cmake --build build/cpp
	ctest --test-dir build/cpp --output-on-failure

lint: $(VENV)/.extra-lint $(VENV)/.extra-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(CPP_FILES)

format: $(VENV)/.extra-lint
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/clang-format -i $(CPP_FILES)

bench: $(VENV)/.extra-bench install
	$(BIN)/python -m benchmarks $(CASES)

install: $(VENV)/.installed

clean:
	rm -rf $(VENV) build out

$(VENV)/.tools:
	$(PYTHON) -m venv $(VENV)
	$(PIP) --upgrade pip scikit-build-core pybind11 cmake ninja
	touch $@

INSTALL := $(PIP) --no-build-isolation -Cbuild-dir=build/python \
	-Ccmake.define.CONTOURX_WERROR=$(WERROR) --editable

$(VENV)/.installed: $(VENV)/.tools $(BUILD_INPUTS)
	$(INSTALL) .
	touch $@

$(VENV)/.extra-%: pyproject.toml | $(VENV)/.installed
	$(INSTALL) '.[$*]'
	touch $@
