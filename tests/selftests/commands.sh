#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# attach, set, dump, status, monitor, record and replay on the module, and a UART without it.
# Guest: 6.1 6.12
# shellcheck disable=SC2317 # "check" calls the functions
. tests/selftests/lib/tap.sh

sim=/sys/kernel/debug/navtty_sim/ttySIM0

hdt() { printf '\044HEHDT,123.4,T*2B\r\n'; }
tss1() { printf ':00FFCA -0003F-0325  0319\r\n'; }
has() { grep -aq -- "$2" "$scratch/$1"; }

# start NAME ARGUMENT...: navtty in the background, with its output in NAME and NAME.err
start() {
	local name=$1
	shift
	: >"$scratch/$name"
	navtty "$@" >"$scratch/$name" 2>"$scratch/$name.err" &
	trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
}

# It catches SIGTERM from the moment its sources are open.
is_reading() { ((0x$(sed -n 's/^SigCgt:\t//p' "/proc/$1/status") & 1 << 14)); }

start_reader() {
	start "$@"
	await is_reading $!
}

start_port() {
	start port attach "$@"
	port=$!
	await has port /dev/navtty0
}

# fails_with TEXT COMMAND...
fails_with() {
	local text=$1 status=0
	shift
	"$@" 2>"$scratch/message" || status=$?
	cat "$scratch/message"
	[ "$status" = 1 ] && has message "$text"
}

as_nobody() { setpriv --reuid 65534 --regid 65534 --clear-groups "$scratch/navtty" "$@"; }

attach_loads_lowers_and_reports() {
	fails_with 'modprobe navtty' navtty status
	echo 8 >"/sys/class/tty/${PORT_A##*/}/rx_trig_bytes"
	start_port --latency 2.35 "$PORT_A,57600,8O2"
	has port.err "$PORT_A is /dev/navtty0: 57600 8O2, FIFO trigger 1, interrupt stamps"
	[ "$(cat "/sys/class/tty/${PORT_A##*/}/rx_trig_bytes")" = 1 ]
	navtty status --json >"$scratch/status"
	has status '"latency_ns":2350000,.*"baud":57600,.*"fifo_trigger":1,'
	fails_with "held by navtty (process $port)" navtty attach "$PORT_A"
	kill "$port"
	wait "$port"
	navtty status | grep 'no port is attached'
}

every_way_in_gives_the_same_record() {
	start_reader monitor monitor
	await has monitor.err listening
	start_port "$PORT_A,115200"
	start_reader device dump
	start_reader by-tty decode "$PORT_A"
	start_reader netlink dump netlink:0
	netlink=$!
	hdt >"$PORT_B"
	for name in monitor device by-tty netlink; do
		await has "$name" '"stamp_source":"interrupt".*"heading_deg":123.4'
		grep hdt "$scratch/$name" | cmp - <(grep hdt "$scratch/monitor")
	done
	navtty status /dev/navtty0 | grep 'rx_bytes 19 tx_bytes 0 frames 1 '
	kill "$port"
	wait "$netlink"
	has monitor '"type":"port-attached","port":0,"tty":"ttyS1"'
	await has monitor '"type":"port-detached"'
}

# A pty, since the socket holds megabytes
flood() {
	exec /usr/bin/python3 -IS -c 'import os, sys, tty
master, slave = os.openpty()
tty.setraw(slave)
os.symlink(os.ttyname(slave), sys.argv[1])
while True:
    os.write(master, b"x" * 65536)' "$1"
}

has_overflowed() { awk 'NR > 1 && $9 { found = 1 } END { exit !found }' /proc/net/netlink; }
has_ended() { ! kill -0 "$1"; }

a_detach_is_seen_after_an_overflow() {
	flood "$scratch/flooded" &
	await test -e "$scratch/flooded"
	start_port "$scratch/flooded"
	start_reader late dump --port 1 netlink:0
	late=$!
	kill -STOP "$late"
	await has_overflowed || { kill -CONT "$late" && false; }
	kill "$port"
	wait "$port"
	kill -CONT "$late"
	await has_ended "$late"
}

settings_reach_the_module() {
	start_port -f hdt "$PORT_A,115200"
	navtty set -f tss1,dialect=orion --usb-timer 16 --idle 90 --pps-mode sentence-then-falling \
		--pulse-port this /dev/navtty0
	navtty status --json >"$scratch/status"
	has status '"formats":"tss1,dialect=orion".*"idle_ms":90,.*"timer_us":16000,'
	has status '"pulse_port":0,"sentence_port":"any","pps_mode":"sentence-then-falling"'
	navtty set --pps-mode rising-then-sentence --pulse-port any
	start_reader device decode -n 1 -f 'tss1 gga' /dev/navtty0
	tss1 >"$PORT_B"
	wait $!
	has device '"type":"tss1"'
	navtty status | grep 'formats   tss1 gga'
}

a_user_may_only_look() {
	start_port "$PORT_A,115200"
	chmod 755 "$scratch"
	cp build/navtty "$scratch"
	as_nobody status | grep ttyS1
	fails_with CAP_NET_ADMIN as_nobody set --correct-rollover yes
	fails_with CAP_NET_ADMIN as_nobody dump netlink
	fails_with 'Permission denied' as_nobody dump
}

a_recording_replays_into_a_virtual_port() {
	modprobe navtty_sim
	start_port /dev/ttySIM0,115200
	start_reader first record -n 6 -o - netlink
	echo 100000 >"$sim/pulse_width_us"
	await has first $'NVTY\x01\x04'
	for _ in 1 2 3; do hdt && tss1; done | tee "$scratch/sent" >"$sim/rx"
	hdt >"$sim/rx"
	wait $!
	echo 0 >"$sim/pulse_width_us"
	navtty decode --all "$scratch/first" >"$scratch/records"
	has records '"type":"line".*"baud":115200'
	has first ttySIM0
	has records '"type":"clock".*"state":"host"'
	navtty replay --fast "$scratch/first" | cmp - "$scratch/sent"
	start_reader second record -n 6 -o - /dev/navtty0
	navtty replay -o file:"$sim/rx" "$scratch/first"
	wait $!
	navtty replay --fast "$scratch/second" | cmp - "$scratch/sent"
}

an_unplug_ends_attach() {
	status=0
	start_port /dev/ttySIM0
	echo 0 >"$sim/plugged"
	wait "$port" || status=$?
	echo 1 >"$sim/plugged"
	[ "$status" = 1 ] && has port.err 'hung up'
}

the_baud_rate_is_found_and_attached() {
	echo 38400 >"$sim/sensor_baud"
	while sleep 0.1; do hdt >"$sim/rx"; done &
	trap 'kill $(jobs -p)' EXIT
	navtty attach --background /dev/ttySIM0,auto >"$scratch/port" 2>"$scratch/port.err"
	echo 0 >"$sim/sensor_baud"
	kill "$(sed -n 's/.*process \([0-9]*\) holds.*/\1/p' "$scratch/port.err")"
	has port.err 'is /dev/navtty0: 38400 8N1'
	await test ! -e /dev/navtty0
}

a_line_error_spoils_one_frame_in_user_space() {
	await grep -qx 0 "$sim/rx_pending"
	start_reader user dump -n 1 --all /dev/ttySIM0,115200,8E1
	echo 1 >"$sim/parity_errors"
	{ hdt && printf '\377' && hdt; } >"$sim/rx"
	wait $!
	cat "$scratch/user"
	has user '"reason":"line.error","offset":0,"size":1'
	has user '\\u000a\\u00ff"\|"raw":"\\u00ff"'
	has user '"stamp_source":"user".*"heading_deg":123.4'
}

check "attach loads the module, lowers the trigger and reports" attach_loads_lowers_and_reports
check "the device, its tty and netlink give the same record" every_way_in_gives_the_same_record
check "a detach is seen after an overflow" a_detach_is_seen_after_an_overflow
check "settings reach the module" settings_reach_the_module
check "a user may only look" a_user_may_only_look
check "a recording replays into a virtual port" a_recording_replays_into_a_virtual_port
check "an unplug ends attach" an_unplug_ends_attach
check "the baud rate is found and attached" the_baud_rate_is_found_and_attached
check "a line error spoils one frame in user space" a_line_error_spoils_one_frame_in_user_space
finish
