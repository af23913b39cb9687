// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The higher status words, worked out from the lower ones as the instruments do it. */
#include <stdlib.h>

#include "error.h"
#include "status.h"

#define SENSOR_1	NAVTTY_WORD_SENSOR_STATUS_1
#define SENSOR_2	NAVTTY_WORD_SENSOR_STATUS_2
#define ALGORITHM	NAVTTY_WORD_ALGORITHM_STATUS
#define SYSTEM_1	NAVTTY_WORD_SYSTEM_STATUS_1
#define SYSTEM_2	NAVTTY_WORD_SYSTEM_STATUS_2
#define HIGH_LEVEL	NAVTTY_WORD_HIGH_LEVEL_STATUS

#define BITS(first, last)	((BIT_ULL(last) << 1) - BIT_ULL(first))

#define RAW_SAMPLE_NS		(NSEC_PER_SEC / 400)
#define LONGEST_COUNT_NS	(3600 * (s64)NSEC_PER_SEC)

/* The manuals' timeouts for aiding that has stopped */
#define OCTANS_TIMEOUT_NS	(3 * (s64)NSEC_PER_SEC)
#define LETTER_TIMEOUT_NS	(5 * (s64)NSEC_PER_SEC)
#define BIST_TIMEOUT_NS		(10 * (s64)NSEC_PER_SEC)

#define ALGORITHM_ALIGNMENT		BIT_ULL(1)
#define ALGORITHM_HEAVE_INIT		BIT_ULL(5)
#define ALGORITHM_MANUAL_LATITUDE	BIT_ULL(7)
#define ALGORITHM_MANUAL_SPEED		BIT_ULL(8)
#define ALGORITHM_HRP_ERRORS		BITS(22, 24)
#define SYSTEM_1_LATITUDE_RECEIVED	BIT_ULL(23)
#define SYSTEM_2_POSITION_RECEIVED	(BIT_ULL(2) | BIT_ULL(13))
#define SYSTEM_2_SPEED_RECEIVED		BIT_ULL(17)
#define SENSOR_2_MODES			BITS(30, 31)
#define USER_DEGRADED			BIT_ULL(30)
#define USER_FAILURE			BIT_ULL(31)

#define IMU_NO_GO		BIT_ULL(0)
#define IMU_BOTH_SUPPLIES	BITS(7, 8)
#define IMU_RESULT_NOT_OK	BIT_ULL(17)
#define IMU_SPOILS_RESULT	(BIT_ULL(1) | BITS(4, 6) | BITS(10, 12) | BIT_ULL(16))
#define IMU_SERIOUS		(BITS(1, 6) | BITS(10, 12) | BITS(16, 17) | BITS(32, 34))
#define AHRS_NOT_SETTLED	BIT_ULL(1)
#define AHRS_NO_POSITION	BIT_ULL(2)
#define AHRS_NO_VELOCITY	BIT_ULL(3)
#define AINS_NOT_INITIALISED	BIT_ULL(1)

/* Raw samples in a row until a bit of sensor status 1 has each effect; 0 for never */
static const struct threshold {
	u64 bits;
	u16 flag;
	u16 degraded;
	u16 failure;
} thresholds[] = {
	{ BIT_ULL(0), 1, 0, 3 },
	{ BITS(1, 3), 10, 10, 100 },
	{ BITS(4, 6), 1, 1, 10 },
	{ BITS(7, 9), 5, 5, 10 },
	{ BITS(10, 12), 100, 100, 1000 },
	{ BITS(13, 15), 1, 0, 1 },
	{ BITS(16, 18), 10000, 10000, 0 },
	{ BITS(19, 21), 1, 1, 10 },
	{ BITS(22, 24), 10, 10, 100 },
	{ BITS(25, 27), 1, 1, 0 },
	{ BIT_ULL(28), 1, 0, 0 },	/* has no threshold, but is named as a cause of bit 8 */
	{ BIT_ULL(29), 1, 0, 1 },
	{ BIT_ULL(30), 100, 100, 1000 },
	{ BIT_ULL(31), 100, 0, 100 },
};

/* @bit is set if any of @causes is set in word @from or, with @unless, if none is. */
struct rule {
	u8 bit;
	u8 from;
	u64 causes;
	u8 products;
	bool unless;
};

#define FOG_X_BITS	(BIT_ULL(10) | BIT_ULL(13) | BIT_ULL(16) | BIT_ULL(19) | BIT_ULL(22))
#define ACC_X_BITS	(BIT_ULL(4) | BIT_ULL(7))

static const struct rule sensor_2_rules[] = {
	{ 0, SENSOR_1, FOG_X_BITS },
	/* The manual counts a saturated accelerometer against gyros Y and Z, but not X. */
	{ 1, SENSOR_1, FOG_X_BITS << 1 | BIT_ULL(5) },
	{ 2, SENSOR_1, FOG_X_BITS << 2 | BIT_ULL(6) },
	{ 3, SENSOR_1, BITS(1, 3) | BITS(30, 31) },
	{ 4, SENSOR_1, ACC_X_BITS },
	{ 5, SENSOR_1, ACC_X_BITS << 1 },
	{ 6, SENSOR_1, ACC_X_BITS << 2 },
	{ 7, SENSOR_1, BITS(25, 27) },
	{ 8, SENSOR_1, BITS(28, 29) },
	{ }
};

static const struct rule user_rules[] = {
	{ 0, ALGORITHM, BIT_ULL(22) },
	{ 1, ALGORITHM, BIT_ULL(23) },
	{ 2, ALGORITHM, BIT_ULL(24) },
	{ 3, ALGORITHM, ALGORITHM_HEAVE_INIT, NT_ON_OCTANS | NT_ON_SUBSEA },
	{ 5, ALGORITHM, ALGORITHM_ALIGNMENT },
	{ 6, SYSTEM_2, BIT_ULL(30) },
	{ 7, SENSOR_2, BIT_ULL(8) },
	{ 8, SENSOR_2, BIT_ULL(0) },
	{ 9, SENSOR_2, BIT_ULL(1) },
	{ 10, SENSOR_2, BIT_ULL(2) },
	{ 11, SENSOR_2, BITS(0, 2) },
	{ 12, SENSOR_2, BIT_ULL(4) },
	{ 13, SENSOR_2, BIT_ULL(5) },
	{ 14, SENSOR_2, BIT_ULL(6) },
	{ 15, SENSOR_2, BITS(0, 2) | BITS(4, 7) },
	{ 16, SYSTEM_1, BIT_ULL(4), NT_ON_OCTANS | NT_ON_NANO },
	{ 16, SYSTEM_1, BIT_ULL(1), NT_ON_SUBSEA },
	{ 17, SYSTEM_1, BIT_ULL(5), NT_ON_OCTANS | NT_ON_NANO },
	{ 17, SYSTEM_1, BIT_ULL(2), NT_ON_SUBSEA },
	{ 18, SYSTEM_1, BIT_ULL(0) },
	{ 19, SYSTEM_2, BIT_ULL(27) },
	{ 20, SYSTEM_1, BIT_ULL(17) },
	{ 21, SYSTEM_1, BIT_ULL(18) },
	{ 22, SYSTEM_1, BIT_ULL(19) },
	{ 23, SYSTEM_1, BIT_ULL(16) },
	/* By their names: the manual prints these two causes exchanged. */
	{ 24, ALGORITHM, ALGORITHM_MANUAL_SPEED },
	{ 25, ALGORITHM, ALGORITHM_MANUAL_LATITUDE },
	{ 26, SYSTEM_1, BIT_ULL(24) },
	{ 27, ALGORITHM, ALGORITHM_HRP_ERRORS },
	{ 28, SENSOR_2, BIT_ULL(7) },
	{ 30, ALGORITHM, ALGORITHM_ALIGNMENT },
	{ }
};

/* A rule comes after those that it depends on. */
static const struct rule high_level_rules[] = {
	{ 1, ALGORITHM, ALGORITHM_ALIGNMENT | ALGORITHM_HEAVE_INIT },
	{ 5, SYSTEM_1, BITS(0, 5) },
	{ 5, SYSTEM_1, BITS(6, 7), NT_ON_OCTANS },
	{ 7, SYSTEM_1, BITS(16, 21) },
	{ 11, SENSOR_2, BITS(0, 2) },
	{ 13, SENSOR_2, BITS(4, 6) },
	{ 15, SENSOR_2, BIT_ULL(8) },
	{ 15, SYSTEM_2, BIT_ULL(27) },
	{ 9, HIGH_LEVEL, BIT_ULL(11) | BIT_ULL(13) | BIT_ULL(15) },
	{ 2, HIGH_LEVEL, BIT_ULL(5) | BIT_ULL(7) | BIT_ULL(9) },
	{ 2, ALGORITHM, ALGORITHM_HRP_ERRORS },
	{ 0, HIGH_LEVEL, BITS(1, 2), .unless = true },
	{ 4, HIGH_LEVEL, BIT_ULL(5), .unless = true },
	{ 6, HIGH_LEVEL, BIT_ULL(7), .unless = true },
	{ 8, HIGH_LEVEL, BIT_ULL(9), .unless = true },
	{ 10, HIGH_LEVEL, BIT_ULL(11), .unless = true },
	{ 12, HIGH_LEVEL, BIT_ULL(13), .unless = true },
	{ 14, HIGH_LEVEL, BIT_ULL(15), .unless = true },
	{ 24, SENSOR_2, BIT_ULL(7), .unless = true },
	{ }
};

static void apply(const struct rule *rule, enum navtty_product product, u64 *words,
		  enum navtty_word to)
{
	for (; rule->causes; rule++) {
		bool caused = words[rule->from] & rule->causes;

		if (caused != rule->unless && (!rule->products || (rule->products & BIT(product))))
			words[to] |= BIT_ULL(rule->bit);
	}
}

static bool has_reached(s64 set_for_ns, unsigned int samples)
{
	return samples && set_for_ns >= (s64)samples * RAW_SAMPLE_NS;
}

/* Returns the bits of sensor status 1 that count, and adds USER_DEGRADED and USER_FAILURE. */
static u64 count_samples(const struct navtty_status *status, u64 *modes)
{
	u64 counted = 0;

	for (size_t i = 0; i < ARRAY_SIZE(thresholds); i++) {
		const struct threshold *threshold = &thresholds[i];

		for (u64 set = threshold->bits & status->given[SENSOR_1]; set; set &= set - 1) {
			s64 set_for_ns = status->set_for_ns[__ffs64(set)];

			if (has_reached(set_for_ns, threshold->flag))
				counted |= BIT_ULL(__ffs64(set));
			if (has_reached(set_for_ns, threshold->degraded))
				*modes |= USER_DEGRADED;
			if (has_reached(set_for_ns, threshold->failure))
				*modes |= USER_FAILURE;
		}
	}
	return counted;
}

static void derive_octans(const struct navtty_status *status, u64 *words)
{
	bool nano = status->product == NAVTTY_PRODUCT_NANO;
	u64 modes = 0;

	words[SENSOR_1] = count_samples(status, &modes);
	apply(sensor_2_rules, status->product, words, SENSOR_2);
	words[SENSOR_1] = status->given[SENSOR_1];
	if (modes & USER_DEGRADED)
		words[SENSOR_2] |= BIT_ULL(nano ? 31 : 30);
	if (modes & USER_FAILURE)
		words[SENSOR_2] |= BIT_ULL(nano ? 30 : 31);

	/* Which of the two bits a real unit means as the failure is not known. */
	if (status->given[SENSOR_2] & SENSOR_2_MODES)
		modes |= USER_FAILURE;
	words[NAVTTY_WORD_USER_STATUS] |= modes;
	apply(user_rules, status->product, words, NAVTTY_WORD_USER_STATUS);
	apply(high_level_rules, status->product, words, HIGH_LEVEL);
}

static void derive_lodestar(const struct navtty_status *status, u64 *words)
{
	u64 *imu = &words[NAVTTY_WORD_BIST_IMU];

	if (status->result_latched)
		*imu |= IMU_RESULT_NOT_OK;
	if ((*imu & IMU_SERIOUS) || (*imu & IMU_BOTH_SUPPLIES) == IMU_BOTH_SUPPLIES)
		*imu |= IMU_NO_GO;
	if (words[NAVTTY_WORD_BIST_AINS] & AINS_NOT_INITIALISED)
		words[NAVTTY_WORD_BIST_AINS] &= BITS(0, 31);
}

static void derive(const struct navtty_status *status, u64 words[NT_WORD_COUNT])
{
	memcpy(words, status->given, sizeof(status->given));
	derive_octans(status, words);
	derive_lodestar(status, words);
}

struct navtty_status *navtty_status_new(int product)
{
	struct navtty_status *status;

	if (product < 0 || product >= NT_PRODUCT_COUNT) {
		nt_fail(EINVAL, "there is no product %d", product);
		return NULL;
	}
	status = nt_zalloc(sizeof(*status));
	if (status)
		status->product = product;
	return status;
}

void navtty_status_free(struct navtty_status *status)
{
	free(status);
}

static void count_time(struct navtty_status *status, u64 value, s64 duration_ns)
{
	duration_ns = min(duration_ns, LONGEST_COUNT_NS);
	for (int bit = 0; bit < 32; bit++) {
		s64 *set_for_ns = &status->set_for_ns[bit];

		if ((value & BIT_ULL(bit)) && navtty_word_flag_name(SENSOR_1, status->product, bit))
			*set_for_ns = min(*set_for_ns + duration_ns, LONGEST_COUNT_NS);
		else
			*set_for_ns = 0;
	}
}

int navtty_status_set(struct navtty_status *status, int word, uint64_t value, int64_t duration_ns)
{
	if (!navtty_word_name(word))
		return nt_fail(EINVAL, "there is no status word %d", word);
	if (word == NAVTTY_WORD_USER_STATUS || word == HIGH_LEVEL)
		return nt_fail(EINVAL, "%s is derived, and cannot be set", navtty_word_name(word));
	if (duration_ns < 0)
		return nt_fail(EINVAL, "a status cannot last for a negative time");
	status->given[word] = value;
	if (word == SENSOR_1)
		count_time(status, value, duration_ns);
	if (word == NAVTTY_WORD_BIST_IMU && (value & IMU_SPOILS_RESULT)) {
		status->result_latched = true;
		status->gyrocompass_reset = false;
	}
	return 0;
}

uint64_t navtty_status_get(const struct navtty_status *status, int word)
{
	u64 words[NT_WORD_COUNT];

	derive(status, words);
	return navtty_word_name(word) ? words[word] : 0;
}

void navtty_status_reset_gyrocompass(struct navtty_status *status)
{
	status->gyrocompass_reset = !(status->given[NAVTTY_WORD_BIST_IMU] & IMU_SPOILS_RESULT);
}

void navtty_status_reset_ins(struct navtty_status *status)
{
	if (status->gyrocompass_reset)
		status->result_latched = false;
}

u8 nt_aiding_from_age(const struct nt_aiding_age *age)
{
	return NAVTTY_AIDING_KNOWN |
	       (age->position_ns <= LETTER_TIMEOUT_NS ? NAVTTY_AIDING_POSITION : 0) |
	       (age->speed_ns <= LETTER_TIMEOUT_NS ? NAVTTY_AIDING_SPEED : 0);
}

void nt_status_report_aiding(struct navtty_status *status, const struct nt_aiding_age *age)
{
	u64 *words = status->given;
	bool has_position = age->position_ns <= OCTANS_TIMEOUT_NS;

	if (has_position) {
		words[SYSTEM_1] |= SYSTEM_1_LATITUDE_RECEIVED;
		words[SYSTEM_2] |= SYSTEM_2_POSITION_RECEIVED;
	} else {
		words[ALGORITHM] |= ALGORITHM_MANUAL_LATITUDE;
	}
	/* An OCTANS that has positions estimates its own speed. */
	if (age->speed_ns <= OCTANS_TIMEOUT_NS)
		words[SYSTEM_2] |= SYSTEM_2_SPEED_RECEIVED;
	else if (!has_position)
		words[ALGORITHM] |= ALGORITHM_MANUAL_SPEED;

	if (age->position_ns > BIST_TIMEOUT_NS)
		words[NAVTTY_WORD_BIST_AHRS] |= AHRS_NO_POSITION;
	if (age->speed_ns > BIST_TIMEOUT_NS)
		words[NAVTTY_WORD_BIST_AHRS] |= AHRS_NO_VELOCITY;
}

void nt_status_report_health(struct navtty_status *status, enum navtty_health health)
{
	u64 *words = status->given;

	if (health == NAVTTY_HEALTH_DEGRADED) {
		words[NAVTTY_WORD_USER_STATUS] |= USER_DEGRADED;
	} else if (health == NAVTTY_HEALTH_SETTLING) {
		words[ALGORITHM] |= ALGORITHM_ALIGNMENT;
		words[NAVTTY_WORD_BIST_AHRS] |= AHRS_NOT_SETTLED;
	} else if (health == NAVTTY_HEALTH_INVALID) {
		words[ALGORITHM] |= ALGORITHM_HRP_ERRORS;
		words[NAVTTY_WORD_BIST_IMU] |= IMU_RESULT_NOT_OK;
	}
}

int nt_status_add_words(struct navtty_record *record, const struct navtty_status *status)
{
	u64 words[NT_WORD_COUNT];

	derive(status, words);
	for (int word = 0; word < NT_WORD_COUNT; word++)
		if (navtty_record_add_integer(record, navtty_word_name(word), (s64)words[word]))
			return -1;
	return 0;
}
