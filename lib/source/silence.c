// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>

#include "silence.h"

/* A pause cannot be taken back, so the framer is put back as it was after the trial. */
static bool releases_a_frame(struct nt_framer *framer, enum navtty_pause pause)
{
	struct nt_framer *saved = malloc(sizeof(*saved));
	const struct nt_frame *frame;

	if (!saved)
		return false;
	*saved = *framer;
	nt_framer_event(framer, pause == NAVTTY_PAUSE_GAP ? NT_EVENT_GAP : NT_EVENT_IDLE);
	do {
		frame = nt_framer_next(framer);
	} while (frame && !frame->format);
	*framer = *saved;
	free(saved);
	return frame;
}

static bool counts(const struct nt_silence *silence, struct nt_framer *framer,
		   enum navtty_pause pause)
{
	if (silence->medium == NT_MEDIUM_WIRE)
		return true;
	if (nt_framer_is_undecided(framer))
		return releases_a_frame(framer, pause);
	return silence->medium == NT_MEDIUM_RELAYED || pause == NAVTTY_PAUSE_IDLE;
}

enum nt_step nt_silence_check(struct nt_silence *silence, struct navtty_parser *parser,
			      struct navtty_source *source)
{
	enum navtty_pause pause = silence->due;
	bool gap = pause == NAVTTY_PAUSE_GAP;

	source->deadline_ns = 0;
	if (!pause)
		return NT_WAIT;
	source->deadline_ns = silence->last_ns + silence->gap_ns + (gap ? 0 : silence->idle_ns);
	if (navtty_now_ns() < source->deadline_ns)
		return NT_WAIT;
	/* This thread may have been kept waiting since it found no input. */
	if (nt_source_has_input(source))
		return NT_GOT;
	if (counts(silence, nt_parser_framer(parser), pause))
		navtty_parser_pause(parser, pause);
	silence->due = gap ? NAVTTY_PAUSE_IDLE : 0;
	return NT_GOT;
}
