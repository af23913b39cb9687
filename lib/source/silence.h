/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Tells a parser of the pauses in live input. */
#ifndef NAVTTY_LIB_SOURCE_SILENCE_H
#define NAVTTY_LIB_SOURCE_SILENCE_H

#include "source.h"

/* All but a wire stall for reasons of their own, in the middle of a frame too. */
enum nt_medium {
	NT_MEDIUM_WIRE,		/* every pause counts */
	NT_MEDIUM_RELAYED,	/* TCP, a pty: one inside a frame counts only if it releases one */
	NT_MEDIUM_PIPE,		/* nor does a short one in noise, so as to read as a file does */
};

/**
 * struct nt_silence - when pauses are due
 * @gap_ns:  silence that makes a gap
 * @idle_ns: silence that ends an unfinished frame
 * @medium:  which pauses count
 * @last_ns: when the last byte came
 * @due:     the next pause, or 0 after the last
 */
struct nt_silence {
	s64 gap_ns;
	s64 idle_ns;
	enum nt_medium medium;
	s64 last_ns;
	enum navtty_pause due;
};

#define NT_STALLING_SILENCE(kind) \
	((struct nt_silence){ .gap_ns = 50 * NSEC_PER_MSEC, .idle_ns = 1500 * NSEC_PER_MSEC, \
			      .medium = (kind) })

static inline void nt_silence_break(struct nt_silence *silence, s64 now_ns)
{
	silence->last_ns = now_ns;
	silence->due = NAVTTY_PAUSE_GAP;
}

/*
 * Call it when there is no input and the parser is drained. Returns NT_GOT if a pause
 * fell due or input has come; else NT_WAIT, with the source's deadline set to the next.
 */
enum nt_step nt_silence_check(struct nt_silence *silence, struct navtty_parser *parser,
			      struct navtty_source *source);

#endif /* NAVTTY_LIB_SOURCE_SILENCE_H */
