/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The table-driven encoder, and what a format's encode hook may call. */
#ifndef NAVTTY_LIB_ENCODE_H
#define NAVTTY_LIB_ENCODE_H

#include "extras.h"

/* What the user chose for a multiplex packet: 0 if nothing, else 1 + the choice */
struct nt_envelope {
	u16 mid;
	u16 sid;
	u16 timestamp;
};

struct nt_encode {
	const struct nt_format *format;
	u64 options;
	const char *talker;		/* NULL for the format's own */
	u16 wrapper;			/* the format that will wrap it; a hook may change this */
	struct nt_envelope envelope;
	const struct navtty_record *record;
	void *state;			/* the extra's state_size bytes, kept between calls */
	u64 sequence;			/* records before this one; a hook may run again for one */

	/* In the format's kind of roll, with what can be derived, and the time rounded */
	struct nt_sample sample;

	/* The record's detail, if it is meant for this format. Names are looked up in @scope. */
	const struct nt_detail *detail;
	const struct nt_node *scope;

	bool keep_status;		/* status fields may come from the detail */
	bool blank;			/* measurements go out empty */
	u64 zeroed;			/* absent quantities that went out as 0 */
	u64 zeroed_unread;		/* the same, where the core's decoder cannot tell */
	int error;			/* the first one; its message is set */

	struct nt_buffer *out;
	size_t start;			/* of this telegram in @out */
};

/* All of the format's table: sync or address, fields, length, checksums and end */
void nt_encode_telegram(struct nt_encode *encode);

/* Append a sentence or a line with these fields. */
void nt_encode_sentence(struct nt_encode *encode, const struct nt_field *fields);
void nt_encode_line(struct nt_encode *encode, const struct nt_field *fields);

/* Append a sentence's address and these fields, which may be NULL; more can follow. */
void nt_encode_sentence_start(struct nt_encode *encode, const struct nt_field *fields);

/* Append "*hh" and the line end to the sentence that starts at encode->start. */
void nt_encode_sentence_end(struct nt_encode *encode);

/* Append a string, which fails if it has a character of @forbidden or a line end. */
void nt_encode_string(struct nt_encode *encode, const char *name, const char *text,
		      const char *forbidden);

/*
 * Append @size zeros and write binary fields into them; those beyond are left out.
 * A field of width 0 adds its bytes. Returns the offset in encode->out.
 */
size_t nt_encode_binary(struct nt_encode *encode, const struct nt_field *fields, u32 size);

/* The same with the block's size, and with names looked up in its group */
size_t nt_encode_block(struct nt_encode *encode, const struct nt_block *block);

/* Write an integer of @width bytes at @offset in encode->out, in the format's byte order. */
void nt_encode_store(struct nt_encode *encode, size_t offset, unsigned int width, u64 value);

/* Write sync, length, trailer and checksums into the telegram, which has its final size. */
void nt_encode_seal(struct nt_encode *encode);

/* Replace the bytes from @offset in encode->out with their hex digits. */
void nt_encode_to_hex(struct nt_encode *encode, size_t offset);

/* Append the record to @out in its own format, for a hook that goes on from there. */
void nt_encode_as_itself(struct nt_encode *encode, struct nt_buffer *out, bool multiplexed);

/* The detail at @path under encode->scope, or NULL */
const struct nt_node *nt_encode_find(const struct nt_encode *encode, const char *path);

__printf(3, 4) void nt_encode_fail(struct nt_encode *encode, int error, const char *format, ...);

/* For the walkers */

/* What a field is to hold, in its counts and not yet rounded */
struct nt_counts {
	long double value;
	long double circle;
	bool present;
	bool circular;		/* rounding may bring it to a full circle, which is 0 */
};

struct nt_counts nt_encode_counts(struct nt_encode *encode, const struct nt_field *field,
				  const struct nt_field *table);

/* Rounded half away from zero, and saturated to a field of @bits */
u64 nt_round_to_bits(const struct nt_counts *counts, unsigned int bits, bool is_signed);

/* An absent value that has no mark of its own */
void nt_encode_note_zero(struct nt_encode *encode, const struct nt_field *field);

/* The count that says the sample's health; @table tells which quantities the telegram has. */
bool nt_encode_status(struct nt_encode *encode, const struct nt_field *field,
		      const struct nt_field *table, u64 *count);

/* Append one text field, without a sentence's comma. */
void nt_encode_text_field(struct nt_encode *encode, const struct nt_field *field,
			  const struct nt_field *table);

/* Bring a record's quantities into the form that a format wants. Returns 0 or -1. */
int nt_prepare_sample(struct nt_sample *sample, const struct navtty_record *record,
		      const struct nt_format *format, u64 options);

/* To an enum navtty_roll_kind, unless either kind is unknown. Returns 0 or -1. */
int nt_convert_roll(struct nt_sample *sample, unsigned int kind);

/* Add those of @wanted that follow from the rest. */
void nt_derive(struct nt_sample *sample, u64 wanted);

#endif /* NAVTTY_LIB_ENCODE_H */
