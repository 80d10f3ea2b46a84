# SPDX-License-Identifier: GPL-3.0-or-later
# The targets that run the DejaGnu suite. TESTS names files or folders under testsuite/; the default is all.

RUN_TESTS = CC='$(TARGET_CC)' CXX='$(CXX)' IFC_BUILD='$(abspath $(BUILD))' $(PYTHON) testsuite/run

.PHONY: check check-collector check-compilers check-flags test-tools

# A folder whose tests need a program built adds it as a prerequisite of this target.
test-tools: all
	$(call require,command -v runtest,runtest,dejagnu)

check: test-tools ## Run the tests, or those in TESTS="FILE FOLDER..."
	@$(RUN_TESTS) $(TESTS)

check-collector: test-tools ## Run the compiler tests with GCC's garbage collector forced at every chance
	@$(RUN_TESTS) --mode collector $(or $(TESTS),testsuite/ifc.dg)

check-flags: test-tools ## Run the compiler tests with -g, _FORTIFY_SOURCE, sanitizers, coverage and -save-temps
	@$(RUN_TESTS) --mode flags $(or $(TESTS),testsuite/ifc.dg)

check-compilers: all ## Run the suite with GCC 11 to 16 and cross compilers, in chroots; COMPILERS="14 s390x" chooses
	@CC='$(CC)' $(PYTHON) scripts/check-compilers --tests '$(TESTS)' $(COMPILERS)
