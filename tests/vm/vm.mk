# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The tests that need a guest. They find their programs in build/, whatever BUILD is.

GUEST_PACKAGES := pps-tools libnl-utils util-linux gcc-i686-linux-gnu libc6-dev-i386-cross \
	libcap2 libgnutls30 libseccomp2
SELFTESTS := $(patsubst tests/%.c,build/%,$(wildcard tests/selftests/*.c))
SELFTEST_SUPPORT := $(patsubst tests/%.c,build/%.o,$(wildcard tests/selftests/lib/*.c))
SELFTEST_HEADERS := $(wildcard tests/selftests/lib/*.h) include/uapi/linux/navtty.h

# The harness comes with the debug kernel's source. Its macros trip two warnings.
SELFTEST_FLAGS = -std=gnu11 -O1 -g $(WARNINGS) -Wno-sign-compare -Wno-missing-prototypes \
	-D_GNU_SOURCE -Iinclude/uapi -isystem build/selftests/harness

.PHONY: selftests guest-packages check-guest check-rt check-faults lint-kernel

guest-packages:
	@tests/need-packages $(GUEST_PACKAGES)

build/selftests/harness/kselftest_harness.h:
	$(Q)mkdir -p $(@D) && kernel=$$(tests/vm/kernel debug) && \
		cp "$$kernel"/build/tools/testing/selftests/kselftest*.h $(@D)

build/selftests/lib/%.o: tests/selftests/lib/%.c $(SELFTEST_HEADERS)
	$(call step,CC)
	$(Q)$(CC) $(SELFTEST_FLAGS) -c -o $@ $<

$(SELFTESTS): build/%: tests/%.c $(SELFTEST_SUPPORT) $(SELFTEST_HEADERS) \
		| build/selftests/harness/kselftest_harness.h
	$(call step,CC)
	$(Q)$(CC) $(SELFTEST_FLAGS) -o $@ $< $(SELFTEST_SUPPORT) $(SELFTEST_LIBRARY)

build/selftests/parity: SELFTEST_LIBRARY = -Iinclude -iquote lib -iquote kernel tests/lib/samples.c \
	build/libnavtty.a $(lib_libs)
build/selftests/parity: tests/lib/samples.c build/libnavtty.a build/vectors/index.txt

build/selftests/examples/attitude32: override CC := i686-linux-gnu-gcc -static
build/selftests/examples/attitude build/selftests/examples/attitude32: \
		Documentation/examples/attitude.c include/uapi/linux/navtty.h | guest-packages
	$(call step,CC)
	$(Q)$(CC) $(WARNINGS) -Iinclude/uapi -o $@ $<

# Unpacked only: installing chrony would take over this machine's clock.
build/selftests/chrony/usr/sbin/chronyd: | guest-packages
	$(call step,UNPACK)
	$(Q)cd build/selftests/chrony && rm -f ./*.deb && \
		apt-get -qq -o APT::Sandbox::User="$$(id -un)" download chrony && dpkg -x ./*.deb .

selftests: $(SELFTESTS) $(addprefix build/selftests/,examples/attitude examples/attitude32 \
	chrony/usr/sbin/chronyd)

check-guest: ## KUnit and the selftests on the debug kernel, 6.1 and 6.12
	@tests/vm/check

check-rt: ## the selftests on Debian's PREEMPT_RT kernel
	@tests/vm/check -k rt

check-faults: ## 1,000 rounds of races on two CPUs, and the other faults, on the debug kernel
	@NAVTTY_ROUNDS=1000 tests/vm/check -k debug -c 2 -t 7200 faults line_errors pulse

lint-kernel: ## build the modules with W=1 and sparse
	@tests/vm/modules 6.12 lint >/dev/null && echo 'ok - W=1 and sparse' || \
		{ echo 'not ok - W=1 and sparse' && false; }

tidy-flags: PROJECT_CPPFLAGS += -isystem build/selftests/harness
tidy-flags: build/selftests/harness/kselftest_harness.h
