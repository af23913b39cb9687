# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make help" lists the targets.

VERSION := 0.1.0
SONAME := libnavtty.so.1

BUILD ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

BUILD_PACKAGES := gcc make pkgconf libc6-dev libnl-genl-3-dev libpcap-dev libinih-dev \
	libjansson-dev libmosquitto-dev libncurses-dev
LIB_MODULES := libnl-genl-3.0 libpcap inih
TOOL_MODULES := jansson ncursesw
DAEMON_MODULES := libmosquitto
MODULES := $(LIB_MODULES) $(TOOL_MODULES) $(DAEMON_MODULES)

# Asked when first used, since "make check" may have to install the packages first.
# A sysroot's /usr/include must keep its place in the search, or two C libraries' headers mix.
module_cflags = $(eval module_cflags := $(patsubst -I%,-isystem %,$(filter-out %/usr/include, \
	$(filter -I%,$(shell $(PKG_CONFIG) --cflags $(MODULES))))))$(module_cflags)
module_libs = $(shell $(PKG_CONFIG) --libs $(1))
lib_libs = $(call module_libs,$(LIB_MODULES)) -lm -pthread

WARNINGS := -Wall -Wextra -Werror -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wformat-security -Wno-unused-parameter -Wno-missing-field-initializers
PROJECT_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DNAVTTY_VERSION='"$(VERSION)"' \
	-Iinclude -Iinclude/uapi -iquote kernel -iquote lib -iquote utils $(module_cflags)
COMPILE = $(CC) -std=gnu11 -fPIC -fvisibility=hidden -fno-semantic-interposition $(WARNINGS) \
	$(PROJECT_CPPFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(wildcard $(1))))
LIB_OBJECTS := $(call objects,kernel/core/*.c kernel/core/*/*.c lib/*.c lib/*/*.c)
TOOL_OBJECTS := $(call objects,utils/*.c utils/navtty/*.c)
DAEMON_OBJECTS := $(call objects,utils/*.c utils/navttyd/*.c)

Q := $(if $(V),,@)
step = @$(if $(V),:,printf '  %-6s %s\n' $(1) $@); mkdir -p $(@D)

.PHONY: all deps clean help have-libraries
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/navtty $(BUILD)/navttyd $(BUILD)/libnavtty.so ## the tools and the library, in build/

deps: ## install the Debian packages that the build needs
	@tests/need-packages $(BUILD_PACKAGES)

have-libraries:
	@$(PKG_CONFIG) --exists $(MODULES) 2>/dev/null || \
		{ [ "$$(id -u)" = 0 ] && tests/need-packages $(BUILD_PACKAGES); } || \
		{ echo 'Needs $(MODULES): run "make deps".' >&2; exit 1; }

$(BUILD)/obj/%.o: %.c | have-libraries
	$(call step,CC)
	$(Q)$(COMPILE) -c -o $@ $<

$(BUILD)/libnavtty.a: $(LIB_OBJECTS)
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/$(SONAME): $(LIB_OBJECTS)
	$(call step,LD)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined -o $@ $^ $(lib_libs)

$(BUILD)/libnavtty.so: $(BUILD)/$(SONAME)
	$(Q)ln -sf $(SONAME) $@

$(BUILD)/navtty: $(TOOL_OBJECTS) $(BUILD)/libnavtty.a
	$(call step,LD)
	$(Q)$(LINK) -o $@ $^ $(call module_libs,$(TOOL_MODULES)) $(lib_libs)

$(BUILD)/navttyd: $(DAEMON_OBJECTS) $(BUILD)/libnavtty.a
	$(call step,LD)
	$(Q)$(LINK) -o $@ $^ $(call module_libs,$(DAEMON_MODULES)) $(lib_libs)

clean: ## remove build/
	rm -rf $(BUILD)

help:
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 20

include $(wildcard utils/*.mk tests/*.mk tests/*/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
