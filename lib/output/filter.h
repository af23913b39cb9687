/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Smooths an output's rates and accelerations, from samples at a fixed rate. */
#ifndef NAVTTY_LIB_OUTPUT_FILTER_H
#define NAVTTY_LIB_OUTPUT_FILTER_H

#include <navtty.h>

#include "core/sample.h"

struct nt_filter_channel {
	bool running;
	double delay[2];
	double value;		/* the last, after the low pass */
	double sum;
	unsigned int count;
};

struct nt_filter {
	u64 low_passed;		/* sets of quantities */
	u64 averaged;
	double gain, a1, a2;	/* of the biquad, whose numerator is gain * (1, 2, 1) */
	struct nt_filter_channel channels[NT_QUANTITY_COUNT];
};

/*
 * Angular rates get a second-order Butterworth low pass unless @cutoff_hz is 0.
 * With @average, they and the accelerations are the mean since the last restart.
 */
void nt_filter_init(struct nt_filter *filter, double sample_hz, double cutoff_hz, bool average);
void nt_filter_add(struct nt_filter *filter, const struct navtty_record *sample);

/* Replace the values that @record has. One that it lacks is stale, and stays absent. */
void nt_filter_apply(const struct nt_filter *filter, struct navtty_record *record);
void nt_filter_restart_average(struct nt_filter *filter);

#endif /* NAVTTY_LIB_OUTPUT_FILTER_H */
