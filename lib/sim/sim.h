/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_SIM_H
#define NAVTTY_LIB_SIM_H

#include <navtty.h>

#include "core/sample.h"
#include "vessel/geometry.h"

#define NT_SPANS_MAX	16

/* Stretches of time, in seconds since the start */
struct nt_spans {
	unsigned int count;
	struct {
		double from_s;
		double to_s;
	} span[NT_SPANS_MAX];
};

struct navtty_sim {
	/* The vessel */
	double seed;
	double roll_deg;
	double pitch_deg;
	double heave_m;
	double period_s;
	double speed_mps;
	double turn_deg_per_min;
	double heading_deg;
	double lat_deg;
	double lon_deg;
	double depth_m;
	/* The sensor */
	struct nt_vector arm_m;
	struct nt_vector mount_deg;	/* roll, pitch, heading */
	double delay_ms;
	double noise;
	u64 inverted;
	double startup_s;
	struct nt_spans fault;
	struct nt_spans degraded;
	struct nt_spans unaided;
	struct nt_spans silent;
};

/* From 0 to under 1, and always the same for the same arguments */
double nt_sim_random(const struct navtty_sim *sim, u64 stream, u64 index);

/* Fill in every quantity, as a perfect sensor at the sim's lever arm with @mounting reads it. */
void nt_sim_measure(const struct navtty_sim *sim, s64 utc_ns, struct nt_angles mounting,
		    double value[NT_QUANTITY_COUNT]);

#endif /* NAVTTY_LIB_SIM_H */
