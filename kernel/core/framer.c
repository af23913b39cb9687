// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bytes.h"
#include "framer.h"

/* Noise goes out in records of this size at most. */
#define NOISE_RUN_MAX	1024

void nt_framer_init(struct nt_framer *framer, const struct nt_selection *selection)
{
	memset(framer, 0, offsetof(struct nt_framer, buffer));
	framer->recognizer.cache.window = framer->buffer;
	nt_framer_select(framer, selection);
}

void nt_framer_select(struct nt_framer *framer, const struct nt_selection *selection)
{
	nt_recognizer_select(&framer->recognizer, selection);
	framer->wanted_size = 0;
	framer->frame_waits = false;
}

static void move_to_front(struct nt_framer *framer)
{
	memmove(framer->buffer, framer->buffer + framer->start, framer->end - framer->start);
	framer->buffer_offset += framer->start;
	framer->position -= framer->start;
	framer->end -= framer->start;
	framer->start = 0;
	nt_sum_cache_clear(&framer->recognizer.cache);
}

size_t nt_framer_push(struct nt_framer *framer, const u8 *bytes, size_t size)
{
	if (!size)
		return 0;
	/* Moving costs nothing when nothing is held, and keeps a slow port in the cache. */
	if (framer->start == framer->end || framer->end == NT_WINDOW_SIZE)
		move_to_front(framer);
	size = min_t(size_t, size, NT_WINDOW_SIZE - framer->end);
	memcpy(framer->buffer + framer->end, bytes, size);
	framer->end += size;
	framer->event = NT_EVENT_NONE;
	return size;
}

void nt_framer_push_damaged(struct nt_framer *framer, u8 byte)
{
	nt_framer_push(framer, &byte, 1);
	/* What came before it ends as the input would. */
	framer->end--;
	framer->event = NT_EVENT_END;
	framer->wanted_size = 0;
	framer->damaged = true;
}

void nt_framer_event(struct nt_framer *framer, enum nt_event event)
{
	framer->event = max_t(u8, framer->event, event);
	framer->wanted_size = 0;
}

static const struct nt_frame *deliver(struct nt_framer *framer, struct nt_frame *frame, u32 size)
{
	frame->stream_offset = framer->buffer_offset + framer->start;
	frame->raw = framer->buffer + framer->start;
	frame->raw_size = size;
	framer->start += size;
	framer->position = framer->start;
	return frame;
}

static const struct nt_frame *deliver_frame(struct nt_framer *framer)
{
	framer->frame_waits = false;
	framer->boundary_offset = framer->buffer_offset + framer->start + framer->frame.raw_size;
	return deliver(framer, &framer->frame, framer->frame.raw_size);
}

static const struct nt_frame *deliver_rejected(struct nt_framer *framer)
{
	struct nt_frame *rejected = &framer->rejected;
	u32 size = framer->position - framer->start;
	u8 reason = framer->spoiled_size ? framer->spoiled_reason : NAVTTY_REJECT_NOISE;

	rejected->reject_reason = reason;
	rejected->checksum = reason == NAVTTY_REJECT_CHECKSUM ? NAVTTY_CHECKSUM_BAD :
								NAVTTY_CHECKSUM_ABSENT;
	if (size == framer->spoiled_size && reason != NAVTTY_REJECT_LINE_ERROR)
		framer->boundary_offset = framer->buffer_offset + framer->position;
	framer->spoiled_size = 0;
	return deliver(framer, rejected, size);
}

static const struct nt_frame *deliver_damaged(struct nt_framer *framer)
{
	framer->damaged = false;
	framer->event = NT_EVENT_NONE;
	framer->position = ++framer->end;
	framer->skipped_byte = 0;
	framer->spoiled_size = 1;
	framer->spoiled_reason = NAVTTY_REJECT_LINE_ERROR;
	nt_recognizer_skipped(&framer->recognizer, 1);
	return deliver_rejected(framer);
}

/* Where the run of rejected bytes must end at the latest */
static u32 run_limit(const struct nt_framer *framer)
{
	return framer->start + (framer->spoiled_size ? framer->spoiled_size : NOISE_RUN_MAX);
}

/* Reject the byte at the position, and those after it that start nothing. */
static void skip(struct nt_framer *framer)
{
	const struct nt_index *index = &framer->recognizer.index;
	u32 limit = min(framer->end, run_limit(framer)), position = framer->position + 1;

	while (position < limit &&
	       !nt_index_may_start(index, framer->buffer + position, framer->end - position))
		position++;
	nt_recognizer_skipped(&framer->recognizer, position - framer->position);
	framer->position = position;
	framer->skipped_byte = framer->buffer[position - 1];
}

static enum nt_before what_lies_before(const struct nt_framer *framer)
{
	if (framer->buffer_offset + framer->position == framer->boundary_offset)
		return NT_AFTER_BOUNDARY;
	return nt_is_line_end(framer->skipped_byte) ? NT_AFTER_LINE_END : NT_AFTER_NOISE;
}

static int recognize(struct nt_framer *framer, struct nt_match *match)
{
	match->data = framer->buffer + framer->position;
	match->available = framer->end - framer->position;
	match->event = framer->event;
	match->whole = false;
	match->cache = &framer->recognizer.cache;
	if (match->available < framer->wanted_size)
		return nt_match_more(match, framer->wanted_size);
	return nt_recognize(&framer->recognizer, match, what_lies_before(framer), &framer->frame);
}

/* All the bytes have been looked at. */
static const struct nt_frame *finish(struct nt_framer *framer)
{
	if (!framer->event)
		return NULL;
	if (framer->start < framer->position)
		return deliver_rejected(framer);
	if (framer->damaged)
		return deliver_damaged(framer);
	framer->boundary_offset = framer->buffer_offset + framer->end;
	return NULL;
}

const struct nt_frame *nt_framer_next(struct nt_framer *framer)
{
	if (framer->frame_waits)
		return deliver_frame(framer);

	while (framer->position < run_limit(framer)) {
		bool has_rejected = framer->start < framer->position;
		struct nt_match match;
		int verdict;

		if (framer->position == framer->end)
			return finish(framer);
		verdict = recognize(framer, &match);
		framer->wanted_size = verdict == NT_MORE ? match.size : 0;
		if (verdict == NT_MORE)
			return NULL;
		if (verdict == NT_MATCH) {
			framer->frame.raw_size = match.size;
			framer->frame_waits = true;
			return has_rejected ? deliver_rejected(framer) : deliver_frame(framer);
		}
		/* A spoiled frame is a record of its own, and is searched like any noise. */
		if (verdict == NT_SPOILED && !framer->spoiled_size) {
			if (has_rejected)
				break;
			framer->spoiled_size = match.size;
			framer->spoiled_reason = match.reason;
		}
		skip(framer);
	}
	return deliver_rejected(framer);
}

void nt_frame_to_header(const struct nt_frame *frame, struct navtty_record_header *header)
{
	/* gcc clears a literal of this size with a string instruction, which is slow to start. */
	static const struct navtty_record_header blank = {
		.header_size = sizeof(*header),
		.stamp_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN,
		.utc_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN,
	};
	const struct nt_sample *sample = &frame->sample;

	memcpy(header, &blank, sizeof(*header));
	header->type = frame->format ? NAVTTY_RECORD_FRAME : NAVTTY_RECORD_REJECTED;
	header->stream_offset = frame->stream_offset;
	header->options = frame->options;
	header->flags = sample->flags;
	header->format = frame->format ? frame->format->id : NAVTTY_FORMAT_NONE;
	header->wrapper = frame->wrapper ? frame->wrapper->id : NAVTTY_FORMAT_NONE;
	header->value_count = hweight64(sample->present);
	header->raw_size = frame->raw_size;
	header->checksum = frame->checksum;
	header->reject_reason = frame->reject_reason;
	header->health = sample->health;
	header->roll_kind = sample->roll_kind;
	header->aiding = sample->aiding;
	header->size = sizeof(*header) + header->value_count * sizeof(struct navtty_value) +
		       ((frame->raw_size + 7) & ~7U);
}

void nt_sample_to_values(const struct nt_sample *sample, struct navtty_value *values)
{
	for (u64 left = sample->present; left; values++) {
		unsigned int quantity = nt_take_quantity(&left);

		*values = (struct navtty_value){
			.quantity = quantity,
			.value = sample->value[quantity],
		};
	}
}
