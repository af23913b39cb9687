/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Turns a receiver's time sentences into at most one dated time code a second. */
#ifndef NAVTTY_CORE_TIMECODE_H
#define NAVTTY_CORE_TIMECODE_H

#include "sample.h"

#define NT_TIMECODES	3

struct nt_timecode {
	s64 stamp_ns;		/* of the sentence's first byte */
	s64 second;		/* Unix time; second 60 has the number of the midnight after it */
	u32 fraction_ns;
	u32 uncertainty_ns;	/* of the stamp */
	bool leap;		/* second 60 */
};

/* Zeroed at first. An instant of 0 stands for never. */
struct nt_timecodes {
	struct nt_timecode latest[NT_TIMECODES];	/* the newest first */
	u32 count;
	bool rolled_over;	/* the last date was a multiple of 1024 weeks out */
	s64 dated_offset_s;	/* the last full date and time, less its stamp */
	s64 dated_ns;		/* when a sentence last had a date, */
	s64 undated_ns;		/* had none and none was known, */
	s64 invalid_ns;		/* said that the receiver has no time, */
	s64 dedicated_ns;	/* or was a ZDA or a UTC frame */
};

/* What the reading of a sentence depends on */
struct nt_timecode_rules {
	s64 host_s;		/* the host clock, in Unix time */
	bool correct_rollover;
	bool whole_seconds_only;
};

static inline bool nt_is_time_sentence(unsigned int format)
{
	return format == NAVTTY_FORMAT_ZDA || format == NAVTTY_FORMAT_RMC ||
	       format == NAVTTY_FORMAT_UTC;
}

/* Whether @event_ns, which is 0 for never, lies less than @span_ns before @now_ns */
static inline bool nt_within(s64 event_ns, s64 now_ns, s64 span_ns)
{
	return event_ns && now_ns - event_ns < span_ns;
}

/* Returns whether the sentence gave a new time code. */
bool nt_timecodes_add(struct nt_timecodes *codes, const struct navtty_record_header *header,
		      const struct nt_sample *sample, const struct nt_timecode_rules *rules);

/* The first midnight after @second that may follow a leap second: 1 January or 1 July */
s64 nt_next_leap_chance_s(s64 second);

#endif /* NAVTTY_CORE_TIMECODE_H */
