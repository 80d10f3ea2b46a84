# SPDX-License-Identifier: GPL-3.0-or-later
# Builds the plugin and ifc-check. `make help` lists the targets; each folder's rules.mk adds its own.

VERSION := 0.1.0

ifeq ($(origin CC),default)
CC := gcc
endif
# The C++ compiler that belongs to CC: gcc-11 gives g++-11.
ifeq ($(origin CXX),default)
CXX := $(shell echo '$(CC)' | sed -E 's/(.*)gcc/\1g++/; t; s/.*/g++/')
endif
CFLAGS ?= -O2 -g
CXXFLAGS ?= $(CFLAGS)
NM ?= nm
OBJCOPY ?= objcopy
PYTHON ?= /usr/bin/python3

# The GCC that loads the plugin. A cross compiler here leaves CC and CXX to build for this machine.
TARGET_CC ?= $(CC)
OLDEST_GCC := 11
NEWEST_GCC := 16

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all deps help clean FORCE

GOALS_AFTER_DEPS := $(if $(filter deps,$(MAKECMDGOALS)),$(filter-out deps,$(MAKECMDGOALS)))
BUILD_GOALS := all demo ifc.so ifc-check install toolchain
PACKAGE_LISTS := packages-build.txt $(if $(filter-out $(BUILD_GOALS),$(or $(GOALS_AFTER_DEPS),any)),packages.txt)
TOOLCHAIN = CC='$(CC)' CXX='$(CXX)' TARGET_CC='$(TARGET_CC)' CPPFLAGS='$(subst ','\'',$(CPPFLAGS))' \
  scripts/toolchain $(OLDEST_GCC) $(NEWEST_GCC)

deps: ## Install the Debian packages that the goals after it need; alone, all of them
	@$(TOOLCHAIN) install $(shell sed 's/#.*//' $(PACKAGE_LISTS))

ifneq ($(GOALS_AFTER_DEPS),)

# What `deps` installs changes how the rest of this file reads, so a second make takes the other goals.
.PHONY: after-deps $(GOALS_AFTER_DEPS)
$(GOALS_AFTER_DEPS): after-deps ; @:
after-deps: deps
	@$(MAKE) --no-print-directory $(GOALS_AFTER_DEPS)

else

GCC_VERSION := $(shell $(TARGET_CC) -dumpfullversion 2>/dev/null)
GCC_MAJOR := $(firstword $(subst ., ,$(GCC_VERSION)))
GCC_PLUGIN_DIR := $(shell $(TARGET_CC) -print-file-name=plugin 2>/dev/null)
# The target's triplet; empty unless TARGET_CC is a cross compiler.
CROSS := $(filter-out $(shell $(CC) -dumpmachine 2>/dev/null),$(shell $(TARGET_CC) -dumpmachine 2>/dev/null))

BUILD := build/gcc-$(shell $(CC) -dumpfullversion 2>/dev/null)
# The core is the same for each target, so only plugin/gcc is compiled again.
PLUGIN_BUILD := $(BUILD)$(if $(filter-out $(CC),$(TARGET_CC)),/$(or $(CROSS),native)-$(GCC_VERSION))

CORE_SOURCES := $(sort $(shell find plugin/core -name '*.c'))
GCC_SOURCES := $(sort $(wildcard plugin/gcc/*.cc))
CHECK_SOURCES := $(sort $(shell find plugin/check -name '*.c'))
MODELS := $(sort $(wildcard attrs/models/*.ifc))
SHIPPED_POLICIES := $(sort $(wildcard attrs/policies/*.policy))

CORE_OBJECTS := $(CORE_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/builtin-models.o
GCC_OBJECTS := $(GCC_SOURCES:%.cc=$(PLUGIN_BUILD)/%.o)
CHECK_OBJECTS := $(CHECK_SOURCES:%.c=$(BUILD)/%.o)
CORE_LIBRARY := $(BUILD)/libifc-core.a

# `make WERROR=-Werror` makes warnings fatal.
WARNINGS := -Wall -Wextra $(WERROR)
COMMON_FLAGS := -Iplugin/core -DIFC_VERSION='"$(VERSION)"' $(WARNINGS)
CORE_FLAGS := -std=c11 $(COMMON_FLAGS) -Wshadow -Wstrict-prototypes -Wmissing-prototypes
GCC_FLAGS := -std=gnu++17 $(COMMON_FLAGS) -Iattrs -isystem $(GCC_PLUGIN_DIR)/include -fno-rtti -fno-exceptions
# Every compilation loads the plugin, so it exports, relocates and links as little as it can.
CODE_FLAGS := -fPIC -fvisibility=hidden -ffunction-sections -fdata-sections
LINK_FLAGS := -Wl,--gc-sections -Wl,--as-needed
PLUGIN_LINK_FLAGS := -shared -static-libstdc++ -static-libgcc -Wl,--exclude-libs,ALL
CHECK_LIBRARIES := -larchive -lelf -ljansson -lz -lzstd

COMPILE_C = $(CC) $(CORE_FLAGS) $(CODE_FLAGS) $(CPPFLAGS) $(CFLAGS)
COMPILE_CXX = $(CXX) $(GCC_FLAGS) $(CODE_FLAGS) $(CPPFLAGS) $(CXXFLAGS)

# A step prints a word and its target; with V=1, its command.
step = $(if $(V),,@printf '  %-5s %s\n' $1 $@;) mkdir -p $(@D);
# Writes a text to the target if it differs, so that what depends on the target follows the text.
remember = @mkdir -p $(@D); text='$(subst ','\'',$1)'; \
  [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" >$@

all: ifc.so ifc-check ## Build ifc.so and ifc-check (the default)

# The root has the products of whichever compiler was asked for last.
publish = @cmp -s $< $@ || { cp $< $<.new && mv -f $<.new $@; }
ifc.so: $(PLUGIN_BUILD)/ifc.so FORCE
	$(publish)
ifc-check: $(BUILD)/ifc-check FORCE
	$(publish)

# What the plugin takes from GCC is made weak, so that it loads into any other GCC for long enough to say that it
# is the wrong one. A first link tells which symbols those are.
link_plugin = $(CXX) $(CXXFLAGS) $(PLUGIN_LINK_FLAGS) $(LINK_FLAGS) $(LDFLAGS) -o $@ $@.o $(CORE_LIBRARY) -ljansson
$(PLUGIN_BUILD)/ifc.so: $(GCC_OBJECTS) $(CORE_LIBRARY)
	$(call step,LINK) $(CXX) $(CXXFLAGS) -r -nostdlib -o $@.o $(GCC_OBJECTS) && $(link_plugin) && \
	  $(NM) --dynamic --undefined-only $@ | awk '$$2 !~ /@/ { print $$2 }' >$@.imports && \
	  $(OBJCOPY) --weaken-symbols=$@.imports $@.o && $(link_plugin)

$(BUILD)/ifc-check: $(CHECK_OBJECTS) $(CORE_LIBRARY)
	$(call step,LINK) $(CC) $(CFLAGS) $(LINK_FLAGS) $(LDFLAGS) -o $@ $^ $(CHECK_LIBRARIES)

$(CORE_LIBRARY): $(CORE_OBJECTS) $(BUILD)/sources
	$(call step,AR) rm -f $@; $(AR) rcs $@ $(CORE_OBJECTS)

$(BUILD)/%.o: %.c $(BUILD)/flags
	$(call step,CC) $(COMPILE_C) -MMD -MP -c -o $@ $<

$(PLUGIN_BUILD)/%.o: %.cc $(PLUGIN_BUILD)/plugin-flags
	$(call step,CXX) $(COMPILE_CXX) -MMD -MP -c -o $@ $<

$(BUILD)/builtin-models.o: $(BUILD)/builtin-models.c $(BUILD)/flags
	$(call step,CC) $(COMPILE_C) -c -o $@ $<

# $(call embed,NAME,COMMAND) prints an array that holds what the command prints.
embed = echo 'const char $1[] = {'; $2 | od -An -v -to1 | sed -E "s/ ([0-7]+)/'\\\\\1',/g"; echo '0};'
list_policies = for file in $(SHIPPED_POLICIES); do basename -z $$file .policy; cat $$file; printf '\0'; done

$(BUILD)/builtin-models.c: $(MODELS) attrs/integrity.ifc $(SHIPPED_POLICIES) $(BUILD)/sources
	$(call step,GEN) { $(call embed,ifc_builtin_models,awk 1 $(MODELS) /dev/null); \
	  $(call embed,ifc_integrity_models,cat attrs/integrity.ifc); \
	  $(call embed,ifc_shipped_policies,$(list_policies)); } >$@

$(BUILD)/flags: FORCE | toolchain
	$(call remember,$(COMPILE_C) $(LDFLAGS))

$(PLUGIN_BUILD)/plugin-flags: FORCE | toolchain
	$(call remember,$(COMPILE_CXX) $(LDFLAGS))

$(BUILD)/sources: FORCE | toolchain
	$(call remember,$(CORE_SOURCES) $(GCC_SOURCES) $(CHECK_SOURCES) $(MODELS) $(SHIPPED_POLICIES))

# $(call require,TEST,WHAT,PACKAGE) stops the build with the name of the package unless the shell command succeeds.
require = @{ $1; } >/dev/null 2>&1 || \
  { echo "Cannot find $2: install the package $3, or run 'make deps'." >&2; exit 1; }

.PHONY: toolchain
toolchain:
	@$(TOOLCHAIN) check

clean: ## Remove all that was built or downloaded
	rm -rf build ifc.so ifc-check

help: ## List the targets
	@sed -nE 's/^([a-z-]+):.*## (.*)/\1\t\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | \
	  awk -F '\t' '{ printf "  make %-16s %s\n", $$1, $$2 }'
	@echo 'Variables: CC, CXX, TARGET_CC, CFLAGS, CXXFLAGS, CPPFLAGS, LDFLAGS, prefix, DESTDIR; V=1 shows the commands.'

include $(sort $(shell find * -name rules.mk ! -path 'build/*' ! -path 'debian/*' -print -o -path build -prune))
-include $(CORE_OBJECTS:.o=.d) $(GCC_OBJECTS:.o=.d) $(CHECK_OBJECTS:.o=.d)

endif
