// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "clock/clock.h"
#include "live.h"
#include "module/module.h"

#define ERROR_MARK	0xff
/* Bytes that hardware may be holding, while it is not known how many */
#define FIFO_CHARACTERS	32

void *nt_live_new(size_t size, const struct nt_source_ops *ops, const char *name,
		  const char *formats)
{
	struct nt_live *live = nt_source_new(size, ops, name, formats);

	if (!live)
		return NULL;
	nt_stamps_init(&live->stamps);
	live->silence = (struct nt_silence){ .gap_ns = NT_GAP_MIN_NS, .idle_ns = NT_IDLE_NS };
	live->own_clock = navtty_clock_new();
	live->clock = live->own_clock;
	live->parser = live->clock ? navtty_parser_new(formats) : NULL;
	return live->parser ? (void *)live : nt_source_abandon(&live->source);
}

void nt_live_release(struct navtty_source *source)
{
	struct nt_live *live = (struct nt_live *)source;

	navtty_parser_free(live->parser);
	navtty_clock_close(live->own_clock);
	nt_record_release(&live->event);
}

static size_t count_unmarked(const u8 *at, const u8 *end)
{
	size_t count = 0;

	for (; at < end; count++)
		at += *at != ERROR_MARK || end - at < 2 ? 1 : at[1] == ERROR_MARK ? 2 : 3;
	return count;
}

void nt_live_take(struct nt_live *live, size_t size, s64 time_ns, enum navtty_stamp_source source)
{
	live->at = live->data;
	live->end = live->data + size;
	live->received += live->marks_errors ? count_unmarked(live->at, live->end) : size;
	if (size)
		nt_stamps_add(&live->stamps, live->received, time_ns, source);
	nt_silence_break(&live->silence, time_ns);
}

void nt_live_announce(struct nt_live *live, int type, const void *event, size_t size)
{
	struct navtty_record_header *header = &live->event.header;

	nt_record_from_event(&live->event, type, event, size);
	header->stream_offset = live->received;
	header->stamp_ns = navtty_now_ns();
	header->stamp_uncertainty_ns = NT_USER_LATE_NS;
	header->stamp_source = NAVTTY_STAMP_USER;
	live->event_waits = true;
}

void nt_live_set_line(struct nt_live *live, const struct navtty_line *line)
{
	s64 held = line->batching == NAVTTY_BATCHING_FIFO ? line->fifo_trigger : FIFO_CHARACTERS;

	live->source.line = *line;
	live->silence.gap_ns = (s64)line->timer_us * NSEC_PER_USEC +
			       max_t(s64, (NT_GAP_CHARACTERS + held) * nt_line_character_ns(line),
				     NT_GAP_MIN_NS);
	if (!live->has_no_wire)
		nt_stamps_set_line(&live->stamps, line, navtty_now_ns());
	nt_live_announce(live, NAVTTY_RECORD_LINE, line, sizeof(*line));
}

/* The tty layer puts a mark into its buffer whole, and a read takes all that there is. */
static void push_marked(struct nt_live *live)
{
	size_t left = live->end - live->at;
	const u8 *mark = memchr(live->at, ERROR_MARK, left);

	if (mark != live->at) {
		live->at += navtty_parser_push(live->parser, live->at,
					       (mark ?: live->end) - live->at);
	} else if (left >= 3 && mark[1] != ERROR_MARK) {
		nt_framer_push_damaged(nt_parser_framer(live->parser), mark[2]);
		live->at += 3;
	} else {
		navtty_parser_push(live->parser, mark, 1);
		live->at += min_t(size_t, left, 2);
	}
}

static void stamp(struct nt_live *live, struct navtty_record *record)
{
	struct navtty_record_header *header = &record->header;

	nt_stamps_to_header(&live->stamps, header->stream_offset + nt_reference_byte(record),
			    header);
	if (live->spread_ns && header->stream_offset + header->raw_size < live->received)
		header->stamp_uncertainty_ns = nt_uncertainty(header->stamp_uncertainty_ns +
							      live->spread_ns);
}

static enum nt_step deliver(struct nt_live *live, struct navtty_record *record)
{
	record->header.port = live->source.port;
	record->header.sequence = live->sequence++;
	record->header.latency_ns = live->latency_ns;
	nt_clock_date_record(live->clock, record, nt_stamps_load_percent(&live->stamps));
	return NT_GOT;
}

static bool announce_clock(struct nt_live *live)
{
	struct navtty_clock_status status;

	if (nt_clock_count_changes(live->clock) == live->clock_changes)
		return false;
	navtty_clock_get_status(live->clock, &status, sizeof(status));
	live->clock_changes = nt_clock_count_changes(live->clock);
	nt_live_announce(live, NAVTTY_RECORD_CLOCK, &status, sizeof(status));
	return true;
}

static enum nt_step get_input(struct nt_live *live)
{
	enum nt_step step;

	if (live->finished)
		return NT_ENDED;
	if (announce_clock(live))
		return NT_GOT;
	step = live->source.finishing ? NT_ENDED : live->receive(live);
	if (step == NT_WAIT)
		return nt_silence_check(&live->silence, live->parser, &live->source);
	if (step != NT_ENDED)
		return step;
	navtty_parser_pause(live->parser, NAVTTY_PAUSE_END);
	live->finished = true;
	return NT_GOT;
}

enum nt_step nt_live_next(struct navtty_source *source, struct navtty_record **record)
{
	struct nt_live *live = (struct nt_live *)source;
	enum nt_step step = NT_GOT;

	while (step == NT_GOT) {
		*record = nt_parser_take(live->parser);
		if (*record) {
			stamp(live, *record);
			deliver(live, *record);
			nt_parser_finish(live->parser);
			return NT_GOT;
		}
		if (live->event_waits) {
			live->event_waits = false;
			*record = &live->event;
			return deliver(live, *record);
		}
		if (live->at < live->end && live->marks_errors) {
			push_marked(live);
		} else if (live->at < live->end) {
			live->at += navtty_parser_push(live->parser, live->at,
						       live->end - live->at);
		} else if (live->pause_after_data) {
			navtty_parser_pause(live->parser, live->pause_after_data);
			live->pause_after_data = 0;
		} else {
			step = get_input(live);
		}
	}
	return step;
}

int nt_live_select(struct navtty_source *source, const char *formats,
		   const struct nt_selection *selection)
{
	nt_framer_select(nt_parser_framer(((struct nt_live *)source)->parser), selection);
	return 0;
}

static int set_batching(struct nt_live *live, enum navtty_batching batching, u32 amount)
{
	struct navtty_line line = live->source.line;

	if (!line.baud)
		return nt_fail(EOPNOTSUPP, "%s is no serial port", live->source.name);
	line.batching = batching;
	line.fifo_trigger = batching == NAVTTY_BATCHING_FIFO ? amount : 0;
	line.timer_us = batching == NAVTTY_BATCHING_TIMER ? amount : 0;
	nt_live_set_line(live, &line);
	return 0;
}

int nt_live_set(struct navtty_source *source, int attribute, s64 value)
{
	struct nt_live *live = (struct nt_live *)source;

	if (nt_setting_check(attribute, value))
		return -1;
	switch (attribute) {
	case NAVTTY_A_LATENCY_NS:
		live->latency_ns = (s32)value;
		return 0;
	case NAVTTY_A_IDLE_MS:
		live->silence.idle_ns = value * NSEC_PER_MSEC;
		return 0;
	case NAVTTY_A_FIFO_TRIGGER:
		return set_batching(live, NAVTTY_BATCHING_FIFO, value);
	case NAVTTY_A_TIMER_US:
		return set_batching(live, NAVTTY_BATCHING_TIMER, value);
	case NAVTTY_A_INTERRUPT_STAMPS:
		return value ? nt_fail(EOPNOTSUPP, "interrupt stamps need the module") : 0;
	default:
		return nt_fail(EINVAL, "a port has no setting %s", nt_attribute_name(attribute));
	}
}

void nt_live_set_clock(struct navtty_source *source, struct navtty_clock *clock)
{
	struct nt_live *live = (struct nt_live *)source;

	live->clock = clock ?: live->own_clock;
	live->clock_changes = nt_clock_count_changes(live->clock);
}
