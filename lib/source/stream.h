/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A parser whose bytes come with times that were written down earlier: in a log or a capture. */
#ifndef NAVTTY_LIB_SOURCE_STREAM_H
#define NAVTTY_LIB_SOURCE_STREAM_H

#include "source.h"

/* The time of the bytes from @offset on. All zero is no time. */
struct nt_mark {
	u64 offset;
	s64 stamp_ns;
	s64 utc_ns;
	u32 stamp_uncertainty_ns;
	u32 utc_uncertainty_ns;
	s32 latency_ns;
	u32 character_ns;	/* what each later byte adds, if that is known */
	u8 reference_byte;	/* which of them has exactly this time */
	u8 stamp_source;
	u8 clock_state;
	bool leap_second;
};

struct nt_stream {
	struct navtty_parser *parser;
	u64 pushed;
	struct nt_buffer marks;	/* the parser may hold frames back, so there can be many */
	size_t current;
};

int nt_stream_init(struct nt_stream *stream, const char *formats);
void nt_stream_release(struct nt_stream *stream);

/* Give the time of the next byte to be pushed. */
void nt_stream_mark(struct nt_stream *stream, const struct nt_mark *mark);
void nt_stream_mark_utc(struct nt_stream *stream, s64 utc_ns, bool leap_second);

size_t nt_stream_push(struct nt_stream *stream, const u8 *bytes, size_t size);
struct navtty_record *nt_stream_next(struct nt_stream *stream, u16 port);

#endif /* NAVTTY_LIB_SOURCE_STREAM_H */
