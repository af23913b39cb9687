/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A train of pulses one second apart: its phase and rate on CLOCK_MONOTONIC_RAW. */
#ifndef NAVTTY_CORE_PULSE_H
#define NAVTTY_CORE_PULSE_H

#include "base.h"

/* A zeroed train is empty. Its own time scale counts from its first pulse. */
struct nt_train {
	s64 last_ns;		/* the last pulse, smoothed */
	s64 last_second;	/* its number */
	s32 frequency_ppb;	/* how much longer than a second the period is */
	s32 offset_ns;		/* of the last pulse from its prediction */
	u32 jitter_ns;		/* the mean size of that offset */
	u32 least_jitter_ns;	/* what is assumed of the source, whatever it shows */
	u32 pulses;		/* in the estimate */
};

/* Begin anew with this pulse. */
void nt_train_start(struct nt_train *train, s64 stamp_ns);

/* Take the pulse if it is the very next one, give or take what a poor source needs. */
bool nt_train_acquire(struct nt_train *train, s64 stamp_ns, u32 poll_ns);

/* Take the pulse if it comes as closely as the others did, with at most a few missing. */
bool nt_train_follow(struct nt_train *train, s64 stamp_ns, u32 poll_ns);

/* An instant on the train's time scale, and a bound on the error of that */
s64 nt_train_time_ns(const struct nt_train *train, s64 stamp_ns);
u64 nt_train_uncertainty_ns(const struct nt_train *train, s64 stamp_ns);

/* Division that rounds down, also below zero */
static inline s64 nt_floor_div(s64 dividend, s64 divisor)
{
	return div64_s64(dividend < 0 ? dividend - divisor + 1 : dividend, divisor);
}

static inline s64 nt_round_div(s64 dividend, s64 divisor)
{
	return nt_floor_div(dividend + (divisor >> 1), divisor);
}

#endif /* NAVTTY_CORE_PULSE_H */
