// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Dates, and the ways in which receivers write the time. The constants are from date(1). */
#include "clock_rig.h"

#define MIDNIGHT_S	1781568000LL	/* 2026-06-16 */
#define JULY_S		1782864000LL	/* 2026-07-01 */
#define NEW_YEAR_S	1798761600LL	/* 2027-01-01 */
#define ROLLOVER_S	619315200LL

static const enum navtty_pps_mode orders[] = {
	NAVTTY_PPS_RISING_THEN_SENTENCE, NAVTTY_PPS_SENTENCE_THEN_RISING,
};

static struct rig *rig_before(struct kunit *test, int order, s64 midnight_s, u32 seconds)
{
	struct rig *rig = rig_new(test, orders[order]);

	rig->first_s = midnight_s - seconds;
	rig->host_first_s = rig->first_s;
	return rig;
}

static void passes_midnight(struct kunit *test)
{
	int order, seconds;

	/* Also while it is locking */
	for (order = 0; order < 2; order++) {
		for (seconds = 1; seconds < 8; seconds++) {
			struct rig *rig = rig_before(test, order, MIDNIGHT_S, seconds);

			rig_run(rig, 5, RIG_BOTH);
			RIG_EXPECT(rig, LOCKED, PAIRED);
			rig_run(rig, 10, RIG_BOTH);
			RIG_EXPECT(rig, LOCKED, PAIRED);
			KUNIT_EXPECT_EQ(test, rig->warnings_seen, 0);
		}
	}
}

static void dates_a_bare_zda_by_rmc_across_midnight(struct kunit *test)
{
	int variant;

	for (variant = 0; variant < 4; variant++) {
		struct rig *rig = rig_before(test, variant & 1, MIDNIGHT_S, 10);

		while (rig->second < 20) {
			struct rig_sentence zda = rig_zda(rig), rmc = zda;

			zda.date_s = -1;
			rmc.format = NAVTTY_FORMAT_RMC;
			rig_send(rig, MS(300), zda);
			rig_send(rig, variant & 2 ? MS(200) : MS(400), rmc);
			rig_run(rig, 1, RIG_PULSES);
		}
		RIG_EXPECT(rig, LOCKED, PAIRED);
		KUNIT_EXPECT_FALSE(test, rig->warnings_seen & NAVTTY_WARNING_LABEL_MISMATCH);
	}
}

static void never_guesses_a_date(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	while (rig->second < 10) {
		struct rig_sentence zda = rig_zda(rig);

		zda.date_s = -1;
		rig_send(rig, MS(200), zda);
		rig_run(rig, 1, RIG_PULSES);
	}
	RIG_EXPECT(rig, HOST, START);
	KUNIT_EXPECT_TRUE(test, rig->status.warnings & NAVTTY_WARNING_NO_DATE);
}

static void knows_when_a_leap_second_may_come(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, nt_next_leap_chance_s(RIG_NOON_S), JULY_S);
	KUNIT_EXPECT_EQ(test, nt_next_leap_chance_s(JULY_S - 1), JULY_S);
	KUNIT_EXPECT_EQ(test, nt_next_leap_chance_s(JULY_S), NEW_YEAR_S);
	/* 1 March to 1 July, in 2028 and in 2100 */
	KUNIT_EXPECT_EQ(test, nt_next_leap_chance_s(1835481600LL), 1846022400LL);
	KUNIT_EXPECT_EQ(test, nt_next_leap_chance_s(4107542400LL), 4118083200LL);
}

static void passes_the_end_of_the_year(struct kunit *test)
{
	int order;

	for (order = 0; order < 2; order++) {
		struct rig *rig = rig_before(test, order, NEW_YEAR_S, 10);

		rig_run(rig, 11, RIG_BOTH);
		KUNIT_EXPECT_EQ(test, rig->status.state, NAVTTY_CLOCK_LOCKED);
		KUNIT_EXPECT_LT(test, rig_error_ns(rig, MS(10500)), US(10));
		/* Only a sentence that comes first can rule out second 60 in time. */
		KUNIT_EXPECT_EQ(test, rig->reasons_seen >> NAVTTY_REASON_LEAP_POSSIBLE & 1, !order);
		KUNIT_EXPECT_EQ(test, rig->warnings_seen, 0);
	}
}

static void counts_second_60(struct kunit *test)
{
	int order, i;

	for (order = 0; order < 2; order++) {
		struct rig *rig = rig_before(test, order, NEW_YEAR_S, 10);

		rig->leap_second = 10;
		rig_run(rig, 20, RIG_BOTH);
		KUNIT_EXPECT_EQ(test, rig->status.state, NAVTTY_CLOCK_LOCKED);
		/* The rig's host knows of no leap second. */
		KUNIT_EXPECT_EQ(test, rig->warnings_seen, NAVTTY_WARNING_HOST_CLOCK);
		for (i = 9; i <= 11; i++) {
			struct navtty_record_header header = rig_stamp(rig, SECONDS(i) + MS(500));

			KUNIT_EXPECT_EQ(test, div_u64(header.utc_ns, NSEC_PER_SEC),
					NEW_YEAR_S - (i < 11));
			KUNIT_EXPECT_EQ(test, header.flags, i == 10 ? NAVTTY_FLAG_LEAP_SECOND : 0);
		}
	}
}

static void a_status_dates_the_records_before_it_across_second_60(struct kunit *test)
{
	struct rig *rig = rig_before(test, 0, NEW_YEAR_S, 10);
	struct navtty_clock_status status;
	int now, then;

	rig->leap_second = 10;
	rig_run(rig, 12, RIG_BOTH);
	for (now = 9; now <= 11; now++) {
		nt_clock_get_status(&rig->clock, rig_stamp(rig, SECONDS(now) + MS(600)).stamp_ns, 0,
				    &status);
		for (then = 9; then <= now; then++) {
			struct navtty_record_header header = {
				.utc_ns = status.utc_ns - SECONDS(now - then),
			};

			nt_clock_apply_leap(&status, &header);
			KUNIT_EXPECT_EQ(test, div_u64(header.utc_ns, NSEC_PER_SEC),
					NEW_YEAR_S - (then < 11));
			KUNIT_EXPECT_EQ(test, header.flags,
					then == 10 ? NAVTTY_FLAG_LEAP_SECOND : 0);
		}
	}
	rig_run(rig, 62, RIG_BOTH);
	KUNIT_EXPECT_EQ(test, rig->status.flags, 0);
}

static void survives_a_leap_second_that_it_is_not_told_of(struct kunit *test)
{
	int order, missed;

	for (order = 0; order < 2; order++) {
		for (missed = 1; missed <= 20; missed += 19) {
			struct rig *rig = rig_before(test, order, JULY_S, 10);

			rig->leap_second = 10;
			rig_run(rig, 10 - order, RIG_BOTH);
			rig_run(rig, missed, RIG_PULSES);
			rig_run(rig, 4, RIG_BOTH);
			RIG_EXPECT(rig, LOCKED, RELABELLED);
		}
	}
}

static void locks_while_a_leap_second_passes(struct kunit *test)
{
	int order, seconds;

	for (order = 0; order < 2; order++) {
		for (seconds = 1; seconds < 6; seconds++) {
			struct rig *rig = rig_before(test, order, JULY_S, seconds);

			rig->leap_second = seconds;
			rig_run(rig, 10, RIG_BOTH);
			KUNIT_EXPECT_EQ(test, rig->status.state, NAVTTY_CLOCK_LOCKED);
		}
	}
}

static void needs_no_host_clock(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	rig->host_first_s = 30;
	rig_run(rig, 1, 0);
	RIG_EXPECT(rig, NONE, START);
	rig_run(rig, 5, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, PAIRED);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_HOST_CLOCK);
}

static void corrects_1024_weeks_only_on_request(struct kunit *test)
{
	struct nt_clock_settings settings = { NAVTTY_PORT_ANY, NAVTTY_PORT_ANY, 0, true };
	static const s64 host_s[] = { RIG_NOON_S, RIG_NOON_S - 40 * 86400, 30 };
	int host, times;

	for (host = 0; host < 3; host++) {
		for (times = 1; times <= 2; times++) {
			struct rig *rig = rig_new(test, 0);

			rig->host_first_s = host_s[host];
			rig->first_s -= times * ROLLOVER_S;
			rig_run(rig, 5, RIG_BOTH);
			RIG_EXPECT(rig, LOCKED, PAIRED);
			KUNIT_EXPECT_TRUE(test,
					  rig->status.warnings & NAVTTY_WARNING_WEEK_ROLLOVER);

			rig->first_s = RIG_NOON_S;
			rig->label_error_s = -times * ROLLOVER_S;
			nt_clock_configure(&rig->clock, &settings);
			rig_run(rig, 5, RIG_BOTH);
			RIG_EXPECT(rig, LOCKED, PAIRED);
		}
	}
}

static void leaves_the_date_of_an_old_log_alone(struct kunit *test)
{
	struct nt_clock_settings settings = { NAVTTY_PORT_ANY, NAVTTY_PORT_ANY, 0, true };
	struct rig *rig = rig_new(test, 0);

	nt_clock_configure(&rig->clock, &settings);
	rig->first_s = 1406851200;	/* 2014 */
	rig_run(rig, 5, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, PAIRED);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_HOST_CLOCK);
}

static void takes_ten_sentences_a_second(struct kunit *test)
{
	int variant, tenth;

	/* Some receivers count the tenths, and some repeat the time of the pulse. */
	for (variant = 0; variant < 4; variant++) {
		struct rig *rig = rig_new(test, orders[variant & 1]);

		while (rig->second < 20) {
			for (tenth = 0; tenth < 10; tenth++) {
				struct rig_sentence zda = rig_zda(rig);

				zda.time_of_day_ns += variant & 2 ? MS(100 * tenth) : 0;
				if (rig->second < 5 || rig_random(rig, 4))
					rig_send(rig, MS(30 + 100 * tenth), zda);
			}
			rig_run(rig, 1, RIG_PULSES);
		}
		RIG_EXPECT(rig, LOCKED, PAIRED);
		KUNIT_EXPECT_EQ(test, rig->warnings_seen, 0);
	}
}

static void takes_the_time_of_sending(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);
	int ms;

	for (ms = 10; ms < 1000; ms += 70) {
		rig_reset(rig, NAVTTY_PPS_RISING_THEN_SENTENCE);
		while (rig->second < 6) {
			struct rig_sentence zda = rig_zda(rig);

			zda.time_of_day_ns += MS(ms);
			rig_send(rig, MS(ms - 5) + rig_random(rig, MS(30)), zda);
			rig_run(rig, 1, RIG_PULSES);
		}
		RIG_EXPECT(rig, LOCKED, PAIRED);
	}
}

static void waits_for_a_valid_receiver(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	rig->label_error_s = -5000;
	while (rig->second < 10) {
		struct rig_sentence rmc = rig_zda(rig);

		rmc.format = NAVTTY_FORMAT_RMC;
		rmc.health = NAVTTY_HEALTH_INVALID;
		rig_send(rig, MS(400), rmc);
		rig_run(rig, 1, RIG_BOTH);
	}
	RIG_EXPECT(rig, HOST, START);
	KUNIT_EXPECT_TRUE(test, rig->status.warnings & NAVTTY_WARNING_RECEIVER_INVALID);
	rig->label_error_s = 0;
	rig_run(rig, 6, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, PAIRED);
}

static void takes_time_from_three_formats(struct kunit *test)
{
	static const u16 formats[] = { NAVTTY_FORMAT_RMC, NAVTTY_FORMAT_UTC, NAVTTY_FORMAT_STDBIN };
	int i;

	for (i = 0; i < 3; i++) {
		struct rig *rig = rig_new(test, 0);

		while (rig->second < 5) {
			struct rig_sentence sentence = rig_zda(rig);

			sentence.format = formats[i];
			rig_send(rig, MS(200), sentence);
			rig_run(rig, 1, RIG_PULSES);
		}
		KUNIT_EXPECT_EQ(test, rig->status.state,
				i < 2 ? NAVTTY_CLOCK_LOCKED : NAVTTY_CLOCK_HOST);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(passes_midnight),
	KUNIT_CASE(dates_a_bare_zda_by_rmc_across_midnight),
	KUNIT_CASE(never_guesses_a_date),
	KUNIT_CASE(knows_when_a_leap_second_may_come),
	KUNIT_CASE(passes_the_end_of_the_year),
	KUNIT_CASE(counts_second_60),
	KUNIT_CASE(a_status_dates_the_records_before_it_across_second_60),
	KUNIT_CASE(survives_a_leap_second_that_it_is_not_told_of),
	KUNIT_CASE(locks_while_a_leap_second_passes),
	KUNIT_CASE(needs_no_host_clock),
	KUNIT_CASE(corrects_1024_weeks_only_on_request),
	KUNIT_CASE(leaves_the_date_of_an_old_log_alone),
	KUNIT_CASE(takes_ten_sentences_a_second),
	KUNIT_CASE(takes_the_time_of_sending),
	KUNIT_CASE(waits_for_a_valid_receiver),
	KUNIT_CASE(takes_time_from_three_formats),
	{}
};

static struct kunit_suite suite = { .name = "navtty_calendar", .test_cases = cases };

kunit_test_suite(suite);
