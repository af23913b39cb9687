# SPDX-License-Identifier: GPL-2.0-only OR MIT

CHECK_PACKAGES += gcc-i686-linux-gnu libc6-dev-i386-cross

.PHONY: record-interface

record-interface: build/navtty build/navttyd ## add what is new in the interfaces to the promise
	@PYTHONPATH=tests:tests/tools /usr/bin/python3 -B -m abi.interface $(VERSION)
