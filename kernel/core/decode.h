/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The table-driven decoder, and what a format's hooks may call. */
#ifndef NAVTTY_CORE_DECODE_H
#define NAVTTY_CORE_DECODE_H

#include "bytes.h"
#include "token.h"

/* Receives every named field. The library makes the detail object of them. */
struct nt_visitor {
	void (*field)(struct nt_decode *decode, const struct nt_field *field,
		      const struct nt_token *token);
	void (*open)(struct nt_decode *decode, const char *name);
	void (*close)(struct nt_decode *decode);
};

struct nt_decode {
	/* Set by the caller */
	const struct nt_format *format;
	u64 options;
	const u8 *data;				/* the telegram, from its first byte */
	u32 size;
	struct nt_sample *sample;
	const struct nt_visitor *visitor;	/* NULL when only the quantities are wanted */
	bool named_only;			/* a sentence that is known to be sound: skip the rest */
	bool strict;				/* an impossible value makes it malformed */
	u8 *scratch;				/* NT_SCRATCH_SIZE bytes, for unwrap() */

	/* Results */
	bool malformed;				/* spoils the frame */
	bool lacks_detail;			/* a sentence that had no named or extra field */
	u64 voided;				/* marked invalid; still in sample->value */

	/* Private */
	bool partly_invalid;
	u8 parts_present;
	u64 missing;
	s64 parts[NT_TIME_PART_END - NT_YEAR];
};

/* Clear the results. This is much faster than zeroing the arrays, which masks guard. */
static inline void nt_decode_reset(struct nt_decode *decode)
{
	struct nt_sample *sample = decode->sample;

	sample->present = 0;
	sample->health = NAVTTY_HEALTH_UNKNOWN;
	sample->roll_kind = decode->format->roll_kind;
	sample->aiding = 0;
	sample->flags = 0;
	decode->malformed = false;
	decode->lacks_detail = false;
	decode->partly_invalid = false;
	decode->parts_present = 0;
	decode->voided = 0;
	decode->missing = 0;
}

/* Decode a matched telegram into decode->sample. False if it is malformed. */
bool nt_decode(struct nt_decode *decode);

/* Walk decode->data as a sentence or a line, with these fields. */
void nt_decode_sentence(struct nt_decode *decode, const struct nt_field *fields);
void nt_decode_line(struct nt_decode *decode, const struct nt_field *fields);

/* Walk binary fields. Those that lie beyond @size are left out. */
void nt_decode_binary(struct nt_decode *decode, const struct nt_field *fields, const u8 *data,
		      u32 size);

/* Give a quantity or time part a value, if it is a possible one. */
void nt_decode_set(struct nt_decode *decode, unsigned int quantity, s64 value);
void nt_decode_impossible(struct nt_decode *decode);

/* As a matching struct nt_code does; @voids may be 0. */
void nt_decode_status(struct nt_decode *decode, enum navtty_health health, u64 voids);

/* Apply a field's codes to a count that was read some other way. */
void nt_decode_codes(struct nt_decode *decode, const struct nt_field *field, u64 count);

/* Add detail that no table describes. These do nothing without a visitor. */
void nt_decode_report_count(struct nt_decode *decode, const char *name, s64 count);
void nt_decode_report_text(struct nt_decode *decode, const char *name, const u8 *text, u32 size);

static inline void nt_decode_open(struct nt_decode *decode, const char *name)
{
	if (decode->visitor && name)
		decode->visitor->open(decode, name);
}

static inline void nt_decode_close(struct nt_decode *decode, const char *name)
{
	if (decode->visitor && name)
		decode->visitor->close(decode);
}

/* nt_decode_binary(), with the detail grouped under the block's name */
static inline void nt_decode_block(struct nt_decode *decode, const struct nt_block *block,
				   const u8 *data, u32 size)
{
	nt_decode_open(decode, block->name);
	nt_decode_binary(decode, block->fields, data, size);
	nt_decode_close(decode, block->name);
}

static inline bool nt_code_matches(const struct nt_code *code, u64 count, u64 options)
{
	return (code->mask ? count & code->mask : count) == code->value &&
	       nt_applies(code->when, options);
}

static inline bool nt_field_flipped(const struct nt_field *field, u64 options)
{
	return field->flip.choices && nt_applies(field->flip, options);
}

static inline bool nt_field_big_endian(const struct nt_format *format,
				       const struct nt_field *field)
{
	return !(format->flags & NT_BIG_ENDIAN) != !(field->flags & NT_SWAPPED);
}

/* The fields of a sentence, from the comma after its address to its "*" or line end */
const u8 *nt_sentence_body(const struct nt_decode *decode, const u8 **end);

/* Where a sentence's field starts, counted from 0; at @end if it is missing */
const u8 *nt_sentence_field(const struct nt_decode *decode, unsigned int index, const u8 **end);

/* Its first character, or NUL if it has none */
u8 nt_sentence_letter(const struct nt_decode *decode, unsigned int index);

#endif /* NAVTTY_CORE_DECODE_H */
