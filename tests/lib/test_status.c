// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Expected words are put together from the masks that the manuals print. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "status/status.h"
#include "telegram.h"

#define SENSOR_1	NAVTTY_WORD_SENSOR_STATUS_1
#define SENSOR_2	NAVTTY_WORD_SENSOR_STATUS_2
#define ALGORITHM	NAVTTY_WORD_ALGORITHM_STATUS
#define SYSTEM_1	NAVTTY_WORD_SYSTEM_STATUS_1
#define SYSTEM_2	NAVTTY_WORD_SYSTEM_STATUS_2
#define USER		NAVTTY_WORD_USER_STATUS
#define HIGH_LEVEL	NAVTTY_WORD_HIGH_LEVEL_STATUS
#define IMU		NAVTTY_WORD_BIST_IMU
#define OCTANS		NAVTTY_PRODUCT_OCTANS
#define SUBSEA		NAVTTY_PRODUCT_SUBSEA
#define NANO		NAVTTY_PRODUCT_NANO

#define SAMPLE_NS	2500000LL
#define ALL_WELL	0x01005551

static uint64_t derived(int product, int from, uint64_t value, int64_t samples, int word)
{
	struct navtty_status *status = navtty_status_new(product);
	uint64_t result;

	assert_int_equal(navtty_status_set(status, from, value, samples * SAMPLE_NS), 0);
	result = navtty_status_get(status, word);
	navtty_status_free(status);
	return result;
}

static void assert_threshold(int bit, int samples, uint64_t flags)
{
	assert_int_equal(derived(OCTANS, SENSOR_1, 1ULL << bit, samples ? samples - 1 : 100000,
				 SENSOR_2) & flags, 0);
	if (samples)
		assert_int_equal(derived(OCTANS, SENSOR_1, 1ULL << bit, samples, SENSOR_2) & flags,
				 flags);
}

static void each_low_level_bit_has_its_thresholds(void **state)
{
	static const struct {
		int bit, flags, flag_at, degraded_at, failure_at;
	} rows[] = {
		{ 0, 0, 1, 0, 3 }, { 1, 0x08, 10, 10, 100 }, { 2, 0x08, 10, 10, 100 },
		{ 3, 0x08, 10, 10, 100 }, { 4, 0x10, 1, 1, 10 }, { 5, 0x22, 1, 1, 10 },
		{ 6, 0x44, 1, 1, 10 }, { 7, 0x10, 5, 5, 10 }, { 8, 0x20, 5, 5, 10 },
		{ 9, 0x40, 5, 5, 10 }, { 10, 1, 100, 100, 1000 }, { 11, 2, 100, 100, 1000 },
		{ 12, 4, 100, 100, 1000 }, { 13, 1, 1, 0, 1 }, { 14, 2, 1, 0, 1 },
		{ 15, 4, 1, 0, 1 }, { 16, 1, 10000, 10000, 0 }, { 17, 2, 10000, 10000, 0 },
		{ 18, 4, 10000, 10000, 0 }, { 19, 1, 1, 1, 10 }, { 20, 2, 1, 1, 10 },
		{ 21, 4, 1, 1, 10 }, { 22, 1, 10, 10, 100 }, { 23, 2, 10, 10, 100 },
		{ 24, 4, 10, 10, 100 }, { 25, 0x80, 1, 1, 0 }, { 26, 0x80, 1, 1, 0 },
		{ 27, 0x80, 1, 1, 0 }, { 28, 0x100, 1, 0, 0 }, { 29, 0x100, 1, 0, 1 },
		{ 30, 0x08, 100, 100, 1000 }, { 31, 0x08, 100, 0, 100 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_threshold(rows[i].bit, rows[i].flag_at, rows[i].flags);
		assert_threshold(rows[i].bit, rows[i].degraded_at, 0x40000000);
		assert_threshold(rows[i].bit, rows[i].failure_at, 0x80000000);
		assert_int_equal(derived(OCTANS, SENSOR_1, 1ULL << rows[i].bit, 10000, SENSOR_2) &
				 0x3fffffff, rows[i].flags);
	}
}

static void only_samples_in_a_row_count(void **state)
{
	struct navtty_status *status = navtty_status_new(OCTANS);

	navtty_status_set(status, SENSOR_1, 0x80, 4 * SAMPLE_NS);
	navtty_status_set(status, SENSOR_1, 0, SAMPLE_NS);
	navtty_status_set(status, SENSOR_1, 0x80, 4 * SAMPLE_NS);
	assert_int_equal(navtty_status_get(status, SENSOR_2), 0);
	navtty_status_set(status, SENSOR_1, 0x80, SAMPLE_NS);
	assert_int_equal(navtty_status_get(status, SENSOR_2), 0x40000010);
	assert_int_equal(navtty_status_get(status, USER), 0x40009000);
	assert_int_equal(navtty_status_set(status, USER, 1, 0), -1);
	navtty_status_free(status);
}

static void products_differ(void **state)
{
	assert_int_equal(derived(NANO, SENSOR_1, 0x04000000, 1, SENSOR_2), 0x80000080);
	assert_int_equal(derived(NANO, SENSOR_1, 0x04000000, 1, USER), 0x50008000);
	assert_int_equal(derived(NANO, SENSOR_1, 0x00000002, 1000, SENSOR_2), 0);
	assert_int_equal(derived(SUBSEA, SENSOR_1, 0x00010000, 10000, SENSOR_2), 0);
	assert_int_equal(derived(SUBSEA, SYSTEM_1, 0x06, 0, USER), 0x00030000);
	assert_int_equal(derived(SUBSEA, SYSTEM_1, 0x30, 0, USER), 0);
	assert_int_equal(derived(NANO, ALGORITHM, 0x20, 0, USER), 0);
	assert_string_equal(navtty_word_flag_name(SYSTEM_1, OCTANS, 4), "input_a_err");
	assert_string_equal(navtty_word_flag_name(SYSTEM_1, SUBSEA, 4), "input_d_err");
	assert_null(navtty_word_flag_name(SYSTEM_1, NANO, 6));
}

static void user_and_high_level_words_follow(void **state)
{
	static const struct {
		int word;
		uint32_t value, user, high_level;
	} rows[] = {
		{ ALGORITHM, 0, 0, ALL_WELL },
		{ ALGORITHM, 0x00000002, 0x40000020, 0x01005552 },
		{ ALGORITHM, 0x00000020, 0x00000008, 0x01005552 },
		{ ALGORITHM, 0x00000080, 0x02000000, ALL_WELL },
		{ ALGORITHM, 0x00000100, 0x01000000, ALL_WELL },
		{ ALGORITHM, 0x00400000, 0x08000001, 0x01005554 },
		{ ALGORITHM, 0x00800000, 0x08000002, 0x01005554 },
		{ ALGORITHM, 0x01000000, 0x08000004, 0x01005554 },
		{ SENSOR_2, 0x00000001, 0x00008900, 0x01005a54 },
		{ SENSOR_2, 0x00000002, 0x00008a00, 0x01005a54 },
		{ SENSOR_2, 0x00000004, 0x00008c00, 0x01005a54 },
		{ SENSOR_2, 0x00000008, 0, ALL_WELL },
		{ SENSOR_2, 0x00000010, 0x00009000, 0x01006654 },
		{ SENSOR_2, 0x00000020, 0x0000a000, 0x01006654 },
		{ SENSOR_2, 0x00000040, 0x0000c000, 0x01006654 },
		{ SENSOR_2, 0x00000080, 0x10008000, 0x00005551 },
		{ SENSOR_2, 0x00000100, 0x00000080, 0x01009654 },
		{ SENSOR_2, 0x40000000, 0x80000000, ALL_WELL },
		{ SENSOR_2, 0x80000000, 0x80000000, ALL_WELL },
		{ SYSTEM_1, 0x00000001, 0x00040000, 0x01005564 },
		{ SYSTEM_1, 0x00000030, 0x00030000, 0x01005564 },
		{ SYSTEM_1, 0x00010000, 0x00800000, 0x01005594 },
		{ SYSTEM_1, 0x000e0000, 0x00700000, 0x01005594 },
		{ SYSTEM_1, 0x01000000, 0x04000000, ALL_WELL },
		{ SYSTEM_2, 0x08000000, 0x00080000, 0x01009654 },
		{ SYSTEM_2, 0x40000000, 0x00000040, ALL_WELL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(derived(OCTANS, rows[i].word, rows[i].value, 0, USER),
				 rows[i].user);
		assert_int_equal(derived(OCTANS, rows[i].word, rows[i].value, 0, HIGH_LEVEL),
				 rows[i].high_level);
	}
}

static void lodestar_bits_accumulate(void **state)
{
	for (int bit = 1; bit < 64; bit++) {
		bool spoils = bit == 1 || (bit >= 4 && bit <= 6) || (bit >= 10 && bit <= 12) ||
			      bit == 16;
		bool no_go = spoils || bit <= 3 || bit == 17 || (bit >= 32 && bit <= 34);

		assert_int_equal(derived(OCTANS, IMU, 1ULL << bit, 0, IMU),
				 1ULL << bit | (spoils ? 0x20000 : 0) | no_go);
	}
	assert_int_equal(derived(OCTANS, IMU, 0x180, 0, IMU), 0x181);
	assert_int_equal(derived(OCTANS, NAVTTY_WORD_BIST_AINS, 0x100000012, 0,
				 NAVTTY_WORD_BIST_AINS), 0x12);
}

static void lodestar_latch_needs_both_resets_without_a_fault(void **state)
{
	struct navtty_status *status = navtty_status_new(OCTANS);

	navtty_status_set(status, IMU, 0x10, 0);
	navtty_status_set(status, IMU, 0, 0);
	navtty_status_reset_ins(status);
	navtty_status_reset_gyrocompass(status);
	assert_int_equal(navtty_status_get(status, IMU), 0x20001);

	navtty_status_set(status, IMU, 0x400, 0);
	navtty_status_set(status, IMU, 0, 0);
	navtty_status_reset_ins(status);
	assert_int_equal(navtty_status_get(status, IMU), 0x20001);

	navtty_status_reset_gyrocompass(status);
	navtty_status_reset_ins(status);
	assert_int_equal(navtty_status_get(status, IMU), 0);
	navtty_status_free(status);
}

static void lost_aiding_shows_after_each_makers_timeout(void **state)
{
	static const struct {
		int64_t age_ms;
		uint32_t user, bist;
		uint8_t aiding;
	} rows[] = {
		{ 3000, 0, 0, 7 }, { 3001, 0x03000000, 0, 7 }, { 5000, 0x03000000, 0, 7 },
		{ 5001, 0x03000000, 0, 1 }, { 10000, 0x03000000, 0, 1 },
		{ 10001, 0x03000000, 12, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct nt_aiding_age age = { rows[i].age_ms * MS, rows[i].age_ms * MS };
		struct navtty_status status = { };

		nt_status_report_aiding(&status, &age);
		assert_int_equal(navtty_status_get(&status, USER), rows[i].user);
		assert_int_equal(navtty_status_get(&status, NAVTTY_WORD_BIST_AHRS), rows[i].bist);
		assert_int_equal(nt_aiding_from_age(&age), rows[i].aiding);
	}
}

static void a_word_is_explained(void **state)
{
	char *text;
	size_t size;
	FILE *stream = open_memstream(&text, &size);

	assert_int_equal(navtty_word_explain(navtty_word_by_name("User"), OCTANS, 0x30, stream), 0);
	assert_int_equal(navtty_word_explain(USER, OCTANS, 1ULL << 32, stream), -1);
	fclose(stream);
	assert_string_equal(text, "OCTANS user status 0x00000030: settling\n"
			    "  bit  4  reserved on this product\n"
			    "  bit  5  finding north after power-on (alignment)\n");
	free(text);
	assert_int_equal(navtty_word_by_name("sensor-2"), SENSOR_2);
	assert_int_equal(navtty_word_by_name("bist_imv"), -1);
	assert_non_null(strstr(navtty_last_error(), "\"bist_imu\""));
}

static void flags_are_listed_by_name(void **state)
{
	struct navtty_record *record = navtty_record_new();

	assert_int_equal(nt_status_add_flags(record, IMU, OCTANS, 1ULL << 63 | 0x80), 0);
	assert_string_equal(navtty_record_get_text(record, "bist_imu_flags.0"),
			    "external_power_not_ok");
	assert_string_equal(navtty_record_get_text(record, "bist_imu_flags.1"), "bit_63");
	navtty_record_free(record);
}

static void a_wide_word_keeps_every_bit(void **state)
{
	struct navtty_record *record = navtty_record_new();
	u64 value;

	navtty_record_add_integer(record, "bist_imu", INT64_MIN + 1);
	assert_true(nt_status_read_word(record, IMU, &value));
	assert_int_equal(value, 1ULL << 63 | 1);
	navtty_record_free(record);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_low_level_bit_has_its_thresholds),
		cmocka_unit_test(only_samples_in_a_row_count),
		cmocka_unit_test(products_differ),
		cmocka_unit_test(user_and_high_level_words_follow),
		cmocka_unit_test(lodestar_bits_accumulate),
		cmocka_unit_test(lodestar_latch_needs_both_resets_without_a_fault),
		cmocka_unit_test(lost_aiding_shows_after_each_makers_timeout),
		cmocka_unit_test(a_word_is_explained),
		cmocka_unit_test(flags_are_listed_by_name),
		cmocka_unit_test(a_wide_word_keeps_every_bit),
	};

	return cmocka_run_group_tests_name("status", tests, NULL, NULL);
}
