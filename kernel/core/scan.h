/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reading numbers from text. Each function returns false if the text is not of its kind. */
#ifndef NAVTTY_CORE_SCAN_H
#define NAVTTY_CORE_SCAN_H

#include "bytes.h"
#include "token.h"

#define NT_WHOLE_DIGITS_MAX	18
#define NT_NANO_DIGITS		9

struct nt_scanner {
	const u8 *at;
	const u8 *end;
};

extern const u32 nt_powers_of_ten[NT_NANO_DIGITS + 1];

/* The next character, or NUL at the end */
static __always_inline u8 nt_peek(const struct nt_scanner *scanner)
{
	return likely(scanner->at < scanner->end) ? *scanner->at : 0;
}

static __always_inline bool nt_scan_text(struct nt_scanner *scanner, const char *text)
{
	const u8 *at = scanner->at;

	for (; *text; text++, at++)
		if (at == scanner->end || *at != (u8)*text)
			return false;
	scanner->at = at;
	return true;
}

static __always_inline void nt_skip_spaces(struct nt_scanner *scanner)
{
	while (unlikely(nt_peek(scanner) == ' '))
		scanner->at++;
}

/* Returns the number of digits. With more than NT_WHOLE_DIGITS_MAX the value is useless. */
static __always_inline unsigned int nt_scan_digits(struct nt_scanner *scanner, u64 *value)
{
	const u8 *start = scanner->at;
	u64 sum = 0;

	for (; nt_is_digit(nt_peek(scanner)); scanner->at++)
		sum = sum * 10 + (u8)(*scanner->at - '0');
	*value = sum;
	return scanner->at - start;
}

/* The digits after a point, as nanos. Returns how many there were. */
static __always_inline unsigned int nt_scan_fraction(struct nt_scanner *scanner, u32 *nanos)
{
	const u8 *start = scanner->at;
	unsigned int count;
	u64 value;

	count = nt_scan_digits(scanner, &value);
	if (unlikely(count > NT_NANO_DIGITS)) {
		struct nt_scanner first = { start, start + NT_NANO_DIGITS };

		count = nt_scan_digits(&first, &value);
	}
	*nanos = (u32)value * nt_powers_of_ten[NT_NANO_DIGITS - count];
	return count;
}

/* Apply the "-01" of 1.254e-01 to a token. */
bool nt_scan_exponent(struct nt_scanner *scanner, struct nt_token *token);

bool nt_scan_hex(struct nt_scanner *scanner, const struct nt_field *field, struct nt_token *token);

#endif /* NAVTTY_CORE_SCAN_H */
