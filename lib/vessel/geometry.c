// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "geometry.h"

#define WGS84_RADIUS_M		6378137.0
#define WGS84_ECCENTRICITY2	6.69437999014e-3

/* Keeps a division finite at a pole, and at a pitch of 90 degrees */
#define LEAST_COSINE		1e-6

struct nt_rotation nt_rotation_from_angles(struct nt_angles angles)
{
	double sr = sin(nt_radians(angles.roll)), cr = cos(nt_radians(angles.roll));
	double sp = sin(nt_radians(angles.pitch)), cp = cos(nt_radians(angles.pitch));
	double sh = sin(nt_radians(angles.heading)), ch = cos(nt_radians(angles.heading));

	return (struct nt_rotation){ {
		{ ch * cp, ch * sp * sr - sh * cr, ch * sp * cr + sh * sr },
		{ sh * cp, sh * sp * sr + ch * cr, sh * sp * cr - ch * sr },
		{ -sp, cp * sr, cp * cr },
	} };
}

struct nt_angles nt_rotation_to_angles(const struct nt_rotation *rotation)
{
	const double (*m)[3] = rotation->m;

	return (struct nt_angles){
		.roll = nt_degrees(atan2(m[2][1], m[2][2])),
		.pitch = nt_degrees(atan2(-m[2][0], hypot(m[2][1], m[2][2]))),
		.heading = nt_wrap_direction(nt_degrees(atan2(m[1][0], m[0][0]))),
	};
}

struct nt_rotation nt_rotation_multiply(const struct nt_rotation *a, const struct nt_rotation *b)
{
	struct nt_rotation product = { };

	for (int row = 0; row < 3; row++)
		for (int column = 0; column < 3; column++)
			for (int i = 0; i < 3; i++)
				product.m[row][column] += a->m[row][i] * b->m[i][column];
	return product;
}

struct nt_rotation nt_rotation_invert(const struct nt_rotation *rotation)
{
	struct nt_rotation inverse;

	for (int row = 0; row < 3; row++)
		for (int column = 0; column < 3; column++)
			inverse.m[row][column] = rotation->m[column][row];
	return inverse;
}

struct nt_vector nt_rotate(const struct nt_rotation *rotation, struct nt_vector v)
{
	const double (*m)[3] = rotation->m;

	return (struct nt_vector){
		m[0][0] * v.x + m[0][1] * v.y + m[0][2] * v.z,
		m[1][0] * v.x + m[1][1] * v.y + m[1][2] * v.z,
		m[2][0] * v.x + m[2][1] * v.y + m[2][2] * v.z,
	};
}

struct nt_vector nt_to_level(struct nt_angles angles, struct nt_vector v)
{
	struct nt_rotation rotation = nt_rotation_from_angles(angles);

	return nt_rotate(&rotation, v);
}

struct nt_vector nt_to_body(struct nt_angles angles, struct nt_vector v)
{
	struct nt_rotation rotation = nt_rotation_from_angles(angles);

	rotation = nt_rotation_invert(&rotation);
	return nt_rotate(&rotation, v);
}

double nt_euler_roll(double horizontal_roll, double pitch)
{
	double sine = sin(nt_radians(horizontal_roll)) / fmax(cos(nt_radians(pitch)), LEAST_COSINE);
	double roll = nt_degrees(asin(fmax(-1, fmin(sine, 1))));

	return fabs(horizontal_roll) > 90 ? copysign(180, horizontal_roll) - roll : roll;
}

double nt_horizontal_roll(double euler_roll, double pitch)
{
	return nt_degrees(asin(sin(nt_radians(euler_roll)) * cos(nt_radians(pitch))));
}

struct nt_vector nt_body_rates(struct nt_angles angles, struct nt_angles rates)
{
	double sr = sin(nt_radians(angles.roll)), cr = cos(nt_radians(angles.roll));
	double sp = sin(nt_radians(angles.pitch)), cp = cos(nt_radians(angles.pitch));

	return (struct nt_vector){
		rates.roll - rates.heading * sp,
		rates.pitch * cr + rates.heading * sr * cp,
		rates.heading * cr * cp - rates.pitch * sr,
	};
}

struct nt_angles nt_euler_rates(struct nt_angles angles, struct nt_vector rates)
{
	double sr = sin(nt_radians(angles.roll)), cr = cos(nt_radians(angles.roll));
	double cp = fmax(cos(nt_radians(angles.pitch)), LEAST_COSINE);
	double heading = (rates.y * sr + rates.z * cr) / cp;

	return (struct nt_angles){
		.roll = rates.x + heading * sin(nt_radians(angles.pitch)),
		.pitch = rates.y * cr - rates.z * sr,
		.heading = heading,
	};
}

struct nt_vector nt_turning_velocity(struct nt_vector rates_dps, struct nt_vector arm)
{
	struct nt_vector w = nt_vector_scale(rates_dps, nt_radians(1));

	return (struct nt_vector){
		w.y * arm.z - w.z * arm.y,
		w.z * arm.x - w.x * arm.z,
		w.x * arm.y - w.y * arm.x,
	};
}

static double flattening_term(double lat_deg)
{
	return sqrt(1 - WGS84_ECCENTRICITY2 * pow(sin(nt_radians(lat_deg)), 2));
}

double nt_metres_per_degree_north(double lat_deg)
{
	return nt_radians(WGS84_RADIUS_M * (1 - WGS84_ECCENTRICITY2)) /
	       pow(flattening_term(lat_deg), 3);
}

double nt_metres_per_degree_east(double lat_deg)
{
	return nt_radians(WGS84_RADIUS_M) / flattening_term(lat_deg) *
	       fmax(cos(nt_radians(lat_deg)), LEAST_COSINE);
}
