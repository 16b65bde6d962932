# Tests, linters and formatters.

VENV := $(BUILD)/venv
UNIT_SOURCES := $(wildcard tb/unit/*.c)
UNIT_TESTS := $(patsubst tb/unit/%.c,$(BUILD)/unit/%,$(filter tb/unit/test_%,$(UNIT_SOURCES)))
C_SOURCES := $(MODEL_SOURCES) $(BENCH_SOURCES) $(CLI_SOURCES) $(UNIT_SOURCES)
C_SOURCES += $(wildcard csim/examples/*/*.c)
FORMATTED := $(shell find csim tb -name '*.[ch]' -o -name '*.cpp')
HEADERS := $(filter %.h,$(FORMATTED))
SHELL_SCRIPTS := .ci/run $(wildcard scripts/*.sh)
PYTHON_FOLDERS := $(filter-out tb/tests/,$(sort $(dir $(wildcard tb/*/*.py scripts/*.py))))
RUFF := $(VENV)/bin/ruff --config scripts/ruff.toml

.PHONY: test lint format lint-rtl lint-format lint-tidy lint-shell lint-python

$(VENV)/installed: scripts/requirements.txt | setup-python
	$(call say,PIP,$<)
	$(Q)python3 -m venv $(VENV)
	$(Q)$(VENV)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	@touch $@

$(UNIT_SOURCES:%.c=$(BUILD)/asan/%.o): | setup-test

$(BUILD)/unit/%: $(BUILD)/asan/tb/unit/%.o $(asan_OBJECTS)
	$(call say,LINK,$@)
	@mkdir -p $(@D)
	$(Q)$(CXX) $(LDFLAGS) $(SANITIZE) $^ $(LIBS) -lcmocka -o $@

test: all $(BUILD)/lcdcosim-asan $(UNIT_TESTS) $(VENV)/installed | setup-test ## run every test; K=WORD picks some
	$(Q)MAKEFLAGS= LCDCOSIM_BUILD='$(abspath $(BUILD))' PYTHONDONTWRITEBYTECODE=1 \
		$(VENV)/bin/pytest tb/tests -q -n auto --dist worksteal -p no:cacheprovider $(if $(K),-k $(call quoted,$(K)))

lint: lint-rtl lint-format lint-tidy lint-shell lint-python ## run every linter

lint-rtl: $(CHIPS:%=lint-rtl-%) ## lint the RTL with Verilator
lint-rtl-%: FORCE | setup-build
	$(call say,LINT,$*)
	$(Q)verilator --lint-only -Wall --default-language 1364-2005 \
		$(addprefix -y ,$(call rtl_folders_of,$*)) $(call binding_of,$*)

lint-format: | setup-lint ## check the C sources' format
	$(Q)clang-format --dry-run -Werror $(FORMATTED)

lint-tidy: $(C_SOURCES:%=$(BUILD)/tidy/%.ok) $(BUILD)/tidy/shim.ok ## lint the C sources with clang-tidy

$(BUILD)/tidy/%.c.ok: %.c $(HEADERS) .clang-tidy | setup-lint setup-build setup-test
	$(call say,TIDY,$<)
	$(Q)clang-tidy --quiet $< -- $(BENCH_FLAGS) -fno-caret-diagnostics
	@mkdir -p $(@D) && touch $@

$(BUILD)/tidy/shim.ok: tb/engine/verilator_shim.cpp $(BUILD)/rtl/hd66730/all.cpp .clang-tidy | setup-lint
	$(call say,TIDY,$<)
	$(Q)clang-tidy --quiet $< -- $(call shim_flags,hd66730) -fno-caret-diagnostics
	@mkdir -p $(@D) && touch $@

lint-shell: | setup-lint ## lint the shell scripts
	$(Q)shellcheck $(SHELL_SCRIPTS)

lint-python: $(VENV)/installed ## lint the Python sources
	$(Q)$(RUFF) check --quiet --no-cache tb scripts
	$(Q)$(RUFF) format --quiet --no-cache --diff tb scripts
	$(Q)for folder in $(PYTHON_FOLDERS); do \
		$(VENV)/bin/mypy --strict --no-error-summary --cache-dir $(BUILD)/mypy $$folder || exit; done

format: $(VENV)/installed | setup-lint ## format the C and Python sources
	$(Q)clang-format -i $(FORMATTED)
	$(Q)$(RUFF) format --quiet --no-cache tb scripts

compile_commands.json: $(C_SOURCES) | setup-build ## for an editor
	$(Q)scripts/compile_commands.sh '$(CC) $(BENCH_FLAGS)' $(C_SOURCES) >$@
