// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Describing a vessel: its sensors, points and priorities. */
#include <stdlib.h>
#include <strings.h>

#include "error.h"
#include "vessel.h"

#define DEFAULT_EXTRAPOLATION_NS	(200 * NSEC_PER_MSEC)
#define LONGEST_TIME_S			3600
#define LONGEST_ARM_M			10000

const struct nt_group nt_groups[NT_GROUP_COUNT] = {
	[NT_GROUP_ATTITUDE] = {
		"attitude", NT_TILT,
		NT_Q(ROLL_RATE_DPS) | NT_Q(PITCH_RATE_DPS) | NT_TRIPLE(RATE_X_DPS) |
		NT_Q(ROLL_SD_DEG) | NT_Q(PITCH_SD_DEG),
	},
	[NT_GROUP_HEADING] = {
		"heading", NT_Q(HEADING_DEG), NT_Q(HEADING_RATE_DPS) | NT_Q(HEADING_SD_DEG),
	},
	[NT_GROUP_HEAVE] = {
		"heave", NT_Q(HEAVE_UP_M),
		NT_Q(REMOTE_HEAVE_UP_M) | NT_Q(DELAYED_HEAVE_UP_M) | NT_Q(DELAYED_HEAVE_TIME_S) |
		NT_Q(SURGE_FORWARD_M) | NT_Q(SWAY_STARBOARD_M) | NT_TRIPLE(HEAVE_UP_MPS),
	},
	[NT_GROUP_POSITION] = {
		"position", NT_POSITION,
		NT_TRIPLE(ALTITUDE_M) | NT_TRIPLE(LAT_SD_M) | NT_TRIPLE(FIX_QUALITY),
	},
	[NT_GROUP_VELOCITY] = {
		"velocity", NT_Q(SPEED_MPS), NT_Q(COURSE_DEG) | NT_TRIPLE(VELOCITY_NORTH_MPS),
	},
	[NT_GROUP_BODY_VELOCITY] = {
		"body_velocity", NT_Q(VELOCITY_X_MPS), NT_TRIPLE(VELOCITY_X_MPS),
	},
	[NT_GROUP_WATER_VELOCITY] = {
		"water_velocity", NT_Q(WATER_VELOCITY_X_MPS), NT_Q(WATER_VELOCITY_Y_MPS),
	},
	[NT_GROUP_ACCELERATION] = {
		"acceleration", 0,
		NT_TRIPLE(ACCELERATION_X_MPS2) | NT_TRIPLE(SPECIFIC_FORCE_X_MPS2),
	},
	[NT_GROUP_MAGNETIC_HEADING] = { "magnetic_heading", NT_Q(HEADING_MAGNETIC_DEG) },
	[NT_GROUP_DEPTH] = { "depth", NT_Q(DEPTH_M), NT_Q(PRESSURE_KPA) },
	[NT_GROUP_WATER_DEPTH] = { "water_depth", NT_Q(WATER_DEPTH_M) },
	[NT_GROUP_SOUND_SPEED] = { "sound_speed", NT_Q(SOUND_SPEED_MPS) },
	[NT_GROUP_WATER_TEMPERATURE] = { "water_temperature", NT_Q(WATER_TEMPERATURE_C) },
};

const char *navtty_vessel_group_name(int group)
{
	return group >= 0 && group < NT_GROUP_COUNT ? nt_groups[group].name : NULL;
}

int navtty_vessel_group_by_name(const char *name)
{
	struct nt_nearest nearest = { .typed = name };

	for (int group = 0; group < NT_GROUP_COUNT; group++) {
		u64 members = nt_groups[group].keys | nt_groups[group].others;

		if (!strcasecmp(name, nt_groups[group].name))
			return group;
		while (members)
			if (!strcasecmp(name,
					navtty_quantity_name((int)nt_take_quantity(&members))))
				return group;
		nt_nearest_offer(&nearest, nt_groups[group].name);
	}
	return nt_fail(EINVAL, "there is no quantity \"%s\"; the nearest is \"%s\"", name,
		       nearest.best);
}

struct navtty_vessel *navtty_vessel_new(void)
{
	struct navtty_vessel *vessel = nt_zalloc(sizeof(*vessel));

	if (!vessel)
		return NULL;
	vessel->extrapolation_ns = DEFAULT_EXTRAPOLATION_NS;
	if (navtty_vessel_add_point(vessel, "reference", 0, 0, 0) < 0) {
		navtty_vessel_free(vessel);
		return NULL;
	}
	return vessel;
}

static void forget_data(struct nt_sensor_data *data)
{
	for (int quantity = 0; quantity < NT_QUANTITY_COUNT; quantity++)
		free(data->tracks[quantity]);
	*data = (struct nt_sensor_data){ .position_ns = -NT_NEVER, .speed_ns = -NT_NEVER };
}

void navtty_vessel_free(struct navtty_vessel *vessel)
{
	if (!vessel)
		return;
	for (int i = 0; i < vessel->sensor_count; i++) {
		forget_data(&vessel->sensors[i]->data);
		free(vessel->sensors[i]->name);
		free(vessel->sensors[i]);
	}
	for (int i = 0; i < vessel->point_count; i++)
		free(vessel->points[i].name);
	free(vessel->points);
	free(vessel);
}

struct nt_sensor *nt_vessel_sensor(const struct navtty_vessel *vessel, int sensor)
{
	if (sensor >= 0 && sensor < vessel->sensor_count)
		return vessel->sensors[sensor];
	nt_fail(EINVAL, "the vessel has no sensor %d", sensor);
	return NULL;
}

const struct nt_point *nt_vessel_point(const struct navtty_vessel *vessel, int point)
{
	if (point >= 0 && point < vessel->point_count)
		return &vessel->points[point];
	nt_fail(EINVAL, "the vessel has no point %d", point);
	return NULL;
}

static const struct nt_sensor *find_sensor(const struct navtty_vessel *vessel, const char *name)
{
	for (int i = 0; i < vessel->sensor_count; i++)
		if (!strcasecmp(vessel->sensors[i]->name, name))
			return vessel->sensors[i];
	return NULL;
}

int navtty_vessel_add_sensor(struct navtty_vessel *vessel, const char *name)
{
	struct nt_sensor *sensor;

	if (find_sensor(vessel, name))
		return nt_fail(EEXIST, "there is already a sensor \"%s\"", name);
	if (vessel->sensor_count == NT_SENSORS_MAX)
		return nt_fail(ENOSPC, "a vessel has at most %d sensors", NT_SENSORS_MAX);
	sensor = nt_zalloc(sizeof(*sensor));
	if (!sensor)
		return -1;
	sensor->name = strdup(name);
	if (!sensor->name) {
		free(sensor);
		return nt_fail(ENOMEM, "out of memory");
	}
	sensor->mounting = nt_rotation_from_angles(sensor->mounting_angles);
	forget_data(&sensor->data);
	vessel->sensors[vessel->sensor_count] = sensor;
	return vessel->sensor_count++;
}

static bool are_within(double limit, double a, double b, double c)
{
	return fabs(a) <= limit && fabs(b) <= limit && fabs(c) <= limit;
}

static int check_arm(double x_m, double y_m, double z_m)
{
	if (!are_within(LONGEST_ARM_M, x_m, y_m, z_m))
		return nt_fail(ERANGE, "a lever arm is at most %d m along each axis",
			       LONGEST_ARM_M);
	return 0;
}

int navtty_vessel_find_point(const struct navtty_vessel *vessel, const char *name)
{
	struct nt_nearest nearest = { .typed = name };

	for (int i = 0; i < vessel->point_count; i++) {
		if (!strcasecmp(vessel->points[i].name, name))
			return i;
		nt_nearest_offer(&nearest, vessel->points[i].name);
	}
	return nt_fail(ENOENT, "there is no point \"%s\"; the nearest is \"%s\"", name,
		       nearest.best);
}

int navtty_vessel_add_point(struct navtty_vessel *vessel, const char *name, double x_m, double y_m,
			    double z_m)
{
	struct nt_point *points;
	char *copy;

	if (check_arm(x_m, y_m, z_m))
		return -1;
	if (vessel->point_count && navtty_vessel_find_point(vessel, name) >= 0)
		return nt_fail(EEXIST, "there is already a point \"%s\"", name);
	points = reallocarray(vessel->points, vessel->point_count + 1, sizeof(*points));
	if (points)
		vessel->points = points;
	copy = points ? strdup(name) : NULL;
	if (!copy)
		return nt_fail(ENOMEM, "out of memory");
	points[vessel->point_count] = (struct nt_point){ copy, { x_m, y_m, z_m } };
	return vessel->point_count++;
}

int navtty_vessel_set_mounting(struct navtty_vessel *vessel, int sensor, double roll_deg,
			       double pitch_deg, double heading_deg)
{
	struct nt_sensor *found = nt_vessel_sensor(vessel, sensor);

	if (!found)
		return -1;
	if (!are_within(360, roll_deg, pitch_deg, heading_deg))
		return nt_fail(ERANGE, "a mounting angle is from -360 to 360 degrees");
	found->mounting_angles = (struct nt_angles){ roll_deg, pitch_deg, heading_deg };
	found->mounting = nt_rotation_from_angles(found->mounting_angles);
	return 0;
}

int navtty_vessel_set_lever_arm(struct navtty_vessel *vessel, int sensor, double x_m, double y_m,
				double z_m)
{
	struct nt_sensor *found = nt_vessel_sensor(vessel, sensor);

	if (!found || check_arm(x_m, y_m, z_m))
		return -1;
	found->arm = (struct nt_vector){ x_m, y_m, z_m };
	return 0;
}

static int set_time(s64 *setting, const char *what, s64 time_ns, int least_s)
{
	if (time_ns < least_s * (s64)NSEC_PER_SEC || time_ns > LONGEST_TIME_S * (s64)NSEC_PER_SEC)
		return nt_fail(ERANGE, "%s is from %d to %d s", what, least_s, LONGEST_TIME_S);
	*setting = time_ns;
	return 0;
}

int navtty_vessel_set_latency(struct navtty_vessel *vessel, int sensor, int64_t latency_ns)
{
	struct nt_sensor *found = nt_vessel_sensor(vessel, sensor);

	return found ? set_time(&found->latency_ns, "a latency", latency_ns, -1) : -1;
}

int navtty_vessel_set_stale_limit(struct navtty_vessel *vessel, int sensor, int64_t limit_ns)
{
	struct nt_sensor *found = nt_vessel_sensor(vessel, sensor);

	return found ? set_time(&found->stale_ns, "a stale limit", limit_ns, 0) : -1;
}

int navtty_vessel_set_extrapolation_limit(struct navtty_vessel *vessel, int64_t limit_ns)
{
	return set_time(&vessel->extrapolation_ns, "the extrapolation limit", limit_ns, 0);
}

int navtty_vessel_set_priority(struct navtty_vessel *vessel, int group, const int *sensors,
			       size_t count)
{
	struct nt_priority priority = { .given = true };

	if (!navtty_vessel_group_name(group))
		return nt_fail(EINVAL, "there is no group %d", group);
	for (size_t i = 0; i < count; i++) {
		const struct nt_sensor *sensor = nt_vessel_sensor(vessel, sensors[i]);

		if (!sensor)
			return -1;
		if (memchr(priority.sensors, sensors[i], priority.count))
			return nt_fail(EINVAL, "\"%s\" is named twice for %s", sensor->name,
				       nt_groups[group].name);
		priority.sensors[priority.count++] = sensors[i];
	}
	vessel->priorities[group] = priority;
	return 0;
}

static int copy_data(struct nt_sensor_data *to, const struct nt_sensor_data *from)
{
	int result = 0;

	forget_data(to);
	*to = *from;
	for (int quantity = 0; quantity < NT_QUANTITY_COUNT; quantity++) {
		if (!from->tracks[quantity])
			continue;
		to->tracks[quantity] = nt_track_copy(from->tracks[quantity]);
		if (!to->tracks[quantity])
			result = -1;
	}
	return result;
}

int navtty_vessel_inherit(struct navtty_vessel *vessel, const struct navtty_vessel *old)
{
	for (int i = 0; i < vessel->sensor_count && vessel != old; i++) {
		const struct nt_sensor *namesake = find_sensor(old, vessel->sensors[i]->name);

		if (namesake && copy_data(&vessel->sensors[i]->data, &namesake->data))
			return -1;
	}
	return 0;
}
