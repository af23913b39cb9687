// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Seeded vessels through every format and every choice of its options. This
 * shows that encoder and decoder agree; the vectors show that they are right.
 */
#include <math.h>

#include "encode/encoder.h"
#include "samples.h"
#include "unit.h"

#define ROUNDS		20

/* For a quantity that a hook places, so that no table gives its resolution */
#define HOOK_RESOLUTION	0.01

static const struct {
	int first, last;
	double low, high;
} ranges[] = {
	{ NAVTTY_Q_HEADING_DEG, NAVTTY_Q_HEADING_MAGNETIC_DEG, 0, 359.99 },
	{ NAVTTY_Q_ROLL_DEG, NAVTTY_Q_PITCH_DEG, -19, 19 },
	{ NAVTTY_Q_HEAVE_UP_M, NAVTTY_Q_PITCH_RATE_DPS, -9, 9 },
	{ NAVTTY_Q_LAT_DEG, NAVTTY_Q_LAT_DEG, -89, 89 },
	{ NAVTTY_Q_LON_DEG, NAVTTY_Q_LON_DEG, -179.9, 179.9 },
	{ NAVTTY_Q_ALTITUDE_M, NAVTTY_Q_GEOID_SEPARATION_M, -30, 30 },
	{ NAVTTY_Q_DEPTH_M, NAVTTY_Q_COURSE_DEG, 1, 300 },
	{ NAVTTY_Q_SPEED_MPS, NAVTTY_Q_SPEED_MPS, 0, 15 },
	{ NAVTTY_Q_VELOCITY_NORTH_MPS, NAVTTY_Q_SPECIFIC_FORCE_Z_MPS2, -4, 4 },
	{ NAVTTY_Q_SOUND_SPEED_MPS, NAVTTY_Q_SOUND_SPEED_MPS, 1420, 1580 },
	{ NAVTTY_Q_WATER_TEMPERATURE_C, NAVTTY_Q_PRESSURE_KPA, 1, 30 },
	{ NAVTTY_Q_HEADING_SD_DEG, NAVTTY_Q_ALTITUDE_SD_M, 0.01, 2 },
	{ NAVTTY_Q_FIX_QUALITY, NAVTTY_Q_FIX_QUALITY, 2, 2 },
	{ NAVTTY_Q_SATELLITES, NAVTTY_Q_HDOP, 9, 9 },
	{ NAVTTY_Q_TIME_OF_DAY_S, NAVTTY_Q_DELAYED_HEAVE_TIME_S, 200, 86000 },
	{ NAVTTY_Q_DATE_S, NAVTTY_Q_DATE_S, 19000 * 86400.0, 19000 * 86400.0 },
};

static int faults;

static void fill(struct navtty_record *record, u64 *seed)
{
	navtty_record_clear(record);
	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		for (int quantity = ranges[i].first; quantity <= ranges[i].last; quantity++)
			navtty_record_set(record, quantity,
					  random_between(seed, ranges[i].low, ranges[i].high));
	/* A telegram of delayed heave alone has one time for both. */
	record->value[NAVTTY_Q_DELAYED_HEAVE_TIME_S] = record->value[NAVTTY_Q_TIME_OF_DAY_S];
}

static double field_resolution(const struct nt_field *field, double value)
{
	double count = field->scale ? fabs((double)field->scale / NT_ONE) : 1;

	if (field->coding == NT_FLOAT)
		return fabs(value) * (field->width == 4 ? 0x1p-23 : 0x1p-52) +
		       (field->flags & NT_FULL_CIRCLE && field->width == 4 ? 360 * 0x1p-23 : 0);
	if (field->flags & NT_SCIENTIFIC)
		return fabs(value) * pow(10, -field->decimals) + 2 * count / NAVTTY_UNIT;
	return count * pow(10, -field->decimals) / (field->coding == NT_DEG_MIN ? 60 : 1);
}

static double table_resolution(const struct nt_field *field, unsigned int quantity, double value)
{
	double coarsest = 0;

	for (; field && field->coding; field++)
		if (field->quantity == quantity ||
		    (quantity == NAVTTY_Q_TIME_OF_DAY_S && field->quantity >= NT_SECOND))
			coarsest = field->quantity == NT_FRACTION ? field_resolution(field, 1) :
				   fmax(coarsest, field_resolution(field, value));
	return coarsest;
}

static double resolution(const struct nt_format *format, unsigned int quantity, double value)
{
	double coarsest = table_resolution(format->fields, quantity, value);

	for (const struct nt_block *block = format->blocks; block && block->fields; block++)
		coarsest = fmax(coarsest, table_resolution(block->fields, quantity, value));
	return coarsest ?: HOOK_RESOLUTION;
}

static void compare(const char *specification, const struct navtty_record *sent,
		    const struct navtty_record *heard)
{
	for (u64 left = heard->present; left;) {
		unsigned int quantity = nt_take_quantity(&left);
		double wanted = (double)sent->value[quantity] / NAVTTY_UNIT;
		double error = (double)(heard->value[quantity] - sent->value[quantity]) / NAVTTY_UNIT;

		if (nt_ranges[quantity].high == NT_CIRCLE - 1)
			error = remainder(error, 360);
		if (fabs(error) > resolution(heard->format, quantity, wanted) / 2 + 3e-9 && ++faults)
			print_error("%s: %s is %.9f off %.9f\n", specification,
				    nt_quantity_names[quantity], error, wanted);
	}
}

static void check_health(const char *specification, const struct navtty_record *sent,
			 const struct navtty_record *heard)
{
	bool usable = heard->header.health < NAVTTY_HEALTH_DEGRADED &&
		      heard->present & NT_MEASUREMENTS;
	bool fair = sent->header.health >= NAVTTY_HEALTH_SETTLING ? !usable :
		    heard->header.health < NAVTTY_HEALTH_SETTLING;

	if (!fair && ++faults)
		print_error("%s: %s came back as %s\n", specification,
			    navtty_health_name(sent->header.health),
			    navtty_health_name(heard->header.health));
}

/* Returns the quantities that came back. */
static u64 read_back(const char *specification, const struct navtty_record *sent, const u8 *bytes,
		     size_t size)
{
	struct navtty_parser *parser = navtty_parser_new(specification);
	const struct navtty_record *heard;
	u64 present = 0;

	assert_int_equal(navtty_parser_push(parser, bytes, size), size);
	navtty_parser_pause(parser, NAVTTY_PAUSE_END);
	while ((heard = navtty_parser_next(parser))) {
		if (!heard->format && ++faults)
			print_error("%s: its own telegram is rejected\n", specification);
		if (sent->header.health == NAVTTY_HEALTH_OK)
			compare(specification, sent, heard);
		if (heard->present & NT_MEASUREMENTS || sent->header.health != NAVTTY_HEALTH_OK)
			check_health(specification, sent, heard);
		present |= heard->present;
	}
	navtty_parser_free(parser);
	return present;
}

/* Returns whether any quantity made the trip. */
static bool round_trips(const char *specification, u64 seed)
{
	struct navtty_encoder *encoder = navtty_encoder_new(specification);
	struct navtty_record *sent = navtty_record_new();
	u64 present = 0;

	for (int round = 0; encoder && encoder->wanted && round < ROUNDS; round++) {
		int health = round >= ROUNDS - 2 ? NAVTTY_HEALTH_INVALID - round % 2 : NAVTTY_HEALTH_OK;
		const u8 *bytes;
		size_t size;

		fill(sent, &seed);
		navtty_record_set_health(sent, health);
		bytes = navtty_encoder_encode(encoder, sent, &size);
		if (bytes)
			present |= read_back(specification, sent, bytes, size);
		else if (errno != ENOMSG && !strstr(navtty_last_error(), "needs the detail") &&
			 ++faults)
			print_error("%s: %s\n", specification, navtty_last_error());
	}
	if (encoder && encoder->required & ~present && ++faults)
		print_error("%s: a required quantity never came back\n", specification);
	navtty_encoder_free(encoder);
	navtty_record_free(sent);
	return present;
}

static void test_every_format_and_choice(void **state)
{
	char specification[128];
	int carriers = 0;

	for (int id = 0; (id = navtty_format_next(id));) {
		const struct nt_format *format = nt_format(id);

		carriers += round_trips(format->name, id);
		for (const struct nt_option *option = format->options; option && option->name; option++) {
			for (int i = 1; option->choices[i]; i++) {
				snprintf(specification, sizeof(specification), "%s,%s=%s", format->name,
					 option->name, option->choices[i]);
				round_trips(specification, id + 1000 * i);
			}
		}
	}
	assert_int_equal(faults, 0);
	assert_true(carriers >= 100);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(test_every_format_and_choice) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
