# SPDX-License-Identifier: GPL-3.0-or-later
# The assembler puts the report page's files into ifc-check, so the compiler does not list them.

$(BUILD)/plugin/check/html.o: $(wildcard plugin/check/page/*)
