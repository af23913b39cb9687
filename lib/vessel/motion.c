// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Attitude, rates and heave: from each sensor's axes and place to the vessel's and the point. */
#include "state.h"

/* Rates that no sensor gives come from the change of attitude over this time. */
#define RATE_BASELINE_NS	(100 * NSEC_PER_MSEC)

/* A component is given only if those that the sensor lacks would add less than this share. */
#define NEGLIGIBLE_SHARE	0.1

#define BODY_RATES	NT_TRIPLE(RATE_X_DPS)
#define TILT_RATES	(NT_Q(ROLL_RATE_DPS) | NT_Q(PITCH_RATE_DPS))

static bool is_askew(const struct nt_sensor *sensor)
{
	const struct nt_angles *angles = &sensor->mounting_angles;

	return angles->roll != 0 || angles->pitch != 0 || angles->heading != 0;
}

static struct nt_angles tilt_of(struct nt_angles angles)
{
	angles.heading = 0;
	return angles;
}

/* What the sensor reads on a vessel with this tilt that heads north */
static struct nt_angles as_mounted(const struct nt_sensor *sensor, struct nt_angles angles)
{
	struct nt_rotation rotation = nt_rotation_from_angles(tilt_of(angles));

	rotation = nt_rotation_multiply(&rotation, &sensor->mounting);
	return nt_rotation_to_angles(&rotation);
}

static const struct nt_sensor *choose(const struct navtty_vessel *vessel,
				      enum nt_group_number group, s64 time_ns)
{
	int sensor = nt_vessel_choose(vessel, group, time_ns);

	return sensor < 0 ? NULL : vessel->sensors[sensor];
}

static void find_tilt(const struct navtty_vessel *vessel, const struct nt_sensor *sensor,
		      s64 time_ns, struct nt_pose *pose)
{
	struct nt_rotation rotation, unmount;
	struct nt_reading roll, pitch;

	if (!sensor || !nt_sensor_read(vessel, sensor, NAVTTY_Q_ROLL_DEG, time_ns, &roll) ||
	    !nt_sensor_read(vessel, sensor, NAVTTY_Q_PITCH_DEG, time_ns, &pitch))
		return;
	pose->angles.roll = nt_reading_value(&roll, NAVTTY_Q_ROLL_DEG);
	pose->angles.pitch = nt_reading_value(&pitch, NAVTTY_Q_PITCH_DEG);
	pose->tilt_health = max(roll.health, pitch.health);
	if (!is_askew(sensor))
		return;
	rotation = nt_rotation_from_angles(pose->angles);
	unmount = nt_rotation_invert(&sensor->mounting);
	rotation = nt_rotation_multiply(&rotation, &unmount);
	pose->angles = tilt_of(nt_rotation_to_angles(&rotation));
}

static double unmount_heading(const struct nt_sensor *sensor, struct nt_angles tilt, double heading)
{
	return is_askew(sensor) ? nt_wrap_direction(heading - as_mounted(sensor, tilt).heading) :
				  heading;
}

static struct nt_pose find_pose(const struct navtty_vessel *vessel, const struct nt_sensor *tilter,
				const struct nt_sensor *compass, s64 time_ns)
{
	struct nt_pose pose = {
		.tilt_health = NAVTTY_HEALTH_INVALID,
		.heading_health = NAVTTY_HEALTH_INVALID,
	};
	struct nt_reading heading;

	find_tilt(vessel, tilter, time_ns, &pose);
	if (compass && nt_sensor_read(vessel, compass, NAVTTY_Q_HEADING_DEG, time_ns, &heading)) {
		double read_deg = nt_reading_value(&heading, NAVTTY_Q_HEADING_DEG);

		pose.angles.heading = unmount_heading(compass, pose.angles, read_deg);
		pose.heading_health = heading.health;
	}
	return pose;
}

struct nt_pose nt_state_pose_at(const struct nt_state *state, s64 time_ns)
{
	const struct navtty_vessel *vessel = state->vessel;

	if (time_ns == state->time_ns)
		return state->pose;
	return find_pose(vessel, choose(vessel, NT_GROUP_ATTITUDE, time_ns),
			 choose(vessel, NT_GROUP_HEADING, time_ns), time_ns);
}

void nt_state_gather(struct nt_state *state, enum nt_group_number group)
{
	const struct nt_sensor *sensor = choose(state->vessel, group, state->time_ns);
	struct nt_reading reading;

	state->suppliers[group] = sensor;
	for (u64 left = nt_groups[group].keys | nt_groups[group].others; sensor && left;) {
		unsigned int quantity = nt_take_quantity(&left);

		if (nt_sensor_read(state->vessel, sensor, quantity, state->time_ns, &reading))
			nt_state_put(state, quantity, nt_reading_value(&reading, quantity),
				     reading.health);
	}
}

struct nt_vector nt_state_arm(const struct nt_state *state, enum nt_group_number group)
{
	const struct nt_sensor *sensor = state->suppliers[group];

	return nt_vector_subtract(state->point, sensor ? sensor->arm : state->point);
}

/* Turn the vector that starts at quantity @first, and has @count components. */
static void turn(struct nt_state *state, const struct nt_rotation *rotation, unsigned int first,
		 unsigned int count)
{
	u64 had = state->present;
	double from[3];

	memcpy(from, &state->value[first], count * sizeof(from[0]));
	for (unsigned int row = 0; row < count; row++) {
		double sum = 0, unknown_share = 0;
		u8 health = NAVTTY_HEALTH_UNKNOWN;

		for (unsigned int column = 0; column < count; column++) {
			if (had & BIT_ULL(first + column)) {
				sum += rotation->m[row][column] * from[column];
				health = max(health, state->health[first + column]);
			} else {
				unknown_share += fabs(rotation->m[row][column]);
			}
		}
		nt_state_put(state, first + row, sum, health);
		if (unknown_share >= NEGLIGIBLE_SHARE)
			state->present &= ~BIT_ULL(first + row);
	}
}

void nt_state_unmount(struct nt_state *state, enum nt_group_number group, unsigned int first)
{
	const struct nt_sensor *sensor = state->suppliers[group];

	if (sensor && is_askew(sensor))
		turn(state, &sensor->mounting, first, 3);
}

void nt_state_unmount_flat(struct nt_state *state, enum nt_group_number group, unsigned int first)
{
	const struct nt_sensor *sensor = state->suppliers[group];
	struct nt_rotation rotation;

	if (!sensor || !is_askew(sensor))
		return;
	rotation = nt_rotation_from_angles((struct nt_angles){
		.heading = sensor->mounting_angles.heading,
	});
	turn(state, &rotation, first, 2);
}

static struct nt_vector vector_at(const struct nt_state *state, unsigned int first)
{
	const double *value = &state->value[first];

	return (struct nt_vector){ value[0], value[1], value[2] };
}

static void solve_pose(struct nt_state *state)
{
	const struct nt_pose *pose = &state->pose;

	nt_state_gather(state, NT_GROUP_ATTITUDE);
	nt_state_gather(state, NT_GROUP_HEADING);
	state->pose = find_pose(state->vessel, state->suppliers[NT_GROUP_ATTITUDE],
				state->suppliers[NT_GROUP_HEADING], state->time_ns);
	state->present &= ~NT_TILT;
	if (pose->tilt_health != NAVTTY_HEALTH_INVALID) {
		nt_state_put(state, NAVTTY_Q_ROLL_DEG, pose->angles.roll, pose->tilt_health);
		nt_state_put(state, NAVTTY_Q_PITCH_DEG, pose->angles.pitch, pose->tilt_health);
	}
	state->value[NAVTTY_Q_HEADING_DEG] = pose->angles.heading;
}

/* How far the end of @arm has moved from where it rests on a level vessel */
static struct nt_vector swing(const struct nt_state *state, struct nt_vector arm)
{
	return nt_vector_subtract(nt_to_level(tilt_of(state->pose.angles), arm), arm);
}

static void solve_remote_heave(struct nt_state *state, const struct nt_point *remote)
{
	const struct nt_sensor *sensor = state->suppliers[NT_GROUP_HEAVE];
	struct nt_vector arm;

	state->present &= ~NT_Q(REMOTE_HEAVE_UP_M);
	if (!nt_state_has(state, NT_Q(HEAVE_UP_M) | NT_TILT))
		return;
	arm = nt_vector_subtract(remote->arm, sensor->arm);
	nt_state_put(state, NAVTTY_Q_REMOTE_HEAVE_UP_M,
		     state->value[NAVTTY_Q_HEAVE_UP_M] - swing(state, arm).z,
		     max(state->health[NAVTTY_Q_HEAVE_UP_M], state->pose.tilt_health));
}

static void solve_heave(struct nt_state *state, const struct nt_point *remote)
{
	struct nt_vector arm, moved;

	nt_state_gather(state, NT_GROUP_HEAVE);
	nt_state_unmount_flat(state, NT_GROUP_HEAVE, NAVTTY_Q_SURGE_FORWARD_M);
	if (remote)
		solve_remote_heave(state, remote);
	arm = nt_state_arm(state, NT_GROUP_HEAVE);
	if (nt_vector_is_zero(arm))
		return;

	/* Moving a delayed heave would take the attitude of minutes ago. */
	state->present &= ~(NT_Q(DELAYED_HEAVE_UP_M) | NT_Q(DELAYED_HEAVE_TIME_S));
	if (!nt_state_has(state, NT_TILT))
		state->present &= ~(NT_Q(HEAVE_UP_M) | NT_Q(SURGE_FORWARD_M) |
				    NT_Q(SWAY_STARBOARD_M));
	moved = swing(state, arm);
	nt_state_correct(state, NAVTTY_Q_SURGE_FORWARD_M, moved.x, state->pose.tilt_health);
	nt_state_correct(state, NAVTTY_Q_SWAY_STARBOARD_M, moved.y, state->pose.tilt_health);
	nt_state_correct(state, NAVTTY_Q_HEAVE_UP_M, -moved.z, state->pose.tilt_health);
}

void nt_state_solve_attitude(struct nt_state *state)
{
	solve_pose(state);
	solve_heave(state, NULL);
}

static struct nt_angles euler_rates(const struct nt_state *state)
{
	return (struct nt_angles){
		.roll = state->value[NAVTTY_Q_ROLL_RATE_DPS],
		.pitch = state->value[NAVTTY_Q_PITCH_RATE_DPS],
		.heading = nt_state_has(state, NT_Q(HEADING_RATE_DPS)) ?
			   state->value[NAVTTY_Q_HEADING_RATE_DPS] : 0,
	};
}

static void put_tilt_rates(struct nt_state *state, struct nt_angles rates, u8 health)
{
	nt_state_put(state, NAVTTY_Q_ROLL_RATE_DPS, rates.roll, health);
	nt_state_put(state, NAVTTY_Q_PITCH_RATE_DPS, rates.pitch, health);
}

/* Both ends come from the same sensors, so that a failover is not taken for motion. */
static void differentiate(struct nt_state *state)
{
	const double per_second = (double)NSEC_PER_SEC / RATE_BASELINE_NS;
	const struct nt_pose *now = &state->pose;
	struct nt_pose then = find_pose(state->vessel, state->suppliers[NT_GROUP_ATTITUDE],
					state->suppliers[NT_GROUP_HEADING],
					state->time_ns - RATE_BASELINE_NS);
	struct nt_angles rates = {
		.roll = nt_wrap_signed(now->angles.roll - then.angles.roll) * per_second,
		.pitch = (now->angles.pitch - then.angles.pitch) * per_second,
		.heading = nt_wrap_signed(now->angles.heading - then.angles.heading) * per_second,
	};

	if (!nt_state_has(state, TILT_RATES) &&
	    max(now->tilt_health, then.tilt_health) != NAVTTY_HEALTH_INVALID)
		put_tilt_rates(state, rates, now->tilt_health);
	if (!nt_state_has(state, NT_Q(HEADING_RATE_DPS)) &&
	    max(now->heading_health, then.heading_health) != NAVTTY_HEALTH_INVALID)
		nt_state_put(state, NAVTTY_Q_HEADING_RATE_DPS, rates.heading, now->heading_health);
}

static void unmount_tilt_rates(struct nt_state *state)
{
	const struct nt_sensor *sensor = state->suppliers[NT_GROUP_ATTITUDE];
	struct nt_vector rates;

	if (!sensor || !is_askew(sensor))
		return;
	if (!nt_state_has(state, TILT_RATES | NT_TILT)) {
		state->present &= ~TILT_RATES;
		return;
	}
	rates = nt_body_rates(as_mounted(sensor, state->pose.angles), euler_rates(state));
	rates = nt_rotate(&sensor->mounting, rates);
	put_tilt_rates(state, nt_euler_rates(state->pose.angles, rates),
		       state->health[NAVTTY_Q_ROLL_RATE_DPS]);
}

/* The nose of a sensor that sits askew swings in heading as the vessel rolls and pitches. */
static void unmount_heading_rate(struct nt_state *state)
{
	const struct nt_sensor *sensor = state->suppliers[NT_GROUP_HEADING];
	struct nt_vector rates;

	if (!is_askew(sensor) || !nt_state_has(state, NT_TILT | TILT_RATES))
		return;
	rates = nt_body_rates(state->pose.angles, tilt_of(euler_rates(state)));
	rates = nt_to_body(sensor->mounting_angles, rates);
	state->value[NAVTTY_Q_HEADING_RATE_DPS] -=
		nt_euler_rates(as_mounted(sensor, state->pose.angles), rates).heading;
}

static void solve_rates(struct nt_state *state)
{
	bool heading_rate_is_sent = nt_state_has(state, NT_Q(HEADING_RATE_DPS));
	struct nt_vector body;

	nt_state_unmount(state, NT_GROUP_ATTITUDE, NAVTTY_Q_RATE_X_DPS);
	unmount_tilt_rates(state);
	if (nt_state_has(state, BODY_RATES | NT_TILT)) {
		struct nt_angles rates = nt_euler_rates(state->pose.angles,
							vector_at(state, NAVTTY_Q_RATE_X_DPS));
		u8 health = state->health[NAVTTY_Q_RATE_X_DPS];

		if (!nt_state_has(state, TILT_RATES))
			put_tilt_rates(state, rates, health);
		if (!heading_rate_is_sent)
			nt_state_put(state, NAVTTY_Q_HEADING_RATE_DPS, rates.heading, health);
	}
	differentiate(state);
	if (heading_rate_is_sent)
		unmount_heading_rate(state);
	if (nt_state_has(state, BODY_RATES) ||
	    !nt_state_has(state, NT_TILT | TILT_RATES | NT_Q(HEADING_RATE_DPS)))
		return;
	body = nt_body_rates(state->pose.angles, euler_rates(state));
	nt_state_put(state, NAVTTY_Q_RATE_X_DPS, body.x, state->pose.tilt_health);
	nt_state_put(state, NAVTTY_Q_RATE_Y_DPS, body.y, state->pose.tilt_health);
	nt_state_put(state, NAVTTY_Q_RATE_Z_DPS, body.z, state->pose.tilt_health);
}

void nt_state_solve_turning(struct nt_state *state)
{
	solve_pose(state);
	solve_rates(state);
}

static void solve_heave_rates(struct nt_state *state)
{
	struct nt_angles tilt = tilt_of(state->pose.angles);
	struct nt_vector arm = nt_state_arm(state, NT_GROUP_HEAVE);
	struct nt_vector moving;

	nt_state_unmount_flat(state, NT_GROUP_HEAVE, NAVTTY_Q_SURGE_FORWARD_MPS);
	if (nt_vector_is_zero(arm))
		return;
	if (!nt_state_has(state, NT_TILT | TILT_RATES))
		state->present &= ~NT_TRIPLE(HEAVE_UP_MPS);
	moving = nt_turning_velocity(nt_body_rates(tilt, tilt_of(euler_rates(state))), arm);
	moving = nt_to_level(tilt, moving);
	nt_state_correct(state, NAVTTY_Q_SURGE_FORWARD_MPS, moving.x, state->pose.tilt_health);
	nt_state_correct(state, NAVTTY_Q_SWAY_STARBOARD_MPS, moving.y, state->pose.tilt_health);
	nt_state_correct(state, NAVTTY_Q_HEAVE_UP_MPS, -moving.z, state->pose.tilt_health);
}

struct nt_vector nt_state_turning_velocity(const struct nt_state *state, struct nt_vector arm)
{
	struct nt_angles rates = euler_rates(state);

	if (nt_state_has(state, BODY_RATES))
		return nt_turning_velocity(vector_at(state, NAVTTY_Q_RATE_X_DPS), arm);
	if (!nt_state_has(state, TILT_RATES))
		rates = (struct nt_angles){ .heading = rates.heading };
	return nt_turning_velocity(nt_body_rates(state->pose.angles, rates), arm);
}

static void solve_magnetic_heading(struct nt_state *state)
{
	double *heading = &state->value[NAVTTY_Q_HEADING_MAGNETIC_DEG];

	nt_state_gather(state, NT_GROUP_MAGNETIC_HEADING);
	if (state->suppliers[NT_GROUP_MAGNETIC_HEADING])
		*heading = unmount_heading(state->suppliers[NT_GROUP_MAGNETIC_HEADING],
					   state->pose.angles, *heading);
}

/* Moving them would take the angular acceleration, which no sensor gives. */
static void solve_acceleration(struct nt_state *state)
{
	nt_state_gather(state, NT_GROUP_ACCELERATION);
	nt_state_unmount(state, NT_GROUP_ACCELERATION, NAVTTY_Q_ACCELERATION_X_MPS2);
	nt_state_unmount(state, NT_GROUP_ACCELERATION, NAVTTY_Q_SPECIFIC_FORCE_X_MPS2);
	if (!nt_vector_is_zero(nt_state_arm(state, NT_GROUP_ACCELERATION)))
		state->present &= ~nt_groups[NT_GROUP_ACCELERATION].others;
}

void nt_state_solve(struct nt_state *state, const struct nt_point *remote)
{
	nt_state_solve_turning(state);
	solve_heave(state, remote);
	solve_heave_rates(state);
	nt_state_solve_travel(state);
	solve_magnetic_heading(state);
	solve_acceleration(state);
	nt_state_gather(state, NT_GROUP_WATER_DEPTH);
	nt_state_gather(state, NT_GROUP_SOUND_SPEED);
	nt_state_gather(state, NT_GROUP_WATER_TEMPERATURE);
}
