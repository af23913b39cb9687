/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Each sensor's values are kept as it sent them. Mounting, lever arms and the
 * choice between sensors apply when the state is asked for, so a question about
 * the past gets the sensor that was good then.
 */
#ifndef NAVTTY_LIB_VESSEL_H
#define NAVTTY_LIB_VESSEL_H

#include "geometry.h"
#include "record.h"
#include "status/status.h"
#include "track.h"

#define NT_SENSORS_MAX	64
#define NT_REPORTS_MAX	24

#define NT_TILT		(NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG))
#define NT_MOTION	(NT_TILT | NT_Q(HEADING_DEG) | NT_Q(HEAVE_UP_M))

/* A quantity and the next two, such as the x, y and z of a vector */
#define NT_TRIPLE(name)	(7ULL << NAVTTY_Q_##name)

enum nt_group_number {
	NT_GROUP_ATTITUDE,
	NT_GROUP_HEADING,
	NT_GROUP_HEAVE,
	NT_GROUP_POSITION,
	NT_GROUP_VELOCITY,
	NT_GROUP_BODY_VELOCITY,
	NT_GROUP_WATER_VELOCITY,
	NT_GROUP_ACCELERATION,
	NT_GROUP_MAGNETIC_HEADING,
	NT_GROUP_DEPTH,
	NT_GROUP_WATER_DEPTH,
	NT_GROUP_SOUND_SPEED,
	NT_GROUP_WATER_TEMPERATURE,
	NT_GROUP_COUNT
};

/* A sensor that has all the @keys comes before one that has only @others. */
struct nt_group {
	const char *name;
	u64 keys;
	u64 others;
};

extern const struct nt_group nt_groups[NT_GROUP_COUNT];

/* What a sensor last said in one of its telegrams */
struct nt_report {
	u16 format;
	u8 health;
	u8 aiding;
	bool speaks_for_port;
	u64 carries;	/* the quantities that the telegram can hold */
	u64 requires;	/* and those that it always should */
	s64 time_ns;
	s64 interval_ns;
};

/* All that has come from a sensor */
struct nt_sensor_data {
	struct nt_track *tracks[NT_QUANTITY_COUNT];
	struct nt_report reports[NT_REPORTS_MAX];
	unsigned int report_count;
	u8 roll_kind;
	u64 words[NT_WORD_COUNT];
	u16 word_formats[NT_WORD_COUNT];	/* the telegram that gave each, if any */
	s64 position_ns;			/* the last good fix and speed, or -NT_NEVER */
	s64 speed_ns;
};

struct nt_sensor {
	char *name;
	struct nt_vector arm;
	struct nt_angles mounting_angles;
	struct nt_rotation mounting;	/* from its axes to the vessel's */
	s64 latency_ns;
	s64 stale_ns;
	struct nt_sensor_data data;
};

struct nt_point {
	char *name;
	struct nt_vector arm;
};

struct nt_priority {
	bool given;
	u8 count;
	u8 sensors[NT_SENSORS_MAX];
};

struct navtty_vessel {
	struct nt_sensor *sensors[NT_SENSORS_MAX];
	int sensor_count;
	struct nt_point *points;
	int point_count;
	struct nt_priority priorities[NT_GROUP_COUNT];
	s64 extrapolation_ns;
};

/* These two set the error if there is none of that number. */
struct nt_sensor *nt_vessel_sensor(const struct navtty_vessel *vessel, int sensor);
const struct nt_point *nt_vessel_point(const struct navtty_vessel *vessel, int point);

/* select.c: what is fresh, and whose word counts */
s64 nt_track_stale_ns(const struct nt_sensor *sensor, const struct nt_track *track);
bool nt_report_is_fresh(const struct nt_sensor *sensor, const struct nt_report *report,
			s64 time_ns);
u8 nt_sensor_lend_health(const struct nt_sensor *sensor, unsigned int quantity, u8 own_health,
			 s64 time_ns);
bool nt_sensor_read(const struct navtty_vessel *vessel, const struct nt_sensor *sensor,
		    unsigned int quantity, s64 time_ns, struct nt_reading *reading);
double nt_reading_value(const struct nt_reading *reading, unsigned int quantity);
int nt_vessel_choose(const struct navtty_vessel *vessel, enum nt_group_number group, s64 time_ns);

#endif /* NAVTTY_LIB_VESSEL_H */
