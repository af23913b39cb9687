#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Run the suites of tests/kunit, and print their nested results as a flat list.
# Guest: debug icount
set -e

insmod build/kernel/debug-kunit/root/lib/modules/*/extra/navtty_kunit.ko
cat /sys/kernel/debug/kunit/*/results | awk '
	/^    # Subtest: / { suite = $3 }
	/^    (not )?ok / { sub(/^ +/, ""); sub(/ok [0-9]+/, "ok " ++count " " suite ":"); print; next }
	/^not ok / { failed = 1 }
	!/^ *(KTAP|1\.\.|ok |# )/ || /FAILED/ { print "# " $0 }
	END { print "1.." count; exit failed }'
rmmod navtty_kunit
