// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Walks the fields of a binary telegram. */
#include "accept.h"

static __always_inline bool read_integer(const struct nt_field *field, u64 word,
					 struct nt_token *token)
{
	unsigned int bits = field->bits ? field->bits : 8 * field->width;

	word = nt_low_bits(word >> field->shift, bits);
	if (field->coding == NT_CONSTANT) {
		*token = (struct nt_token){ .kind = NT_TOKEN_NUMBER, .whole = word };
		return word == (u64)field->mark;
	}
	if (field->flags & NT_MARKED && word == nt_low_bits(field->mark, bits))
		*token = (struct nt_token){};
	else if (field->coding == NT_INT)
		nt_token_from_count(token, nt_sign_extend(word, bits));
	else
		*token = (struct nt_token){ .kind = NT_TOKEN_NUMBER, .whole = word };
	return true;
}

static __always_inline bool read_field(struct nt_decode *decode, const struct nt_field *field,
				       const u8 *bytes, u32 room, struct nt_token *token)
{
	bool big_endian = nt_field_big_endian(decode->format, field);
	u64 word;

	switch (field->coding) {
	case NT_FLOAT:
		word = field->width == 4 ? nt_load(bytes, 4, big_endian) :
					   nt_load(bytes, 8, big_endian);
		nt_token_from_float(token, word, field->width);
		if (unlikely(field->flags & NT_MARKED) && word == (u64)field->mark)
			token->kind = NT_TOKEN_ABSENT;
		return true;
	case NT_UINT:
	case NT_INT:
	case NT_CONSTANT:
		return read_integer(field, nt_load(bytes, field->width, big_endian), token);
	case NT_BYTES:
	case NT_CHARS:
		*token = (struct nt_token){ .kind = NT_TOKEN_TEXT, .text = bytes };
		token->whole = field->width ? field->width : room;
		return true;
	default:
		return nt_read_text_field(decode, field, bytes, field->width, token);
	}
}

/* Any bytes are a valid number, so plain detail costs the kernel nothing. */
static bool is_plain_detail(const struct nt_field *field)
{
	return !field->codes && field->coding >= NT_UINT && field->coding != NT_CONSTANT;
}

static noinline void decode_field(struct nt_decode *decode, const struct nt_field *field, const u8 *data,
				  u32 size)
{
	struct nt_token token = {};

	if (!nt_applies(field->when, decode->options))
		return;
	if (read_field(decode, field, data + field->at, size - field->at, &token))
		nt_accept(decode, field, &token);
	else
		decode->malformed = true;
}

/* The bulk of an INS's output: a single in the quantity's own unit, with an ordinary value */
static __always_inline bool take_plain_single(struct nt_sample *sample, const struct nt_field *field,
					      const u8 *data, bool big_endian)
{
	unsigned int quantity = field->quantity;
	struct nt_token token;
	s64 value;
	u32 word;

	if (field->coding != NT_FLOAT || field->width != 4 || quantity >= NT_QUANTITY_COUNT ||
	    (field->flags & (NT_UNUSUAL | NT_SWAPPED)) | field->when.choices | field->flip.choices |
	    field->limit || (field->scale && field->scale != -NT_ONE))
		return false;
	word = nt_load(data + field->at, 4, big_endian);
	nt_token_from_float(&token, word, 4);
	if (token.exponent >= 0 || (word == field->mark && field->flags & NT_MARKED))
		return false;
	value = nt_small_binary_size(&token);
	value = token.negative != (field->scale < 0) ? -value : value;
	if (value < nt_ranges[quantity].low || value > nt_ranges[quantity].high)
		return false;
	nt_sample_set(sample, quantity, value);
	return true;
}

void nt_decode_binary(struct nt_decode *decode, const struct nt_field *fields, const u8 *data,
		      u32 size)
{
	bool big_endian = decode->format->flags & NT_BIG_ENDIAN, visiting = decode->visitor;
	struct nt_sample *sample = decode->sample;

	for (const struct nt_field *field = fields; field->coding; field++) {
		if (field->at + field->width > size)
			continue;
		if (!visiting && (field->quantity ? take_plain_single(sample, field, data, big_endian) :
						    is_plain_detail(field)))
			continue;
		decode_field(decode, field, data, size);
		if (decode->malformed)
			return;
	}
}
