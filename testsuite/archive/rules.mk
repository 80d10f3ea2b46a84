# SPDX-License-Identifier: GPL-3.0-or-later

.PHONY: check-archive

# Findings are no failure here. One package has a Qt program, which its profile leaves out.
check-archive: all ## Build 40 Debian packages with sbuild, and check each with its proposed policy; not as root
	@MAKEFLAGS= DEB_BUILD_PROFILES='nocheck pkg.wpa.nogui' plugin/archive/ifc-archive --compare \
	  --work build/archive --list testsuite/archive/packages.txt || [ $$? = 1 ]
