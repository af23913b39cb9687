/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Rotations and the ellipsoid. Body axes are forward, starboard, down; the level ones NED. */
#ifndef NAVTTY_LIB_VESSEL_GEOMETRY_H
#define NAVTTY_LIB_VESSEL_GEOMETRY_H

#include <math.h>
#include <stdbool.h>

#define NT_GRAVITY_MPS2	9.80665

struct nt_vector {
	double x, y, z;
};

/* Euler angles in degrees, or their rates: heading is turned first, then pitch, then roll. */
struct nt_angles {
	double roll, pitch, heading;
};

/* Takes a vector from the turned axes to those that they were turned from */
struct nt_rotation {
	double m[3][3];
};

static inline double nt_radians(double degrees)
{
	return degrees * (M_PI / 180);
}

static inline double nt_degrees(double radians)
{
	return radians * (180 / M_PI);
}

/* From -180 to 180 */
static inline double nt_wrap_signed(double degrees)
{
	return remainder(degrees, 360);
}

/* From 0 to under 360, even after rounding to a record's fixed point */
static inline double nt_wrap_direction(double degrees)
{
	double wrapped = degrees - 360 * floor(degrees / 360);

	return wrapped < 360 - 1e-9 ? wrapped : 0;
}

static inline struct nt_vector nt_vector_add(struct nt_vector a, struct nt_vector b)
{
	return (struct nt_vector){ a.x + b.x, a.y + b.y, a.z + b.z };
}

static inline struct nt_vector nt_vector_subtract(struct nt_vector a, struct nt_vector b)
{
	return (struct nt_vector){ a.x - b.x, a.y - b.y, a.z - b.z };
}

static inline struct nt_vector nt_vector_scale(struct nt_vector v, double factor)
{
	return (struct nt_vector){ v.x * factor, v.y * factor, v.z * factor };
}

static inline bool nt_vector_is_zero(struct nt_vector v)
{
	return v.x == 0 && v.y == 0 && v.z == 0;
}

struct nt_rotation nt_rotation_from_angles(struct nt_angles angles);
struct nt_angles nt_rotation_to_angles(const struct nt_rotation *rotation);
struct nt_rotation nt_rotation_multiply(const struct nt_rotation *a, const struct nt_rotation *b);
struct nt_rotation nt_rotation_invert(const struct nt_rotation *rotation);
struct nt_vector nt_rotate(const struct nt_rotation *rotation, struct nt_vector v);

/* From the body axes of a vessel with these angles to the level ones, and back */
struct nt_vector nt_to_level(struct nt_angles angles, struct nt_vector v);
struct nt_vector nt_to_body(struct nt_angles angles, struct nt_vector v);

/* Between the two kinds of roll, in degrees. A horizontal one beyond 90 is taken as upside down. */
double nt_euler_roll(double horizontal_roll, double pitch);
double nt_horizontal_roll(double euler_roll, double pitch);

/* Between the rates of the Euler angles and the rates about the body axes */
struct nt_vector nt_body_rates(struct nt_angles angles, struct nt_angles rates);
struct nt_angles nt_euler_rates(struct nt_angles angles, struct nt_vector rates);

/* The velocity that turning at @rates_dps gives to the end of @arm */
struct nt_vector nt_turning_velocity(struct nt_vector rates_dps, struct nt_vector arm);

/* The length of a degree of latitude and of longitude on WGS 84 */
double nt_metres_per_degree_north(double lat_deg);
double nt_metres_per_degree_east(double lat_deg);

#endif /* NAVTTY_LIB_VESSEL_GEOMETRY_H */
