// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sensor: the truth, spoilt by its errors and by what befalls it. */
#include "error.h"
#include "sim.h"
#include "status/status.h"

#define STARTUP_HEADING_ERROR_DEG	5
#define NOISE_STREAM			100

/* Bits of OCTANS sensor status 1 */
#define GYRO_X_UNREADABLE	BIT_ULL(19)
#define TOO_HOT			BIT_ULL(26)

#define MEASURED	(BIT_ULL(NT_QUANTITY_COUNT) - 2 - NT_Q(TIME_OF_DAY_S) - NT_Q(DATE_S) - \
			 NT_Q(SYSTEM_TIME_S))
#define FROM_AIDING	(NT_POSITION | NT_Q(ALTITUDE_M) | NT_Q(ELLIPSOID_HEIGHT_M) | \
			 NT_Q(COURSE_DEG) | NT_Q(SPEED_MPS) | NT_Q(VELOCITY_NORTH_MPS) | \
			 NT_Q(VELOCITY_EAST_MPS) | NT_Q(VELOCITY_DOWN_MPS) | NT_Q(LAT_SD_M) | \
			 NT_Q(LON_SD_M) | NT_Q(ALTITUDE_SD_M) | NT_Q(HDOP))
#define NOISY		(NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG) | NT_Q(HEADING_DEG) | NT_Q(HEAVE_UP_M))

/* How long one of the spans has lasted at @elapsed_s, or -1 outside them */
static s64 time_within_ns(const struct nt_spans *spans, double elapsed_s)
{
	for (unsigned int i = 0; i < spans->count; i++)
		if (elapsed_s >= spans->span[i].from_s && elapsed_s < spans->span[i].to_s)
			return llround((elapsed_s - spans->span[i].from_s) * NSEC_PER_SEC);
	return -1;
}

static int fill(struct navtty_record *record, const double *value, u64 quantities, s64 utc_ns)
{
	navtty_record_clear(record);
	while (quantities) {
		unsigned int quantity = nt_take_quantity(&quantities);

		if (navtty_record_set(record, (int)quantity, value[quantity]))
			return -1;
	}
	navtty_record_set_roll_kind(record, NAVTTY_ROLL_EULER);
	navtty_record_set_time(record, utc_ns);
	return 0;
}

int navtty_sim_get_truth(const struct navtty_sim *sim, int64_t utc_ns, struct navtty_record *record)
{
	double value[NT_QUANTITY_COUNT];

	nt_sim_measure(sim, utc_ns, (struct nt_angles){ }, value);
	if (fill(record, value, MEASURED, utc_ns))
		return -1;
	navtty_record_set_health(record, NAVTTY_HEALTH_OK);
	return 0;
}

/* Box and Muller's transform */
static double gaussian(const struct navtty_sim *sim, u64 stream, s64 utc_ns)
{
	return sqrt(-2 * log(1 - nt_sim_random(sim, 2 * stream, utc_ns))) *
	       cos(2 * M_PI * nt_sim_random(sim, 2 * stream + 1, utc_ns));
}

static void spoil(const struct navtty_sim *sim, double elapsed_s, s64 utc_ns, double *value)
{
	for (u64 left = sim->noise > 0 ? NOISY : 0; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		value[quantity] += sim->noise * gaussian(sim, NOISE_STREAM + quantity, utc_ns);
	}
	for (u64 left = sim->inverted; left;)
		value[nt_take_quantity(&left)] *= -1;
	if (elapsed_s >= 0 && elapsed_s < sim->startup_s)
		value[NAVTTY_Q_HEADING_DEG] += STARTUP_HEADING_ERROR_DEG *
					       pow(1 - elapsed_s / sim->startup_s, 2);
	value[NAVTTY_Q_HEADING_DEG] = nt_wrap_direction(value[NAVTTY_Q_HEADING_DEG]);
}

/* The causes are set in the lowest words, and the health is what the user status comes to. */
static int add_status(const struct navtty_sim *sim, double elapsed_s, struct navtty_record *record)
{
	s64 unaided_ns = max_t(s64, time_within_ns(&sim->unaided, elapsed_s), 0);
	const struct nt_aiding_age age = { unaided_ns, unaided_ns };
	struct navtty_status status = { };
	u64 user;

	if (time_within_ns(&sim->fault, elapsed_s) >= 0) {
		navtty_status_set(&status, NAVTTY_WORD_SENSOR_STATUS_1, GYRO_X_UNREADABLE,
				  NSEC_PER_SEC);
		nt_status_report_health(&status, NAVTTY_HEALTH_INVALID);
	} else if (time_within_ns(&sim->degraded, elapsed_s) >= 0) {
		navtty_status_set(&status, NAVTTY_WORD_SENSOR_STATUS_1, TOO_HOT, NSEC_PER_SEC);
	}
	if (elapsed_s >= 0 && elapsed_s < sim->startup_s)
		nt_status_report_health(&status, NAVTTY_HEALTH_SETTLING);
	nt_status_report_aiding(&status, &age);

	user = navtty_status_get(&status, NAVTTY_WORD_USER_STATUS);
	navtty_record_set_health(record, navtty_word_get_health(NAVTTY_WORD_USER_STATUS,
								status.product, user));
	navtty_record_set_aiding(record, nt_aiding_from_age(&age) | NAVTTY_AIDING_HEADING);
	return nt_status_add_words(record, &status);
}

int navtty_sim_read(const struct navtty_sim *sim, int64_t start_utc_ns, int64_t utc_ns,
		    struct navtty_record *record)
{
	const struct nt_angles mounting = { sim->mount_deg.x, sim->mount_deg.y, sim->mount_deg.z };
	double elapsed_s = (double)(utc_ns - start_utc_ns) / NSEC_PER_SEC;
	u64 quantities = MEASURED | NT_Q(SYSTEM_TIME_S);
	double value[NT_QUANTITY_COUNT];

	if (time_within_ns(&sim->silent, elapsed_s) >= 0)
		return nt_fail(ENODATA, "the simulated sensor is silent");
	nt_sim_measure(sim, utc_ns - llround(sim->delay_ms * NSEC_PER_MSEC), mounting, value);
	spoil(sim, elapsed_s, utc_ns, value);
	value[NAVTTY_Q_SYSTEM_TIME_S] = fmax(elapsed_s, 0);
	if (time_within_ns(&sim->unaided, elapsed_s) >= 0) {
		quantities &= ~FROM_AIDING;
		value[NAVTTY_Q_FIX_QUALITY] = 0;
		value[NAVTTY_Q_SATELLITES] = 0;
	}
	if (fill(record, value, quantities, utc_ns))
		return -1;
	return add_status(sim, elapsed_s, record);
}
