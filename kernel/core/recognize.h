/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Decides what starts at one place in the stream: which format, if any, and its values. */
#ifndef NAVTTY_CORE_RECOGNIZE_H
#define NAVTTY_CORE_RECOGNIZE_H

#include "index.h"
#include "match.h"

/* Plausible frames in a row before a weak format is believed */
#define NT_LOCK_FRAMES	3

struct nt_frame {
	u64 stream_offset;
	const u8 *raw;
	u32 raw_size;
	const struct nt_format *format;		/* NULL for rejected bytes */
	const struct nt_format *wrapper;
	u64 options;
	u8 checksum;				/* enum navtty_checksum */
	u8 reject_reason;			/* enum navtty_reject_reason */
	bool lacks_detail;			/* the sample says all: nothing to read again */
	struct nt_sample sample;
};

/* What lies just before a candidate; only a format with no header cares. */
enum nt_before {
	NT_AFTER_NOISE,
	NT_AFTER_LINE_END,
	NT_AFTER_BOUNDARY,	/* a gap, or the end of a frame */
};

struct nt_recognizer {
	struct nt_index index;
	const struct nt_entry *last;	/* of the last frame that was no sentence */
	const struct nt_entry *locked;	/* the weak format that is believed */
	u32 noise_size;			/* rejected since the last frame */
	struct nt_frame trial;
	struct nt_sum_cache cache;
	u8 scratch[NT_SCRATCH_SIZE];
};

void nt_recognizer_select(struct nt_recognizer *recognizer, const struct nt_selection *selection);

/* Tell it of bytes that were rejected. */
void nt_recognizer_skipped(struct nt_recognizer *recognizer, u32 size);

/*
 * @match gives the bytes and the event after them, and takes the results as from
 * a matcher. NT_MATCH fills in @frame, but for its place in the stream.
 */
int nt_recognize(struct nt_recognizer *recognizer, struct nt_match *match, enum nt_before before,
		 struct nt_frame *frame);

#endif /* NAVTTY_CORE_RECOGNIZE_H */
