/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Cuts a byte stream into decoded frames and rejected runs. The result depends
 * on the bytes and the events alone, never on how the bytes were split.
 *
 * After each push or event, call nt_framer_next() until it returns NULL.
 */
#ifndef NAVTTY_CORE_FRAMER_H
#define NAVTTY_CORE_FRAMER_H

#include "recognize.h"

/* When the caller owes the framer an event, as silence since the last byte */
#define NT_GAP_CHARACTERS	8			/* NT_EVENT_GAP: this many characters ... */
#define NT_GAP_MIN_NS		(20 * NSEC_PER_MSEC)	/* ... and no less than this */
#define NT_IDLE_NS		(500 * NSEC_PER_MSEC)	/* NT_EVENT_IDLE */

/* About 72 KiB; private to the framer */
struct nt_framer {
	struct nt_recognizer recognizer;
	struct nt_frame frame;
	struct nt_frame rejected;

	u64 buffer_offset;	/* in the stream */
	u64 boundary_offset;	/* in the stream: the last gap or end of a frame */
	u32 start;		/* of the bytes that are not yet delivered */
	u32 position;		/* of the candidate; the bytes from @start to here are rejected */
	u32 end;
	u32 wanted_size;	/* the candidate cannot be decided with less */
	u32 spoiled_size;	/* of the spoiled frame at @start, or 0 */
	u8 spoiled_reason;
	u8 skipped_byte;	/* the last one that was rejected */
	u8 event;		/* enum nt_event at @end */
	bool frame_waits;	/* behind the rejected bytes before it */
	bool damaged;		/* the last byte came with a line error */

	u8 buffer[NT_WINDOW_SIZE];
};

/* With no @selection it detects. */
void nt_framer_init(struct nt_framer *framer, const struct nt_selection *selection);

/* Change the formats. Bytes that are held are looked at again. */
void nt_framer_select(struct nt_framer *framer, const struct nt_selection *selection);

/* Returns how many bytes it took: at least one, if nt_framer_next() has been drained. */
size_t nt_framer_push(struct nt_framer *framer, const u8 *bytes, size_t size);

/* A byte with a line error, which spoils the frame that it is in. For an overrun, send END. */
void nt_framer_push_damaged(struct nt_framer *framer, u8 byte);

void nt_framer_event(struct nt_framer *framer, enum nt_event event);

/* The frame is valid until the next call on the framer. */
const struct nt_frame *nt_framer_next(struct nt_framer *framer);

/* Whether bytes are held that an event could release */
static inline bool nt_framer_holds_bytes(const struct nt_framer *framer)
{
	return framer->start < framer->end;
}

/* Whether some of those may yet turn out to be a frame */
static inline bool nt_framer_is_undecided(const struct nt_framer *framer)
{
	return framer->position < framer->end;
}

/* The stream offset of the byte whose start is the frame's time */
static inline u64 nt_frame_reference_offset(const struct nt_frame *frame)
{
	bool shifted = frame->format && !frame->wrapper;

	return frame->stream_offset + (shifted ? frame->format->reference_byte : 0);
}

/* Fill in all that the frame knows, sizes included, and zero the rest. */
void nt_frame_to_header(const struct nt_frame *frame, struct navtty_record_header *header);

/* Write the header's value_count values. */
void nt_sample_to_values(const struct nt_sample *sample, struct navtty_value *values);

#endif /* NAVTTY_CORE_FRAMER_H */
