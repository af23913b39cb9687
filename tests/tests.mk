# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Each check-* target prints TAP, and tests/tally adds it up.

CHECK_PACKAGES += $(BUILD_PACKAGES) libcmocka-dev python3 python3-pytest wireshark-common
PEER_PACKAGES += tmux gpsd-clients python3-nmea2
LINT_PACKAGES += clang-tidy shellcheck flake8 sparse perl

SANITIZED := $(BUILD)/sanitized
TESTED := $(SANITIZED)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
# Linked statically, a sanitized tool starts in half the time, and the tests start thousands.
SANITIZED_FLAGS := BUILD=$(SANITIZED) CFLAGS='-O1 -g $(SANITIZERS)' \
	LDFLAGS='-no-pie -static-libasan -static-libubsan'
PYTEST := /usr/bin/python3 -B -m pytest -q -p no:cacheprovider -c tests/pytest.ini

LIB_TESTS := $(patsubst %.c,%,$(wildcard tests/lib/test_*.c))
TEST_SUPPORT := $(call objects,$(filter-out tests/lib/test_%,$(wildcard tests/lib/*.c)))
TOOLS := navtty navttyd

.PHONY: check check-fast check-host check-lib check-tools lint sanitized format-reference tidy-flags

check: ## all tests and linters; installs what they need
	@tests/need-packages $(CHECK_PACKAGES) $(PEER_PACKAGES) $(LINT_PACKAGES)
	@$(MAKE) --no-print-directory -j$$(nproc) all sanitized fuzzers
	@tests/tally $(MAKE) -s -k --no-print-directory -j2 -Otarget check-guest check-host

check-fast: ## the library and tool tests that take seconds; no guest and no sanitizer
	@tests/need-packages $(CHECK_PACKAGES)
	@$(MAKE) --no-print-directory -j$$(nproc) all build/vectors/index.txt \
		$(addprefix $(BUILD)/,$(LIB_TESTS))
	@tests/tally $(MAKE) -s -k --no-print-directory -j2 -Otarget check-lib check-tools \
		TESTED=$(BUILD) PYTEST_ARGS='-m "not slow"'

check-host: lint lint-kernel check-lib check-tools check-fuzz

build/vectors/index.txt: $(wildcard tests/formats/vector*.py)
	$(call step,GEN)
	@tests/need-packages python3 python3-pytest
	$(Q)/usr/bin/python3 -B tests/formats/vector.py $(@D)

sanitized: build/vectors/index.txt
	@$(MAKE) --no-print-directory $(SANITIZED_FLAGS) \
		$(addprefix $(SANITIZED)/,$(TOOLS) $(LIB_TESTS))

# One file of the sanitized build, as in "make sanitized/tests/lib/test_framer"
sanitized/%: build/vectors/index.txt
	@$(MAKE) --no-print-directory $(SANITIZED_FLAGS) $(SANITIZED)/$*

$(BUILD)/tests/lib/test_%: $(BUILD)/obj/tests/lib/test_%.o $(TEST_SUPPORT) $(BUILD)/libnavtty.a
	$(call step,LD)
	$(Q)$(LINK) -o $@ $^ $(call module_libs,cmocka jansson) $(lib_libs)

check-lib:
	@for test in $(LIB_TESTS); do \
		CMOCKA_MESSAGE_OUTPUT=TAP $(TESTED)/$$test 2>&1 || echo "not ok - $$test failed"; \
	done

check-tools:
	@NAVTTY_BUILD=$(TESTED) $(PYTEST) --tap $(PYTEST_ARGS) tests/formats tests/tools

lint: ## checkpatch, clang-tidy, shellcheck and flake8
	@tests/need-packages $(LINT_PACKAGES)
	@tests/lint

format-reference: $(BUILD)/navtty ## write Documentation/format-reference.md from the tables
	@{ sed '/^## /,$$d' Documentation/format-reference.md && $< formats --all; } >$(BUILD)/reference.md
	@mv $(BUILD)/reference.md Documentation/format-reference.md

tidy-flags:
	@echo -std=gnu11 $(PROJECT_CPPFLAGS)
