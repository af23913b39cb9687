// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <navtty.h>

#include "host_time.h"

#define PAIRING_TRIES	4
#define PAIRING_GOOD_NS	500

s64 nt_read_clock(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return nt_timespec_to_ns(now);
}

int64_t navtty_now_ns(void)
{
	return nt_read_clock(CLOCK_MONOTONIC_RAW);
}

/* Being preempted between the readings spoils a try, so the tightest one counts. */
struct nt_host_time nt_host_time_now(void)
{
	struct nt_host_time best = { .uncertainty_ns = S64_MAX };

	for (int i = 0; i < PAIRING_TRIES && best.uncertainty_ns > PAIRING_GOOD_NS; i++) {
		s64 before_ns = navtty_now_ns();
		s64 real_ns = nt_read_clock(CLOCK_REALTIME);
		s64 half_ns = (navtty_now_ns() - before_ns + 1) / 2;

		if (half_ns < best.uncertainty_ns)
			best = (struct nt_host_time){ before_ns + half_ns, real_ns, half_ns };
	}
	return best;
}

s64 nt_host_time_to_raw_ns(s64 real_ns, struct nt_host_time first, struct nt_host_time second)
{
	double rate = (double)(second.raw_ns - first.raw_ns) /
		      (double)max(second.real_ns - first.real_ns, 1LL);

	return first.raw_ns - (s64)(rate * (double)(first.real_ns - real_ns));
}
