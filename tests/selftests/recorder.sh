#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# navtty record on a disk that really fills, beside the module's clock, and on ports that change.
# Guest: 6.12
# shellcheck disable=SC2317 # "check" calls the functions
. tests/selftests/lib/tap.sh

sim=/sys/kernel/debug/navtty_sim

hdt() { printf '\044HEHDT,123.4,T*2B\r\n'; }
decodes_to() { navtty decode "$scratch/out.pcap" 2>/dev/null | grep -- "$1"; }
clock_has() { navtty status --json | tail -n 1 | grep -q "$1"; }

stop_jobs() {
	# shellcheck disable=SC2046 # one word for each
	kill $(jobs -p) 2>/dev/null || true
	wait
}

start_port() {
	trap stop_jobs EXIT
	navtty attach "$1,115200" >/dev/null 2>&1 &
	port=$!
	await test -e /dev/navtty0
}

# Its file exists from the moment its sources are open.
start_recorder() {
	rm -f "$scratch/out.pcap"
	navtty record -o "$scratch/out.pcap" "$@" &
	await test -e "$scratch/out.pcap"
}

send_until() {
	for _ in {1..40}; do hdt; done >&3
	sent=$((sent + 40))
	tail -n 1 "$scratch/messages" | grep -- "$1"
}

# Each frame is in a file or in a loss record, and no file is damaged.
a_full_disk() {
	local disk sent=0 status=0 file
	disk=$(mktemp -d)
	mount -t tmpfs -o size=96k none "$disk"
	head -c 80K /dev/zero >"$disk/ballast"
	: >"$scratch/messages"
	exec 3> >(exec navtty record -o "$disk/$1" 2>"$scratch/messages")
	await send_until 'being lost.*No space left'
	rm "$disk/ballast"
	mount -o remount,size=64m "$disk"
	await send_until resumed
	exec 3>&-
	wait $! || status=$?
	[ "$status" = 1 ]
	for file in "$disk"/*; do
		navtty decode --all "$file" 2>&1 || true
	done >"$scratch/records"
	umount "$disk"
	[ "$(grep -c 'cut off\|left out\|damaged' "$scratch/records")" = 0 ]
	perl -ne '$n += /"type":"hdt"/ ? 1 : /"records":(\d+)/ ? $1 : 0; END { print $n }' \
		"$scratch/records" | grep -x "$sent"
}

has_a_frame() {
	hdt >"$sim/ttySIM0/rx"
	decodes_to hdt
}

names_the_second_tty() {
	hdt >"$sim/ttySIM1/rx"
	grep -aq /dev/ttySIM1 "$scratch/out.pcap"
}

a_port_that_changes() {
	start_port /dev/ttySIM0
	start_recorder netlink
	await has_a_frame
	navtty set -f 'user,kind=binary,start=0xa55a,length=3,field=temperature_c:s8' /dev/navtty0
	printf '\xa5\x5a\xfc' >"$sim/ttySIM0/rx"
	await decodes_to '"temperature_c":-4'
	kill "$port"
	wait "$port"
	start_port /dev/ttySIM1
	await names_the_second_tty
}

udp_has_utc() {
	hdt >/dev/udp/127.0.0.1/5602
	decodes_to '"type":"hdt".*"utc":"2031-03-04T12.*"port":1001'
}

# The host's own clock is years from the receiver's.
udp_beside_a_port() {
	busybox ip link set lo up
	start_port /dev/ttySIM0
	date -d 2031-03-04T12:00Z +%s >"$sim/utc_s"
	echo 1 >"$sim/ttySIM0/zda"
	await clock_has '"utc":"2031'
	start_recorder /dev/navtty0 udp:5602
	await udp_has_utc
}

modprobe navtty
modprobe navtty_sim
check "a full disk leaves one file whole, and the gap exact" a_full_disk one.pcap
check "and a directory's files too" a_full_disk ''
check "a new layout and a new tty reach the recording" a_port_that_changes
check "UDP beside a port is dated by the module's clock" udp_beside_a_port
finish
