# SPDX-License-Identifier: GPL-3.0-or-later
# The checks of real programs. They download and build them, and so are no part of CI.

.PHONY: check-lua check-packages

check-lua: all ## Download Lua 5.4; check that its objects are unchanged and that a planted leak is found
	@CC='$(CC)' MAKEFLAGS= testsuite/packages/check-lua

check-packages: all ## Build and check Debian packages; PACKAGES="sshpass isync" chooses, PACKAGES=--help explains
	@CC='$(CC)' $(PYTHON) testsuite/packages/check-packages $(PACKAGES)
