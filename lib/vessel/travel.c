// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Position, depth and velocity, moved from each sensor's place to the point. */
#include "state.h"

#define PLACED		(NT_POSITION | NT_Q(ALTITUDE_M) | NT_Q(ELLIPSOID_HEIGHT_M) | NT_Q(DEPTH_M))

/* A position is too valuable to drop with the attitude: it goes on as degraded. */
static u8 correction_health(const struct nt_pose *pose, bool needs_heading)
{
	u8 health = max_t(u8, pose->tilt_health, needs_heading ? pose->heading_health : 0);

	return health < NAVTTY_HEALTH_DEGRADED ? NAVTTY_HEALTH_UNKNOWN : NAVTTY_HEALTH_DEGRADED;
}

/* Without a heading, the direction of a level offset is not known. */
static struct nt_vector to_north_east_down(const struct nt_pose *pose, struct nt_vector body)
{
	struct nt_vector level = nt_to_level(pose->angles, body);

	if (pose->heading_health == NAVTTY_HEALTH_INVALID)
		return (struct nt_vector){ .z = level.z };
	return level;
}

static double offset_in_units(const struct nt_state *state, unsigned int quantity,
			      struct nt_vector level)
{
	switch (quantity) {
	case NAVTTY_Q_LAT_DEG:
		return level.x / nt_metres_per_degree_north(state->value[NAVTTY_Q_LAT_DEG]);
	case NAVTTY_Q_LON_DEG:
		return level.y / nt_metres_per_degree_east(state->value[NAVTTY_Q_LAT_DEG]);
	case NAVTTY_Q_DEPTH_M:
		return level.z;
	default:
		return -level.z;
	}
}

/* Returns the health of the correction. */
static u8 move_sample(const struct nt_state *state, unsigned int quantity,
		      struct nt_track_sample *sample, struct nt_vector arm)
{
	struct nt_pose pose;

	if (nt_vector_is_zero(arm))
		return NAVTTY_HEALTH_UNKNOWN;
	pose = nt_state_pose_at(state, sample->time_ns);
	sample->value += offset_in_units(state, quantity, to_north_east_down(&pose, arm));
	return correction_health(&pose, BIT_ULL(quantity) & NT_POSITION);
}

/*
 * An antenna swings far more than the hull travels between two fixes. So each fix
 * goes to the reference point with the attitude of its own time, that point is
 * carried to the time wanted, and the attitude of that time leads on from there.
 */
static void solve_place(struct nt_state *state, enum nt_group_number group)
{
	const struct nt_sensor *sensor;
	struct nt_vector back;

	nt_state_gather(state, group);
	sensor = state->suppliers[group];
	if (group == NT_GROUP_POSITION && !nt_state_has(state, NT_POSITION))
		state->present &= ~NT_POSITION;
	if (nt_vector_is_zero(nt_state_arm(state, group)))
		return;
	back = nt_vector_scale(sensor->arm, -1);
	for (u64 left = (nt_groups[group].keys | nt_groups[group].others) & PLACED; left;) {
		unsigned int quantity = nt_take_quantity(&left);
		struct nt_track_sample now = { .time_ns = state->time_ns };
		struct nt_reading reading;
		u8 health;

		if (!nt_state_has(state, BIT_ULL(quantity)) ||
		    !nt_sensor_read(state->vessel, sensor, quantity, state->time_ns, &reading))
			continue;
		health = max(reading.health, move_sample(state, quantity, &reading.from, back));
		health = max(health, move_sample(state, quantity, &reading.to, back));
		now.value = nt_reading_value(&reading, quantity);
		health = max(health, move_sample(state, quantity, &now, state->point));
		nt_state_put(state, quantity, now.value, health);
	}
	state->value[NAVTTY_Q_LAT_DEG] = fmax(-90, fmin(90, state->value[NAVTTY_Q_LAT_DEG]));
	state->value[NAVTTY_Q_LON_DEG] = nt_wrap_signed(state->value[NAVTTY_Q_LON_DEG]);
}

static void add_velocity(struct nt_state *state, unsigned int first, unsigned int count,
			 struct nt_vector change)
{
	const double components[] = { change.x, change.y, change.z };

	for (unsigned int i = 0; i < count; i++)
		nt_state_correct(state, first + i, components[i],
				 correction_health(&state->pose, true));
}

/* North, east and down: how much faster than the reference point the end of @arm moved */
static struct nt_vector swinging_at(const struct nt_state *state, s64 time_ns, struct nt_vector arm)
{
	struct nt_state then = { .vessel = state->vessel, .time_ns = time_ns };

	if (nt_vector_is_zero(arm))
		return arm;
	if (time_ns != state->time_ns) {
		nt_state_solve_turning(&then);
		state = &then;
	}
	return to_north_east_down(&state->pose, nt_state_turning_velocity(state, arm));
}

/* By way of the reference point, for the same reason as a position */
static void solve_velocity(struct nt_state *state)
{
	const double *north = &state->value[NAVTTY_Q_VELOCITY_NORTH_MPS];
	const double *east = &state->value[NAVTTY_Q_VELOCITY_EAST_MPS];
	const u8 *health = &state->health[NAVTTY_Q_VELOCITY_NORTH_MPS];
	const struct nt_sensor *sensor;
	struct nt_vector from, to, change;
	struct nt_reading reading;

	nt_state_gather(state, NT_GROUP_VELOCITY);
	sensor = state->suppliers[NT_GROUP_VELOCITY];
	if (nt_vector_is_zero(nt_state_arm(state, NT_GROUP_VELOCITY)) ||
	    !nt_state_has(state, NT_Q(VELOCITY_NORTH_MPS) | NT_Q(VELOCITY_EAST_MPS)) ||
	    !nt_sensor_read(state->vessel, sensor, NAVTTY_Q_VELOCITY_NORTH_MPS, state->time_ns,
			    &reading))
		return;
	from = swinging_at(state, reading.from.time_ns, sensor->arm);
	to = reading.fraction > 0 ? swinging_at(state, reading.to.time_ns, sensor->arm) : from;
	from = nt_vector_add(from, nt_vector_scale(nt_vector_subtract(to, from), reading.fraction));
	change = nt_vector_subtract(swinging_at(state, state->time_ns, state->point), from);
	add_velocity(state, NAVTTY_Q_VELOCITY_NORTH_MPS, 3, change);
	nt_state_put(state, NAVTTY_Q_SPEED_MPS, hypot(*north, *east), *health);
	nt_state_put(state, NAVTTY_Q_COURSE_DEG,
		     nt_wrap_direction(nt_degrees(atan2(*east, *north))), *health);
}

static void solve_log(struct nt_state *state, enum nt_group_number group, unsigned int first,
		      unsigned int count)
{
	nt_state_gather(state, group);
	if (count == 3)
		nt_state_unmount(state, group, first);
	else
		nt_state_unmount_flat(state, group, first);
	if (!nt_vector_is_zero(nt_state_arm(state, group)))
		add_velocity(state, first, count,
			     nt_state_turning_velocity(state, nt_state_arm(state, group)));
}

void nt_state_solve_travel(struct nt_state *state)
{
	solve_place(state, NT_GROUP_POSITION);
	solve_place(state, NT_GROUP_DEPTH);
	solve_velocity(state);
	solve_log(state, NT_GROUP_BODY_VELOCITY, NAVTTY_Q_VELOCITY_X_MPS, 3);
	solve_log(state, NT_GROUP_WATER_VELOCITY, NAVTTY_Q_WATER_VELOCITY_X_MPS, 2);
}
