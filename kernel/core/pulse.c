// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The estimate is a straight line through the pulses. It is kept by an
 * alpha-beta filter whose gains are those of least squares, until they reach
 * the gains for MEMORY pulses.
 */
#include "pulse.h"
#include "stamps.h"

#define MEMORY			32
#define JITTER_MEMORY		16
#define MISSING_MAX		3
#define FREQUENCY_MAX_PPB	5000000

/* A pulse through a USB adapter jitters by its latency timer and the bus. */
#define GATE_MAX_NS		(5 * NSEC_PER_MSEC)
#define GATE_MIN_NS		(20 * NSEC_PER_USEC)

/* The part of an interrupt's latency that never varies, and so cannot be seen */
#define LATENCY_NS		(20 * NSEC_PER_USEC)

/* A plain crystal in a room whose temperature changes by a few degrees an hour */
#define WANDER_PPB		1000
#define WANDER_DOUBLES_S	3600

static s64 period_ns(const struct nt_train *train)
{
	return NSEC_PER_SEC + train->frequency_ppb;
}

static void fit(struct nt_train *train, s64 seconds, s64 offset_ns, u32 poll_ns)
{
	s64 n = min(train->pulses + 1, (u32)MEMORY);
	s64 frequency_ppb;

	train->last_ns += seconds * period_ns(train) +
			  div64_s64(offset_ns * 2 * (2 * n - 1), n * (n + 1));
	train->last_second += seconds;
	frequency_ppb = train->frequency_ppb + div64_s64(offset_ns * 6, n * (n + 1) * seconds);
	train->frequency_ppb = min_t(s64, max_t(s64, frequency_ppb, -FREQUENCY_MAX_PPB),
				     FREQUENCY_MAX_PPB);
	train->pulses = n;
	train->offset_ns = offset_ns;

	/* The offset of the second pulse is the frequency's, and no jitter. */
	if (n > 2)
		train->jitter_ns += div64_s64((s64)nt_distance(offset_ns, 0) - train->jitter_ns,
					      min_t(s64, n - 2, JITTER_MEMORY));
	/* Polls can keep step with the raw clock, and then hide their delay until it wraps. */
	train->least_jitter_ns = poll_ns / 3;
	train->jitter_ns = max(train->jitter_ns, train->least_jitter_ns);
}

void nt_train_start(struct nt_train *train, s64 stamp_ns)
{
	*train = (struct nt_train){ .last_ns = stamp_ns, .pulses = 1 };
}

bool nt_train_acquire(struct nt_train *train, s64 stamp_ns, u32 poll_ns)
{
	s64 expected_ns = train->last_ns + period_ns(train);

	if (!train->pulses || nt_distance(stamp_ns, expected_ns) > GATE_MAX_NS)
		return false;
	fit(train, 1, stamp_ns - expected_ns, poll_ns);
	return true;
}

bool nt_train_follow(struct nt_train *train, s64 stamp_ns, u32 poll_ns)
{
	s64 seconds = nt_round_div(stamp_ns - train->last_ns, period_ns(train));
	s64 offset_ns = stamp_ns - train->last_ns - seconds * period_ns(train);
	u64 gate_ns = GATE_MIN_NS + 6ULL * train->jitter_ns;

	if (!train->pulses || seconds < 1 || seconds > MISSING_MAX + 1 ||
	    nt_distance(offset_ns, 0) > GATE_MAX_NS)
		return false;
	if (nt_distance(offset_ns, 0) > gate_ns) {
		/* A near miss may be the first sign of a busier host, so open the gate a little. */
		train->jitter_ns += div_u64(gate_ns, 12);
		return false;
	}
	fit(train, seconds, offset_ns, poll_ns);
	return true;
}

s64 nt_train_time_ns(const struct nt_train *train, s64 stamp_ns)
{
	s64 elapsed_ns = stamp_ns - train->last_ns;
	/* Microseconds keep the product within 64 bits for 20 days. */
	s64 gained_ns = div64_s64(div64_s64(elapsed_ns, NSEC_PER_USEC) * train->frequency_ppb,
				  div_u64(period_ns(train), NSEC_PER_USEC));

	return train->last_second * NSEC_PER_SEC + elapsed_ns - gained_ns;
}

u64 nt_train_uncertainty_ns(const struct nt_train *train, s64 stamp_ns)
{
	u64 seconds = div_u64(nt_distance(stamp_ns, train->last_ns), NSEC_PER_SEC) + 1;
	u64 drift_ppb = div_u64(6ULL * train->jitter_ns, train->pulses) + WANDER_PPB +
			div_u64(WANDER_PPB * seconds, WANDER_DOUBLES_S);

	return LATENCY_NS + 5ULL * train->jitter_ns + seconds * drift_ppb;
}
