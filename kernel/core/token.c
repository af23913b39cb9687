// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "token.h"

/* 2^92 / 10^9: turns nanos into a 60-bit binary fraction without a division */
#define NANOS_TO_FRACTION	4951760157141521100ULL
#define FRACTION_BITS		60

static u64 multiply_wide(u64 a, u64 b, u64 *high)
{
#ifdef __SIZEOF_INT128__
	__uint128_t product = (__uint128_t)a * b;

	*high = product >> 64;
	return product;
#else
	u64 low = (u64)(u32)a * (u32)b;
	u64 middle = (a >> 32) * (u32)b + (low >> 32);
	u64 cross = (u32)a * (b >> 32) + (u32)middle;

	*high = (a >> 32) * (b >> 32) + (middle >> 32) + (cross >> 32);
	return cross << 32 | (u32)low;
#endif
}

u64 nt_multiply_shift(u64 a, u64 b, int shift)
{
	u64 high, low = multiply_wide(a, b, &high);

	if (shift > 128 || !(high | low))
		return 0;
	/* Keep one bit more than is wanted, to round with. */
	shift--;
	if (shift >= 64) {
		low = high >> (shift - 64);
	} else if (shift > 0) {
		if (high >> shift)
			return U64_MAX;
		low = low >> shift | high << (64 - shift);
	} else {
		if (high || shift < -63 || low > U64_MAX >> -shift)
			return U64_MAX;
		low <<= -shift;
	}
	return low == U64_MAX ? low : (low + 1) >> 1;
}

u64 nt_token_scale(const struct nt_token *token, u64 scale)
{
	u64 size, fraction;

	if (token->kind == NT_TOKEN_BINARY)
		return nt_multiply_shift(token->whole, scale, NT_SCALE_SHIFT - token->exponent);

	size = nt_multiply_shift(token->whole, scale, NT_SCALE_SHIFT);
	if (!token->nanos || size == U64_MAX)
		return size;
	fraction = nt_multiply_shift(token->nanos, NANOS_TO_FRACTION, 92 - FRACTION_BITS);
	return size + nt_multiply_shift(fraction, scale, NT_SCALE_SHIFT + FRACTION_BITS);
}
