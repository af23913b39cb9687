// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Quantities that follow exactly from others, for formats that want the other form. */
#include <math.h>

#include "encode.h"

#define RADIANS		(M_PI / 180)
#define GRAVITY_MPS2	9.80665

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

struct tilt {
	double sin_roll, cos_roll;	/* of the Euler angle */
	double sin_pitch, cos_pitch;
};

static struct tilt tilt_of(const struct nt_sample *sample)
{
	double roll = get(sample, NAVTTY_Q_ROLL_DEG) * RADIANS;
	double pitch = get(sample, NAVTTY_Q_PITCH_DEG) * RADIANS;

	if (sample->roll_kind == NAVTTY_ROLL_HORIZONTAL)
		roll = asin(fmax(-1, fmin(sin(roll) / cos(pitch), 1)));
	return (struct tilt){ sin(roll), cos(roll), sin(pitch), cos(pitch) };
}

static void track_from_velocity(struct nt_sample *sample)
{
	double north = get(sample, NAVTTY_Q_VELOCITY_NORTH_MPS);
	double east = get(sample, NAVTTY_Q_VELOCITY_EAST_MPS);

	fill(sample, NAVTTY_Q_SPEED_MPS, hypot(north, east));
	if (north != 0 || east != 0)
		fill(sample, NAVTTY_Q_COURSE_DEG, fmod(atan2(east, north) / RADIANS + 360, 360));
}

static void velocity_from_track(struct nt_sample *sample)
{
	double course = get(sample, NAVTTY_Q_COURSE_DEG) * RADIANS;
	double speed = get(sample, NAVTTY_Q_SPEED_MPS);

	fill(sample, NAVTTY_Q_VELOCITY_NORTH_MPS, speed * cos(course));
	fill(sample, NAVTTY_Q_VELOCITY_EAST_MPS, speed * sin(course));
}

static void angle_rates_from_body(struct nt_sample *sample)
{
	struct tilt tilt = tilt_of(sample);
	double y = get(sample, NAVTTY_Q_RATE_Y_DPS), z = get(sample, NAVTTY_Q_RATE_Z_DPS);
	double turn = (y * tilt.sin_roll + z * tilt.cos_roll) / tilt.cos_pitch;

	fill(sample, NAVTTY_Q_HEADING_RATE_DPS, turn);
	fill(sample, NAVTTY_Q_ROLL_RATE_DPS, get(sample, NAVTTY_Q_RATE_X_DPS) + turn * tilt.sin_pitch);
	fill(sample, NAVTTY_Q_PITCH_RATE_DPS, y * tilt.cos_roll - z * tilt.sin_roll);
}

static void body_rates_from_angles(struct nt_sample *sample)
{
	struct tilt tilt = tilt_of(sample);
	double turn = get(sample, NAVTTY_Q_HEADING_RATE_DPS);
	double pitch = get(sample, NAVTTY_Q_PITCH_RATE_DPS);

	fill(sample, NAVTTY_Q_RATE_X_DPS, get(sample, NAVTTY_Q_ROLL_RATE_DPS) - turn * tilt.sin_pitch);
	fill(sample, NAVTTY_Q_RATE_Y_DPS,
	     pitch * tilt.cos_roll + turn * tilt.cos_pitch * tilt.sin_roll);
	fill(sample, NAVTTY_Q_RATE_Z_DPS,
	     turn * tilt.cos_pitch * tilt.cos_roll - pitch * tilt.sin_roll);
}

/* Acceleration is specific force plus gravity, axis by axis. */
static void exchange_gravity(struct nt_sample *sample)
{
	struct tilt tilt = tilt_of(sample);
	const double down[] = {
		-tilt.sin_pitch, tilt.sin_roll * tilt.cos_pitch, tilt.cos_roll * tilt.cos_pitch,
	};

	for (unsigned int axis = 0; axis < ARRAY_SIZE(down); axis++) {
		unsigned int acceleration = NAVTTY_Q_ACCELERATION_X_MPS2 + axis;
		unsigned int force = NAVTTY_Q_SPECIFIC_FORCE_X_MPS2 + axis;

		if (nt_sample_has(sample, force))
			fill(sample, acceleration, get(sample, force) + GRAVITY_MPS2 * down[axis]);
		else if (nt_sample_has(sample, acceleration))
			fill(sample, force, get(sample, acceleration) - GRAVITY_MPS2 * down[axis]);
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
