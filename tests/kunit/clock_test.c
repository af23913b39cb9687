// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Pairing, lock, holdover and the warnings. The rig checks every claim as the tests run. */
#include "clock_rig.h"

#define for_each_mode(mode)	for (mode = 0; mode <= NAVTTY_PPS_SENTENCE_THEN_FALLING; mode++)

static struct rig *locked_rig(struct kunit *test)
{
	struct rig *rig = rig_new(test, NAVTTY_PPS_RISING_THEN_SENTENCE);

	rig_run(rig, 40, RIG_BOTH);
	KUNIT_ASSERT_EQ(test, rig->status.state, NAVTTY_CLOCK_LOCKED);
	rig->states_seen = 0;
	rig->worst_locked_ns = 0;
	return rig;
}

static void locks_within_five_pulses(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);
	int mode, ppm;

	for_each_mode(mode) {
		for (ppm = -200; ppm <= 200; ppm += 50) {
			rig_reset(rig, mode);
			rig->drift_ppm = ppm;
			rig_run(rig, 5, RIG_BOTH);
			RIG_EXPECT(rig, LOCKED, PAIRED);
			rig_run(rig, 40, RIG_BOTH);
			KUNIT_EXPECT_LT(test, rig->worst_locked_ns, US(10));
			KUNIT_EXPECT_GT(test, rig->status.frequency_ppb, ppm * 1000 - 200);
			KUNIT_EXPECT_LT(test, rig->status.frequency_ppb, ppm * 1000 + 200);
			KUNIT_EXPECT_EQ(test, rig->warnings_seen, 0);
		}
	}
}

enum fault { SOUND, DROPPED, DOUBLED, DISPLACED, ALL_FAULTS };

/* From 10 us to 650 ms, as many in each octave */
static s64 random_shift_ns(struct rig *rig)
{
	u32 octave = rig_random(rig, 16);

	return (US(10) + rig_random(rig, US(10))) << octave;
}

static void run_faulty_second(struct rig *rig, enum fault fault)
{
	if (rig_random(rig, 5))
		fault = SOUND;
	else if (fault == ALL_FAULTS)
		fault = DROPPED + rig_random(rig, 3);

	if (fault == SOUND || fault == DOUBLED)
		rig_pulse(rig, 0);
	if (fault == DOUBLED)
		rig_pulse(rig, rig->width_ns + random_shift_ns(rig));
	if (fault == DISPLACED)
		rig_pulse(rig, rig_random(rig, 2) ? random_shift_ns(rig) : -random_shift_ns(rig));
	rig_run(rig, 1, rig_random(rig, 20) ? RIG_SENTENCES : 0);
}

static void sweep_once(struct rig *rig, int mode, s64 delay_ns, enum fault fault)
{
	bool clear = delay_ns >= MS(10) && delay_ns <= MS(940);

	rig_reset(rig, mode);
	rig->delay_ns = delay_ns;
	rig->width_ns = MS(1);
	while (rig->second < 20)
		run_faulty_second(rig, fault);
	rig_run(rig, 15, RIG_BOTH);

	KUNIT_ASSERT_LT(rig->test, rig->worst_locked_ns, MS(10));
	if (clear)
		KUNIT_ASSERT_EQ_MSG(rig->test, rig->status.state, NAVTTY_CLOCK_LOCKED,
				    "mode %d, delay %lld ns, fault %d", mode, delay_ns, fault);
	else if (rig->status.state != NAVTTY_CLOCK_LOCKED)
		KUNIT_ASSERT_TRUE(rig->test,
				  rig->status.warnings & NAVTTY_WARNING_SENTENCE_AMBIGUOUS);
}

static void never_mislabels_at_any_delay(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);
	int mode, fault, ms;

	for_each_mode(mode)
		for (ms = 0; ms < 1000; ms += ms < 10 || ms >= 990 ? 1 : 10)
			for (fault = SOUND; fault <= ALL_FAULTS; fault++)
				sweep_once(rig, mode, MS(ms), fault);
}

static void pairs_edges_that_are_relayed_late(struct kunit *test)
{
	struct rig *rig = rig_new(test, NAVTTY_PPS_RISING_THEN_SENTENCE);

	rig->edge_delivery_ns = MS(700);
	rig_run(rig, 5, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, PAIRED);
}

static void rejects_glitches(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	rig->width_ns = US(10);
	rig_pulse(rig, MS(300));
	rig_run(rig, 2, RIG_BOTH);
	rig_pulse(rig, US(200));
	rig_run(rig, 1, RIG_SENTENCES);
	rig_run(rig, 2, RIG_BOTH);
	rig_pulse(rig, MS(-1));
	rig_run(rig, 2, RIG_BOTH);
	KUNIT_EXPECT_EQ(test, rig->states_seen, BIT(NAVTTY_CLOCK_LOCKED));
	KUNIT_EXPECT_LT(test, rig->worst_locked_ns, US(5));
	KUNIT_EXPECT_EQ(test, rig->status.glitches, 3);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_PULSE_NOISY);
}

static void refuses_a_pulse_of_5_hz(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);
	int i;

	while (rig->second < 20) {
		for (i = 0; i < 5; i++)
			rig_pulse(rig, MS(200 * i));
		rig_run(rig, 1, RIG_SENTENCES);
	}
	RIG_EXPECT(rig, SENTENCE, SENTENCES_FOUND);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_PULSE_NOISY);
}

static void admits_the_jitter_of_a_usb_pulse(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	rig->unchecked = true;
	rig->jitter_ns = MS(1);
	rig_run(rig, 30, RIG_BOTH);
	rig->unchecked = false;
	rig->states_seen = 0;
	rig_run(rig, 300, RIG_BOTH);
	KUNIT_EXPECT_EQ(test, rig->states_seen & ~BIT(NAVTTY_CLOCK_LOCKED), 0);
	KUNIT_EXPECT_EQ(test, rig->status.state, NAVTTY_CLOCK_LOCKED);
}

/* Such stamps look perfectly even, until the pulse slips over a poll. */
static void allows_for_a_pulse_that_waits_for_the_bus(struct kunit *test)
{
	static const int ppms[] = { -200, -50, -7, 0, 1, 20, 50, 100, 333 };
	struct rig *rig = rig_new(test, 0);
	int i;

	for (i = 0; i < ARRAY_SIZE(ppms); i++) {
		rig_reset(rig, 0);
		rig->drift_ppm = ppms[i];
		rig->poll_ns = MS(1);
		rig_run(rig, 5, RIG_BOTH);
		if (!ppms[i])
			RIG_EXPECT(rig, LOCKED, PAIRED);
		rig_run(rig, 4, RIG_BOTH);
		rig->states_seen = 0;
		rig_run(rig, 200, RIG_BOTH);
		RIG_EXPECT(rig, LOCKED, PAIRED);
		KUNIT_EXPECT_EQ(test, rig->states_seen, 0);
		KUNIT_EXPECT_LT(test, rig->status.uncertainty_ns, MS(3));
		rig_run(rig, 100, RIG_SENTENCES);
	}
}

static void holds_over_and_returns(struct kunit *test)
{
	struct rig *rig = locked_rig(test);
	u32 early_ns;

	rig_run(rig, 5, RIG_SENTENCES);
	RIG_EXPECT(rig, HOLDOVER, PULSE_LOST);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_PULSE_STOPPED);
	early_ns = rig->status.uncertainty_ns;

	rig_run(rig, 595, RIG_SENTENCES);
	KUNIT_EXPECT_LT(test, rig_error_ns(rig, SECONDS(rig->second)), US(100));
	KUNIT_EXPECT_GT(test, rig->status.uncertainty_ns, 10 * early_ns);
	KUNIT_EXPECT_LT(test, rig->status.uncertainty_ns, MS(1));

	rig_run(rig, 4, RIG_PULSES);
	RIG_EXPECT(rig, LOCKED, PULSE_RETURNED);
}

static void follows_a_pulse_that_stays_moved(struct kunit *test)
{
	struct rig *rig = locked_rig(test);
	int i;

	for (i = 1; i <= 10; i++) {
		rig->unchecked = i == 10;
		rig_pulse(rig, MS(50));
		rig_run(rig, 1, RIG_SENTENCES);
	}
	RIG_EXPECT(rig, LOCKED, PULSE_MOVED);
	KUNIT_EXPECT_LT(test, rig_error_ns(rig, SECONDS(rig->second)) - US(49900), US(200));
}

static void falls_back_step_by_step(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	rig_run(rig, 1, 0);
	RIG_EXPECT(rig, HOST, START);
	rig_run(rig, 2, RIG_SENTENCES);
	RIG_EXPECT(rig, SENTENCE, SENTENCES_FOUND);
	KUNIT_EXPECT_LT(test, rig_error_ns(rig, SECONDS(3)) - MS(199), MS(2));
	KUNIT_EXPECT_GT(test, rig->status.uncertainty_ns, MS(200));
	rig_run(rig, 11, 0);
	RIG_EXPECT(rig, HOST, SENTENCES_LOST);

	rig_run(rig, 40, RIG_BOTH);
	rig->second += 12 * 3600 - 10;
	rig_run(rig, 5, RIG_SENTENCES);
	RIG_EXPECT(rig, HOLDOVER, PULSE_LOST);
	rig_run(rig, 10, RIG_SENTENCES);
	RIG_EXPECT(rig, SENTENCE, HOLDOVER_EXPIRED);
}

static void forgets_pulses_that_were_never_named(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	rig_run(rig, 10, RIG_PULSES);
	rig_run(rig, 60, 0);
	rig_run(rig, 10, RIG_SENTENCES);
	RIG_EXPECT(rig, SENTENCE, SENTENCES_FOUND);
}

static void ignores_a_step_of_the_host_clock(struct kunit *test)
{
	struct rig *rig = locked_rig(test);
	s64 before_ns = rig_stamp(rig, SECONDS(40)).utc_ns;

	rig->host_first_s -= 3600;
	KUNIT_EXPECT_EQ(test, rig_stamp(rig, SECONDS(40)).utc_ns, before_ns);
	rig_run(rig, 10, RIG_BOTH);
	KUNIT_EXPECT_EQ(test, rig->states_seen, BIT(NAVTTY_CLOCK_LOCKED));
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_HOST_CLOCK);
}

static void starts_again_after_a_suspend(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	rig->second += 600;
	rig->asleep_ns = MS(599700);
	nt_clock_resume(&rig->clock);
	rig_run(rig, 1, 0);
	RIG_EXPECT(rig, HOST, RESUMED);
	rig_run(rig, 5, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, PAIRED);
}

static void outvotes_one_wrong_sentence(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	rig->label_error_s = 7;
	rig_run(rig, 1, RIG_BOTH);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_LABEL_MISMATCH);
	rig->label_error_s = 0;
	rig_run(rig, 5, RIG_BOTH);
	KUNIT_EXPECT_EQ(test, rig->states_seen, BIT(NAVTTY_CLOCK_LOCKED));
	KUNIT_EXPECT_EQ(test, rig->status.warnings, 0);
}

/* As when a receiver learns the number of leap seconds from the almanac */
static void follows_a_receiver_that_corrects_itself(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	rig->first_s -= 2;
	rig->unchecked = true;
	rig_run(rig, 2, RIG_BOTH);
	RIG_EXPECT(rig, HOLDOVER, LABEL_DISPUTED);
	rig->unchecked = false;
	rig_run(rig, 1, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, RELABELLED);
}

static void keeps_its_label_when_sentences_slip(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	for (; rig->delay_ns < MS(1400); rig->delay_ns += MS(20))
		rig_run(rig, 1, RIG_BOTH);
	RIG_EXPECT(rig, HOLDOVER, LABEL_DISPUTED);
	KUNIT_EXPECT_TRUE(test, rig->status.warnings & NAVTTY_WARNING_SENTENCE_AMBIGUOUS);
	KUNIT_EXPECT_LT(test, rig_error_ns(rig, SECONDS(rig->second)), US(10));

	for (; rig->delay_ns > MS(800); rig->delay_ns -= MS(100))
		rig_run(rig, 1, RIG_BOTH);
	rig_run(rig, 1, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, LABEL_CONFIRMED);
}

static void warns_of_the_trailing_edge(struct kunit *test)
{
	struct rig *rig = rig_new(test, NAVTTY_PPS_FALLING_THEN_SENTENCE);
	int ms;

	for (ms = 5; ms < 1000; ms += 10) {
		rig_reset(rig, NAVTTY_PPS_FALLING_THEN_SENTENCE);
		rig->leads_falling = false;
		rig->delay_ns = MS(ms);
		rig_run(rig, 8, RIG_BOTH);
		KUNIT_EXPECT_TRUE(test, rig->status.warnings & NAVTTY_WARNING_TRAILING_EDGE);
		KUNIT_EXPECT_LT(test, rig->worst_locked_ns, MS(101));
	}
}

static void warns_of_the_wrong_order_if_the_host_knows_better(struct kunit *test)
{
	struct rig *rig = rig_new(test, NAVTTY_PPS_RISING_THEN_SENTENCE);

	rig->mode = NAVTTY_PPS_SENTENCE_THEN_RISING;
	rig->unchecked = true;
	rig_run(rig, 6, RIG_BOTH);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_HOST_CLOCK);
}

static void warns_of_what_is_missing(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	rig_run(rig, 6, RIG_PULSES);
	RIG_EXPECT(rig, HOST, START);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_NO_SENTENCE);

	rig_reset(rig, 0);
	while (rig->second < 6) {
		rig_edge(rig, 0, false, US(10));
		rig_run(rig, 1, RIG_SENTENCES);
	}
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_OTHER_EDGE_ONLY);
}

static void does_not_trust_a_full_line(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	rig->load_percent = 100;
	rig->delay_ns = MS(2300);
	rig_run(rig, 20, RIG_BOTH);
	RIG_EXPECT(rig, SENTENCE, SENTENCES_FOUND);
	KUNIT_EXPECT_TRUE(test, rig->status.warnings & NAVTTY_WARNING_LINE_FULL);
}

/* Port 1 has a sensor that speaks first, and whose clock is @ahead_s out. */
static void run_with_a_second_clock(struct rig *rig, u32 seconds, u32 inputs, int ahead_s)
{
	while (seconds--) {
		struct rig_sentence other = rig_zda(rig);

		other.port = 1;
		other.time_of_day_ns += SECONDS(ahead_s);
		rig_send(rig, MS(100), other);
		rig_run(rig, 1, inputs);
	}
}

/* As under a bridge, where the receiver falls silent and an INS goes on */
static void is_not_taken_over_while_the_receiver_is_silent(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	run_with_a_second_clock(rig, 15, RIG_PULSES, 17);
	RIG_EXPECT(rig, LOCKED, PAIRED);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, NAVTTY_WARNING_NO_SENTENCE);
	run_with_a_second_clock(rig, 15, 0, -1);
	RIG_EXPECT(rig, HOLDOVER, PULSE_LOST);
	run_with_a_second_clock(rig, 5, RIG_BOTH, 17);
	RIG_EXPECT(rig, LOCKED, PULSE_RETURNED);
	KUNIT_EXPECT_EQ(test, rig->status.sentence_port, 0);
}

static void follows_the_receiver_to_another_port(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	run_with_a_second_clock(rig, 15, RIG_PULSES, 0);
	RIG_EXPECT(rig, LOCKED, PAIRED);
	KUNIT_EXPECT_EQ(test, rig->status.sentence_port, 1);
	KUNIT_EXPECT_EQ(test, rig->status.warnings, 0);

	/* Also if it has moved during a leap second, at the start of July 2026 */
	rig_reset(rig, 0);
	rig->first_s = 1782864000 - 10;
	rig->leap_second = 10;
	rig_run(rig, 8, RIG_BOTH);
	run_with_a_second_clock(rig, 10, RIG_PULSES, 0);
	RIG_EXPECT(rig, LOCKED, RELABELLED);
}

static void lets_another_port_name_a_new_pulse(struct kunit *test)
{
	struct rig *rig = locked_rig(test);

	rig->unchecked = true;
	while (rig->second < 60) {
		rig_edge(rig, 2, true, MS(50));
		run_with_a_second_clock(rig, 1, 0, 17);
	}
	RIG_EXPECT(rig, LOCKED, PAIRED);
	KUNIT_EXPECT_EQ(test, rig->status.sentence_port, 1);
}

/* Port 1 has a floating DCD and a sensor with a clock of its own, and speaks first. */
static void run_with_a_rival(struct rig *rig, u32 seconds)
{
	while (seconds--) {
		struct rig_sentence rival = rig_zda(rig);

		rival.port = 1;
		rival.time_of_day_ns += SECONDS(17);
		rig_send(rig, MS(-5), rival);
		rig_edge(rig, 1, true, MS(-5));
		rig_edge(rig, 1, true, MS(100) + rig_random(rig, MS(800)));
		rig_run(rig, 1, RIG_BOTH);
	}
}

static void finds_the_port_of_the_receiver(struct kunit *test)
{
	struct rig *rig = rig_new(test, 0);

	run_with_a_rival(rig, 30);
	RIG_EXPECT(rig, LOCKED, PAIRED);
	KUNIT_EXPECT_EQ(test, rig->status.pulse_port, 0);
	KUNIT_EXPECT_EQ(test, rig->status.sentence_port, 0);
}

static void obeys_its_settings(struct kunit *test)
{
	struct rig *rig = locked_rig(test);
	struct nt_clock_settings settings = rig->clock.settings;

	nt_clock_configure(&rig->clock, &settings);
	rig_run(rig, 1, RIG_BOTH);
	RIG_EXPECT(rig, LOCKED, PAIRED);

	settings.pulse_port = NAVTTY_PORT_EXTERNAL;
	settings.sentence_port = 0;
	nt_clock_configure(&rig->clock, &settings);
	rig_run(rig, 1, 0);
	RIG_EXPECT(rig, HOST, CONFIGURED);
	run_with_a_rival(rig, 10);
	RIG_EXPECT(rig, SENTENCE, SENTENCES_FOUND);
	while (rig->second < 60) {
		rig_edge(rig, NAVTTY_PORT_EXTERNAL, true, 0);
		run_with_a_rival(rig, 1);
	}
	RIG_EXPECT(rig, LOCKED, PAIRED);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(locks_within_five_pulses),
	KUNIT_CASE_SLOW(never_mislabels_at_any_delay),
	KUNIT_CASE(pairs_edges_that_are_relayed_late),
	KUNIT_CASE(rejects_glitches),
	KUNIT_CASE(refuses_a_pulse_of_5_hz),
	KUNIT_CASE(admits_the_jitter_of_a_usb_pulse),
	KUNIT_CASE(allows_for_a_pulse_that_waits_for_the_bus),
	KUNIT_CASE(holds_over_and_returns),
	KUNIT_CASE(follows_a_pulse_that_stays_moved),
	KUNIT_CASE(falls_back_step_by_step),
	KUNIT_CASE(forgets_pulses_that_were_never_named),
	KUNIT_CASE(ignores_a_step_of_the_host_clock),
	KUNIT_CASE(starts_again_after_a_suspend),
	KUNIT_CASE(outvotes_one_wrong_sentence),
	KUNIT_CASE(follows_a_receiver_that_corrects_itself),
	KUNIT_CASE(keeps_its_label_when_sentences_slip),
	KUNIT_CASE(warns_of_the_trailing_edge),
	KUNIT_CASE(warns_of_the_wrong_order_if_the_host_knows_better),
	KUNIT_CASE(warns_of_what_is_missing),
	KUNIT_CASE(does_not_trust_a_full_line),
	KUNIT_CASE(is_not_taken_over_while_the_receiver_is_silent),
	KUNIT_CASE(follows_the_receiver_to_another_port),
	KUNIT_CASE(lets_another_port_name_a_new_pulse),
	KUNIT_CASE(finds_the_port_of_the_receiver),
	KUNIT_CASE(obeys_its_settings),
	{}
};

static struct kunit_suite suite = { .name = "navtty_clock", .test_cases = cases };

kunit_test_suite(suite);
