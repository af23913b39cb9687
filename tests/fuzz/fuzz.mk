# SPDX-License-Identifier: GPL-2.0-only OR MIT

FUZZ := build/fuzz
FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_PACKAGES := clang libclang-rt-dev
FUZZ_SECONDS ?= 600
CHECK_PACKAGES += $(FUZZ_PACKAGES)

.PHONY: fuzzers fuzz check-fuzz

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/obj/utils/navtty/json_input.o \
		$(BUILD)/libnavtty.a
	$(call step,LD)
	$(Q)$(LINK) -fsanitize=fuzzer -o $@ $^ $(call module_libs,jansson) $(lib_libs)

$(FUZZ)/seeds: tests/fuzz/seeds.py build/vectors/index.txt $(wildcard tests/fuzz/found/*/*) \
		| build/navtty
	$(call step,GEN)
	$(Q)rm -rf $@ && NAVTTY_BUILD=build /usr/bin/python3 -B $< $@

fuzzers: $(FUZZ)/seeds
	@tests/need-packages $(FUZZ_PACKAGES)
	@$(MAKE) --no-print-directory BUILD=$(FUZZ) CC=clang \
		CFLAGS='-O1 -gline-tables-only $(SANITIZERS) -fsanitize=fuzzer-no-link' \
		$(addprefix $(FUZZ)/fuzz_,$(FUZZERS))

# $(1): a directory for what it finds; $(2): when to stop
run_fuzzers = for name in $(FUZZERS); do \
		mkdir -p $(1)/$$name; \
		if $(FUZZ)/fuzz_$$name $(2) -max_len=4096 -timeout=60 -artifact_prefix=$(FUZZ)/$$name- \
			$(1)/$$name $(FUZZ)/seeds/$$name >$(FUZZ)/$$name.log 2>&1; then \
			echo "ok - fuzz $$name: $$(tail -n 1 $(FUZZ)/$$name.log)"; \
		else \
			tail -n 40 $(FUZZ)/$$name.log; echo "not ok - fuzz $$name"; failed=1; \
		fi; \
	done; [ -z "$${failed:-}" ]

fuzz: fuzzers ## each of FUZZERS for FUZZ_SECONDS; by default all, 10 minutes each
	@$(call run_fuzzers,$(FUZZ)/found,-max_total_time=$(FUZZ_SECONDS))

check-fuzz:
	@rm -rf $(FUZZ)/replayed
	@$(call run_fuzzers,$(FUZZ)/replayed,-seed=1 -runs=3000)
