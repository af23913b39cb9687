#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Real recordings, sent through the 16550 in one burst, give what "navtty decode" gives.
# Guest: 6.1 6.12 rt
# shellcheck disable=SC2317 # "check" calls the functions
. tests/selftests/lib/tap.sh

corpus=../shared/corpus

# The keys that tell of the arrival stand together.
without_arrival() {
	perl -pe 's/(,"(utc\w*|stamp_\w+|clock|port|sequence)":("[^"]*"|-?\d+))+//' "$1"
}

has_received() { navtty status | grep -qw "rx_bytes $1"; }

survives_the_uart() {
	navtty decode "$1" >"$scratch/decoded"
	attach "$PORT_A"
	navtty dump /dev/navtty0 >"$scratch/dumped" &
	dump=$!
	await has_open "$dump" /dev/navtty0
	cat "$1" >"$PORT_B"
	await has_received "$(stat -c %s "$1")"
	detach
	# It reports the detach as a failure.
	wait "$dump" || true

	[ -s "$scratch/decoded" ]
	cmp <(without_arrival "$scratch/decoded") <(without_arrival "$scratch/dumped")
}

for file in vessel/skq2018_seapath.log stdbin/decoder_v3.bin other/seapath11_2017.bin \
	pd0/winriver_bt_nmea.pd0; do
	if [ -e $corpus/$file ]; then
		check "$file" survives_the_uart $corpus/$file
	else
		skip "$file" "no $corpus"
	fi
done
finish
