/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The recent values of one quantity from one sensor. */
#ifndef NAVTTY_LIB_VESSEL_TRACK_H
#define NAVTTY_LIB_VESSEL_TRACK_H

#include "core/base.h"

struct nt_track_sample {
	s64 time_ns;		/* when it was true */
	double value;
	u8 health;		/* NAVTTY_HEALTH_INVALID: the sensor gave no value */
};

struct nt_track {
	s64 interval_ns;	/* the usual time between samples, or 0 until it is known */
	s64 latency_ns;		/* of the last sample */
	u16 format;		/* of the telegram that supplies it */
	u32 capacity;
	u32 count;
	u32 oldest;
	struct nt_track_sample samples[];
};

struct nt_track_limits {
	s64 stale_ns;		/* a sample says nothing of a time this much later */
	s64 reach_ns;		/* how far to extrapolate; 0 holds the value */
	bool stepwise;		/* never interpolate */
};

/* The value is @from, plus @fraction of the way to @to; above 1 that is an extrapolation. */
struct nt_reading {
	struct nt_track_sample from;
	struct nt_track_sample to;
	double fraction;
	u8 health;
	bool overdue;		/* wanted further ahead than the reach, where it stopped */
};

struct nt_track *nt_track_new(u32 capacity);
struct nt_track *nt_track_copy(const struct nt_track *track);
void nt_track_add(struct nt_track *track, const struct nt_track_sample *sample);
const struct nt_track_sample *nt_track_last(const struct nt_track *track);

/* False if the track has no valid value for that time */
bool nt_track_read(const struct nt_track *track, s64 time_ns, const struct nt_track_limits *limits,
		   struct nt_reading *reading);

/* The usual interval, after one more of @elapsed_ns */
s64 nt_learn_interval(s64 interval_ns, s64 elapsed_ns);

#endif /* NAVTTY_LIB_VESSEL_TRACK_H */
