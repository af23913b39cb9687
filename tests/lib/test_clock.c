// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The clock in user space. tests/kunit has the tests of its core. */
#include <navtty.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "unit.h"

static time_t asleep_s = 1000;

/* Stands in for the C library's, so that the host seems to have been suspended. */
int clock_gettime(clockid_t clock, struct timespec *now)
{
	int result = (int)syscall(SYS_clock_gettime, clock, now);

	if (clock == CLOCK_BOOTTIME)
		now->tv_sec += asleep_s;
	return result;
}

static uint32_t reason_of(struct navtty_clock *clock)
{
	struct navtty_clock_status status;

	assert_int_equal(navtty_clock_get_status(clock, &status, sizeof(status)), 0);
	return status.reason;
}

static void it_starts_again_after_each_suspend_and_only_then(void **state)
{
	struct navtty_clock *clock = navtty_clock_new();

	for (int mode = 1; mode <= 2; mode++) {
		assert_int_equal(navtty_clock_set(clock, NAVTTY_A_PPS_MODE, mode), 0);
		for (int i = 0; i < 1000; i++)
			assert_int_equal(reason_of(clock), NAVTTY_REASON_CONFIGURED);
		asleep_s += 60;
		assert_int_equal(reason_of(clock), NAVTTY_REASON_RESUMED);
	}
	navtty_clock_close(clock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_starts_again_after_each_suspend_and_only_then),
	};

	return cmocka_run_group_tests_name("clock", tests, NULL, NULL);
}
