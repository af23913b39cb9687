# SPDX-License-Identifier: GPL-2.0-only OR MIT

CHECK_PACKAGES += gcc-i686-linux-gnu libc6-dev-i386-cross

.PHONY: record-interface

record-interface: build/navtty ## add new constants, functions and format options to the promise
	@/usr/bin/python3 -B tests/abi/interface.py $(VERSION)
