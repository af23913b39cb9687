// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "scan.h"

#define EXPONENT_DIGITS_MAX	3
#define WHOLE_LIMIT		100000000000000000ULL

const u32 nt_powers_of_ten[NT_NANO_DIGITS + 1] = {
	1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000,
};

static void divide_by_ten(struct nt_token *token)
{
	u32 carry;

	token->whole = div_u64_rem(token->whole, 10, &carry);
	token->nanos = carry * nt_powers_of_ten[NT_NANO_DIGITS - 1] + token->nanos / 10;
}

static void multiply_by_ten(struct nt_token *token)
{
	u32 tenth = nt_powers_of_ten[NT_NANO_DIGITS - 1];

	if (token->whole >= WHOLE_LIMIT)
		token->kind = NT_TOKEN_IMPOSSIBLE;
	token->whole = token->whole * 10 + token->nanos / tenth;
	token->nanos = token->nanos % tenth * 10;
}

bool nt_scan_exponent(struct nt_scanner *scanner, struct nt_token *token)
{
	bool negative = nt_peek(scanner) == '-';
	unsigned int digits;
	u64 exponent;

	if (negative || nt_peek(scanner) == '+')
		scanner->at++;
	digits = nt_scan_digits(scanner, &exponent);
	if (!digits || digits > EXPONENT_DIGITS_MAX)
		return false;
	/* Past this many steps every number has vanished or overflowed. */
	exponent = min_t(u64, exponent, NT_WHOLE_DIGITS_MAX + NT_NANO_DIGITS + 1);
	for (; exponent; exponent--) {
		if (negative)
			divide_by_ten(token);
		else
			multiply_by_ten(token);
	}
	return true;
}

bool nt_scan_hex(struct nt_scanner *scanner, const struct nt_field *field, struct nt_token *token)
{
	unsigned int digits = field->width ? field->width : field->digits, count = 0;
	u64 word = 0;

	for (int digit; (digit = nt_hex_digit(nt_peek(scanner))) >= 0; scanner->at++, count++)
		word = word << 4 | digit;
	/* A status word that lost a digit would have all its flags in the wrong places. */
	if (!count || count > 16 || (digits && count != digits))
		return false;
	if (field->flags & NT_SIGNED)
		nt_token_from_count(token, nt_sign_extend(word, 4 * count));
	else
		*token = (struct nt_token){ .kind = NT_TOKEN_NUMBER, .whole = word };
	return true;
}
