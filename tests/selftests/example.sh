#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# What a program sees that has only the uAPI header, or only libnl's tools.
# shellcheck disable=SC2317 # "check" calls the functions
. tests/selftests/lib/tap.sh

family_is_listed() {
	modprobe navtty
	genl-ctrl-list -d >"$scratch/families"
	grep -w navtty "$scratch/families"
	grep -w frames "$scratch/families"
}

# PSXN,23 has roll, pitch and heading, with the signs that navtty uses.
prints_attitude() {
	attach "$PORT_A"
	"$1" /dev/navtty0 >"$scratch/attitude" &
	reader=$!
	await has_open "$reader" /dev/navtty0
	printf '\044PSXN,23,2.50,-1.25,123.45,0.00*15\r\n' >"$PORT_B"
	await test -s "$scratch/attitude"
	detach
	wait "$reader"
	cat "$scratch/attitude"
	grep -q '^heading 123.450  roll 2.500  pitch -1.250  at 1[0-9]\{9\}\.' "$scratch/attitude"
}

check "genl-ctrl-list shows the family" family_is_listed
check "the example prints attitude" prints_attitude build/selftests/examples/attitude
check "so does its 32-bit build" prints_attitude build/selftests/examples/attitude32
finish
