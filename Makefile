PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
PIP := $(BIN)/python -m pip install --quiet
export PATH := $(BIN):$(PATH)

WERROR ?= OFF
COMMA := ,
CPP_FILES := $(shell find cpp benchmarks tests -name '*.cpp' -o -name '*.hpp' -o -name '*.[ch]')
BUILD_INPUTS := $(filter-out cpp/tests/% cpp/examples/% benchmarks/% tests/%,$(CPP_FILES)) pyproject.toml \
	CMakeLists.txt cpp/src/CMakeLists.txt cpp/bindings/CMakeLists.txt

.PHONY: test-clang test-sanitizers test-aarch64 test-windows test-install test-oldest
.PHONY: validate docs figures demo test test-python test-cpp lint format bench install clean

demo: install
	$(BIN)/contourx demo --out out/demo

test: test-cpp test-python

test-python: $(VENV)/.extra-test install
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile

validate: $(VENV)/.extra-test install
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile -m real_records

docs: $(VENV)/.extra-docs
	$(BIN)/mkdocs build --strict --quiet

figures: $(VENV)/.extra-test install
	$(BIN)/python tests/manual.py

# The C++ tests in another build: $(call cpp_tests,folder,CMake options)
define cpp_tests
	cmake -S . -B build/$(1) -G Ninja -DCONTOURX_TESTS=ON -DCONTOURX_WERROR=$(WERROR) $(2)
	cmake --build build/$(1)
	ctest --test-dir build/$(1) --output-on-failure
endef
SANITIZE := -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -fno-sanitize-recover=all -fsanitize=

test-cpp: $(VENV)/.tools
	$(call cpp_tests,cpp,)

test-clang: $(VENV)/.tools
	$(call cpp_tests,clang,-DCMAKE_CXX_COMPILER=clang++)

test-sanitizers: $(VENV)/.tools
	$(call cpp_tests,address,$(SANITIZE)address$(COMMA)undefined')
	$(call cpp_tests,thread,$(SANITIZE)thread')

# Needs Debian's g++-aarch64-linux-gnu and qemu-user.
test-aarch64: $(VENV)/.tools
	$(call cpp_tests,aarch64,-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
		-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_EXE_LINKER_FLAGS=-static -DCONTOURX_SHARED=OFF \
		-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64)

# Needs Debian's g++-mingw-w64-x86-64-posix and wine.
test-windows: $(VENV)/.extra-test install
	.ci/check-windows $(WERROR)

test-install: test-cpp install
	.ci/check-install

test-oldest:
	.ci/check-oldest

lint: $(VENV)/.extra-lint $(VENV)/.extra-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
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
	@echo "Setting up the build tools in $(VENV) ..."
	$(PYTHON) -m venv $(VENV)
	$(PIP) --upgrade pip scikit-build-core pybind11 cmake ninja
	touch $@

INSTALL := $(PIP) --no-build-isolation -Cbuild-dir=build/python \
	-Ccmake.define.CONTOURX_WERROR=$(WERROR) --editable

$(VENV)/.installed: $(VENV)/.tools $(BUILD_INPUTS)
	@echo "Compiling the C++ core. The first time takes a few minutes ..."
	@$(INSTALL) .
	touch $@

$(VENV)/.extra-%: pyproject.toml | $(VENV)/.installed
	$(INSTALL) '.[$*]'
	touch $@
