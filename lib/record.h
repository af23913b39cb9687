/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_RECORD_H
#define NAVTTY_LIB_RECORD_H

#include <navtty.h>

#include "buffer.h"
#include "core/framer.h"
#include "detail.h"

#define NT_EVENT_MAX	256

/* All zero is a valid, empty state, but for header.type: see navtty_record_clear(). */
struct navtty_record {
	struct navtty_record_header header;	/* holds health, roll kind, aiding and flags */
	u64 present;
	s64 value[NT_QUANTITY_COUNT];
	const struct nt_format *format;
	const struct nt_format *wrapper;
	const u8 *raw;				/* borrowed, or in @own_raw */
	bool has_roll_kind;
	bool detail_pending;			/* it is decoded from @raw on first use */
	struct nt_detail detail;
	struct nt_buffer own_raw;
	struct nt_buffer json;
	u64 event[NT_EVENT_MAX / sizeof(u64)];
};

static inline bool nt_record_has(const struct navtty_record *record, unsigned int quantity)
{
	return record->present & BIT_ULL(quantity);
}

/* Free what a record that is part of another object holds. */
void nt_record_release(struct navtty_record *record);

/* These three replace the record's contents. The first two borrow the raw bytes. */
void nt_record_from_frame(struct navtty_record *record, const struct nt_frame *frame);
int nt_record_from_wire(struct navtty_record *record, const void *wire, size_t size);
void nt_record_from_event(struct navtty_record *record, enum navtty_record_type type,
			  const void *event, size_t size);

void nt_record_to_sample(const struct navtty_record *record, struct nt_sample *sample);

/* A stored frame of a NT_DESCRIBED format gets the layout that its options stand for, if any. */
void nt_record_use_layout(struct navtty_record *record, const struct nt_selection *selection);

/* The record's detail, decoded if it was not yet */
struct nt_detail *nt_record_detail(const struct navtty_record *record);

/*
 * What spans several frames of one port, such as the date of an MCOM packet.
 * A parser does this itself; records from the module need it done to them.
 */
struct nt_history;

struct nt_history *nt_history_new(void);
void nt_history_free(struct nt_history *history);
void nt_history_apply(struct nt_history *history, struct navtty_record *record);

/*
 * For sources, which stamp a record before its history is applied:
 * navtty_parser_next() is nt_parser_take() and then nt_parser_finish().
 */
struct navtty_record *nt_parser_take(struct navtty_parser *parser);
void nt_parser_finish(struct navtty_parser *parser);
struct nt_framer *nt_parser_framer(struct navtty_parser *parser);

/* nt_selection_parse() that reads layout files, and sets the error with the nearest valid name */
int nt_select(struct nt_selection *selection, const char *formats);
int nt_fail_format_name(const char *name);

/* Write the specification that the record was read with, as far as that was assumed. */
char *nt_put_assumptions(char *out, const struct navtty_record *record);

#endif /* NAVTTY_LIB_RECORD_H */
