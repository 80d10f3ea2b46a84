# SPDX-License-Identifier: GPL-3.0-or-later
# The case studies. examples/Makefile builds them, and works on its own too.

.PHONY: examples examples-table

examples: all ## Build and check the examples, into build/examples
	@$(MAKE) --no-print-directory -C examples CC='$(CC)'

examples-table: ## Count the case studies' annotations again, into docs/case-studies.md
	@$(PYTHON) examples/count-annotations --update docs/case-studies.md
