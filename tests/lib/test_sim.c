// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>

#include "core/base.h"
#include "telegram.h"

#define Q(name)		NAVTTY_Q_##name
#define MIDNIGHT_NS	(1700006400 * SECOND)

/* Lengths of a degree at 45 degrees of latitude, from published tables */
#define NORTH_M		111131.7
#define EAST_M		78846.8

static struct navtty_record *record;

static struct navtty_sim *new_sim(const char *const *settings)
{
	struct navtty_sim *sim = navtty_sim_new();

	for (; *settings; settings++)
		assert_int_equal(navtty_sim_set(sim, *settings), 0);
	return sim;
}

#define SIM(...)	new_sim((const char *[]){ "lat=45", __VA_ARGS__, NULL })

static double truth(const struct navtty_sim *sim, int64_t time_ms, int quantity)
{
	assert_int_equal(navtty_sim_get_truth(sim, MIDNIGHT_NS + time_ms * MS, record), 0);
	return value_of(record, quantity);
}

static int read_at(const struct navtty_sim *sim, int64_t time_ms)
{
	if (navtty_sim_read(sim, MIDNIGHT_NS, MIDNIGHT_NS + time_ms * MS, record))
		return -1;
	return navtty_record_get_header(record)->health;
}

/* Across midnight, where a step in the motion would show */
static void rates_add_up_to_what_they_are_rates_of(void **state)
{
	static const struct {
		int quantity, rate;
		double scale;
	} rows[] = {
		{ Q(ROLL_DEG), Q(ROLL_RATE_DPS), 1 },
		{ Q(PITCH_DEG), Q(PITCH_RATE_DPS), 1 },
		{ Q(HEADING_DEG), Q(HEADING_RATE_DPS), 1 },
		{ Q(HEAVE_UP_M), Q(HEAVE_UP_MPS), 1 },
		{ Q(ALTITUDE_M), Q(VELOCITY_DOWN_MPS), -1 },
		{ Q(LAT_DEG), Q(VELOCITY_NORTH_MPS), NORTH_M },
		{ Q(LON_DEG), Q(VELOCITY_EAST_MPS), EAST_M },
	};
	struct navtty_sim *sim = SIM("arm=8,-3,-10", "heading=50");

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		double change = truth(sim, 2000, rows[i].quantity) -
				truth(sim, -1000, rows[i].quantity);
		double sum = 0;

		for (int time_ms = -990; time_ms < 2000; time_ms += 20)
			sum += 0.02 * truth(sim, time_ms, rows[i].rate);
		assert_true(fabs(sum) > 0.02);
		assert_near(change * rows[i].scale, sum, 0.002);
	}
	navtty_sim_free(sim);
}

static void a_calm_turn_pulls_to_starboard(void **state)
{
	struct navtty_sim *sim = SIM("roll=0", "pitch=0", "heave=0", "speed=5", "turn=60");

	assert_near(truth(sim, 90000, Q(HEADING_DEG)), 90, 1e-6);
	assert_value(record, VELOCITY_EAST_MPS, 5, 1e-5);
	assert_value(record, VELOCITY_X_MPS, 5, 1e-5);
	assert_value(record, RATE_Z_DPS, 1, 1e-5);
	assert_value(record, ACCELERATION_Y_MPS2, 5 * M_PI / 180, 1e-4);
	assert_value(record, SPECIFIC_FORCE_Z_MPS2, -9.80665, 1e-4);
	navtty_sim_free(sim);
}

static void the_sea_has_the_size_asked_for(void **state)
{
	struct navtty_sim *sim = SIM("roll=6");
	double squares = 0;

	for (int second = 0; second < 3000; second++)
		squares += pow(truth(sim, 1000LL * second, Q(ROLL_DEG)), 2);
	assert_near(sqrt(2 * squares / 3000), 6, 0.3);
	navtty_sim_free(sim);
}

static void mishaps_show_in_the_status_words(void **state)
{
	static const struct {
		int64_t time_ms;
		int health;
		uint32_t user;
	} rows[] = {
		{ 9999, NAVTTY_HEALTH_SETTLING, 0x40000020 }, { 10000, NAVTTY_HEALTH_OK, 0 },
		{ 20000, NAVTTY_HEALTH_INVALID, 0xc8008907 }, { 30000, NAVTTY_HEALTH_OK, 0 },
		{ 45000, NAVTTY_HEALTH_DEGRADED, 0x50008000 }, { 62000, NAVTTY_HEALTH_OK, 0 },
		{ 64000, NAVTTY_HEALTH_OK, 0x03000000 },
	};
	struct navtty_sim *sim = SIM("startup=10", "fault=20-30", "degraded=40-50", "unaided=60-70",
				     "silent=80-");
	double user;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(read_at(sim, rows[i].time_ms), rows[i].health);
		assert_true(navtty_record_get_number(record, "user_status", &user));
		assert_int_equal((uint32_t)user, rows[i].user);
	}
	assert_absent(record, LAT_DEG);
	assert_int_equal(read_at(sim, 900000), -1);
	assert_int_equal(errno, ENODATA);
	navtty_sim_free(sim);
}

/* A late, askew motion sensor at 50 Hz and a masthead antenna at 1 Hz, against a transducer */
static void the_vessel_state_recovers_the_truth(void **state)
{
	static const struct {
		int quantity;
		double tolerance;
	} rows[] = {
		{ Q(ROLL_DEG), 0.005 }, { Q(PITCH_DEG), 0.005 }, { Q(HEADING_DEG), 0.005 },
		{ Q(HEAVE_UP_M), 0.002 }, { Q(SURGE_FORWARD_M), 0.002 },
		{ Q(SWAY_STARBOARD_M), 0.002 },
		{ Q(HEAVE_UP_MPS), 0.05 }, { Q(RATE_X_DPS), 0.3 }, { Q(PITCH_RATE_DPS), 0.3 },
		{ Q(LAT_DEG), 0.3 / NORTH_M }, { Q(LON_DEG), 0.3 / EAST_M }, { Q(SPEED_MPS), 0.4 },
	};
	struct navtty_sim *mru = SIM("arm=-4,1,-2", "mount=2,-3,35", "delay=14");
	struct navtty_sim *gnss = SIM("arm=2,0,-15"), *sonar = SIM("arm=12,-2,3");
	struct navtty_record *state_record = navtty_record_new();
	struct navtty_vessel *vessel = navtty_vessel_new();
	int sensors[] = { navtty_vessel_add_sensor(vessel, "mru"),
			  navtty_vessel_add_sensor(vessel, "gnss") };
	int point = navtty_vessel_add_point(vessel, "sonar", 12, -2, 3);

	navtty_vessel_set_lever_arm(vessel, sensors[0], -4, 1, -2);
	navtty_vessel_set_mounting(vessel, sensors[0], 2, -3, 35);
	navtty_vessel_set_latency(vessel, sensors[0], 14 * MS);
	navtty_vessel_set_lever_arm(vessel, sensors[1], 2, 0, -15);
	navtty_vessel_set_priority(vessel, navtty_vessel_group_by_name("position"), &sensors[1], 1);
	navtty_vessel_set_priority(vessel, navtty_vessel_group_by_name("velocity"), &sensors[1], 1);
	for (int time_ms = 0; time_ms < 20000; time_ms += 20) {
		for (int i = 0; i < (time_ms % 1000 ? 1 : 2); i++) {
			read_at(i ? gnss : mru, time_ms);
			navtty_vessel_add(vessel, sensors[i], record, time_ms * MS);
		}
		if (time_ms < 2000)
			continue;
		navtty_vessel_get(vessel, (time_ms + 7) * MS, point, point, NULL, state_record);
		truth(sonar, time_ms + 7, Q(ROLL_DEG));
		for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
			int quantity = rows[i].quantity;

			check_near(remainder(value_of(state_record, quantity) -
					     value_of(record, quantity), 360), 0, rows[i].tolerance,
				   navtty_quantity_name(quantity), __FILE__, __LINE__);
		}
	}
	navtty_vessel_free(vessel);
	navtty_record_free(state_record);
	navtty_sim_free(mru);
	navtty_sim_free(gnss);
	navtty_sim_free(sonar);
}

static void bad_settings_are_refused(void **state)
{
	static const char *const settings[] = {
		"roll", "roll=", "roll=4,5", "roll=nan", "roll=90", "arm=1,2", "arm=1,2,3,4",
		"fault=9", "fault=9-3", "invert=yaw", "rol=1",
	};
	struct navtty_sim *sim = navtty_sim_new();

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		assert_int_equal(navtty_sim_set(sim, settings[i]), -1);
	assert_non_null(strstr(navtty_last_error(), "the nearest is \"roll\""));
	navtty_sim_free(sim);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rates_add_up_to_what_they_are_rates_of),
		cmocka_unit_test(a_calm_turn_pulls_to_starboard),
		cmocka_unit_test(the_sea_has_the_size_asked_for),
		cmocka_unit_test(mishaps_show_in_the_status_words),
		cmocka_unit_test(the_vessel_state_recovers_the_truth),
		cmocka_unit_test(bad_settings_are_refused),
	};
	int failed;

	record = navtty_record_new();
	failed = cmocka_run_group_tests_name("sim", tests, NULL, NULL);
	navtty_record_free(record);
	return failed;
}
