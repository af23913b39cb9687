// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The clock's inputs. Pulses make a train, which knows where seconds begin but
 * not which they are. Sentences label it, and go on checking the label.
 *
 * Edges that the trusted train refuses feed a candidate. That takes over once
 * it is long enough and has a label, from sentences or from the old train.
 */
#include "clock.h"
#include "stamps.h"

#define ROUGH_JITTER_NS		(100 * NSEC_PER_USEC)	/* needs twice the pulses to lock */
#define PULSES_TO_MOVE		10	/* to overrule a train in holdover */
#define BOUNCE_NS		(20 * NSEC_PER_MSEC)
#define TURN_NS			(3500LL * NSEC_PER_MSEC)

/* The window for a sentence's first byte, after the pulse before it */
#define WINDOW_OPENS_NS		(1 * NSEC_PER_MSEC)
#define WINDOW_CLOSES_NS	(950 * NSEC_PER_MSEC)
/* A time with decimals may be that of sending, rounded up, so its window is earlier. */
#define EARLIER_NS		(200 * NSEC_PER_MSEC)
/* Stamps of a late reader do not keep the same second three times over. */
#define STAMP_DOUBT_MAX_NS	(100 * NSEC_PER_MSEC)
/* A sentence that slips over a pulse changes its delay by more than this. */
#define SLIP_NS			(250 * NSEC_PER_MSEC)

#define AGREEMENT_NS		(500 * NSEC_PER_MSEC)	/* of two sentences without a pulse */
#define SENTENCE_DRIFT_SHIFT	12			/* 244 ppm */

/* What one sentence says of a train */
struct pairing {
	s64 second;	/* the train's number for the second that it names */
	s64 offset_s;
	u32 delay_ns;
};

static bool sentence_comes_first(const struct nt_clock *clock)
{
	return clock->settings.mode == NAVTTY_PPS_SENTENCE_THEN_RISING ||
	       clock->settings.mode == NAVTTY_PPS_SENTENCE_THEN_FALLING;
}

static enum navtty_edge chosen_edge(const struct nt_clock *clock)
{
	bool rising = clock->settings.mode == NAVTTY_PPS_RISING_THEN_SENTENCE ||
		      clock->settings.mode == NAVTTY_PPS_SENTENCE_THEN_RISING;

	return rising ? NAVTTY_EDGE_RISING : NAVTTY_EDGE_FALLING;
}

void nt_clock_init(struct nt_clock *clock)
{
	memset(clock, 0, sizeof(*clock));
	clock->settings.pulse_port = NAVTTY_PORT_ANY;
	clock->settings.sentence_port = NAVTTY_PORT_ANY;
	clock->pulse_turn.port = NAVTTY_PORT_ANY;
	clock->sentence_turn.port = NAVTTY_PORT_ANY;
}

static void start_again(struct nt_clock *clock, struct nt_clock_settings settings,
			enum navtty_clock_reason reason)
{
	struct nt_clock_report report = clock->report;

	nt_clock_init(clock);
	clock->settings = settings;
	clock->report = report;
	clock->pending_reason = reason;
}

bool nt_clock_configure(struct nt_clock *clock, const struct nt_clock_settings *settings)
{
	const struct nt_clock_settings *old = &clock->settings;

	if (settings->mode == old->mode && settings->pulse_port == old->pulse_port &&
	    settings->sentence_port == old->sentence_port &&
	    settings->correct_rollover == old->correct_rollover)
		return false;
	start_again(clock, *settings, NAVTTY_REASON_CONFIGURED);
	return true;
}

void nt_clock_resume(struct nt_clock *clock)
{
	start_again(clock, clock->settings, NAVTTY_REASON_RESUMED);
}

/* Pair a sentence with the pulse before it, if it lies well within that pulse's window. */
static bool pair(const struct nt_clock *clock, const struct nt_train *train,
		 const struct nt_timecode *code, struct pairing *pairing)
{
	s64 margin_ns = min_t(u32, code->uncertainty_ns, STAMP_DOUBT_MAX_NS) +
			nt_train_uncertainty_ns(train, code->stamp_ns);
	s64 time_ns = nt_train_time_ns(train, code->stamp_ns) - code->fraction_ns;
	s64 early_ns = code->fraction_ns ? EARLIER_NS : 0;
	s64 second = nt_floor_div(time_ns + early_ns, NSEC_PER_SEC);
	s64 delay_ns = time_ns - second * NSEC_PER_SEC;

	/* After the leading edge of the next pulse, a sentence may well name that one. */
	if (delay_ns + early_ns - margin_ns < WINDOW_OPENS_NS ||
	    delay_ns + early_ns + margin_ns > WINDOW_CLOSES_NS - nt_trailing_ns(&clock->edges))
		return false;

	pairing->second = second + sentence_comes_first(clock);
	pairing->offset_s = code->second - code->leap - pairing->second;
	pairing->delay_ns = max_t(s64, delay_ns, 0);
	return true;
}

static void confirm(struct nt_label *label, const struct nt_timecode *code,
		    const struct pairing *pairing)
{
	if (code->leap) {
		label->leapt = true;
		label->leap_second = pairing->second;
	}
	if (code->second >= label->leap_chance_s)
		label->leap_chance_s = nt_next_leap_chance_s(code->second);
	label->offset_s = pairing->offset_s;
	label->delay_ns = pairing->delay_ns;
	label->objections = 0;
	label->disputed_ns = 0;
}

/* Make a label from the latest sentences, if they are fresh and all say the same. */
static bool find_label(struct nt_clock *clock, const struct nt_train *train,
		       struct nt_label *label)
{
	const struct nt_timecode *codes = clock->codes.latest;
	struct pairing pairings[NT_TIMECODES];
	u32 i;

	if (clock->codes.count < NT_TIMECODES || clock->load_percent >= NT_FULL_LINE_PERCENT ||
	    !nt_within(codes[0].stamp_ns, train->last_ns, NT_SENTENCE_LOST_NS))
		return false;
	for (i = 0; i < NT_TIMECODES; i++) {
		clock->ambiguous = !pair(clock, train, codes + i, pairings + i);
		if (clock->ambiguous || pairings[i].offset_s != pairings[0].offset_s)
			return false;
	}
	*label = (struct nt_label){};
	confirm(label, codes, pairings);
	return true;
}

/* Label the candidate by the old train, if their seconds begin together. */
static bool carry_label(const struct nt_clock *clock, struct nt_label *label)
{
	const struct nt_train *candidate = &clock->candidate;
	s64 old_ns = nt_train_time_ns(&clock->train, candidate->last_ns);
	s64 old_second = nt_round_div(old_ns, NSEC_PER_SEC);
	u64 doubt_ns = nt_train_uncertainty_ns(&clock->train, candidate->last_ns) +
		       nt_train_uncertainty_ns(candidate, candidate->last_ns);

	if (doubt_ns > SLIP_NS || nt_distance(old_ns, old_second * NSEC_PER_SEC) > doubt_ns)
		return false;
	*label = clock->label;
	label->offset_s += old_second - candidate->last_second;
	label->leap_second -= old_second - candidate->last_second;
	return true;
}

static void promote_candidate(struct nt_clock *clock)
{
	bool rough = clock->candidate.jitter_ns > clock->candidate.least_jitter_ns + ROUGH_JITTER_NS;
	bool first = !clock->train.pulses;
	struct nt_label label;

	if (clock->candidate.pulses < (rough ? 2 : 1) * NT_PULSES_TO_LOCK)
		return;
	if (!first && carry_label(clock, &label))
		clock->pending_reason = NAVTTY_REASON_PULSE_RETURNED;
	else if ((first || clock->candidate.pulses >= PULSES_TO_MOVE) &&
		 find_label(clock, &clock->candidate, &label))
		clock->pending_reason = first ? NAVTTY_REASON_PAIRED : NAVTTY_REASON_PULSE_MOVED;
	else
		return;
	clock->label = label;
	clock->train = clock->candidate;
	clock->candidate.pulses = 0;
}

static void object(struct nt_clock *clock, const struct nt_timecode *code,
		   const struct pairing *pairing)
{
	struct nt_label *label = &clock->label;
	u64 apart_s = nt_distance(pairing->offset_s, label->offset_s);

	label->objections = min(label->objections + 1, (u32)NT_TIMECODES);
	label->disputed_ns = min_t(u64, apart_s, 10) * NSEC_PER_SEC;

	/* Either the sentence has slipped over a pulse, or it had before. Nothing tells which. */
	clock->ambiguous = apart_s == 1 &&
			   nt_distance(pairing->delay_ns, label->delay_ns) > SLIP_NS;
	if (clock->ambiguous || label->objections < NT_TIMECODES ||
	    !find_label(clock, &clock->train, label))
		return;
	clock->pending_reason = NAVTTY_REASON_RELABELLED;
	/* A receiver whose time has jumped, and that sends no pulse, leaves nothing to hold. */
	if (!nt_within(clock->train.last_ns, code->stamp_ns, NT_PULSE_LOST_NS))
		clock->train.pulses = 0;
}

static void check_label(struct nt_clock *clock, const struct nt_timecode *code)
{
	struct pairing pairing;

	clock->ambiguous = !pair(clock, &clock->train, code, &pairing);
	if (clock->ambiguous || clock->load_percent >= NT_FULL_LINE_PERCENT)
		return;
	if (pairing.offset_s + code->leap == clock->label.offset_s)
		confirm(&clock->label, code, &pairing);
	else
		object(clock, code, &pairing);
}

static s64 sentence_offset_ns(const struct nt_timecode *code)
{
	return code->second * NSEC_PER_SEC + code->fraction_ns - code->stamp_ns;
}

/* A sentence is late and never early, so follow the least delayed and forget it slowly. */
static void follow_sentences(struct nt_clock *clock)
{
	const struct nt_timecode *codes = clock->codes.latest;
	s64 offset_ns = sentence_offset_ns(codes);
	s64 aged_ns = clock->sentence_offset_ns -
		      ((codes->stamp_ns - clock->sentence_ns) >> SENTENCE_DRIFT_SHIFT);

	if (clock->sentence_ns && nt_distance(offset_ns, aged_ns) < AGREEMENT_NS)
		offset_ns = max(offset_ns, aged_ns);
	else if (clock->codes.count < 2 ||
		 nt_distance(offset_ns, sentence_offset_ns(codes + 1)) >= AGREEMENT_NS)
		return;
	clock->sentence_offset_ns = offset_ns;
	clock->sentence_ns = codes->stamp_ns;
}

/* Whether @port, which does not have the turn, may take it */
static bool may_take_turn(const struct nt_turn *turn, u16 wanted, u16 port, s64 stamp_ns)
{
	if (wanted != NAVTTY_PORT_ANY)
		return port == wanted;
	return !nt_within(turn->useful_ns, stamp_ns, TURN_NS);
}

/* Before the lock, the port that has the pulse is the likeliest to name it. */
static bool has_the_pulse(const struct nt_clock *clock, u16 port, s64 stamp_ns)
{
	return clock->settings.sentence_port == NAVTTY_PORT_ANY && port == clock->pulse_turn.port &&
	       clock->candidate.pulses && nt_within(clock->edges.chosen_ns, stamp_ns, TURN_NS);
}

/*
 * A sensor with a clock of its own must not rename the seconds just because the
 * receiver is silent. So a port that takes over has to agree with the label, but
 * for a leap second. Only a new train of pulses is open to any name.
 */
static bool is_credible(const struct nt_clock *clock, const struct navtty_record_header *header,
			const struct nt_sample *sample, const struct nt_timecode_rules *rules)
{
	struct nt_timecodes codes = {};
	struct pairing pairing;

	if (!clock->train.pulses || clock->candidate.pulses >= PULSES_TO_MOVE)
		return true;
	return nt_timecodes_add(&codes, header, sample, rules) &&
	       pair(clock, &clock->train, codes.latest, &pairing) &&
	       nt_distance(pairing.offset_s, clock->label.offset_s) <=
	       (codes.latest->second >= clock->label.leap_chance_s);
}

void nt_clock_add_sentence(struct nt_clock *clock, const struct navtty_record_header *header,
			   const struct nt_sample *sample, u32 load_percent)
{
	s64 stamp_ns = header->stamp_ns;
	struct nt_timecode_rules rules = {
		.host_s = nt_floor_div(stamp_ns + clock->host_offset_ns, NSEC_PER_SEC),
		.correct_rollover = clock->settings.correct_rollover,
		.whole_seconds_only = sentence_comes_first(clock),
	};

	if (!nt_is_time_sentence(header->format) || header->stamp_source <= NAVTTY_STAMP_LOG)
		return;
	if (header->port != clock->sentence_turn.port) {
		if (!may_take_turn(&clock->sentence_turn, clock->settings.sentence_port,
				   header->port, stamp_ns) &&
		    !has_the_pulse(clock, header->port, stamp_ns))
			return;
		if (!is_credible(clock, header, sample, &rules))
			return;
		clock->sentence_turn = (struct nt_turn){ header->port, stamp_ns };
		memset(&clock->codes, 0, sizeof(clock->codes));
	}

	clock->load_percent = load_percent;
	if (!nt_timecodes_add(&clock->codes, header, sample, &rules))
		return;
	clock->sentence_turn.useful_ns = stamp_ns;
	follow_sentences(clock);
	if (clock->train.pulses)
		check_label(clock, clock->codes.latest);
	promote_candidate(clock);
}

/* Returns false for a glitch. */
static bool add_pulse(struct nt_clock *clock, s64 stamp_ns, u32 poll_ns)
{
	bool bounce = nt_within(clock->edges.chosen_ns, stamp_ns, BOUNCE_NS);
	bool expected = clock->candidate.pulses ||
			nt_within(clock->train.last_ns, stamp_ns, NT_PULSE_LOST_NS);

	if (nt_train_follow(&clock->train, stamp_ns, poll_ns)) {
		clock->candidate.pulses = 0;
		return true;
	}
	if (bounce)
		return false;
	if (!nt_train_acquire(&clock->candidate, stamp_ns, poll_ns)) {
		nt_train_start(&clock->candidate, stamp_ns);
		return !expected || !nt_within(clock->edges.chosen_ns, stamp_ns, NT_PULSE_LOST_NS);
	}
	promote_candidate(clock);
	return true;
}

/* Measure the pulse by its first edge of each kind, so that a glitch does not stretch it. */
static void add_other_edge(struct nt_edges *edges, s64 stamp_ns)
{
	if (!edges->unanswered++ && edges->pulse_ns == edges->chosen_ns &&
	    stamp_ns >= edges->pulse_ns && nt_within(edges->pulse_ns, stamp_ns, NSEC_PER_SEC))
		edges->width_ns = stamp_ns - edges->chosen_ns;
	edges->other_ns = stamp_ns;
}

void nt_clock_add_edge(struct nt_clock *clock, u16 port, enum navtty_edge edge, s64 stamp_ns,
		       u32 poll_ns)
{
	struct nt_edges *edges = &clock->edges;

	if (port != clock->pulse_turn.port) {
		if (!may_take_turn(&clock->pulse_turn, clock->settings.pulse_port, port, stamp_ns))
			return;
		clock->pulse_turn = (struct nt_turn){ port, stamp_ns };
		*edges = (struct nt_edges){ .pulses = edges->pulses, .glitches = edges->glitches };
		clock->candidate.pulses = 0;
	}
	if (edge != chosen_edge(clock)) {
		add_other_edge(edges, stamp_ns);
		return;
	}

	if (add_pulse(clock, stamp_ns, poll_ns)) {
		edges->pulses++;
		edges->pulse_ns = stamp_ns;
		if (clock->candidate.pulses != 1)
			clock->pulse_turn.useful_ns = stamp_ns;
	} else {
		edges->glitches++;
		edges->glitch_ns = stamp_ns;
	}
	edges->chosen_ns = stamp_ns;
	edges->unanswered = 0;
}
