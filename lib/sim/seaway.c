// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The motion. Only place and attitude are modelled; velocities, rates and
 * accelerations are their derivatives, so they cannot disagree with them. Every
 * cycle fits a whole number of times into a day, so midnight makes no step.
 */
#include "sim.h"
#include "text.h"

#define DAY_S			86400.0
#define WAVES			7
#define DERIVATIVE_STEP_S	0.004
#define HEAVE_DELAY_S		100
#define GEOID_SEPARATION_M	47.5
#define WATER_DENSITY_KG_M3	1025
#define ATMOSPHERE_KPA		101.325

/* Each has its own random frequencies and phases. */
enum wave_train {
	HEAD_SEA,
	BEAM_SEA,
	YAWING,
	SEABED,
};

/* One point of the vessel at one instant */
struct pose {
	struct nt_angles angles;
	struct nt_vector swing;		/* from its mean place: surge, sway and down */
	struct nt_vector place;		/* north, east and down from the middle of the track */
};

/* The finaliser of SplitMix64 */
static u64 mix(u64 bits)
{
	bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9ULL;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111ebULL;
	return bits ^ bits >> 31;
}

double nt_sim_random(const struct navtty_sim *sim, u64 stream, u64 index)
{
	return (double)(mix(mix(mix((u64)sim->seed + 1) + stream) + index) >> 11) * 0x1p-53;
}

/* Waves around @period_s, with the energy of one sine of amplitude 1, led by @lead radians */
static double waves(const struct navtty_sim *sim, enum wave_train train, double period_s,
		    double lead, double time_s)
{
	double sum = 0, energy = 0;

	for (int i = 0; i < WAVES; i++) {
		double place = (i + nt_sim_random(sim, train, i)) / WAVES * 2 - 1;
		double cycles_a_day = round(DAY_S / period_s * exp(0.45 * place));
		double phase = nt_sim_random(sim, train, WAVES + i);
		double height = exp(-1.5 * place * place);

		sum += height * sin(2 * M_PI * (cycles_a_day * time_s / DAY_S + phase) + lead);
		energy += height * height;
	}
	return sum / sqrt(energy);
}

/* A vessel under way closes its circle at least once a day. */
static double turn_dps(const struct navtty_sim *sim)
{
	double laps = round(sim->turn_deg_per_min / 60 * DAY_S / 360);

	return (laps == 0 && sim->speed_mps > 0 ? 1 : laps) * 360 / DAY_S;
}

static struct pose pose_at(const struct navtty_sim *sim, double time_s)
{
	double course_deg = sim->heading_deg + turn_dps(sim) * time_s;
	double radius_m = sim->speed_mps > 0 ? sim->speed_mps / nt_radians(turn_dps(sim)) : 0;
	double wave_s = sim->period_s, roll_s = 1.2 * sim->period_s;
	double rise = waves(sim, HEAD_SEA, wave_s, 0, time_s);
	double slope = waves(sim, HEAD_SEA, wave_s, M_PI / 2, time_s);
	struct nt_vector hull = {
		.x = -0.3 * sim->heave_m * slope,
		.y = 0.3 * sim->heave_m * waves(sim, BEAM_SEA, roll_s, M_PI / 2, time_s),
		.z = -sim->heave_m * rise,
	};
	struct nt_vector abeam = { .y = -radius_m };
	struct pose pose = { };

	pose.angles.roll = sim->roll_deg * waves(sim, BEAM_SEA, roll_s, 0, time_s);
	pose.angles.pitch = sim->pitch_deg * slope;
	pose.swing = nt_vector_add(hull, nt_vector_subtract(nt_to_level(pose.angles, sim->arm_m),
							    sim->arm_m));
	pose.angles.heading = course_deg +
			      0.2 * sim->roll_deg * waves(sim, YAWING, 1.6 * wave_s, 0, time_s);
	pose.place = nt_to_level((struct nt_angles){ .heading = course_deg },
				 nt_vector_add(abeam, hull));
	pose.place = nt_vector_add(pose.place, nt_to_level(pose.angles, sim->arm_m));
	pose.place.z += sim->depth_m;
	return pose;
}

static struct nt_angles mounted(struct nt_angles angles, struct nt_angles mounting)
{
	struct nt_rotation vessel = nt_rotation_from_angles(angles);
	struct nt_rotation sensor = nt_rotation_from_angles(mounting);

	sensor = nt_rotation_multiply(&vessel, &sensor);
	return nt_rotation_to_angles(&sensor);
}

static struct nt_vector rate_of(struct nt_vector before, struct nt_vector after)
{
	return nt_vector_scale(nt_vector_subtract(after, before), 0.5 / DERIVATIVE_STEP_S);
}

static double angle_rate(double before, double after)
{
	return nt_wrap_signed(after - before) * 0.5 / DERIVATIVE_STEP_S;
}

static void put_vector(double *value, struct nt_vector vector)
{
	value[0] = vector.x;
	value[1] = vector.y;
	value[2] = vector.z;
}

/* @now has the poses of one step before and after it on either side. */
static void measure_attitude(const struct pose *now, double *value)
{
	struct nt_angles rates = {
		.roll = angle_rate(now[-1].angles.roll, now[1].angles.roll),
		.pitch = angle_rate(now[-1].angles.pitch, now[1].angles.pitch),
		.heading = angle_rate(now[-1].angles.heading, now[1].angles.heading),
	};

	value[NAVTTY_Q_ROLL_DEG] = now->angles.roll;
	value[NAVTTY_Q_PITCH_DEG] = now->angles.pitch;
	value[NAVTTY_Q_HEADING_DEG] = now->angles.heading;
	value[NAVTTY_Q_HEADING_MAGNETIC_DEG] = now->angles.heading;
	value[NAVTTY_Q_ROLL_RATE_DPS] = rates.roll;
	value[NAVTTY_Q_PITCH_RATE_DPS] = rates.pitch;
	value[NAVTTY_Q_HEADING_RATE_DPS] = rates.heading;
	put_vector(&value[NAVTTY_Q_RATE_X_DPS], nt_body_rates(now->angles, rates));
}

static void measure_heave(const struct pose *now, struct nt_angles mounting, double *value)
{
	const struct nt_angles facing = { .heading = mounting.heading };
	struct nt_vector swing = nt_to_body(facing, now->swing);
	struct nt_vector rate = nt_to_body(facing, rate_of(now[-1].swing, now[1].swing));

	value[NAVTTY_Q_SURGE_FORWARD_M] = swing.x;
	value[NAVTTY_Q_SWAY_STARBOARD_M] = swing.y;
	value[NAVTTY_Q_HEAVE_UP_M] = -swing.z;
	value[NAVTTY_Q_REMOTE_HEAVE_UP_M] = -swing.z;
	value[NAVTTY_Q_SURGE_FORWARD_MPS] = rate.x;
	value[NAVTTY_Q_SWAY_STARBOARD_MPS] = rate.y;
	value[NAVTTY_Q_HEAVE_UP_MPS] = -rate.z;
}

static void measure_place(const struct navtty_sim *sim, struct nt_vector place, double *value)
{
	value[NAVTTY_Q_LAT_DEG] = sim->lat_deg + place.x / nt_metres_per_degree_north(sim->lat_deg);
	value[NAVTTY_Q_LON_DEG] = nt_wrap_signed(sim->lon_deg +
						 place.y / nt_metres_per_degree_east(sim->lat_deg));
	value[NAVTTY_Q_ALTITUDE_M] = -place.z;
	value[NAVTTY_Q_GEOID_SEPARATION_M] = GEOID_SEPARATION_M;
	value[NAVTTY_Q_ELLIPSOID_HEIGHT_M] = GEOID_SEPARATION_M - place.z;
	value[NAVTTY_Q_DEPTH_M] = place.z;
	value[NAVTTY_Q_PRESSURE_KPA] = ATMOSPHERE_KPA +
		fmax(place.z, 0) * WATER_DENSITY_KG_M3 * NT_GRAVITY_MPS2 / 1000;
}

static void measure_movement(const struct pose *now, double *value)
{
	struct nt_vector velocity = rate_of(now[-1].place, now[1].place);
	struct nt_vector body = nt_to_body(now->angles, velocity);
	struct nt_vector bend = nt_vector_subtract(nt_vector_add(now[-1].place, now[1].place),
						   nt_vector_scale(now->place, 2));
	struct nt_vector acceleration = nt_vector_scale(bend, pow(DERIVATIVE_STEP_S, -2));

	put_vector(&value[NAVTTY_Q_VELOCITY_NORTH_MPS], velocity);
	put_vector(&value[NAVTTY_Q_VELOCITY_X_MPS], body);
	value[NAVTTY_Q_WATER_VELOCITY_X_MPS] = body.x;
	value[NAVTTY_Q_WATER_VELOCITY_Y_MPS] = body.y;
	value[NAVTTY_Q_SPEED_MPS] = hypot(velocity.x, velocity.y);
	value[NAVTTY_Q_COURSE_DEG] = nt_wrap_direction(nt_degrees(atan2(velocity.y, velocity.x)));
	put_vector(&value[NAVTTY_Q_ACCELERATION_X_MPS2], nt_to_body(now->angles, acceleration));
	acceleration.z -= NT_GRAVITY_MPS2;
	put_vector(&value[NAVTTY_Q_SPECIFIC_FORCE_X_MPS2], nt_to_body(now->angles, acceleration));
}

static void measure_surroundings(const struct navtty_sim *sim, double time_s, double *value)
{
	double seabed_m = sim->depth_m + 40 + 5 * waves(sim, SEABED, 300, 0, time_s);

	value[NAVTTY_Q_WATER_DEPTH_M] = fmax(0, seabed_m - value[NAVTTY_Q_DEPTH_M]);
	value[NAVTTY_Q_SOUND_SPEED_MPS] = 1497;
	value[NAVTTY_Q_WATER_TEMPERATURE_C] = 12;
	put_vector(&value[NAVTTY_Q_HEADING_SD_DEG], (struct nt_vector){ 0.1, 0.01, 0.01 });
	put_vector(&value[NAVTTY_Q_LAT_SD_M], (struct nt_vector){ 0.5, 0.5, 0.9 });
	value[NAVTTY_Q_FIX_QUALITY] = 2;
	value[NAVTTY_Q_SATELLITES] = 12;
	value[NAVTTY_Q_HDOP] = 0.9;
}

void nt_sim_measure(const struct navtty_sim *sim, s64 utc_ns, struct nt_angles mounting,
		    double value[NT_QUANTITY_COUNT])
{
	double time_s = (double)(utc_ns - nt_midnight_of(utc_ns)) / NSEC_PER_SEC;
	struct pose poses[3];

	for (int i = 0; i < 3; i++) {
		poses[i] = pose_at(sim, time_s + (i - 1) * DERIVATIVE_STEP_S);
		poses[i].angles = mounted(poses[i].angles, mounting);
	}
	measure_attitude(&poses[1], value);
	measure_heave(&poses[1], mounting, value);
	measure_place(sim, poses[1].place, value);
	measure_movement(&poses[1], value);
	measure_surroundings(sim, time_s, value);
	value[NAVTTY_Q_DELAYED_HEAVE_UP_M] = -pose_at(sim, time_s - HEAVE_DELAY_S).swing.z;
	value[NAVTTY_Q_DELAYED_HEAVE_TIME_S] = fmod(time_s - HEAVE_DELAY_S + DAY_S, DAY_S);
}
