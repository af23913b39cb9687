# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Installing, and the Debian packages. Documentation/installing.md describes the variables.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
SBINDIR ?= $(PREFIX)/sbin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/navtty
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
# dkms looks only in /usr/src, but a private prefix is to stay private.
DKMSDIR ?= $(if $(filter /usr /usr/local,$(PREFIX:/=)),/usr,$(PREFIX))/src/navtty-$(VERSION)

STAGE := $(BUILD)/install
STAGED := $(addprefix $(STAGE)/,navtty navttyd navtty.1)
DEB_PACKAGES := $(BUILD_PACKAGES) build-essential debhelper dh-dkms
MODULE_DIRECTORIES := include/uapi/linux/ \
	$(sort $(dir $(wildcard kernel/*.[ch] kernel/*/*.[ch] kernel/*/*/*.[ch])))

# What is installed, one row each: $(1) is "put" to install and "take" to remove.
define product_files
$(call $(1),755,$(BINDIR),$(STAGE)/navtty)
$(call $(1),755,$(SBINDIR),$(STAGE)/navttyd)
$(call $(1),644,$(LIBDIR),$(BUILD)/$(SONAME))
$(call $(1)_link,$(LIBDIR)/libnavtty.so,$(SONAME))
$(call $(1),644,$(INCLUDEDIR),include/navtty.h)
$(call $(1),644,$(INCLUDEDIR)/linux,include/uapi/linux/navtty.h)
$(call $(1)_filled,$(LIBDIR)/pkgconfig/navtty.pc,lib/navtty.pc.in)
$(call $(1)_link,$(LIBDIR)/pkgconfig/libnavtty.pc,navtty.pc)
$(call $(1)_filled,$(MANDIR)/man1/navtty.1,$(STAGE)/navtty.1)
$(call $(1)_filled,$(MANDIR)/man3/libnavtty.3,Documentation/man/libnavtty.3)
$(call $(1)_filled,$(MANDIR)/man4/navtty.4,Documentation/man/navtty.4)
$(call $(1)_filled,$(MANDIR)/man5/navttyd.conf.5,Documentation/man/navttyd.conf.5)
$(call $(1)_filled,$(MANDIR)/man8/navttyd.8,Documentation/man/navttyd.8)
$(call $(1)_filled,$(COMPLETIONDIR)/navtty,utils/completion/navtty.bash)
$(call $(1)_link,$(COMPLETIONDIR)/navttyd,navtty)
$(call $(1)_filled,$(UNITDIR)/navttyd.service,utils/systemd/navttyd.service)
$(call $(1)_filled,$(SYSUSERSDIR)/navtty.conf,utils/systemd/navtty.sysusers)
$(call $(1),644,$(UDEVDIR),$(wildcard utils/udev/*.rules))
$(call $(1),644,$(DOCDIR),$(wildcard Documentation/*.*))
$(call $(1),644,$(DOCDIR)/images,$(wildcard Documentation/images/*))
$(call $(1),644,$(DOCDIR)/examples,$(wildcard Documentation/examples/*.* utils/systemd/*.conf))
$(call $(1),644,$(DOCDIR)/examples/layouts,$(wildcard Documentation/examples/layouts/*))
endef

define module_directory
$(call $(1),644,$(DKMSDIR)/$(2),$(filter-out %.mod.c,$(wildcard $(2)*.[ch] $(2)Kbuild)))

endef

define module_files
$(call $(1),644,$(DKMSDIR),dkms.conf)
$(foreach directory,$(MODULE_DIRECTORIES),$(call module_directory,$(1),$(directory)))
endef

FILL = sed -e 's|@VERSION@|$(VERSION)|g' -e 's|@PREFIX@|$(PREFIX)|g' -e 's|@LIBDIR@|$(LIBDIR)|g' \
	-e 's|@INCLUDEDIR@|$(INCLUDEDIR)|g' -e 's|@DOCDIR@|$(DOCDIR)|g' \
	-e 's|=/usr/sbin/navttyd|=$(SBINDIR)/navttyd|'

put = $(Q)install -D -m $(1) -t "$(DESTDIR)$(2)" $(3)
put_filled = $(Q)$(FILL) $(2) | install -D -m 644 /dev/stdin "$(DESTDIR)$(1)"
put_link = $(Q)ln -sf $(2) "$(DESTDIR)$(1)"
take = $(Q)rm -f $(foreach name,$(notdir $(3)),"$(DESTDIR)$(2)/$(name)")
take_filled = $(Q)rm -f "$(DESTDIR)$(1)"
take_link = $(take_filled)

prune = $(Q)[ ! -d "$(DESTDIR)$(1)" ] || find "$(DESTDIR)$(1)" -type d -empty -delete
refresh_loader = $(Q)[ -n "$(DESTDIR)" ] || [ "$$(id -u)" != 0 ] || PATH=$$PATH:/sbin ldconfig

.PHONY: install install-dkms uninstall uninstall-dkms deb

# So that "sudo make install" after "make" writes nothing in the checkout
all: $(STAGED)

# Those in build/ hold the library, to run in place. These use the shared one.
$(STAGE)/navtty: $(TOOL_OBJECTS) $(BUILD)/$(SONAME)
	$(call step,LD)
	$(Q)$(LINK) -o $@ $^ $(call module_libs,$(TOOL_MODULES)) -lm -pthread

$(STAGE)/navttyd: $(DAEMON_OBJECTS) $(BUILD)/$(SONAME)
	$(call step,LD)
	$(Q)$(LINK) -o $@ $^ $(call module_libs,$(DAEMON_MODULES)) -lm -pthread

# The help texts are read from the source, since a cross build cannot run the tool.
$(STAGE)/navtty.1: Documentation/man/navtty.1 Documentation/man/commands.awk $(TOOL_OBJECTS)
	$(call step,GEN)
	$(Q)$(CC) -E -P $(PROJECT_CPPFLAGS) $(CPPFLAGS) utils/navtty/main.c \
		$$(grep -l '^const struct command ' utils/navtty/*.c) >$@.i
	$(Q)awk -f Documentation/man/commands.awk $@.i $< >$@ && rm $@.i

install: $(STAGED) install-dkms ## install everything, by PREFIX and DESTDIR
	$(call product_files,put)
	$(refresh_loader)
	@echo "Installed the tools, the library and the manual in $(DESTDIR)$(PREFIX)"

install-dkms: ## install only the module's source, for dkms
	$(call module_files,put)
	@echo "Installed the module's source in $(DESTDIR)$(DKMSDIR): dkms install navtty/$(VERSION)"

uninstall: uninstall-dkms ## remove what "make install" put there
	$(call product_files,take)
	$(call prune,$(DOCDIR))
	$(refresh_loader)

# dkms can no longer remove a module whose source has gone.
uninstall-dkms:
	$(Q)[ "$$(readlink /var/lib/dkms/navtty/$(VERSION)/source)" != "$(DESTDIR)$(DKMSDIR)" ] || \
		{ echo 'First run "dkms remove navtty/$(VERSION) --all".' >&2; exit 1; }
	$(call module_files,take)
	$(call prune,$(DKMSDIR))

deb: ## the Debian packages, in build/deb
	@tests/need-packages $(DEB_PACKAGES)
	$(Q)rm -rf $(BUILD)/deb && mkdir -p $(BUILD)/deb/source
	$(Q)tar -c --exclude-vcs --exclude=__pycache__ --exclude='*.mod.c' --exclude='.*.cmd' \
		$(filter-out build $(BUILD),$(wildcard *)) | tar -x -C $(BUILD)/deb/source
	$(Q)cd $(BUILD)/deb/source && env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u BUILD \
		DEB_BUILD_OPTIONS="terse noautodbgsym $$DEB_BUILD_OPTIONS" dpkg-buildpackage --no-sign
	$(Q)rm -rf $(BUILD)/deb/source
	@ls $(BUILD)/deb/*.deb
