// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "clock_rig.h"
#include "core/stamps.h"

#define DAY_S		86400
#define FIRST_RAW_NS	123456789012LL
#define SENTENCE_NS	MS(40)	/* on the wire, before the clock gets it */

void rig_reset(struct rig *rig, enum navtty_pps_mode mode)
{
	struct nt_clock_settings settings = { NAVTTY_PORT_ANY, NAVTTY_PORT_ANY, mode };
	struct kunit *test = rig->test;
	u32 seed = rig->seed;

	memset(rig, 0, offsetof(struct rig, inputs));
	rig->test = test;
	rig->seed = seed;
	rig->mode = mode;
	rig->leads_falling = mode == NAVTTY_PPS_FALLING_THEN_SENTENCE ||
			     mode == NAVTTY_PPS_SENTENCE_THEN_FALLING;
	rig->first_s = RIG_NOON_S;
	rig->host_first_s = RIG_NOON_S;
	rig->drift_ppm = 50;
	rig->jitter_ns = US(4);
	rig->width_ns = MS(100);
	rig->delay_ns = MS(200);
	nt_clock_init(&rig->clock);
	nt_clock_configure(&rig->clock, &settings);
}

struct rig *rig_new(struct kunit *test, enum navtty_pps_mode mode)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	rig_reset(rig, mode);
	return rig;
}

u32 rig_random(struct rig *rig, u32 limit)
{
	rig->seed = rig->seed * 1664525 + 1013904223;
	return (u64)rig->seed * limit >> 32;
}

static s64 raw_ns(const struct rig *rig, s64 true_ns)
{
	true_ns -= rig->asleep_ns;
	return FIRST_RAW_NS + true_ns + div64_s64(true_ns * rig->drift_ppm, 1000000);
}

static s64 host_offset_ns(const struct rig *rig)
{
	return SECONDS(rig->host_first_s) - FIRST_RAW_NS + rig->asleep_ns;
}

static s64 edge_stamp_ns(const struct rig *rig, s64 true_ns)
{
	s64 stamp_ns = raw_ns(rig, true_ns);

	return rig->poll_ns ? (div_u64(stamp_ns, rig->poll_ns) + 1) * rig->poll_ns : stamp_ns;
}

static void queue(struct rig *rig, struct rig_input input)
{
	u32 i;

	KUNIT_ASSERT_LT(rig->test, rig->count, RIG_INPUTS);
	input.true_ns += SECONDS(rig->second);
	input.delivery_ns += input.true_ns;
	/* The latest first */
	for (i = rig->count++; i && rig->inputs[i - 1].delivery_ns <= input.delivery_ns; i--)
		rig->inputs[i] = rig->inputs[i - 1];
	rig->inputs[i] = input;
}

void rig_edge(struct rig *rig, u16 port, bool lead, s64 offset_ns)
{
	queue(rig, (struct rig_input){ offset_ns + rig_random(rig, rig->jitter_ns),
				       rig->edge_delivery_ns, lead ? RIG_LEAD : RIG_TRAIL, port });
}

void rig_pulse(struct rig *rig, s64 offset_ns)
{
	rig_edge(rig, 0, true, offset_ns);
	rig_edge(rig, 0, false, offset_ns + rig->width_ns);
}

void rig_send(struct rig *rig, s64 offset_ns, struct rig_sentence sentence)
{
	queue(rig, (struct rig_input){ offset_ns, SENTENCE_NS, RIG_SENTENCE, 0, sentence });
}

struct rig_sentence rig_zda(const struct rig *rig)
{
	s64 named = rig->second + (rig->mode >= NAVTTY_PPS_SENTENCE_THEN_RISING);
	bool leapt = rig->leap_second && named >= rig->leap_second;
	u32 time_of_day_s;
	u64 day = div_u64_rem(rig->first_s + rig->label_error_s + named - leapt, DAY_S,
			      &time_of_day_s);

	time_of_day_s += leapt && named == rig->leap_second;
	return (struct rig_sentence){ SECONDS(time_of_day_s), day * DAY_S, NAVTTY_FORMAT_ZDA };
}

struct navtty_record_header rig_stamp(const struct rig *rig, s64 true_ns)
{
	struct navtty_record_header header = {
		.stamp_ns = raw_ns(rig, true_ns),
		.stamp_source = NAVTTY_STAMP_INTERRUPT,
	};

	nt_clock_to_header(&rig->clock, host_offset_ns(rig), &header);
	return header;
}

u64 rig_error_ns(const struct rig *rig, s64 true_ns)
{
	bool leapt = rig->leap_second && true_ns >= SECONDS(rig->leap_second);

	return nt_distance(rig_stamp(rig, true_ns).utc_ns, SECONDS(rig->first_s - leapt) + true_ns);
}

static void deliver_sentence(struct rig *rig, const struct rig_input *input)
{
	const struct rig_sentence *sentence = &input->sentence;
	struct nt_sample sample = { .health = sentence->health };
	struct navtty_record_header header = {
		.stamp_ns = raw_ns(rig, input->true_ns),
		.stamp_uncertainty_ns = US(120),
		.stamp_source = NAVTTY_STAMP_INTERRUPT,
		.format = sentence->format,
		.port = sentence->port,
	};

	nt_sample_set(&sample, NAVTTY_Q_TIME_OF_DAY_S, sentence->time_of_day_ns);
	if (sentence->date_s >= 0)
		nt_sample_set(&sample, NAVTTY_Q_DATE_S, SECONDS(sentence->date_s));
	nt_clock_add_sentence(&rig->clock, &header, &sample, rig->load_percent);
}

static void check(struct rig *rig, s64 true_ns)
{
	struct navtty_record_header header = rig_stamp(rig, true_ns);
	u64 error_ns = rig_error_ns(rig, true_ns);

	if (header.clock_state < NAVTTY_CLOCK_HOLDOVER || rig->unchecked)
		return;
	if (header.clock_state == NAVTTY_CLOCK_LOCKED)
		rig->worst_locked_ns = max(rig->worst_locked_ns, error_ns);
	KUNIT_ASSERT_LE_MSG(rig->test, error_ns, header.utc_uncertainty_ns,
			    "mode %d, delay %lld ns, state %d at %lld ns", rig->mode, rig->delay_ns,
			    header.clock_state, true_ns);
}

static void deliver(struct rig *rig, const struct rig_input *input)
{
	bool rising = (input->kind == RIG_LEAD) != rig->leads_falling;
	s64 now_ns = raw_ns(rig, input->delivery_ns);

	if (input->kind == RIG_SENTENCE)
		deliver_sentence(rig, input);
	else if (input->kind != RIG_TICK)
		nt_clock_add_edge(&rig->clock, input->port,
				  rising ? NAVTTY_EDGE_RISING : NAVTTY_EDGE_FALLING,
				  edge_stamp_ns(rig, input->true_ns), rig->poll_ns);

	/* What is seen is what a listener to events would see. */
	if (nt_clock_update(&rig->clock, now_ns, host_offset_ns(rig))) {
		nt_clock_get_status(&rig->clock, now_ns, host_offset_ns(rig), &rig->status);
		rig->states_seen |= BIT(rig->status.state);
		rig->reasons_seen |= BIT(rig->status.reason);
		rig->warnings_seen |= rig->status.warnings;
	}
	nt_clock_get_status(&rig->clock, now_ns, host_offset_ns(rig), &rig->status);
	/* Away from the very edge, where a microsecond decides about a leap second */
	check(rig, input->delivery_ns + MS(1));
}

void rig_step(struct rig *rig)
{
	s64 offset_ns;

	for (offset_ns = MS(-10); offset_ns < MS(900); offset_ns += MS(250))
		queue(rig, (struct rig_input){ offset_ns, 0, RIG_TICK });
	rig->second++;
	while (rig->count &&
	       rig->inputs[rig->count - 1].delivery_ns < SECONDS(rig->second) - MS(10))
		deliver(rig, &rig->inputs[--rig->count]);
}

void rig_run(struct rig *rig, u32 seconds, u32 inputs)
{
	while (seconds--) {
		if (inputs & RIG_PULSES)
			rig_pulse(rig, 0);
		if (inputs & RIG_SENTENCES)
			rig_send(rig, rig->delay_ns, rig_zda(rig));
		rig_step(rig);
	}
}
