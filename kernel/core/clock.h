/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * UTC from a pulse and the sentences that name it. One clock serves all ports.
 *
 * Every instant is on CLOCK_MONOTONIC_RAW, and @host_offset_ns is CLOCK_REALTIME
 * less that. Edges and sentences may be handed over late and in either order.
 * The caller serialises all calls; each is short enough for an interrupt.
 */
#ifndef NAVTTY_CORE_CLOCK_H
#define NAVTTY_CORE_CLOCK_H

#include "pulse.h"
#include "timecode.h"

/* Call nt_clock_update() at least this often. */
#define NT_CLOCK_UPDATE_NS	(500 * NSEC_PER_MSEC)

#define NT_PULSES_TO_LOCK	4
#define NT_PULSE_LOST_NS	(3500LL * NSEC_PER_MSEC)
#define NT_SENTENCE_LOST_NS	(10500LL * NSEC_PER_MSEC)
#define NT_FULL_LINE_PERCENT	95
#define NT_TRAILING_WIDTH_NS	(600 * NSEC_PER_MSEC)

struct nt_clock_settings {
	u16 pulse_port;		/* a port, NAVTTY_PORT_EXTERNAL or NAVTTY_PORT_ANY */
	u16 sentence_port;	/* a port or NAVTTY_PORT_ANY */
	u8 mode;		/* enum navtty_pps_mode */
	bool correct_rollover;
};

/* Which port is listened to. It keeps its turn while it is of use. */
struct nt_turn {
	u16 port;		/* NAVTTY_PORT_ANY at first */
	s64 useful_ns;
};

/* The edges of the port whose turn it is. An instant of 0 stands for never. */
struct nt_edges {
	s64 chosen_ns;
	s64 other_ns;
	s64 pulse_ns;		/* the last chosen edge that was no glitch */
	s64 glitch_ns;
	u32 unanswered;		/* other edges since the last chosen one */
	u32 width_ns;		/* from a chosen edge to the other one */
	u32 pulses;
	u32 glitches;
};

/* If the chosen edge seems to end the pulse, a bound on how long before it that began */
static inline u32 nt_trailing_ns(const struct nt_edges *edges)
{
	if (edges->width_ns <= NT_TRAILING_WIDTH_NS)
		return 0;
	return NSEC_PER_SEC + NSEC_PER_MSEC - edges->width_ns;
}

/* What ties a train's seconds to the calendar */
struct nt_label {
	s64 offset_s;		/* Unix time less the train's, after any leap second */
	s64 leap_second;	/* the train's number for the last second 60 */
	bool leapt;
	s64 leap_chance_s;	/* no sentence has yet confirmed a time from here on */
	u32 delay_ns;		/* from the pulse before it to the last sentence that agreed */
	u32 objections;		/* sentences in a row that did not */
	u64 disputed_ns;	/* by how much */
};

/* As of the last nt_clock_update() */
struct nt_clock_report {
	u32 state;		/* enum navtty_clock_state */
	u32 reason;		/* enum navtty_clock_reason */
	u32 warnings;
	bool made;
};

/* Only @settings may be read from outside. */
struct nt_clock {
	struct nt_clock_settings settings;
	struct nt_turn pulse_turn;
	struct nt_turn sentence_turn;
	struct nt_edges edges;
	struct nt_timecodes codes;
	u32 load_percent;
	s64 host_offset_ns;

	struct nt_train candidate;	/* pulses that are not trusted yet */
	struct nt_train train;		/* empty, or trusted and labelled */
	struct nt_label label;
	bool ambiguous;			/* the last sentence could not be paired */
	s64 sentence_offset_ns;		/* UTC less the stamp, by sentences alone */
	s64 sentence_ns;		/* when that was last set */

	struct nt_clock_report report;
	u32 pending_reason;		/* for the next report, if an input has given one */
};

/* The rising edge with the sentence after it, from any port */
void nt_clock_init(struct nt_clock *clock);

/* Settings that differ from the present ones make the clock start again, and return true. */
bool nt_clock_configure(struct nt_clock *clock, const struct nt_clock_settings *settings);

/* Call before anything else once the host has slept, since the raw clock stood still. */
void nt_clock_resume(struct nt_clock *clock);

/*
 * Hand over both edges of every port, and of NAVTTY_PORT_EXTERNAL. @poll_ns is how
 * often the host asks for them, or 0 if they interrupt it.
 */
void nt_clock_add_edge(struct nt_clock *clock, u16 port, enum navtty_edge edge, s64 stamp_ns,
		       u32 poll_ns);

/*
 * Hand over every port's frames for which nt_is_time_sentence() holds, with their
 * port, format and stamp in @header, and the port's nt_stamps_load_percent().
 */
void nt_clock_add_sentence(struct nt_clock *clock, const struct navtty_record_header *header,
			   const struct nt_sample *sample, u32 load_percent);

/*
 * Call after nt_clock_init() and after each of the four above. Returns whether
 * the state or the warnings have changed, which is worth an event.
 */
bool nt_clock_update(struct nt_clock *clock, s64 now_ns, s64 host_offset_ns);

/* Set utc_ns, utc_uncertainty_ns, clock_state and the leap second's flag from the stamp. */
void nt_clock_to_header(const struct nt_clock *clock, s64 host_offset_ns,
			struct navtty_record_header *header);

void nt_clock_get_status(const struct nt_clock *clock, s64 now_ns, s64 host_offset_ns,
			 struct navtty_clock_status *status);

/* Put right a utc_ns that was counted back from @status as if there were no leap second. */
static inline void nt_clock_apply_leap(const struct navtty_clock_status *status,
				       struct navtty_record_header *header)
{
	s64 since_midnight_ns;

	if (!(status->flags & NAVTTY_CLOCK_FLAG_LEAPT))
		return;
	since_midnight_ns = header->utc_ns - nt_round_div(status->utc_ns, NT_DAY_NS) * NT_DAY_NS;
	if (since_midnight_ns < -NSEC_PER_SEC)
		header->utc_ns += NSEC_PER_SEC;
	else if (since_midnight_ns < 0)
		header->flags |= NAVTTY_FLAG_LEAP_SECOND;
}

#endif /* NAVTTY_CORE_CLOCK_H */
