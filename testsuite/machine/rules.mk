# SPDX-License-Identifier: GPL-3.0-or-later
# The tests of the check of machine code. They share the sanitized objects of testsuite/policy/rules.mk.

TAINT_SOURCES := testsuite/machine/taint.c $(filter plugin/core/base/%,$(CORE_SOURCES)) \
  $(addprefix plugin/core/machine/,blocks.c frame.c taint.c)

test-tools: $(BUILD)/machine-tests/taint

$(BUILD)/machine-tests/taint: $(TAINT_SOURCES:%.c=$(BUILD)/policy-tests/%.o)
	$(call step,LINK) $(CC) $(POLICY_SANITIZE) -o $@ $^

.PHONY: check-timing
check-timing: all ## Compare [ifc-timing-compiled] with Valgrind and the assembly; TIMING=--help explains
	@CC='$(TARGET_CC)' $(PYTHON) testsuite/packages/check-timing $(TIMING)

-include $(wildcard $(BUILD)/policy-tests/testsuite/machine/*.d)
