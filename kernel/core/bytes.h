/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reading integers and characters from unaligned bytes. */
#ifndef NAVTTY_CORE_BYTES_H
#define NAVTTY_CORE_BYTES_H

#include "base.h"

/* A word with @byte in each of its eight places */
#define NT_EACH_BYTE(byte)	(0x0101010101010101ULL * (byte))

static __always_inline u64 nt_load_le(const u8 *bytes, unsigned int width)
{
	u64 word = 0;

	__builtin_memcpy(&word, bytes, width);
	return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

/* @width is 1 to 8. */
static __always_inline u64 nt_load(const u8 *bytes, unsigned int width, bool big_endian)
{
	u64 word = 0;

	if (width == 4)
		word = nt_load_le(bytes, 4);
	else if (width == 2)
		word = nt_load_le(bytes, 2);
	else if (width == 8)
		word = nt_load_le(bytes, 8);
	else if (width > 4)
		word = nt_load_le(bytes, 4) | nt_load_le(bytes + width - 4, 4) << (8 * width - 32);
	else
		for (unsigned int i = 0; i < width; i++)
			word |= (u64)bytes[i] << (8 * i);
	return big_endian ? __builtin_bswap64(word) >> (-8 * width & 63) : word;
}

/* The top bit of the first byte of @word that is below @bound; later bytes may be marked too. */
static inline u64 nt_first_byte_below(u64 word, u8 bound)
{
	return (word - NT_EACH_BYTE(bound)) & ~word & NT_EACH_BYTE(0x80);
}

static inline u8 nt_xor_of_word(u64 word)
{
	word ^= word >> 32;
	word ^= word >> 16;
	return word ^ word >> 8;
}

static inline u64 nt_low_bits(u64 word, unsigned int bits)
{
	return bits < 64 ? word & (BIT_ULL(bits) - 1) : word;
}

static inline s64 nt_sign_extend(u64 word, unsigned int bits)
{
	return (s64)(word << (-bits & 63)) >> (-bits & 63);
}

static inline bool nt_is_within(int value, int limit)
{
	return value >= -limit && value <= limit;
}

static inline bool nt_is_digit(u8 c)
{
	return (u8)(c - '0') < 10;
}

static inline bool nt_is_upper(u8 c)
{
	return (u8)(c - 'A') < 26;
}

static inline bool nt_is_printable(u8 c)
{
	return c >= ' ' && c <= '~';
}

static inline bool nt_is_line_end(u8 c)
{
	return c == '\r' || c == '\n';
}

/* Negative if @c is no hex digit of either case */
static inline int nt_hex_digit(u8 c)
{
	if (nt_is_digit(c))
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static inline int nt_hex_pair(const u8 *text)
{
	int high = nt_hex_digit(text[0]), low = nt_hex_digit(text[1]);

	return high < 0 || low < 0 ? -1 : high << 4 | low;
}

/* Read @size bytes from twice as many hex digits. */
static inline bool nt_unhex(u8 *bytes, const u8 *text, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		int byte = nt_hex_pair(text + 2 * i);

		if (byte < 0)
			return false;
		bytes[i] = byte;
	}
	return true;
}

/* Whether the @size bytes start with @text */
static inline bool nt_starts_with(const u8 *bytes, size_t size, const char *text)
{
	for (size_t i = 0; text[i]; i++)
		if (i == size || bytes[i] != (u8)text[i])
			return false;
	return true;
}

#endif /* NAVTTY_CORE_BYTES_H */
