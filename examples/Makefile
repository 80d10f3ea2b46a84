# SPDX-License-Identifier: GPL-3.0-or-later
# Builds and checks the examples: `make` for all of them, `make NAME` for one. The programs go to $(OUT)/NAME/NAME.

# Where gcc-ifc is. These are the places in a checkout.
ROOT ?= ..
PLUGIN ?= $(ROOT)/ifc.so
IFC_CHECK ?= $(ROOT)/ifc-check
IFC_INCLUDE ?= $(ROOT)/attrs
POLICIES ?= $(ROOT)/attrs/policies

OUT ?= $(ROOT)/build/examples
CFLAGS ?= -O2 -g

# The compiler judges each unit of the first three. The others share code between labels across files, so their
# units are only recorded, and ifc-check judges the linked program.
PER_UNIT := calendar music-client notes
WHOLE_PROGRAM := battleship same-origin mail

music-client.policies := $(POLICIES)/libyaml.policy $(POLICIES)/libcurl.policy music-client/jansson.policy
music-client.libraries := -lyaml -lcurl -ljansson
same-origin.policies := $(POLICIES)/libcurl.policy
same-origin.libraries := -lcurl
mail.policies := $(POLICIES)/libsodium.policy
mail.libraries := -lsodium
notes.policies := $(POLICIES)/sqlite.policy
notes.libraries := -lsqlite3
notes.options := integrity

EXAMPLES := $(PER_UNIT) $(WHOLE_PROGRAM)
.PHONY: all $(EXAMPLES)
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.SECONDARY:

all: $(EXAMPLES)
$(EXAMPLES): $(OUT)/$$@/$$@

example = $(notdir $(@D))
is_whole = $(filter $(example),$(WHOLE_PROGRAM))
objects = $(patsubst %.c,$(OUT)/%.o,$(wildcard $(example)/*.c))
plugin_options = $(if $(is_whole),whole-program,infer-effects $($(example).options) $(addprefix policy=,$($(example).policies)))
check = $(IFC_CHECK) --infer-effects $(addprefix --policy ,$($(example).policies)) $@

$(OUT)/%.o: %.c $(PLUGIN)
	@mkdir -p $(@D)
	$(CC) -fplugin=$(PLUGIN) $(addprefix -fplugin-arg-ifc-,$(plugin_options)) -I$(IFC_INCLUDE) -D_GNU_SOURCE \
	  -Wall -Wextra $(CFLAGS) -MMD -MP -c -o $@ $<

$(foreach name,$(EXAMPLES),$(OUT)/$(name)/$(name)): $$(objects) $$(if $$(is_whole),$(IFC_CHECK) $$($$(example).policies))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(objects) $($(example).libraries)
	$(if $(is_whole),$(check))

-include $(wildcard $(OUT)/*/*.d)
