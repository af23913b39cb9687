#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The real ppstest and chronyd take pulses from a port.
# Guest: icount
# shellcheck disable=SC2317 # "check" calls the functions
. tests/selftests/lib/tap.sh

start_pulse() {
	modprobe navtty_sim
	attach /dev/ttySIM0
	[ "$(cat /sys/class/pps/pps0/path)" = /dev/ttySIM0 ]
	echo 100000 >/sys/kernel/debug/navtty_sim/ttySIM0/pulse_width_us
}

# The receiver's seconds are the host's, and its pulse is 0.1 s wide.
ppstest_sees_both_edges() {
	local edges='assert [0-9]*\.000[0-9]*, sequence: 3 - clear  *[0-9]*\.100[0-9]*, sequence: 3'
	start_pulse
	stdbuf -oL ppstest /dev/pps0 >"$scratch/ppstest" &
	await grep -q 'clear .*sequence: 3' "$scratch/ppstest"
	kill $!
	detach
	cat "$scratch/ppstest"
	grep -q "$edges" "$scratch/ppstest"
}

chronyd_selects_the_pulse() {
	start_pulse
	build/selftests/chrony/usr/sbin/chronyd -d -x -u root 'port 0' 'cmdport 0' 'bindcmdaddress /' \
		"pidfile $scratch/pid" 'local' 'refclock PPS /dev/pps0 refid NAV poll 2' \
		2>"$scratch/chronyd" &
	await grep -q 'Selected source NAV' "$scratch/chronyd" || { cat "$scratch/chronyd" && false; }
	kill $!
	detach
}

check "ppstest sees both edges" ppstest_sees_both_edges
check "chronyd selects the pulse" chronyd_selects_the_pulse
finish
