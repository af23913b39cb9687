// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Geometry uses angles of 30 and 90 degrees, whose results can be seen without a matrix. */
#include <errno.h>
#include <string.h>

#include "telegram.h"

#define Q(name)		NAVTTY_Q_##name
#define EXACT		1e-7
#define COS_30		0.8660254038
#define RADIAN		57.29577951

/* Lengths of a degree on WGS 84, from published tables */
#define NORTH_AT_0_M	110574.3
#define EAST_AT_0_M	111319.5
#define NORTH_AT_60_M	111412.3
#define EAST_AT_60_M	55800.0

enum { MAIN, SPARE, GNSS };

struct item {
	int quantity;
	double value;
};

static struct navtty_vessel *vessel;
static struct navtty_record *in, *out;

static int set_up(void **state)
{
	vessel = navtty_vessel_new();
	in = navtty_record_new();
	out = navtty_record_new();
	assert_int_equal(navtty_vessel_add_sensor(vessel, "main"), MAIN);
	assert_int_equal(navtty_vessel_add_sensor(vessel, "spare"), SPARE);
	assert_int_equal(navtty_vessel_add_sensor(vessel, "gnss"), GNSS);
	return 0;
}

static int tear_down(void **state)
{
	navtty_vessel_free(vessel);
	navtty_record_free(in);
	navtty_record_free(out);
	return 0;
}

static void feed_items(int sensor, int64_t time_ms, int health, const struct item *items)
{
	navtty_record_clear(in);
	navtty_record_set_health(in, health);
	navtty_record_set_roll_kind(in, NAVTTY_ROLL_EULER);
	for (; items->quantity; items++)
		assert_int_equal(navtty_record_set(in, items->quantity, items->value), 0);
	assert_int_equal(navtty_vessel_add(vessel, sensor, in, time_ms * MS), 0);
}

#define feed_as(health, sensor, time_ms, ...) \
	feed_items(sensor, time_ms, NAVTTY_HEALTH_##health, (struct item[]){ __VA_ARGS__, { } })
#define feed(...)	feed_as(OK, __VA_ARGS__)
#define ATTITUDE(roll, pitch, heading) \
	{ Q(ROLL_DEG), roll }, { Q(PITCH_DEG), pitch }, { Q(HEADING_DEG), heading }

static void feed_sentence(int sensor, int64_t time_ms, const char *body)
{
	assert_int_equal(navtty_vessel_add(vessel, sensor, sentence_record(body), time_ms * MS), 0);
}

static int point(double x, double y, double z)
{
	static int count;
	char name[16];

	snprintf(name, sizeof(name), "p%d", count++);
	return navtty_vessel_add_point(vessel, name, x, y, z);
}

static void look(int64_t time_ms, int at)
{
	assert_int_equal(navtty_vessel_get(vessel, time_ms * MS, at, NAVTTY_POINT_NONE, NULL, out),
			 0);
}

static int health(void)
{
	return navtty_record_get_header(out)->health;
}

/* The telegram, with its first byte in hex if it is binary */
static const char *output(int64_t time_ms, const char *format)
{
	struct navtty_encoder *encoder = navtty_encoder_new(format);
	static char text[256];
	const uint8_t *bytes;
	size_t size;

	assert_non_null(encoder);
	assert_int_equal(navtty_vessel_get(vessel, time_ms * MS, 0, NAVTTY_POINT_NONE, encoder,
					   out), 0);
	navtty_record_set_time(out, 1700000000 * SECOND);
	bytes = navtty_encoder_encode(encoder, out, &size);
	assert_non_null(bytes);
	if (bytes[0] > '~')
		snprintf(text, sizeof(text), "%02X", bytes[0]);
	else
		snprintf(text, sizeof(text), "%.*s", (int)size, bytes);
	navtty_encoder_free(encoder);
	return text;
}

static void remote_heave_has_the_right_signs(void **state)
{
	int bow = point(10, 0, 0), starboard = point(0, 4, 0), keel = point(0, 0, 2);

	feed(MAIN, 0, ATTITUDE(0, 30, 77), { Q(HEAVE_UP_M), 1 }, { Q(SURGE_FORWARD_M), 0 });
	look(0, bow);
	assert_value(out, HEAVE_UP_M, 1 + 5, EXACT);
	assert_value(out, SURGE_FORWARD_M, 10 * COS_30 - 10, EXACT);

	feed(MAIN, 10, ATTITUDE(30, 0, 77), { Q(HEAVE_UP_M), 1 }, { Q(SWAY_STARBOARD_M), 0 });
	look(10, starboard);
	assert_value(out, HEAVE_UP_M, 1 - 2, EXACT);
	look(10, keel);
	assert_value(out, HEAVE_UP_M, 1 + 2 - 2 * COS_30, EXACT);
	assert_value(out, SWAY_STARBOARD_M, -1, EXACT);

	/* Pitch tilts the plane in which the beam swings. */
	feed(MAIN, 20, ATTITUDE(30, 30, 77), { Q(HEAVE_UP_M), 0 });
	assert_int_equal(navtty_vessel_get(vessel, 20 * MS, bow, starboard, NULL, out), 0);
	assert_value(out, HEAVE_UP_M, 5, EXACT);
	assert_value(out, REMOTE_HEAVE_UP_M, -2 * COS_30, EXACT);
}

static void the_sensors_own_arm_is_taken_out(void **state)
{
	navtty_vessel_set_lever_arm(vessel, MAIN, 6, 0, 0);
	feed(MAIN, 0, ATTITUDE(0, 30, 0), { Q(HEAVE_UP_M), 3 }, { Q(DELAYED_HEAVE_UP_M), 1 });
	look(0, NAVTTY_POINT_REFERENCE);
	assert_value(out, HEAVE_UP_M, 0, EXACT);
	assert_absent(out, DELAYED_HEAVE_UP_M);
	look(0, point(-2, 0, 0));
	assert_value(out, HEAVE_UP_M, -1, EXACT);
	look(0, point(6, 0, 0));
	assert_value(out, DELAYED_HEAVE_UP_M, 1, EXACT);
}

static void horizontal_roll_is_converted_before_use(void **state)
{
	/* A beam 30 degrees off the horizontal drops half its length, whatever the pitch. */
	feed(MAIN, 0, ATTITUDE(30, 45, 0), { Q(HEAVE_UP_M), 0 });
	navtty_record_set_roll_kind(in, NAVTTY_ROLL_HORIZONTAL);
	navtty_vessel_add(vessel, MAIN, in, 0);
	look(0, point(0, 4, 0));
	assert_value(out, HEAVE_UP_M, -2, EXACT);
	assert_value(out, ROLL_DEG, 45, EXACT);
	assert_int_equal(navtty_record_get_header(out)->roll_kind, NAVTTY_ROLL_EULER);
	assert_non_null(strstr(output(0, "tss1"), " 3000  4500"));

	navtty_record_set_roll_kind(in, NAVTTY_ROLL_UNKNOWN);
	navtty_vessel_add(vessel, MAIN, in, 0);
	assert_non_null(strstr(output(0, "tss1"), " 3000  4500"));
	assert_int_equal(navtty_record_get_header(out)->roll_kind, NAVTTY_ROLL_UNKNOWN);
}

static void mounting_angles_are_removed(void **state)
{
	navtty_vessel_set_mounting(vessel, MAIN, 1.5, -2, 3);
	feed(MAIN, 0, ATTITUDE(1.5, -2, 2));
	look(0, 0);
	assert_value(out, ROLL_DEG, 0, EXACT);
	assert_value(out, PITCH_DEG, 0, EXACT);
	assert_value(out, HEADING_DEG, 359, EXACT);

	/* Facing starboard, a sensor dips its nose when the port side goes up. */
	navtty_vessel_set_mounting(vessel, MAIN, 0, 0, 90);
	feed(MAIN, 10, ATTITUDE(0, -10, 100), { Q(ROLL_RATE_DPS), 0 }, { Q(PITCH_RATE_DPS), -2 },
	     { Q(HEADING_RATE_DPS), 0 }, { Q(VELOCITY_X_MPS), 0 }, { Q(VELOCITY_Y_MPS), -3 });
	look(10, 0);
	assert_value(out, ROLL_DEG, 10, EXACT);
	assert_value(out, PITCH_DEG, 0, EXACT);
	assert_value(out, HEADING_DEG, 10, EXACT);
	assert_value(out, ROLL_RATE_DPS, 2, EXACT);
	assert_value(out, VELOCITY_X_MPS, 3, EXACT);
	assert_absent(out, VELOCITY_Z_MPS);

	navtty_vessel_set_mounting(vessel, MAIN, 180, 0, 0);
	feed(MAIN, 20, ATTITUDE(-175, 3, 40));
	look(20, 0);
	assert_value(out, ROLL_DEG, 5, EXACT);
	assert_value(out, PITCH_DEG, 3, EXACT);
}

/* A sensor whose nose points 45 degrees up swings it sideways as fast as the vessel rolls. */
static void rolling_is_not_taken_for_a_turn(void **state)
{
	navtty_vessel_set_mounting(vessel, MAIN, 0, 45, 0);
	feed(MAIN, 0, ATTITUDE(0, 45, 0), { Q(ROLL_RATE_DPS), 10 * M_SQRT2 },
	     { Q(PITCH_RATE_DPS), 0 }, { Q(HEADING_RATE_DPS), 10 + 3 });
	look(0, 0);
	assert_value(out, ROLL_RATE_DPS, 10, EXACT);
	assert_value(out, HEADING_RATE_DPS, 3, EXACT);
	assert_value(out, RATE_Z_DPS, 3, EXACT);
}

static void a_horizontal_roll_can_be_upside_down(void **state)
{
	navtty_vessel_set_mounting(vessel, MAIN, 180, 0, 0);
	feed(MAIN, 0, ATTITUDE(-150, 45, 0));
	navtty_record_set_roll_kind(in, NAVTTY_ROLL_HORIZONTAL);
	navtty_vessel_add(vessel, MAIN, in, 0);
	look(0, 0);
	assert_value(out, ROLL_DEG, 45, EXACT);
}

static void accelerations_stay_at_their_sensor(void **state)
{
	navtty_vessel_set_lever_arm(vessel, MAIN, 6, 0, 0);
	feed(MAIN, 0, ATTITUDE(0, 0, 0), { Q(ACCELERATION_Z_MPS2), 1 },
	     { Q(SPECIFIC_FORCE_X_MPS2), 2 });
	look(0, NAVTTY_POINT_REFERENCE);
	assert_absent(out, ACCELERATION_Z_MPS2);
	assert_absent(out, SPECIFIC_FORCE_X_MPS2);
	look(0, point(6, 0, 0));
	assert_value(out, ACCELERATION_Z_MPS2, 1, EXACT);
	assert_value(out, SPECIFIC_FORCE_X_MPS2, 2, EXACT);
}

static void position_moves_along_the_turned_arm(void **state)
{
	navtty_vessel_set_lever_arm(vessel, GNSS, 0, 0, -10);
	feed(MAIN, 0, ATTITUDE(30, 0, 90));
	feed(GNSS, 0, { Q(LAT_DEG), 60 }, { Q(LON_DEG), 179.9999 }, { Q(ALTITUDE_M), 12 });

	/* Heading east and heeled to starboard, the mast leans south. */
	look(0, point(20, 0, 0));
	assert_value(out, LAT_DEG, 60 + 5 / NORTH_AT_60_M, 2e-9);
	assert_value(out, LON_DEG, -180.0001 + 20 / EAST_AT_60_M, 2e-9);
	assert_value(out, ALTITUDE_M, 12 - 10 * COS_30, EXACT);
}

static void a_swinging_antenna_is_not_extrapolated(void **state)
{
	navtty_vessel_set_lever_arm(vessel, GNSS, 0, 0, -10);
	for (int time_ms = 0; time_ms <= 1500; time_ms += 100)
		feed(MAIN, time_ms, ATTITUDE(time_ms < 1000 ? -30 : 30, 0, 0));
	feed(GNSS, 0, { Q(LAT_DEG), 0 }, { Q(LON_DEG), -5 / EAST_AT_0_M });
	feed(GNSS, 1000, { Q(LAT_DEG), 4 / NORTH_AT_0_M }, { Q(LON_DEG), 5 / EAST_AT_0_M });
	look(1500, 0);
	assert_value(out, LAT_DEG, 6 / NORTH_AT_0_M, 3e-9);
	assert_value(out, LON_DEG, 0, 3e-9);
}

static void position_outlives_attitude_as_degraded(void **state)
{
	navtty_vessel_set_lever_arm(vessel, GNSS, 3, 0, -10);
	feed(GNSS, 0, { Q(LAT_DEG), 10 }, { Q(LON_DEG), 20 }, { Q(ALTITUDE_M), 12 });
	output(0, "gga");
	assert_value(out, LAT_DEG, 10, 0);
	assert_value(out, ALTITUDE_M, 2, EXACT);
	assert_int_equal(health(), NAVTTY_HEALTH_DEGRADED);
}

static void turning_adds_to_velocity(void **state)
{
	feed(MAIN, 0, ATTITUDE(0, 0, 90), { Q(RATE_X_DPS), 0 }, { Q(RATE_Y_DPS), 0.2 * RADIAN },
	     { Q(RATE_Z_DPS), 0.3 * RADIAN }, { Q(HEAVE_UP_M), 0 }, { Q(HEAVE_UP_MPS), 1 });
	feed(GNSS, 0, { Q(COURSE_DEG), 90 }, { Q(SPEED_MPS), 4 });

	/* Heading east and turning to starboard, the bow swings south. */
	look(0, point(10, 0, 0));
	assert_value(out, VELOCITY_NORTH_MPS, -3, EXACT);
	assert_value(out, SPEED_MPS, 5, EXACT);
	assert_value(out, COURSE_DEG, 126.8698976, 1e-6);
	assert_value(out, HEAVE_UP_MPS, 1 + 2, EXACT);
}

static void angles_interpolate_the_short_way(void **state)
{
	double roll, heading, heave;

	feed(MAIN, 1000, ATTITUDE(1, 0, 359));
	feed(MAIN, 1100, ATTITUDE(2, 0, 3));
	assert_int_equal(navtty_vessel_get_attitude(vessel, 1050 * MS, 0, &roll, NULL, &heading,
						    &heave), NAVTTY_HEALTH_OK);
	assert_near(roll, 1.5, EXACT);
	assert_near(heading, 1, EXACT);
	assert_true(isnan(heave));
	look(1100, 0);
	assert_value(out, HEADING_RATE_DPS, 40, EXACT);
	assert_int_equal(navtty_vessel_get_attitude(vessel, 999 * MS, 0, &roll, NULL, NULL, NULL),
			 -1);
	assert_int_equal(errno, ENODATA);
}

static void extrapolation_stops_at_its_limit(void **state)
{
	navtty_vessel_set_extrapolation_limit(vessel, 50 * MS);
	navtty_vessel_set_stale_limit(vessel, MAIN, 300 * MS);
	navtty_vessel_set_latency(vessel, MAIN, 20 * MS);
	feed(MAIN, 20, ATTITUDE(1, 0, 0));
	feed(MAIN, 120, ATTITUDE(2, 0, 0));
	look(150, 0);
	assert_value(out, ROLL_DEG, 2.5, EXACT);
	assert_int_equal(health(), NAVTTY_HEALTH_OK);
	look(420, 0);
	assert_value(out, ROLL_DEG, 2.5, EXACT);
	assert_int_equal(health(), NAVTTY_HEALTH_DEGRADED);
	look(421, 0);
	assert_absent(out, ROLL_DEG);
	assert_int_equal(health(), NAVTTY_HEALTH_INVALID);
}

static void nothing_is_drawn_across_an_outage(void **state)
{
	for (int time_ms = 0; time_ms < 10000; time_ms += 10)
		if (time_ms < 3000 || time_ms >= 4000)
			feed(MAIN, time_ms, ATTITUDE(time_ms / 1000.0, 0, 0));
	look(3500, 0);
	assert_absent(out, ROLL_DEG);
	look(1005, 0);
	assert_value(out, ROLL_DEG, 1.005, EXACT);

	/* The history is bounded, and a clock that is set back starts it anew. */
	for (int time_ms = 10000; time_ms < 40000; time_ms += 10)
		feed(MAIN, time_ms, ATTITUDE(0, 0, 0));
	look(1005, 0);
	assert_absent(out, ROLL_DEG);
	feed(MAIN, 500, ATTITUDE(7, 0, 0));
	look(510, 0);
	assert_value(out, ROLL_DEG, 7, EXACT);
}

static void the_best_usable_sensor_supplies_each_group(void **state)
{
	int heading = navtty_vessel_group_by_name("heading_deg");

	assert_int_equal(navtty_vessel_set_priority(vessel, heading, (int[]){ SPARE }, 1), 0);
	for (int time_ms = 0; time_ms < 5000; time_ms += 10) {
		feed(SPARE, time_ms, ATTITUDE(2, 0, 20));
		if (time_ms < 1000)
			feed_as(SETTLING, MAIN, time_ms, ATTITUDE(1, 0, 10));
		else if (time_ms >= 2000 && time_ms < 2500)
			feed_as(INVALID, MAIN, time_ms, ATTITUDE(9, 0, 10));
		else if (time_ms < 3000 || time_ms >= 4000)
			feed(MAIN, time_ms, ATTITUDE(1, 0, 10));
	}
	for (int time_ms = 5; time_ms < 5000; time_ms += 10) {
		bool failed = time_ms < 1000 || (time_ms > 2000 && time_ms < 2500) ||
			      (time_ms > 3190 && time_ms < 4000);

		look(time_ms, 0);
		assert_value(out, ROLL_DEG, failed ? 2 : 1, EXACT);
		assert_value(out, HEADING_DEG, 20, EXACT);
		assert_int_equal(health(), NAVTTY_HEALTH_OK);
		assert_false(fabs(value_of(out, Q(ROLL_RATE_DPS))) > EXACT);
	}
	assert_int_equal(navtty_vessel_get_supplier(vessel, heading, SECOND), SPARE);
	assert_int_equal(navtty_vessel_get_sensor_health(vessel, MAIN, 5 * SECOND),
			 NAVTTY_HEALTH_OK);
	assert_int_equal(navtty_vessel_get_sensor_health(vessel, MAIN, 7 * SECOND), -1);
}

static void health_is_that_of_what_the_output_carries(void **state)
{
	feed_as(SETTLING, MAIN, 0, ATTITUDE(1, 2, 3), { Q(HEAVE_UP_M), 0 });
	feed(GNSS, 0, { Q(LAT_DEG), 10 }, { Q(LON_DEG), 20 });
	assert_true(output(0, "tss1")[13] >= 'a');
	assert_int_equal(health(), NAVTTY_HEALTH_SETTLING);
	output(0, "gga");
	assert_int_equal(health(), NAVTTY_HEALTH_OK);

	feed(MAIN, 10, ATTITUDE(1, 2, 3), { Q(HEAVE_UP_M), 0 });
	assert_string_equal(output(10, "em3000"), "90");
	assert_string_equal(output(1000, "em3000"), "9B");
	assert_memory_equal(output(1000, "ths"), "$HETHS,,V*", 10);
}

/* An INS cannot finish its alignment without a position. */
static void aiding_does_not_wait_for_the_sensor_that_it_aids(void **state)
{
	feed_as(SETTLING, MAIN, 0, ATTITUDE(1, 2, 3), { Q(HEAVE_UP_M), 0 });
	feed(GNSS, 0, { Q(LAT_DEG), 10 }, { Q(LON_DEG), 20 }, { Q(FIX_QUALITY), 1 });
	output(0, "stdbin");
	assert_int_equal(health(), NAVTTY_HEALTH_SETTLING);
	output(0, "stdbin,direction=input");
	assert_int_equal(health(), NAVTTY_HEALTH_OK);
}

static void a_lost_heading_does_not_pass_for_north(void **state)
{
	navtty_vessel_set_stale_limit(vessel, SPARE, 500 * MS);
	feed(SPARE, 0, { Q(HEADING_DEG), 90 });
	feed(MAIN, 1000, { Q(ROLL_DEG), 1 }, { Q(PITCH_DEG), 2 }, { Q(HEAVE_UP_M), 0 });
	assert_string_equal(output(1000, "em3000"), "9B");
	assert_true(output(1000, "tss1")[13] < 'a');
}

static void sentences_share_their_sensors_status(void **state)
{
	navtty_vessel_add(vessel, MAIN, text_record(":000000  0000h 0100  0200\r\n"), 0);
	feed_sentence(MAIN, 10, "HEHDT,45.0,T");
	output(10, "ths");
	assert_int_equal(health(), NAVTTY_HEALTH_SETTLING);

	feed_sentence(MAIN, 20, "HEHDT,,T");
	look(20, 0);
	assert_absent(out, HEADING_DEG);
}

static void feed_octans(int64_t time_ms, const char *status)
{
	feed_sentence(MAIN, time_ms, "HEHDT,45.00,T");
	feed_sentence(MAIN, time_ms, "PHTRO,2.00,M,1.00,T");
	feed_sentence(MAIN, time_ms, "PHLIN,0.000,0.000,0.100");
	feed_sentence(MAIN, time_ms, status);
}

static void a_settling_octans_settles_in_every_format(void **state)
{
	feed_octans(0, "PHINF,43000020");
	assert_string_equal(output(0, "tss1,dialect=ixblue") + 8, " 0010h 0100  0200\r\n");
	assert_string_equal(output(0, "son2") + 35, "u\r\n");
	assert_string_equal(output(0, "em3000"), "9A");
	assert_non_null(strstr(output(0, "ths"), ",V*"));
	assert_memory_equal(output(0, "phinf"), "$PHINF,43000020*", 16);

	feed_octans(100, "PHINF,00000000");
	feed_octans(200, "PHINF,00000000");
	assert_string_equal(output(200, "son2") + 35, "A\r\n");
	assert_string_equal(output(200, "em3000"), "90");

	feed_octans(300, "PHINF,80000000");
	assert_string_equal(output(300, "em3000"), "9B");
}

static void low_level_words_become_the_user_status(void **state)
{
	feed_octans(0, "STSOR,04000000,00000080");
	feed_sentence(MAIN, 0, "STSYS,00020000,00000000");
	assert_memory_equal(output(0, "phinf"), "$PHINF,50108000*", 16);
	feed_octans(100, "STSOR,00000001,80000000");
	assert_string_equal(output(100, "em3000"), "9B");
}

static void two_sentences_of_one_fix_count_once(void **state)
{
	feed_sentence(GNSS, 0, "GPGGA,120000,0000.000,N,00000.000,E,1,08,1.0,0,M,0,M,,");
	feed_sentence(GNSS, 80, "GPRMC,120000,A,0000.000,N,00000.000,E,9,0,010124,,,A");
	feed_sentence(GNSS, 1000, "GPGGA,120001,0000.006,N,00000.000,E,1,08,1.0,0,M,0,M,,");
	feed_sentence(GNSS, 1080, "GPRMC,120001,A,0000.006,N,00000.000,E,9,0,010124,,,A");
	look(1500, 0);
	assert_value(out, LAT_DEG, 0.00015, 2e-9);
	assert_value(out, SPEED_MPS, 4.63, 1e-6);
}

static void aiding_lapses_after_five_seconds(void **state)
{
	const int both = NAVTTY_AIDING_POSITION | NAVTTY_AIDING_SPEED;

	feed(MAIN, 0, ATTITUDE(0, 0, 0));
	look(0, 0);
	assert_int_equal(navtty_record_get_header(out)->aiding, 0);
	feed(GNSS, 0, { Q(LAT_DEG), 10 }, { Q(LON_DEG), 20 });
	feed(GNSS, 1000, { Q(SPEED_MPS), 1 });
	look(5000, 0);
	assert_int_equal(navtty_record_get_header(out)->aiding & both, both);
	look(5001, 0);
	assert_int_equal(navtty_record_get_header(out)->aiding & both, NAVTTY_AIDING_SPEED);

	/* A sensor's own word on it comes first. */
	feed(MAIN, 5001, ATTITUDE(0, 0, 0));
	navtty_record_set_aiding(in, NAVTTY_AIDING_KNOWN);
	navtty_vessel_add(vessel, MAIN, in, 5001 * MS);
	look(5001, 0);
	assert_int_equal(navtty_record_get_header(out)->aiding, NAVTTY_AIDING_KNOWN);
}

static void a_new_vessel_inherits_by_name(void **state)
{
	struct navtty_vessel *old = vessel;

	feed(SPARE, 0, ATTITUDE(5, 0, 0));
	vessel = navtty_vessel_new();
	navtty_vessel_set_mounting(vessel, navtty_vessel_add_sensor(vessel, "Spare"), 1, 0, 0);
	assert_int_equal(navtty_vessel_inherit(vessel, old), 0);
	navtty_vessel_free(old);
	look(0, 0);
	assert_value(out, ROLL_DEG, 4, EXACT);
}

static void mistakes_are_named(void **state)
{
	assert_int_equal(navtty_vessel_add_sensor(vessel, "MAIN"), -1);
	assert_int_equal(navtty_vessel_set_lever_arm(vessel, MAIN, NAN, 0, 0), -1);
	assert_int_equal(navtty_vessel_set_priority(vessel, 0, (int[]){ 1, 1 }, 2), -1);
	assert_int_equal(navtty_vessel_set_priority(vessel, 0, (int[]){ 3 }, 1), -1);
	assert_int_equal(navtty_vessel_get(vessel, 0, 1, NAVTTY_POINT_NONE, NULL, out), -1);
	assert_int_equal(navtty_vessel_add_point(vessel, "sonar", 1, 2, 3), 1);
	assert_int_equal(navtty_vessel_find_point(vessel, "sonra"), -1);
	assert_non_null(strstr(navtty_last_error(), "the nearest is \"sonar\""));
}

#define VESSEL_TEST(name)	cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		VESSEL_TEST(remote_heave_has_the_right_signs),
		VESSEL_TEST(the_sensors_own_arm_is_taken_out),
		VESSEL_TEST(horizontal_roll_is_converted_before_use),
		VESSEL_TEST(mounting_angles_are_removed),
		VESSEL_TEST(rolling_is_not_taken_for_a_turn),
		VESSEL_TEST(a_horizontal_roll_can_be_upside_down),
		VESSEL_TEST(accelerations_stay_at_their_sensor),
		VESSEL_TEST(position_moves_along_the_turned_arm),
		VESSEL_TEST(a_swinging_antenna_is_not_extrapolated),
		VESSEL_TEST(position_outlives_attitude_as_degraded),
		VESSEL_TEST(turning_adds_to_velocity),
		VESSEL_TEST(angles_interpolate_the_short_way),
		VESSEL_TEST(extrapolation_stops_at_its_limit),
		VESSEL_TEST(nothing_is_drawn_across_an_outage),
		VESSEL_TEST(the_best_usable_sensor_supplies_each_group),
		VESSEL_TEST(health_is_that_of_what_the_output_carries),
		VESSEL_TEST(aiding_does_not_wait_for_the_sensor_that_it_aids),
		VESSEL_TEST(a_lost_heading_does_not_pass_for_north),
		VESSEL_TEST(sentences_share_their_sensors_status),
		VESSEL_TEST(a_settling_octans_settles_in_every_format),
		VESSEL_TEST(low_level_words_become_the_user_status),
		VESSEL_TEST(two_sentences_of_one_fix_count_once),
		VESSEL_TEST(aiding_lapses_after_five_seconds),
		VESSEL_TEST(a_new_vessel_inherits_by_name),
		VESSEL_TEST(mistakes_are_named),
	};

	return cmocka_run_group_tests_name("vessel", tests, NULL, NULL);
}
