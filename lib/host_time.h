/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The host's clocks, in nanoseconds. */
#ifndef NAVTTY_LIB_HOST_TIME_H
#define NAVTTY_LIB_HOST_TIME_H

#include <time.h>

#include "core/base.h"

/* Two clocks at one instant */
struct nt_host_time {
	s64 raw_ns;		/* CLOCK_MONOTONIC_RAW */
	s64 real_ns;		/* CLOCK_REALTIME */
	s64 uncertainty_ns;	/* of the pairing */
};

struct nt_host_time nt_host_time_now(void);
s64 nt_read_clock(clockid_t clock);

/*
 * Move a kernel's stamp from CLOCK_REALTIME to CLOCK_MONOTONIC_RAW. It lies shortly before
 * @first, and the host clock ran at a steady rate, however slewed, from there to @second.
 */
s64 nt_host_time_to_raw_ns(s64 real_ns, struct nt_host_time first, struct nt_host_time second);

static inline s64 nt_timespec_to_ns(struct timespec time)
{
	return (s64)time.tv_sec * NSEC_PER_SEC + time.tv_nsec;
}

static inline struct timespec nt_ns_to_timespec(s64 ns)
{
	return (struct timespec){ .tv_sec = ns / NSEC_PER_SEC, .tv_nsec = ns % NSEC_PER_SEC };
}

#endif /* NAVTTY_LIB_HOST_TIME_H */
