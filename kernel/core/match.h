/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The framing rules: does a frame of this format start at these bytes? */
#ifndef NAVTTY_CORE_MATCH_H
#define NAVTTY_CORE_MATCH_H

#include "checksum.h"

#define NT_LINE_MAX	1024

/* What follows the available bytes. Each includes the ones before it. */
enum nt_event {
	NT_EVENT_NONE,
	NT_EVENT_GAP,	/* ends a frame that only might go on, such as a line with a lone CR */
	NT_EVENT_IDLE,	/* gives up an unfinished frame */
	NT_EVENT_END,	/* the input has ended or has a hole: nothing is held back */
};

enum nt_verdict {
	NT_NO,
	NT_MORE,	/* undecided with less than @size bytes */
	NT_MATCH,	/* a frame of @size bytes, with @checksum */
	NT_SPOILED,	/* @size bytes that would be one, but for @reason */
};

/*
 * A matcher sees at least one byte, and must give the same answer however many
 * more are available, once it has stopped saying NT_MORE. It is also asked about
 * each first byte and each pair in advance, and never again about those that it refused.
 */
struct nt_match {
	const struct nt_format *format;
	u64 options;
	const u8 *data;
	u32 available;
	u8 event;			/* enum nt_event */
	bool whole;			/* a wrapper's payload: text needs no line end */
	struct nt_sum_cache *cache;	/* for nt_byte_sum() and nt_sum_compute() */

	u32 size;
	u8 checksum;			/* enum navtty_checksum */
	u8 reason;			/* enum navtty_reject_reason */
	bool certain;			/* this frame of a weak format needs no run */
};

static inline int nt_match_more(struct nt_match *match, u32 size)
{
	match->size = size;
	return NT_MORE;
}

static inline int nt_match_spoiled(struct nt_match *match, u32 size, u8 reason)
{
	match->size = size;
	match->reason = reason;
	return NT_SPOILED;
}

/* By the format's hook or its framing; sentences have a matcher of their own. */
int nt_match(struct nt_match *match);

/* For hooks: the rules of the tables */
int nt_match_binary(struct nt_match *match);
int nt_match_line(struct nt_match *match);

/* Claims for a line whose one sync character opens much other text too */
bool nt_digit_follows(const u8 *data, u32 size, u64 options);
bool nt_hex_digit_follows(const u8 *data, u32 size, u64 options);

/* A frame of @size bytes: wait for it, then check the format's trailer and checksums. */
int nt_match_sized(struct nt_match *match, u32 size);

/* The frame's text ends at @size: take its CR, LF or both. */
int nt_match_line_end(struct nt_match *match, u32 size);

/* The same for a frame that its checksum has completed, whatever follows */
int nt_match_optional_line_end(struct nt_match *match, u32 size);

/* Any sentence. @address_size counts the characters between "$" and the first comma. */
int nt_match_sentence(struct nt_match *match, u32 *address_size);

#endif /* NAVTTY_CORE_MATCH_H */
