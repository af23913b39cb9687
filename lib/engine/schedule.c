// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * When outputs send. A telegram that is due does not queue behind others: it
 * waits for its line, and takes the vessel's state when its first byte can leave.
 */
#include "engine.h"

/* It is written this long before the line is free, so that a full line has no gaps. */
#define HEAD_START_NS		NSEC_PER_MSEC

/* Another telegram may set the pace once the present one has been away this long. */
#define PACE_LOST_NS		(5 * NT_SECOND_NS / 2)

/* A pulse that was read later than this no longer marks an instant. */
#define PULSE_AGE_MAX_NS	(NT_SECOND_NS / 10)

#define LEAD_MAX_NS		((s64)300 * NSEC_PER_USEC)
#define LEAD_STEP_MAX_NS	((s64)10 * NSEC_PER_USEC)

#define FILTER_PERIOD_NS	(NT_SECOND_NS / NT_FILTER_RATE_HZ)

static void make_due(struct nt_output *output, s64 due_ns)
{
	if (output->due_ns == NT_NO_DEADLINE)
		output->due_ns = due_ns;
	else
		output->dropped++;
}

static bool supplies(const struct navtty_engine *engine, const struct nt_output *output,
		     const struct nt_port *port)
{
	int group = navtty_vessel_group_by_name(navtty_quantity_name(output->main_quantity));

	return navtty_vessel_get_supplier(output->vessel, group, engine->now_ns) == port->index;
}

/*
 * A sensor may send many telegrams per cycle, and several sensors may be named.
 * One telegram of one port sets the pace: one with the output's main quantity,
 * from the port that supplies it. It keeps the pace when it turns invalid.
 */
static bool sets_pace(const struct navtty_engine *engine, struct nt_output *output,
		      const struct nt_port *port, const struct navtty_record *record)
{
	bool has_quantity = !output->main_quantity || nt_record_has(record, output->main_quantity);
	bool is_named = output->params->types.text;
	struct nt_pace *pace = &output->pace;
	u16 format = record->header.format;
	bool takes;

	if (pace->port == port && (pace->format == format || is_named))
		takes = true;
	else if (!pace->port || engine->now_ns - pace->seen_ns > PACE_LOST_NS)
		takes = has_quantity || is_named || record->header.health == NAVTTY_HEALTH_INVALID;
	else if (pace->port == port)
		takes = has_quantity && !pace->had_quantity;
	else
		takes = output->main_quantity && supplies(engine, output, port) &&
			(has_quantity || is_named);
	if (takes)
		*pace = (struct nt_pace){ port, format, has_quantity, engine->now_ns };
	return takes;
}

static bool is_chosen_edge(const struct nt_output *output, const struct navtty_record *record)
{
	const struct navtty_pulse *pulse = navtty_record_get_event(record);

	return record->header.type == NAVTTY_RECORD_PULSE &&
	       pulse->edge == (u32)output->params->edge.number;
}

static bool is_chosen_type(const struct nt_output *output, const struct navtty_record *record)
{
	return !output->params->types.text ||
	       (record->header.type == NAVTTY_RECORD_FRAME &&
		nt_formats_have(output->types, record->header.format));
}

void nt_schedule_record(struct navtty_engine *engine, const struct nt_port *port,
			const struct navtty_record *record, s64 time_ns)
{
	bool is_frame = record->header.type == NAVTTY_RECORD_FRAME;
	u32 port_bit = BIT(port->index);
	struct nt_output *output;

	nt_for_each(output, engine->plan, output) {
		const struct nt_output_params *params = output->params;

		if (params->forward.ports & port_bit && is_chosen_type(output, record))
			nt_output_forward(engine, output, port, record, time_ns);
		if (params->on_input.ports & port_bit && is_frame &&
		    is_chosen_type(output, record) && sets_pace(engine, output, port, record))
			make_due(output, engine->now_ns);
		if (params->on_pulse.ports & port_bit && is_chosen_edge(output, record)) {
			if (engine->now_ns - time_ns <= PULSE_AGE_MAX_NS)
				make_due(output, engine->now_ns);
			else
				output->dropped++;
		}
	}
	nt_schedule_run(engine);
}

/* Ticks that passed while the program was held up are not made up for. */
static s64 run_ticks(struct navtty_engine *engine, struct nt_output *output)
{
	if (engine->now_ns >= output->sample_ns) {
		output->sample_ns = max(output->sample_ns, engine->now_ns - NT_SECOND_NS / 4);
		for (; output->sample_ns <= engine->now_ns; output->sample_ns += FILTER_PERIOD_NS)
			nt_output_sample(engine, output, output->sample_ns);
	}
	if (engine->now_ns >= output->tick_ns - output->lead_ns) {
		s64 period_ns = nt_output_period_ns(output);

		output->dropped += (engine->now_ns - output->tick_ns) / period_ns;
		make_due(output, output->tick_ns);
		output->tick_ns = nt_engine_next_tick(engine, period_ns, output->tick_ns);
	}
	return min(output->tick_ns - output->lead_ns, output->sample_ns);
}

/*
 * Waking and encoding take time, so an output starts early by as much as they
 * usually do. The steps are small, so that one late telegram barely moves it.
 */
static void send_and_learn(struct navtty_engine *engine, struct nt_output *output)
{
	s64 due_ns = output->due_ns, step_ns;
	bool can_learn = !engine->time && output->params->rate_hz.text &&
			 !output->params->on_input.text && !output->params->on_pulse.text &&
			 output->line->busy_until_ns < due_ns - output->lead_ns;

	output->due_ns = NT_NO_DEADLINE;
	nt_output_send_state(engine, output, max(due_ns, engine->now_ns));
	nt_engine_read_time(engine);
	if (!can_learn)
		return;
	step_ns = min((engine->now_ns - due_ns) / 4, LEAD_STEP_MAX_NS);
	output->lead_ns = min(max(output->lead_ns + step_ns, 0LL), LEAD_MAX_NS);
}

static s64 can_send_ns(const struct nt_output *output)
{
	if (output->due_ns == NT_NO_DEADLINE)
		return NT_NO_DEADLINE;
	return output->line->busy_until_ns - (output->params->strobe.number ? 0 : HEAD_START_NS);
}

/* Of those that can go now, the one that has waited longest; in a tie, the file's first */
static struct nt_output *next_to_send(const struct navtty_engine *engine)
{
	struct nt_output *output, *next = NULL;

	nt_for_each(output, engine->plan, output)
		if (can_send_ns(output) <= engine->now_ns &&
		    (!next || output->due_ns < next->due_ns - HEAD_START_NS / 10))
			next = output;
	return next;
}

s64 nt_schedule_run(struct navtty_engine *engine)
{
	s64 deadline_ns = NT_NO_DEADLINE;
	struct nt_output *output;

	nt_for_each(output, engine->plan, output)
		deadline_ns = min(deadline_ns, run_ticks(engine, output));
	while ((output = next_to_send(engine)))
		send_and_learn(engine, output);
	nt_for_each(output, engine->plan, output)
		deadline_ns = min(deadline_ns, can_send_ns(output));
	return deadline_ns;
}
