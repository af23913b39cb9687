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
static bool matters_without_visitor(const struct nt_field *field)
{
	return field->quantity || field->codes || field->coding < NT_UINT ||
	       field->coding == NT_CONSTANT;
}

void nt_decode_binary(struct nt_decode *decode, const struct nt_field *fields, const u8 *data,
		      u32 size)
{
	for (const struct nt_field *field = fields; field->coding; field++) {
		struct nt_token token = {};

		if ((!decode->visitor && !matters_without_visitor(field)) ||
		    field->at + field->width > size || !nt_applies(field->when, decode->options))
			continue;
		if (!read_field(decode, field, data + field->at, size - field->at, &token)) {
			decode->malformed = true;
			return;
		}
		nt_accept(decode, field, &token);
	}
}

void nt_decode_block(struct nt_decode *decode, const struct nt_block *block, const u8 *data,
		     u32 size)
{
	nt_decode_open(decode, block->name);
	nt_decode_binary(decode, block->fields, data, size);
	nt_decode_close(decode, block->name);
}
