/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The step that the text and binary walkers share: from a token to a quantity. */
#ifndef NAVTTY_CORE_ACCEPT_H
#define NAVTTY_CORE_ACCEPT_H

#include "decode.h"

/* Flags that need more than a range check */
#define NT_UNUSUAL	(NT_FULL_CIRCLE | NT_HALF_CIRCLE | NT_FALLBACK)

void nt_accept_unusual(struct nt_decode *decode, const struct nt_field *field, s64 value);
void nt_accept_no_value(struct nt_decode *decode, const struct nt_field *field,
			const struct nt_token *token);

/* Read a text field that fills @size bytes of a binary frame. */
bool nt_read_text_field(struct nt_decode *decode, const struct nt_field *field, const u8 *text,
			u32 size, struct nt_token *token);

static __always_inline void nt_accept(struct nt_decode *decode, const struct nt_field *field,
				      struct nt_token *token)
{
	unsigned int quantity = field->quantity;
	s64 value;

	if (unlikely(nt_field_flipped(field, decode->options)))
		token->negative = !token->negative;
	if (field->codes && token->kind == NT_TOKEN_NUMBER)
		nt_decode_codes(decode, field, token->negative ? -token->whole : token->whole);
	if (decode->visitor && field->name)
		decode->visitor->field(decode, field, token);
	if (!quantity)
		return;

	if (unlikely(token->kind != NT_TOKEN_NUMBER && token->kind != NT_TOKEN_BINARY) ||
	    unlikely(!nt_token_value(token, field->scale, &value)))
		nt_accept_no_value(decode, field, token);
	else if (likely(quantity < NT_QUANTITY_COUNT && !(field->flags & NT_UNUSUAL) &&
			!field->limit && value >= nt_ranges[quantity].low &&
			value <= nt_ranges[quantity].high))
		nt_sample_set(decode->sample, quantity, value);
	else
		nt_accept_unusual(decode, field, value);
}

#endif /* NAVTTY_CORE_ACCEPT_H */
