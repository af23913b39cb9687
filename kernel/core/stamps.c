// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each batch is dated when it is added, and kept as a span. Only when the table
 * is full are neighbours joined, those that differ least first. So a byte that
 * follows a silence keeps its own time, and the others get an uncertainty that
 * covers what was lost.
 */
#include "stamps.h"

#define FIFO_TIMEOUT_CHARACTERS	4
#define USB_BUS_NS		(1 * NSEC_PER_MSEC)	/* one full-speed frame */
#define USB_USUAL_TIMER_NS	(16 * NSEC_PER_MSEC)
#define BAUD_TOLERANCE		50			/* a sender is within one part in this */
#define SILENCE_MAX_US		((1U << 28) - 1)
#define SPANS_AFTER_THINNING	(NT_STAMP_SPANS - NT_STAMP_SPANS / 8)

/* What the hardware did with the last byte of a batch */
struct holding {
	u64 wait_ns;	/* from its arrival to the interrupt, as best known */
	u64 doubt_ns;	/* the error of that */
	u64 silence_ns;	/* the most that a batch can hide before it */
};

static u32 half_bits_ns(const struct navtty_line *line, u32 half_bits)
{
	if (!line->baud)
		return 0;
	return min_t(u64, div_u64((u64)half_bits * (NSEC_PER_SEC / 2), line->baud), U32_MAX);
}

static u32 bits_before_stop(const struct navtty_line *line)
{
	return 1 + line->data_bits + (line->parity && line->parity != 'N');
}

u32 nt_line_character_ns(const struct navtty_line *line)
{
	return half_bits_ns(line, 2 * (bits_before_stop(line) + line->stop_bits));
}

/* A receiver has a character in the middle of its first stop bit. */
static u32 reception_ns(const struct navtty_line *line)
{
	return half_bits_ns(line, 2 * bits_before_stop(line) + 1);
}

static struct holding fifo_holding(u32 trigger, u32 size, u64 character_ns, bool one_interrupt)
{
	u64 timeout_ns = FIFO_TIMEOUT_CHARACTERS * character_ns;

	if (trigger > 1 && !one_interrupt)
		return (struct holding){ size % trigger ? timeout_ns : 0, timeout_ns };
	/* Chips differ by a few bits in how they count the timeout. */
	if (size < trigger)
		return (struct holding){ timeout_ns, character_ns / 2, timeout_ns };
	if (size == trigger || !one_interrupt)
		return (struct holding){ 0, 0, trigger > 1 ? timeout_ns : 0 };
	/* The interrupt was served late, at some time before one more byte came. */
	return (struct holding){ character_ns / 2, (size - trigger) * character_ns, timeout_ns };
}

static struct holding find_holding(const struct navtty_line *line, u32 size, u64 character_ns,
				   bool one_interrupt)
{
	u64 longest_ns;

	if (!line->baud)
		return (struct holding){};
	switch (line->batching) {
	case NAVTTY_BATCHING_FIFO:
		return fifo_holding(max(line->fifo_trigger, 1U), size, character_ns, one_interrupt);
	case NAVTTY_BATCHING_TIMER:
		longest_ns = (u64)line->timer_us * NSEC_PER_USEC + USB_BUS_NS;
		/* The timer ran while the other bytes came, so the last one waited less. */
		longest_ns -= min(longest_ns - USB_BUS_NS, (size - 1) * character_ns);
		return (struct holding){ longest_ns / 2, longest_ns / 2 + character_ns };
	default:
		longest_ns = USB_USUAL_TIMER_NS + USB_BUS_NS;
		return (struct holding){ 0, longest_ns + FIFO_TIMEOUT_CHARACTERS * character_ns };
	}
}

static u64 lateness_ns(enum navtty_stamp_source source)
{
	switch (source) {
	case NAVTTY_STAMP_INTERRUPT:
		return NT_INTERRUPT_LATE_NS;
	case NAVTTY_STAMP_SOCKET:
		return NT_SOCKET_LATE_NS;
	case NAVTTY_STAMP_WORKER:
		return NT_WORKER_LATE_NS;
	case NAVTTY_STAMP_USER:
		return NT_USER_LATE_NS;
	default:
		return NAVTTY_UNCERTAINTY_UNKNOWN;
	}
}

static struct nt_span *span_at(struct nt_stamps *stamps, u32 index)
{
	return &stamps->spans[(stamps->first + index) % NT_STAMP_SPANS];
}

static u32 span_end(struct nt_stamps *stamps, u32 index)
{
	return index + 1 < stamps->count ? span_at(stamps, index + 1)->offset : stamps->end_offset;
}

static s64 byte_time_ns(const struct nt_span *span, u32 offset)
{
	return span->start_ns + (u64)(offset - span->offset) * span->step_ns;
}

/* Stretch @span over @next, which ends at @end, unless that moves a byte more than @limit_ns. */
static bool join(struct nt_span *span, const struct nt_span *next, u32 end, u64 limit_ns)
{
	s64 last_ns = byte_time_ns(next, end - 1);
	u64 step_ns = div_u64(max_t(s64, last_ns - span->start_ns, 0), end - 1 - span->offset);
	struct nt_span joined = *span;
	u64 moved_ns, next_moved_ns;

	joined.step_ns = min_t(u64, step_ns, U32_MAX);
	moved_ns = nt_distance(byte_time_ns(&joined, next->offset - 1),
			       byte_time_ns(span, next->offset - 1));
	next_moved_ns = max(nt_distance(byte_time_ns(&joined, next->offset), next->start_ns),
			    nt_distance(byte_time_ns(&joined, end - 1), last_ns));
	/* Two single bytes always lie on a line, but hide a silence that a later join pays for. */
	if (moved_ns > limit_ns || next_moved_ns > limit_ns ||
	    nt_distance(joined.step_ns, span->step_ns) > limit_ns)
		return false;

	joined.uncertainty_ns = nt_uncertainty(max(span->uncertainty_ns + moved_ns,
						   next->uncertainty_ns + next_moved_ns));
	joined.silence_us = max_t(u32, span->silence_us, next->silence_us);
	joined.source = min_t(u32, span->source, next->source);
	*span = joined;
	return true;
}

/* Join pairs only, so that one pass moves no byte more than once. */
static void join_pairs(struct nt_stamps *stamps, u64 limit_ns)
{
	u32 from, to = 0;

	for (from = 0; from < stamps->count; from++) {
		struct nt_span span = *span_at(stamps, from);

		if (from + 1 < stamps->count &&
		    join(&span, span_at(stamps, from + 1), span_end(stamps, from + 1), limit_ns))
			from++;
		*span_at(stamps, to++) = span;
	}
	stamps->count = to;
}

static void thin(struct nt_stamps *stamps)
{
	u64 limit_ns;

	/* The limit ends as U64_MAX, which joins every pair. */
	for (limit_ns = NSEC_PER_USEC; stamps->count > SPANS_AFTER_THINNING;
	     limit_ns = limit_ns > U32_MAX ? U64_MAX : limit_ns * 4)
		join_pairs(stamps, limit_ns);
}

static void measure_load(struct nt_stamps *stamps, s64 time_ns, u64 busy_ns)
{
	s64 elapsed_ns = time_ns - stamps->load_since_ns;

	stamps->load_busy_ns += busy_ns;
	if (elapsed_ns < NSEC_PER_SEC)
		return;
	stamps->load_percent = div64_s64(min_t(s64, stamps->load_busy_ns, elapsed_ns),
					 div_u64(elapsed_ns, 100));
	stamps->load_since_ns = time_ns;
	stamps->load_busy_ns = 0;
}

/* A pty or an emulator outruns its baud rate. Stamps must keep the order of the bytes. */
static u64 keep_order(const struct nt_stamps *stamps, struct nt_span *span, u32 size)
{
	s64 last_ns = byte_time_ns(span, span->offset + size - 1);
	s64 overlap_ns = stamps->last_byte_ns - span->start_ns;

	if (overlap_ns <= 0 || !stamps->end_offset || !span->step_ns)
		return 0;
	span->start_ns += overlap_ns;
	span->step_ns = div_u64(max_t(s64, last_ns - span->start_ns, 0), size);
	return overlap_ns;
}

void nt_stamps_init(struct nt_stamps *stamps)
{
	memset(stamps, 0, offsetof(struct nt_stamps, spans));
}

void nt_stamps_set_line(struct nt_stamps *stamps, const struct navtty_line *line, s64 since_ns)
{
	stamps->earlier_line = stamps->line.baud ? stamps->line : *line;
	stamps->line = *line;
	stamps->line_since_ns = since_ns;
}

void nt_stamps_add(struct nt_stamps *stamps, u64 end_offset, s64 time_ns,
		   enum navtty_stamp_source source)
{
	const struct navtty_line *line =
		time_ns < stamps->line_since_ns ? &stamps->earlier_line : &stamps->line;
	bool one_interrupt = source == NAVTTY_STAMP_INTERRUPT;
	u32 size = end_offset - stamps->end_offset;
	u32 character_ns = nt_line_character_ns(line);
	u64 busy_ns = (u64)size * character_ns;
	struct holding holding;
	struct nt_span *span;
	u64 doubt_ns;

	if (end_offset <= stamps->end_offset)
		return;
	if (stamps->count == NT_STAMP_SPANS)
		thin(stamps);

	holding = find_holding(line, size, character_ns, one_interrupt);
	/* A reader that was kept waiting gets all that came since its last turn. */
	if (!one_interrupt && line->baud && stamps->end_offset)
		holding.silence_ns = max_t(s64, time_ns - stamps->last_batch_ns - busy_ns, 0);

	span = span_at(stamps, stamps->count++);
	span->offset = stamps->end_offset;
	span->step_ns = character_ns;
	span->start_ns = time_ns - holding.wait_ns - reception_ns(line) - (busy_ns - character_ns);
	doubt_ns = holding.doubt_ns + div_u64(busy_ns, BAUD_TOLERANCE) + lateness_ns(source);
	span->uncertainty_ns = nt_uncertainty(doubt_ns + keep_order(stamps, span, size));
	span->silence_us = min_t(u64, div_u64(holding.silence_ns, NSEC_PER_USEC), SILENCE_MAX_US);
	span->source = source;

	stamps->end_offset = end_offset;
	stamps->last_batch_ns = time_ns;
	stamps->last_byte_ns = byte_time_ns(span, end_offset - 1);
	measure_load(stamps, time_ns, busy_ns);
}

void nt_stamps_cut(struct nt_stamps *stamps, u64 end_offset)
{
	if (end_offset >= stamps->end_offset)
		return;
	while (stamps->count &&
	       (s32)(span_at(stamps, stamps->count - 1)->offset - (u32)end_offset) >= 0)
		stamps->count--;
	stamps->end_offset = end_offset;
}

static void forget_before(struct nt_stamps *stamps, u32 offset)
{
	while (stamps->count && (s32)(span_end(stamps, 0) - offset) <= 0) {
		stamps->first = (stamps->first + 1) % NT_STAMP_SPANS;
		stamps->count--;
	}
}

/*
 * Bytes cannot outrun the baud rate, so a frame's second interrupt shows if its first was held
 * off. Returns by how much @stamp_ns, of the byte at @offset, is late at least.
 */
static u64 find_hold_off_ns(struct nt_stamps *stamps, u32 offset, s64 stamp_ns)
{
	const struct nt_span *span = span_at(stamps, 0), *next = span_at(stamps, 1);
	u64 apart_ns = (u64)(next->offset - offset) * span->step_ns;
	s64 latest_ns;

	if (span->source != NAVTTY_STAMP_INTERRUPT || next->source != NAVTTY_STAMP_INTERRUPT ||
	    span->step_ns != nt_line_character_ns(&stamps->line) || next->step_ns != span->step_ns)
		return 0;
	latest_ns = next->start_ns + next->uncertainty_ns - NT_INTERRUPT_LATE_NS - apart_ns +
		    div_u64(apart_ns, BAUD_TOLERANCE);
	latest_ns = max(latest_ns, stamps->last_stamp_ns);
	return max_t(s64, stamp_ns - latest_ns, 0);
}

void nt_stamps_to_header(struct nt_stamps *stamps, u64 reference_offset,
			 struct navtty_record_header *header)
{
	u32 end = header->stream_offset + header->raw_size;
	const struct nt_span *span;
	u64 doubt_ns;

	forget_before(stamps, reference_offset);
	span = span_at(stamps, 0);
	if (!stamps->count || (s32)((u32)reference_offset - span->offset) < 0) {
		header->stamp_ns = 0;
		header->stamp_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN;
		header->stamp_source = NAVTTY_STAMP_NONE;
		return;
	}

	/* The bytes of one frame follow each other closely; those after it need not. */
	doubt_ns = span->uncertainty_ns;
	if ((s32)(span_end(stamps, 0) - end) > 0)
		doubt_ns += (u64)span->silence_us * NSEC_PER_USEC;

	header->stamp_ns = byte_time_ns(span, reference_offset);
	if (stamps->count > 1 && (s32)(span_end(stamps, 0) - end) < 0) {
		u64 hold_off_ns = find_hold_off_ns(stamps, reference_offset, header->stamp_ns);

		/* The doubt grows too: an emulated UART can be faster than its baud rate. */
		header->stamp_ns -= hold_off_ns;
		doubt_ns += hold_off_ns;
	}
	stamps->last_stamp_ns = header->stamp_ns;
	header->stamp_uncertainty_ns = nt_uncertainty(doubt_ns);
	header->stamp_source = span->source;
	forget_before(stamps, end);
}
