# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# For the selftests that are scripts. They run in the checkout and end with "finish".

scratch=$(mktemp -d)
count=0
failed=0

# check NAME COMMAND...: one test case. It stops at the first command that fails.
check() {
	local name=$1 status
	shift
	count=$((count + 1))
	(
		set -e
		"$@"
	) >"$scratch/output" 2>&1
	status=$?
	if [ $status = 0 ]; then
		echo "ok $count $name"
	else
		tail -n 20 "$scratch/output" | sed 's/^/# /'
		echo "not ok $count $name"
		failed=1
	fi
}

skip() {
	count=$((count + 1))
	echo "ok $count $1 # SKIP $2"
}

finish() {
	echo "1..$count"
	rm -rf "$scratch"
	exit $failed
}

# await COMMAND...: wait for it to succeed, a minute at most
await() {
	local deadline=$((SECONDS + 60))
	until "$@"; do
		[ $SECONDS -lt $deadline ] || { echo "in vain: $*" && return 1; }
		sleep 0.2
	done
}

# Attach TTY as /dev/navtty0 with util-linux's ldattach, until "detach" or the end of the case.
attach() {
	ldattach --debug -s 115200 29 "$1" 2>/dev/null &
	ldattach=$!
	trap 'kill $ldattach 2>/dev/null || true' EXIT
	await test -e /dev/navtty0
}

detach() {
	kill "$ldattach"
	wait "$ldattach" || true
}

# has_open PID PATH
has_open() { [ -n "$(find "/proc/$1/fd" -lname "$2")" ]; }
