# SPDX-License-Identifier: GPL-2.0-only OR MIT
# What navttyd's tests need besides.

CHECK_PACKAGES += mosquitto mosquitto-clients openssl

.PHONY: bench-output

# Unpacked only: installing gpsd would make it take over this machine's serial adapters.
build/selftests/gpsd/usr/sbin/gpsd:
	$(call step,UNPACK)
	@tests/need-packages libbluetooth3 libdbus-1-3 libusb-1.0-0
	$(Q)cd build/selftests/gpsd && rm -f ./*.deb && \
		apt-get -qq -o APT::Sandbox::User="$$(id -un)" download gpsd && dpkg -x ./*.deb .

selftests: build/selftests/gpsd/usr/sbin/gpsd

bench-output: all ## navttyd's latency, schedule and memory, in a guest
	@tests/vm/run -i -t 3600 -- /usr/bin/python3 -B tests/bench/output.py
