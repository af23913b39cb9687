// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The clock's outputs: its state, its warnings, and the UTC of an instant. */
#include "clock.h"
#include "stamps.h"

#define HOLDOVER_MAX_NS		(12 * 3600LL * NSEC_PER_SEC)
#define OBJECTIONS_TO_UNLOCK	2
#define WARNING_NS		(10LL * NSEC_PER_SEC)	/* how long a passing fault is shown */
#define HOST_UNSET_NS		(315964800LL * NSEC_PER_SEC)	/* before 1980 */
#define HOST_APART_NS		(500 * NSEC_PER_MSEC)
#define LEAPT_NS		(60LL * NSEC_PER_SEC)

struct reading {
	s64 utc_ns;
	u64 uncertainty_ns;
	u32 state;
	u32 why_unlocked;	/* enum navtty_clock_reason, in holdover */
	bool leap;
	bool leapt;		/* as NAVTTY_CLOCK_FLAG_LEAPT */
};

static bool holds(const struct nt_clock *clock, s64 stamp_ns)
{
	return clock->train.pulses && nt_distance(stamp_ns, clock->train.last_ns) < HOLDOVER_MAX_NS;
}

static bool pulse_lost(const struct nt_clock *clock, s64 stamp_ns)
{
	return stamp_ns - clock->train.last_ns >= NT_PULSE_LOST_NS;
}

static void unlock(struct reading *reading, enum navtty_clock_reason reason, u64 doubt_ns)
{
	reading->state = NAVTTY_CLOCK_HOLDOVER;
	reading->why_unlocked = reason;
	reading->uncertainty_ns += doubt_ns;
}

static struct reading read_train(const struct nt_clock *clock, s64 stamp_ns)
{
	const struct nt_label *label = &clock->label;
	s64 time_ns = nt_train_time_ns(&clock->train, stamp_ns);
	s64 since_leap_ns = time_ns - label->leap_second * NSEC_PER_SEC;
	struct reading reading = {
		.utc_ns = time_ns + label->offset_s * NSEC_PER_SEC,
		.uncertainty_ns = nt_train_uncertainty_ns(&clock->train, stamp_ns) +
				  nt_trailing_ns(&clock->edges),
		.state = NAVTTY_CLOCK_LOCKED,
		.leap = label->leapt && since_leap_ns >= 0 && since_leap_ns < NSEC_PER_SEC,
		.leapt = label->leapt && since_leap_ns >= 0 && since_leap_ns < LEAPT_NS,
	};

	if (label->leapt && since_leap_ns < 0)
		reading.utc_ns += NSEC_PER_SEC;
	/* No sentence announces a leap second, so counting pulses cannot pass one safely. */
	if (reading.utc_ns >= label->leap_chance_s * NSEC_PER_SEC)
		unlock(&reading, NAVTTY_REASON_LEAP_POSSIBLE, NSEC_PER_SEC);
	if (label->objections >= OBJECTIONS_TO_UNLOCK)
		unlock(&reading, NAVTTY_REASON_LABEL_DISPUTED, label->disputed_ns);
	if (pulse_lost(clock, stamp_ns))
		unlock(&reading, NAVTTY_REASON_PULSE_LOST, 0);
	return reading;
}

static struct reading read_clock(const struct nt_clock *clock, s64 stamp_ns, s64 host_offset_ns)
{
	if (holds(clock, stamp_ns))
		return read_train(clock, stamp_ns);
	if (nt_within(clock->sentence_ns, stamp_ns, NT_SENTENCE_LOST_NS))
		return (struct reading){ stamp_ns + clock->sentence_offset_ns, NSEC_PER_SEC,
					 NAVTTY_CLOCK_SENTENCE };
	if (stamp_ns + host_offset_ns >= HOST_UNSET_NS)
		return (struct reading){ stamp_ns + host_offset_ns, NAVTTY_UNCERTAINTY_UNKNOWN,
					 NAVTTY_CLOCK_HOST };
	return (struct reading){ 0, NAVTTY_UNCERTAINTY_UNKNOWN, NAVTTY_CLOCK_NONE };
}

static u32 pulse_warnings(const struct nt_clock *clock, s64 now_ns)
{
	const struct nt_edges *edges = &clock->edges;
	bool chosen = nt_within(edges->chosen_ns, now_ns, NT_PULSE_LOST_NS);
	bool other = nt_within(edges->other_ns, now_ns, NT_PULSE_LOST_NS);
	u32 warnings = 0;

	/* One edge alone is a cable being plugged in. */
	if (!chosen && edges->pulses > 1)
		warnings |= NAVTTY_WARNING_PULSE_STOPPED;
	if (!chosen && other && edges->unanswered >= 3)
		warnings |= NAVTTY_WARNING_OTHER_EDGE_ONLY;
	if (nt_within(edges->glitch_ns, now_ns, WARNING_NS))
		warnings |= NAVTTY_WARNING_PULSE_NOISY;
	if (chosen && nt_trailing_ns(edges))
		warnings |= NAVTTY_WARNING_TRAILING_EDGE;
	return warnings;
}

static u32 sentence_warnings(const struct nt_clock *clock, s64 now_ns)
{
	const struct nt_timecodes *codes = &clock->codes;
	u32 warnings = 0;

	if (nt_within(codes->invalid_ns, now_ns, WARNING_NS))
		warnings |= NAVTTY_WARNING_RECEIVER_INVALID;
	if (!nt_within(codes->latest[0].stamp_ns, now_ns, NT_SENTENCE_LOST_NS)) {
		if (nt_within(codes->undated_ns, now_ns, WARNING_NS))
			warnings |= NAVTTY_WARNING_NO_DATE;
		if (clock->edges.pulses >= NT_PULSES_TO_LOCK &&
		    nt_within(clock->edges.pulse_ns, now_ns, NT_PULSE_LOST_NS))
			warnings |= NAVTTY_WARNING_NO_SENTENCE;
		return warnings;
	}
	if (clock->ambiguous)
		warnings |= NAVTTY_WARNING_SENTENCE_AMBIGUOUS;
	if (clock->load_percent >= NT_FULL_LINE_PERCENT)
		warnings |= NAVTTY_WARNING_LINE_FULL;
	if (clock->train.pulses && clock->label.objections)
		warnings |= NAVTTY_WARNING_LABEL_MISMATCH;
	if (codes->rolled_over)
		warnings |= NAVTTY_WARNING_WEEK_ROLLOVER;
	return warnings;
}

static enum navtty_clock_reason find_reason(const struct nt_clock *clock,
					    const struct reading *reading)
{
	const struct nt_clock_report *before = &clock->report;

	if (reading->state == NAVTTY_CLOCK_HOLDOVER)
		return reading->why_unlocked;
	if (clock->pending_reason)
		return clock->pending_reason;
	if (reading->state == NAVTTY_CLOCK_LOCKED)
		return before->reason == NAVTTY_REASON_PULSE_LOST ? NAVTTY_REASON_PULSE_RETURNED :
								    NAVTTY_REASON_LABEL_CONFIRMED;
	if (before->state >= NAVTTY_CLOCK_HOLDOVER)
		return NAVTTY_REASON_HOLDOVER_EXPIRED;
	if (reading->state == NAVTTY_CLOCK_SENTENCE)
		return NAVTTY_REASON_SENTENCES_FOUND;
	if (before->state == NAVTTY_CLOCK_SENTENCE)
		return NAVTTY_REASON_SENTENCES_LOST;
	return before->made ? NAVTTY_REASON_HOST_STEPPED : NAVTTY_REASON_START;
}

static void expire(struct nt_clock *clock, s64 now_ns)
{
	if (!holds(clock, now_ns))
		clock->train.pulses = 0;
	if (now_ns - clock->candidate.last_ns >= NT_PULSE_LOST_NS)
		clock->candidate.pulses = 0;
	if (!clock->train.pulses && !clock->candidate.pulses)
		clock->ambiguous = false;
}

bool nt_clock_update(struct nt_clock *clock, s64 now_ns, s64 host_offset_ns)
{
	struct reading reading = read_clock(clock, now_ns, host_offset_ns);
	struct nt_clock_report *report = &clock->report;
	bool changed = reading.state != report->state || clock->pending_reason;
	u32 warnings;

	expire(clock, now_ns);
	warnings = pulse_warnings(clock, now_ns) | sentence_warnings(clock, now_ns);
	/* Only another clock can show that the sentences name the other pulse. */
	if (reading.state == NAVTTY_CLOCK_NONE ||
	    nt_distance(reading.utc_ns, now_ns + host_offset_ns) >
	    HOST_APART_NS + reading.uncertainty_ns)
		warnings |= NAVTTY_WARNING_HOST_CLOCK;
	if (changed)
		report->reason = find_reason(clock, &reading);
	changed |= warnings != report->warnings;

	report->state = reading.state;
	report->warnings = warnings;
	report->made = true;
	clock->pending_reason = 0;
	clock->host_offset_ns = host_offset_ns;
	return changed;
}

void nt_clock_to_header(const struct nt_clock *clock, s64 host_offset_ns,
			struct navtty_record_header *header)
{
	struct reading reading = read_clock(clock, header->stamp_ns, host_offset_ns);

	if (header->stamp_source == NAVTTY_STAMP_NONE)
		reading = (struct reading){ 0, NAVTTY_UNCERTAINTY_UNKNOWN, NAVTTY_CLOCK_NONE };
	header->utc_ns = reading.utc_ns;
	header->utc_uncertainty_ns = nt_uncertainty(reading.uncertainty_ns +
						    header->stamp_uncertainty_ns);
	header->clock_state = reading.state;
	header->flags &= ~NAVTTY_FLAG_LEAP_SECOND;
	if (reading.leap)
		header->flags |= NAVTTY_FLAG_LEAP_SECOND;
}

void nt_clock_get_status(const struct nt_clock *clock, s64 now_ns, s64 host_offset_ns,
			 struct navtty_clock_status *status)
{
	struct reading reading = read_clock(clock, now_ns, host_offset_ns);

	*status = (struct navtty_clock_status){
		.state = reading.state,
		.reason = reading.state == clock->report.state ? clock->report.reason :
								 find_reason(clock, &reading),
		.warnings = clock->report.warnings,
		.uncertainty_ns = nt_uncertainty(reading.uncertainty_ns),
		.stamp_ns = now_ns,
		.utc_ns = reading.utc_ns,
		.pulse_width_ns = clock->edges.width_ns,
		.pulses = clock->edges.pulses,
		.glitches = clock->edges.glitches,
		.pulse_port = clock->pulse_turn.port,
		.sentence_port = clock->sentence_turn.port,
		.mode = clock->settings.mode,
		.flags = clock->settings.correct_rollover ? NAVTTY_CLOCK_FLAG_CORRECT_ROLLOVER : 0,
	};
	if (reading.leapt)
		status->flags |= NAVTTY_CLOCK_FLAG_LEAPT;
	if (!holds(clock, now_ns))
		return;
	status->frequency_ppb = clock->train.frequency_ppb;
	status->pulse_offset_ns = clock->train.offset_ns;
	status->pulse_jitter_ns = clock->train.jitter_ns;
	status->sentence_delay_ns = clock->label.delay_ns;
}
