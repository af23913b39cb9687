// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Quantities that follow exactly from others, for formats that want the other form. */
#include "encode.h"
#include "vessel/geometry.h"

#define TILT		(NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG))
#define TRACK		(NT_Q(COURSE_DEG) | NT_Q(SPEED_MPS))
#define HORIZONTAL	(NT_Q(VELOCITY_NORTH_MPS) | NT_Q(VELOCITY_EAST_MPS))
#define THREE(first)	(NT_Q(first) * 7)

static double get(const struct nt_sample *sample, unsigned int quantity)
{
	return (double)sample->value[quantity] / NAVTTY_UNIT;
}

static void fill(struct nt_sample *sample, unsigned int quantity, double value)
{
	if (!nt_sample_has(sample, quantity) && fabs(value) < 1e9)
		nt_sample_set(sample, quantity, llround(value * NAVTTY_UNIT));
}

static struct nt_angles tilt_of(const struct nt_sample *sample)
{
	struct nt_angles tilt = { get(sample, NAVTTY_Q_ROLL_DEG), get(sample, NAVTTY_Q_PITCH_DEG) };

	if (sample->roll_kind == NAVTTY_ROLL_HORIZONTAL)
		tilt.roll = nt_euler_roll(tilt.roll, tilt.pitch);
	return tilt;
}

static void track_from_velocity(struct nt_sample *sample)
{
	double north = get(sample, NAVTTY_Q_VELOCITY_NORTH_MPS);
	double east = get(sample, NAVTTY_Q_VELOCITY_EAST_MPS);

	fill(sample, NAVTTY_Q_SPEED_MPS, hypot(north, east));
	if (north != 0 || east != 0)
		fill(sample, NAVTTY_Q_COURSE_DEG, nt_wrap_direction(nt_degrees(atan2(east, north))));
}

static void velocity_from_track(struct nt_sample *sample)
{
	double course = nt_radians(get(sample, NAVTTY_Q_COURSE_DEG));
	double speed = get(sample, NAVTTY_Q_SPEED_MPS);

	fill(sample, NAVTTY_Q_VELOCITY_NORTH_MPS, speed * cos(course));
	fill(sample, NAVTTY_Q_VELOCITY_EAST_MPS, speed * sin(course));
}

static void angle_rates_from_body(struct nt_sample *sample)
{
	struct nt_angles rates = nt_euler_rates(tilt_of(sample), (struct nt_vector){
		get(sample, NAVTTY_Q_RATE_X_DPS), get(sample, NAVTTY_Q_RATE_Y_DPS),
		get(sample, NAVTTY_Q_RATE_Z_DPS),
	});

	fill(sample, NAVTTY_Q_ROLL_RATE_DPS, rates.roll);
	fill(sample, NAVTTY_Q_PITCH_RATE_DPS, rates.pitch);
	fill(sample, NAVTTY_Q_HEADING_RATE_DPS, rates.heading);
}

static void body_rates_from_angles(struct nt_sample *sample)
{
	struct nt_vector rates = nt_body_rates(tilt_of(sample), (struct nt_angles){
		get(sample, NAVTTY_Q_ROLL_RATE_DPS), get(sample, NAVTTY_Q_PITCH_RATE_DPS),
		get(sample, NAVTTY_Q_HEADING_RATE_DPS),
	});

	fill(sample, NAVTTY_Q_RATE_X_DPS, rates.x);
	fill(sample, NAVTTY_Q_RATE_Y_DPS, rates.y);
	fill(sample, NAVTTY_Q_RATE_Z_DPS, rates.z);
}

/* Acceleration is specific force plus gravity, axis by axis. */
static void exchange_gravity(struct nt_sample *sample)
{
	struct nt_vector body = nt_to_body(tilt_of(sample), (struct nt_vector){ .z = NT_GRAVITY_MPS2 });
	const double gravity[] = { body.x, body.y, body.z };

	for (unsigned int axis = 0; axis < ARRAY_SIZE(gravity); axis++) {
		unsigned int acceleration = NAVTTY_Q_ACCELERATION_X_MPS2 + axis;
		unsigned int force = NAVTTY_Q_SPECIFIC_FORCE_X_MPS2 + axis;

		if (nt_sample_has(sample, force))
			fill(sample, acceleration, get(sample, force) + gravity[axis]);
		else if (nt_sample_has(sample, acceleration))
			fill(sample, force, get(sample, acceleration) - gravity[axis]);
	}
}

static void exchange_heights(struct nt_sample *sample)
{
	double separation = get(sample, NAVTTY_Q_GEOID_SEPARATION_M);

	if (nt_sample_has(sample, NAVTTY_Q_ALTITUDE_M))
		fill(sample, NAVTTY_Q_ELLIPSOID_HEIGHT_M,
		     get(sample, NAVTTY_Q_ALTITUDE_M) + separation);
	else if (nt_sample_has(sample, NAVTTY_Q_ELLIPSOID_HEIGHT_M))
		fill(sample, NAVTTY_Q_ALTITUDE_M,
		     get(sample, NAVTTY_Q_ELLIPSOID_HEIGHT_M) - separation);
}

#define INERTIAL	(THREE(ACCELERATION_X_MPS2) | THREE(SPECIFIC_FORCE_X_MPS2))
#define HEIGHTS		(NT_Q(ALTITUDE_M) | NT_Q(ELLIPSOID_HEIGHT_M))

static const struct derivation {
	u64 gives;
	u64 needs;
	void (*derive)(struct nt_sample *sample);
} derivations[] = {
	{ TRACK, HORIZONTAL, track_from_velocity },
	{ HORIZONTAL, TRACK, velocity_from_track },
	{ THREE(HEADING_RATE_DPS), THREE(RATE_X_DPS) | TILT, angle_rates_from_body },
	{ THREE(RATE_X_DPS), THREE(HEADING_RATE_DPS) | TILT, body_rates_from_angles },
	{ INERTIAL, TILT, exchange_gravity },
	{ HEIGHTS, NT_Q(GEOID_SEPARATION_M), exchange_heights },
};

void nt_derive(struct nt_sample *sample, u64 wanted)
{
	for (size_t i = 0; i < ARRAY_SIZE(derivations); i++)
		if (derivations[i].gives & wanted & ~sample->present &&
		    !(derivations[i].needs & ~sample->present))
			derivations[i].derive(sample);
}
