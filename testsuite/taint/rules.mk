# SPDX-License-Identifier: GPL-3.0-or-later
# The comparison with other checkers of untrusted input. Their verdicts change with their versions, so it is no
# part of CI.

.PHONY: compare-taint

compare-taint: all ## Give small injections to gcc-ifc, GCC's -fanalyzer and Clang's analyzer; CLANG names that
	@CC='$(CC)' CLANG='$(or $(CLANG),clang)' $(PYTHON) testsuite/taint/compare.py
