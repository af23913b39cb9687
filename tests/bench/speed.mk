# SPDX-License-Identifier: GPL-2.0-only OR MIT

NOISE_MEGABYTES ?= 2000
SEARCH_SECONDS ?= 120

.PHONY: bench-speed bench-library bench-false-frames bench-hostile-search

$(addprefix build/bench/,speed false_frames hostile_search): build/%: build/obj/tests/%.o \
		build/obj/tests/lib/samples.o build/libnavtty.a
	$(call step,LD)
	$(Q)$(LINK) -o $@ $^ $(lib_libs)

bench-speed: bench-library ## speed against gpsdecode, on hostile input, and in the kernel
	@$(MAKE) --no-print-directory bench-kernel

bench-library: build/navtty build/bench/speed ## the part of bench-speed that needs no guest
	@tests/need-packages python3 gpsd-clients time
	@/usr/bin/python3 -B tests/bench/speed.py

bench-false-frames: build/bench/false_frames ## the frames that detection finds in random bytes
	@$< $(NOISE_MEGABYTES)

bench-hostile-search: build/bench/hostile_search build/vectors/index.txt ## search for the costliest input
	@$< $(SEARCH_SECONDS)
