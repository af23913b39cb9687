#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Pulses relayed from a /dev/ppsN keep UTC true while the host clock is slewed and stepped.
# Guest: 6.12 icount
# shellcheck disable=SC2317 # "check" calls the functions
. tests/selftests/lib/tap.sh

sim=/sys/kernel/debug/navtty_sim

clock_has() { navtty status --json | tail -n 1 | tee "$scratch/clock" | grep -q "$1"; }
clock_value() { sed "s/.*\"$1\":-\{0,1\}\([0-9]*\).*/\1/" "$scratch/clock"; }
has_pulses() { clock_has state && [ "$(clock_value pulses)" -ge "$1" ]; }

# After four more pulses, the clock's error against the simulator's true time is under 20 us.
stays_true() {
	local raw_ns true_ns frame stamp_ns utc_ns error_ns
	clock_has state
	await has_pulses $(($(clock_value pulses) + 4))
	cat "$scratch/clock"
	clock_has '"state":"locked".*"glitches":0,"active_pulse_port":"external"'
	frame=$(navtty dump -n 1 /dev/navtty0)
	read -r raw_ns true_ns <"$sim/now"
	stamp_ns=${frame##*\"stamp_ns\":}
	utc_ns=${frame##*\"utc\":\"}
	error_ns=$(($(date -d "${utc_ns%%\"*}" +%s%N) - ${stamp_ns%%,*} - (true_ns - raw_ns)))
	echo "UTC is out by $error_ns ns" | tee -a "$scratch/errors"
	[ "${error_ns#-}" -lt 20000 ]
}

locks() {
	await clock_has '"state":"locked"'
	stays_true
}

# The host clock runs 9 % fast, and the relay only 8 ms in every 28. Taken at face value, an edge
# that it gets 10 ms late would be 900 us out.
survives_a_slew() {
	busybox adjtimex -q -t 10900
	perl -e '$SIG{TERM} = sub { kill CONT => @ARGV; exit };
		while (1) {
			kill STOP => @ARGV; select undef, undef, undef, 0.02;
			kill CONT => @ARGV; select undef, undef, undef, 0.008;
		}' "$relay" &
	trap 'kill $!; wait $!' EXIT
	stays_true
}

survives_steps() {
	local step
	for step in '+1 hour' '-0.05 seconds' '-2 days' '+0.1 seconds'; do
		date -s "$step"
		sleep 0.77
	done
	stays_true
}

modprobe navtty_sim
navtty attach /dev/ttySIM0,115200 >/dev/null 2>&1 &
await test -e /dev/navtty0
navtty attach /dev/ttySIM1,115200 >/dev/null 2>&1 &
await test -e /dev/navtty1
navtty set --pps "$(navtty status /dev/navtty1 | grep -o '/dev/pps[0-9]*')" &
relay=$!
await clock_has '"pulse_port":"external"'
echo 1 >$sim/ttySIM0/zda
echo 100000 >$sim/ttySIM1/pulse_width_us

check "the clock locks to relayed pulses" locks
check "a slew of the host clock does no harm" survives_a_slew
check "nor do steps" survives_steps
sed 's/^/# note: /' "$scratch/errors"

busybox adjtimex -q -t 10000
date -s "@$(cat $sim/utc_s)" >/dev/null
kill %1 %2 %3
wait
finish
