# SPDX-License-Identifier: GPL-3.0-or-later
# Installation.

prefix ?= /usr/local
bindir ?= $(prefix)/bin
libdir ?= $(prefix)/lib
includedir ?= $(prefix)/include
datadir ?= $(prefix)/share
mandir ?= $(datadir)/man
pkgconfigdir ?= $(libdir)/pkgconfig
policydir ?= $(datadir)/gcc-ifc/policies

# GCC looks for -fplugin=ifc in its own folder, and leaves -fplugin=ifc.so to the dynamic loader, which does not
# look in /usr/local/lib for such a name. A cross compiler does not look in /usr/local/include either. A
# system-wide installation links into those places. Any other stays within its prefix.
ifneq ($(filter /usr /usr/local,$(prefix:%/=%)),)
plugindir ?= $(GCC_PLUGIN_DIR)
loaderdir ?= $(if $(CROSS),,$(abspath $(dir $(shell $(TARGET_CC) -print-file-name=crti.o))))
HEADER_LINK = $(if $(CROSS),$(shell $(TARGET_CC) -print-file-name=include)/ifc.h)
endif

PLUGIN_FOLDER = $(libdir)/gcc-ifc/$(CROSS:%=%-)$(GCC_MAJOR)
INSTALLED_PLUGIN = $(PLUGIN_FOLDER)/ifc.so
PLUGIN_LINKS = $(addsuffix /ifc.so,$(plugindir) $(loaderdir))
PC_FILE = $(pkgconfigdir)/gcc-ifc$(CROSS:%=-%).pc
POLICIES := $(wildcard attrs/policies/*.policy)
ARCHIVE_FOLDER = $(datadir)/gcc-ifc/archive
ARCHIVE_MODULES := $(wildcard plugin/archive/*.py)
ARCHIVE_SCRIPTS := plugin/archive/ifc-archive plugin/archive/wrap-build
# What the plugins of all compilers share.
SHARED_FILES = '$(DESTDIR)$(bindir)/ifc-check' '$(DESTDIR)$(includedir)/ifc.h' \
  '$(DESTDIR)$(mandir)/man1/ifc-check.1' $(foreach file,$(notdir $(POLICIES)),'$(DESTDIR)$(policydir)/$(file)') \
  '$(DESTDIR)$(bindir)/ifc-archive' \
  $(foreach file,$(notdir $(ARCHIVE_MODULES) $(ARCHIVE_SCRIPTS)),'$(DESTDIR)$(ARCHIVE_FOLDER)/$(file)')

# $(call link_to,FILE,LINKS)
link_to = @for link in $2; do \
  install -d '$(DESTDIR)'"$${link%/*}" && ln -sfv '$1' '$(DESTDIR)'"$$link" || exit; done

.PHONY: install uninstall

install: all ## Install the plugin, ifc.h, the commands and the library policies
	install -D -m 644 $(PLUGIN_BUILD)/ifc.so '$(DESTDIR)$(INSTALLED_PLUGIN)'
	install -D -m 755 -t '$(DESTDIR)$(bindir)' $(BUILD)/ifc-check
	install -D -m 644 -t '$(DESTDIR)$(includedir)' attrs/ifc.h
	install -D -m 644 -t '$(DESTDIR)$(mandir)/man1' plugin/check/ifc-check.1
	install -D -m 644 -t '$(DESTDIR)$(policydir)' $(POLICIES)
	install -D -m 644 -t '$(DESTDIR)$(ARCHIVE_FOLDER)' $(ARCHIVE_MODULES)
	install -m 755 -t '$(DESTDIR)$(ARCHIVE_FOLDER)' $(ARCHIVE_SCRIPTS)
	ln -sf --relative '$(DESTDIR)$(ARCHIVE_FOLDER)/ifc-archive' '$(DESTDIR)$(bindir)'
	@sed -e '/^#/d' -e 's|@VERSION@|$(VERSION)|; s|@GCC_VERSION@|$(GCC_VERSION)|; s|@prefix@|$(prefix)|' \
	  -e 's|@includedir@|$(includedir)|; s|@policydir@|$(policydir)|; s|@plugin@|$(INSTALLED_PLUGIN)|' \
	  plugin/gcc-ifc.pc.in | install -D -m 644 /dev/stdin '$(DESTDIR)$(PC_FILE)'
	$(call link_to,$(INSTALLED_PLUGIN),$(PLUGIN_LINKS))
	$(call link_to,$(includedir)/ifc.h,$(HEADER_LINK))
	@echo 'Compile with: $(TARGET_CC) $(if $(plugindir),-fplugin=ifc,-fplugin=$(INSTALLED_PLUGIN) -I$(includedir))'

uninstall: ## Remove this compiler's plugin; with the last plugin, all that install put in place
	rm -f $(foreach file,$(INSTALLED_PLUGIN) $(PLUGIN_LINKS) $(HEADER_LINK) $(PC_FILE),'$(DESTDIR)$(file)')
	@set -- '$(DESTDIR)$(libdir)'/gcc-ifc/*/ifc.so; [ -e "$$1" ] || rm -fv $(SHARED_FILES)
	@for folder in '$(DESTDIR)$(PLUGIN_FOLDER)' '$(DESTDIR)$(libdir)'/gcc-ifc \
	  '$(DESTDIR)$(policydir)' '$(DESTDIR)$(ARCHIVE_FOLDER)' '$(DESTDIR)$(datadir)'/gcc-ifc; do \
	  [ ! -d "$$folder" ] || rmdir --ignore-fail-on-non-empty "$$folder"; \
	done
