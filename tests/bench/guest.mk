# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The benchmarks that need a guest. They count instructions, so the host's load does not matter.

GUEST_BENCHMARKS := $(addprefix build/bench/,timing load kernel_cost)
LOAD_SECONDS ?= 120

.PHONY: bench-timing bench-load bench-kernel

$(GUEST_BENCHMARKS): build/%: tests/%.c tests/bench/guest.c tests/bench/guest.h \
		$(wildcard tests/selftests/lib/*.[ch]) $(BUILD)/libnavtty.a
	$(call step,CC)
	$(Q)$(CC) -std=gnu11 $(WARNINGS) $(PROJECT_CPPFLAGS) $(CFLAGS) \
		-Wl,--as-needed -o $@ $(filter %.c %.a,$^) $(lib_libs)

bench-timing: build/bench/timing ## stamps and UTC against true wire time; draws build/timing.svg
	@/usr/bin/python3 -B tests/bench/timing.py build/timing.svg

bench-load: build/bench/load ## 16 full ports at 921,600 baud with 4 readers each, for 2 minutes
	@tests/vm/run -s 0 -t 14400 -- $< $(LOAD_SECONDS)

bench-kernel: build/bench/kernel_cost ## the module's CPU per frame, cost to other ttys, and memory
	@tests/vm/run -i -t 3600 -- $<
