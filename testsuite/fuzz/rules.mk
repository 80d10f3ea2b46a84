# SPDX-License-Identifier: GPL-3.0-or-later
# Long runs of the fuzzer; docs/fuzzing.md explains them.

FUZZ = CC='$(CC)' $(PYTHON) testsuite/fuzz/fuzz.py $1 --count $(or $(COUNT),$2) --seed $(or $(SEED),1) \
  --jobs $(or $(JOBS),1)

.PHONY: fuzz fuzz-idioms fuzz-budgets fuzz-csmith fuzz-validate

fuzz: all ## Hunt for missed leaks in generated programs (COUNT=20000 SEED=1 JOBS=1)
	@$(call FUZZ,check,20000)

fuzz-idioms: all ## Hunt for missed leaks in programs made of C's idioms (COUNT=100000)
	@$(call FUZZ,idioms,100000)

fuzz-budgets: all ## Pad such programs until a budget of the analysis is spent (COUNT=700)
	@$(call FUZZ,pad,700)

fuzz-csmith: all ## Check Csmith's programs for crashes and unstable verdicts (COUNT=1000)
	$(call require,command -v csmith,csmith,csmith)
	@$(call FUZZ,csmith,1000)

fuzz-validate: ## Test the fuzzer's own programs under ASan and UBSan (COUNT=1000)
	@$(call FUZZ,validate,1000)
	@$(call FUZZ,validate-idioms,1000)
