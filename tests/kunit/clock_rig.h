/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A clock on a bench, with a receiver whose true time is known. After every
 * input, and four times a second, the rig checks that a clock which is locked or
 * in holdover is as right as it claims.
 */
#ifndef NAVTTY_TEST_CLOCK_RIG_H
#define NAVTTY_TEST_CLOCK_RIG_H

#include <kunit/test.h>

#include "core/clock.h"

#define US(n)		((s64)(n) * NSEC_PER_USEC)
#define MS(n)		((s64)(n) * NSEC_PER_MSEC)
#define SECONDS(n)	((s64)(n) * NSEC_PER_SEC)

#define RIG_NOON_S	1781524800LL	/* 2026-06-15 12:00:00 */
#define RIG_INPUTS	64

struct rig_sentence {
	s64 time_of_day_ns;
	s64 date_s;		/* negative for none */
	u16 format;
	u16 port;
	u8 health;
};

struct rig_input {
	s64 true_ns;
	s64 delivery_ns;
	enum { RIG_LEAD, RIG_TRAIL, RIG_SENTENCE, RIG_TICK } kind;
	u16 port;
	struct rig_sentence sentence;
};

/* True time is 0 at the first pulse, whose UTC is @first_s. */
struct rig {
	struct kunit *test;
	struct nt_clock clock;
	struct navtty_clock_status status;
	enum navtty_pps_mode mode;
	bool leads_falling;

	s64 first_s;
	s64 leap_second;	/* the true second that is 23:59:60, if above 0 */
	s64 host_first_s;
	s64 drift_ppm;
	s64 jitter_ns;		/* an edge is stamped up to this late */
	u32 poll_ns;		/* or at the next poll of a bus that runs on the host's crystal */
	s64 asleep_ns;		/* true time that the raw clock has missed */
	s64 width_ns;
	s64 delay_ns;		/* from the start of a second to its sentence */
	s64 edge_delivery_ns;
	s64 label_error_s;	/* of the receiver */
	u32 load_percent;
	bool unchecked;		/* the inputs are such that no clock could be right */

	s64 second;		/* the next to run */
	u32 reasons_seen;
	u32 states_seen;
	u32 warnings_seen;
	u64 worst_locked_ns;
	u32 seed;
	u32 count;
	struct rig_input inputs[RIG_INPUTS];
};

struct rig *rig_new(struct kunit *test, enum navtty_pps_mode mode);
void rig_reset(struct rig *rig, enum navtty_pps_mode mode);
u32 rig_random(struct rig *rig, u32 limit);

/* Queue inputs, at an offset from the start of the next second to run. */
void rig_edge(struct rig *rig, u16 port, bool lead, s64 offset_ns);
void rig_pulse(struct rig *rig, s64 offset_ns);
void rig_send(struct rig *rig, s64 offset_ns, struct rig_sentence sentence);

/* The ZDA that a sound receiver sends in the next second */
struct rig_sentence rig_zda(const struct rig *rig);

void rig_step(struct rig *rig);

#define RIG_PULSES	1
#define RIG_SENTENCES	2
#define RIG_BOTH	(RIG_PULSES | RIG_SENTENCES)
void rig_run(struct rig *rig, u32 seconds, u32 inputs);

/* The header of a record that began at a true instant, and the error of its UTC */
struct navtty_record_header rig_stamp(const struct rig *rig, s64 true_ns);
u64 rig_error_ns(const struct rig *rig, s64 true_ns);

#define RIG_EXPECT(rig, wanted_state, wanted_reason) do {				\
	KUNIT_EXPECT_EQ((rig)->test, (rig)->status.state, NAVTTY_CLOCK_##wanted_state);	\
	KUNIT_EXPECT_EQ((rig)->test, (rig)->status.reason, NAVTTY_REASON_##wanted_reason); \
} while (0)

#endif /* NAVTTY_TEST_CLOCK_RIG_H */
