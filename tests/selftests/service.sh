#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# navttyd as its service runs it: not as root, with CAP_NET_ADMIN alone, and with udev behind.
# Guest: 6.12
# shellcheck disable=SC2317 # "check" calls the functions
. tests/selftests/lib/tap.sh

nobody=65534

# As udev does, it hands the node over a moment after it appears, if it is still the same node.
has_opened_after_udev() {
	local inode
	if inode=$(stat -c %i /dev/navtty0 2>/dev/null); then
		sleep 0.2
		find /dev/navtty0 -inum "$inode" -exec chown "$nobody" {} +
	fi
	grep -qE "port a: (opened|back after)" "$scratch/log"
}

attaches() {
	printf '[daemon]\ncontrol = off\n[port a]\nsource = %s,115200\nmodule = required\n' \
		"$PORT_A" >"$scratch/vessel.conf"
	cp "$(command -v navttyd)" "$scratch"
	chmod -R a+rX "$scratch"
	chown "$nobody" "$PORT_A"
	setpriv --reuid="$nobody" --regid="$nobody" --clear-groups --inh-caps=+net_admin \
		--ambient-caps=+net_admin "$scratch/navttyd" -c "$scratch/vessel.conf" \
		2>"$scratch/log" &
	trap 'kill $!; wait; chown 0 "$PORT_A"; cat "$scratch/log"' EXIT
	await has_opened_after_udev
}

modprobe navtty
check "it waits for udev to hand it the port that it attached" attaches
finish
