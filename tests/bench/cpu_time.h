/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_BENCH_CPU_TIME_H
#define NAVTTY_BENCH_CPU_TIME_H

#include <time.h>

static inline double cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

#endif /* NAVTTY_BENCH_CPU_TIME_H */
