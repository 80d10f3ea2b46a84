# SPDX-License-Identifier: GPL-3.0-or-later
# Formatting and static checks, of every file that git tracks or would track.

PROJECT_FILES = $(wildcard $(shell git ls-files --cached --others --exclude-standard))
# The compiler tests keep their own layout, because their comments refer to lines.
FORMATTED_FILES = $(filter-out testsuite/ifc.dg/% testsuite/machine/cases/%,$(filter %.c %.cc %.h,$(PROJECT_FILES)))
scripts_for = $(shell awk 'FNR == 1 { if (/^.!.*$1/) print FILENAME; nextfile }' $(PROJECT_FILES) /dev/null)
SHELL_FILES = $(sort $(filter %.sh,$(PROJECT_FILES)) $(call scripts_for,sh$$))
PYTHON_FILES = $(sort $(filter %.py,$(PROJECT_FILES)) $(call scripts_for,python3))
LICENSED_FILES = $(filter %.c %.cc %.h %.def %.exp %.mk %.ifc,$(PROJECT_FILES)) $(SHELL_FILES) $(PYTHON_FILES)
TIDY_STAMPS := $(patsubst %,$(BUILD)/%.tidy,$(GCC_SOURCES) $(CORE_SOURCES) $(CHECK_SOURCES))

.PHONY: format lint lint-format lint-licences lint-python lint-shell lint-tidy

format: ## Format the C and C++ sources
	@clang-format -i $(FORMATTED_FILES)

lint: lint-format lint-licences lint-python lint-shell lint-tidy ## Check format and licence tags, and run the linters

lint-format:
	@clang-format --dry-run -Werror $(FORMATTED_FILES)

lint-licences:
	@! grep -L 'SPDX-License-Identifier: ' $(LICENSED_FILES) | sed 's/$$/: error: no SPDX tag/' | grep .

# Each folder is a program of its own to mypy. Files named test_*.py need no annotations.
lint-python:
	@flake8 $(PYTHON_FILES)
	@printf '%s\n' $(PYTHON_FILES) | grep -v '/test_[^/]*$$' | \
	  awk '{ folder = $$0; sub(/[^\/]*$$/, "", folder); files[folder] = files[folder] " " $$0 } \
	       END { for (folder in files) print files[folder] }' | \
	  xargs -L 1 mypy --strict --scripts-are-modules --no-error-summary --cache-dir build/mypy

lint-shell:
	@shellcheck --external-sources $(SHELL_FILES)

lint-tidy: $(TIDY_STAMPS)

# A stamp follows the object, and so the headers. clang-tidy speaks only when it has found something.
tidy = $(call step,TIDY) clang-tidy --quiet $< -- $1 >$@ 2>&1 || { cat $@; false; }
$(BUILD)/%.c.tidy: %.c $(BUILD)/%.o .clang-tidy
	$(call tidy,$(CORE_FLAGS))
$(BUILD)/%.cc.tidy: %.cc $(PLUGIN_BUILD)/%.o .clang-tidy
	$(call tidy,$(GCC_FLAGS))
