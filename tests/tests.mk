# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Each check-* target prints TAP, and tests/tally adds it up.

CHECK_PACKAGES += $(BUILD_PACKAGES) libcmocka-dev python3 python3-pytest wireshark-common
PEER_PACKAGES += gpsd-clients python3-nmea2
LINT_PACKAGES += clang-tidy shellcheck flake8 sparse perl

SANITIZED := $(BUILD)/sanitized
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
PYTEST := /usr/bin/python3 -B -m pytest -q -p no:cacheprovider -c tests/pytest.ini

LIB_TESTS := $(patsubst %.c,%,$(wildcard tests/lib/test_*.c))
TEST_SUPPORT := $(call objects,$(filter-out tests/lib/test_%,$(wildcard tests/lib/*.c)))
TOOLS := navtty $(if $(wildcard utils/navttyd/*.c),navttyd)

.PHONY: check check-fast check-host check-lib check-tools lint sanitized

check: ## all tests and linters; installs what they need
	@tests/need-packages $(CHECK_PACKAGES) $(PEER_PACKAGES) $(LINT_PACKAGES)
	@$(MAKE) --no-print-directory -j$$(nproc) all sanitized
	@tests/tally $(MAKE) -s -k --no-print-directory -j2 -Otarget check-guest check-host

check-fast: ## the library and tool tests that take seconds; no guest
	@tests/need-packages $(CHECK_PACKAGES)
	@$(MAKE) --no-print-directory -j$$(nproc) sanitized
	@tests/tally $(MAKE) -s -k --no-print-directory -j2 -Otarget check-lib check-tools \
		PYTEST_ARGS='-m "not slow"'

check-host: lint check-lib check-tools

sanitized:
	@$(MAKE) --no-print-directory BUILD=$(SANITIZED) CFLAGS='-O1 -g $(SANITIZERS)' \
		$(addprefix $(SANITIZED)/,$(TOOLS) $(LIB_TESTS))

# One file of the sanitized build, as in "make sanitized/tests/lib/test_framer"
sanitized/%:
	@$(MAKE) --no-print-directory BUILD=$(SANITIZED) CFLAGS='-O1 -g $(SANITIZERS)' $(SANITIZED)/$*

$(BUILD)/tests/lib/test_%: $(BUILD)/obj/tests/lib/test_%.o $(TEST_SUPPORT) $(BUILD)/libnavtty.a
	$(call step,LD)
	$(Q)$(LINK) -o $@ $^ $(call module_libs,cmocka jansson) $(lib_libs)

check-lib:
	@for test in $(LIB_TESTS); do \
		CMOCKA_MESSAGE_OUTPUT=TAP $(SANITIZED)/$$test 2>&1 || echo "not ok - $$test failed"; \
	done

check-tools:
	@NAVTTY_BUILD=$(SANITIZED) $(PYTEST) --tap $(PYTEST_ARGS) tests/formats tests/tools

lint: ## checkpatch, clang-tidy, shellcheck and flake8
	@tests/need-packages $(LINT_PACKAGES)
	@tests/lint

tidy-flags:
	@echo -std=gnu11 $(subst ',,$(PROJECT_CPPFLAGS))
