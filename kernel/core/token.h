/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A field as it was written, and its conversion to fixed point. */
#ifndef NAVTTY_CORE_TOKEN_H
#define NAVTTY_CORE_TOKEN_H

#include "format.h"

enum nt_token_kind {
	NT_TOKEN_ABSENT,
	NT_TOKEN_NUMBER,	/* @whole + @nanos / 10^9 */
	NT_TOKEN_BINARY,	/* @whole * 2^@exponent, from a floating-point field */
	NT_TOKEN_TEXT,		/* @whole bytes at @text */
	NT_TOKEN_IMPOSSIBLE,	/* well-formed, but no value of its kind: 61 minutes, say */
};

struct nt_token {
	u8 kind;
	bool negative;
	s16 exponent;
	u32 nanos;
	u64 whole;
	const u8 *text;
};

static inline void nt_token_from_count(struct nt_token *token, s64 count)
{
	*token = (struct nt_token){
		.kind = NT_TOKEN_NUMBER,
		.negative = count < 0,
		.whole = count < 0 ? -(u64)count : (u64)count,
	};
}

/* IEEE 754 single or double. NaN and infinity are how senders say "no value". */
static __always_inline void nt_token_from_float(struct nt_token *token, u64 bits,
						unsigned int width)
{
	unsigned int fraction_bits = width == 4 ? 23 : 52;
	int exponent_max = width == 4 ? 0xff : 0x7ff;
	int exponent = (int)(bits >> fraction_bits) & exponent_max;

	token->kind = exponent == exponent_max ? NT_TOKEN_ABSENT : NT_TOKEN_BINARY;
	token->negative = bits >> (width == 4 ? 31 : 63);
	token->whole = bits & (BIT_ULL(fraction_bits) - 1);
	if (exponent)
		token->whole |= BIT_ULL(fraction_bits);
	else
		exponent = 1;
	token->exponent = (s16)(exponent - exponent_max / 2 - (int)fraction_bits);
}

/* Round @a * @b / 2^@shift, or return U64_MAX if that is 2^63 or more. */
u64 nt_multiply_shift(u64 a, u64 b, int shift);

u64 nt_token_scale(const struct nt_token *token, u64 scale);

/* In 1 / NAVTTY_UNIT, of a binary token with at most 32 bits and a negative exponent */
static __always_inline u64 nt_small_binary_size(const struct nt_token *token)
{
	return ((token->whole * NAVTTY_UNIT >> min(-token->exponent - 1, 63)) + 1) >> 1;
}

/* A number or binary token times @scale, in 1 / NAVTTY_UNIT. False if that overflows. */
static __always_inline bool nt_token_value(const struct nt_token *token, s64 scale, s64 *value)
{
	u64 size;

	if (!scale && token->kind == NT_TOKEN_NUMBER && token->whole <= U32_MAX)
		size = token->whole * NAVTTY_UNIT + token->nanos;
	else
		size = nt_token_scale(token, !scale ? NT_ONE : scale < 0 ? -scale : scale);
	*value = (s64)(token->negative != (scale < 0) ? -size : size);
	return size <= S64_MAX;
}

#endif /* NAVTTY_CORE_TOKEN_H */
