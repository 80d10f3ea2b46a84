# SPDX-License-Identifier: GPL-3.0-or-later
# The programs that test ifc-check from within. They share the sanitized objects of testsuite/policy/rules.mk.

SANITIZED := $(BUILD)/policy-tests
RECORD_PROGRAMS := $(addprefix $(BUILD)/check-tests/,fuzz malformed arrange accept page engine)
RECORD_OBJECTS := $(patsubst %.c,$(SANITIZED)/%.o,$(CORE_SOURCES) $(filter-out %/main.c,$(CHECK_SOURCES)))

test-tools: $(RECORD_PROGRAMS)

$(RECORD_PROGRAMS): $(BUILD)/check-tests/%: $(SANITIZED)/testsuite/check/%.o $(RECORD_OBJECTS) $(BUILD)/builtin-models.o
	$(call step,LINK) $(CC) $(POLICY_SANITIZE) -o $@ $^ $(CHECK_LIBRARIES)

$(SANITIZED)/plugin/check/html.o: $(wildcard plugin/check/page/*)

RECORD_SEED ?= 1
RECORD_RUNS ?= 100000

.PHONY: fuzz-records
fuzz-records: test-tools ## Fuzz ifc-check for long; RECORD_SEED and RECORD_RUNS choose the inputs
	@RECORD_SEED=$(RECORD_SEED) RECORD_RUNS=$(RECORD_RUNS) $(RUN_TESTS) testsuite/check/fuzz.exp

-include $(wildcard $(RECORD_OBJECTS:.o=.d) $(SANITIZED)/testsuite/check/*.d)
