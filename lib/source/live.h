/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The user-space path: the module's framer, stamps and clock, behind a tty or a socket. */
#ifndef NAVTTY_LIB_SOURCE_LIVE_H
#define NAVTTY_LIB_SOURCE_LIVE_H

#include "core/stamps.h"
#include "silence.h"

#define NT_LIVE_READ_SIZE	65536

/* Each kind's structure starts with this one. */
struct nt_live {
	struct navtty_source source;

	/* Read into @data and call nt_live_take(). Returns NT_GOT if it did anything at all. */
	enum nt_step (*receive)(struct nt_live *live);
	bool marks_errors;	/* @data is as PARMRK makes it */
	bool has_no_wire;	/* a pty: its baud rate says nothing of when bytes came */
	u64 spread_ns;		/* how long before a read's time its earlier frames may have come */
	enum navtty_pause pause_after_data;

	struct navtty_parser *parser;
	struct nt_silence silence;
	struct navtty_clock *clock;
	struct navtty_clock *own_clock;
	u32 clock_changes;
	s32 latency_ns;
	u64 sequence;
	u64 received;
	bool finished;
	bool event_waits;
	struct navtty_record event;
	struct nt_stamps stamps;
	const u8 *at;		/* what the parser has yet to get */
	const u8 *end;
	u8 data[NT_LIVE_READ_SIZE];
};

/* Returns @size bytes that start with a struct nt_live, or NULL. */
void *nt_live_new(size_t size, const struct nt_source_ops *ops, const char *name,
		  const char *formats);

/* @size bytes have come into @data. */
void nt_live_take(struct nt_live *live, size_t size, s64 time_ns, enum navtty_stamp_source source);

/* These two deliver an event record, ahead of what nt_live_take() is given next. */
void nt_live_announce(struct nt_live *live, int type, const void *event, size_t size);
void nt_live_set_line(struct nt_live *live, const struct navtty_line *line);

enum nt_step nt_live_next(struct navtty_source *source, struct navtty_record **record);
int nt_live_select(struct navtty_source *source, const char *formats,
		   const struct nt_selection *selection);
int nt_live_set(struct navtty_source *source, int attribute, s64 value);
void nt_live_set_clock(struct navtty_source *source, struct navtty_clock *clock);
void nt_live_release(struct navtty_source *source);

#define NT_LIVE_OPS	.select = nt_live_select, .set = nt_live_set, .set_clock = nt_live_set_clock

#endif /* NAVTTY_LIB_SOURCE_LIVE_H */
