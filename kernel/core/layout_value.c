// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The values in a user's layout: numbers, scales, names and bytes. */
#include "layout.h"
#include "scan.h"

#define DIVISOR_MAX	(1LL << 38)
#define SCALE_UNITS_MAX	500

int nt_compiler_refuse(struct nt_compiler *compiler, const char *message)
{
	compiler->error->in_layout = true;
	return nt_refuse(compiler->error, message, compiler->where);
}

static struct nt_scanner scanner_of(struct nt_slice text)
{
	return (struct nt_scanner){ (const u8 *)text.at, (const u8 *)text.at + text.length };
}

static bool scan_whole(struct nt_scanner *scanner, u64 *value)
{
	static const struct nt_field any_width;
	struct nt_token token;
	unsigned int digits;

	if (nt_scan_text(scanner, "0x")) {
		if (!nt_scan_hex(scanner, &any_width, &token))
			return false;
		*value = token.whole;
		return token.whole <= S64_MAX;
	}
	digits = nt_scan_digits(scanner, value);
	return digits && digits <= NT_WHOLE_DIGITS_MAX;
}

int nt_compile_number(struct nt_compiler *compiler, struct nt_slice text, s64 least, s64 most,
		      s64 *value)
{
	struct nt_scanner scanner = scanner_of(text);
	bool negative = nt_scan_text(&scanner, "-");
	u64 size;

	if (!scan_whole(&scanner, &size) || scanner.at != scanner.end)
		return nt_compiler_refuse(compiler, "a whole number is expected");
	*value = negative ? -(s64)size : (s64)size;
	if (*value < least || *value > most)
		return nt_compiler_refuse(compiler, "a number is out of range");
	return 0;
}

int nt_compile_scale(struct nt_compiler *compiler, struct nt_slice text, s64 *scale)
{
	struct nt_scanner scanner = scanner_of(text);
	bool negative = nt_scan_text(&scanner, "-"), valid;
	s64 dividend, quotient;
	u64 whole = 0, divisor = 1;
	u32 nanos = 0;

	if (nt_slice_is(text, "radian") || nt_slice_is(text, "knot")) {
		*scale = nt_slice_is(text, "knot") ? NT_KNOT : NT_RADIAN;
		return 0;
	}
	valid = scan_whole(&scanner, &whole) && whole <= U32_MAX;
	if (nt_scan_text(&scanner, ".")) {
		const u8 *first = scanner.at;

		valid &= nt_scan_fraction(&scanner, &nanos) == scanner.at - first;
	}
	if (nt_scan_text(&scanner, "/"))
		valid &= scan_whole(&scanner, &divisor) && divisor && divisor <= DIVISOR_MAX;
	if (!valid || scanner.at != scanner.end)
		return nt_compiler_refuse(compiler, "a scale is like 0.01 or -180/32768");

	dividend = (s64)whole * NAVTTY_UNIT + nanos;
	quotient = div64_s64(dividend, divisor);
	if (!quotient || quotient > SCALE_UNITS_MAX * NAVTTY_UNIT)
		return nt_compiler_refuse(compiler, "a scale must be from 0.000000001 to 500");
	*scale = (quotient << NT_SCALE_SHIFT) +
		 div64_s64((dividend - quotient * (s64)divisor) << NT_SCALE_SHIFT, divisor);
	if (negative)
		*scale = -*scale;
	return 0;
}

static char *take_text(struct nt_compiler *compiler, size_t size)
{
	struct nt_layout *layout = compiler->layout;
	char *text = layout->text + layout->text_size;

	if (size >= sizeof(layout->text) - layout->text_size) {
		nt_compiler_refuse(compiler, "names and literals have 1536 characters in all at most");
		return NULL;
	}
	layout->text_size += size + 1;
	return text;
}

int nt_compile_name(struct nt_compiler *compiler, struct nt_slice text, const char **name)
{
	bool valid = text.length && text.length <= NT_LAYOUT_NAME_MAX && !nt_is_digit(text.at[0]);
	char *kept = valid ? take_text(compiler, text.length) : NULL;

	if (valid && !kept)
		return -EINVAL;
	for (size_t i = 0; valid && i < text.length; i++) {
		bool letter = nt_is_upper(text.at[i] & ~0x20);

		kept[i] = letter ? text.at[i] | 0x20 : text.at[i];
		valid = letter || nt_is_digit(kept[i]) || kept[i] == '_';
	}
	*name = kept;
	return valid ? 0 : nt_compiler_refuse(compiler, "a name is up to 40 letters, digits and _");
}

int nt_compile_bytes(struct nt_compiler *compiler, struct nt_slice text, struct nt_bytes *bytes)
{
	struct nt_scanner scanner = scanner_of(text);
	size_t size = text.length / 2 - 1;
	bool valid = nt_scan_text(&scanner, "0x") && text.length % 2 == 0 && size &&
		     size <= NT_LAYOUT_LITERAL_MAX;
	char *kept = valid ? take_text(compiler, size) : NULL;

	if (valid && !kept)
		return -EINVAL;
	for (size_t i = 0; valid && i < size; i++) {
		int byte = nt_hex_pair(scanner.at + 2 * i);

		kept[i] = (char)byte;
		valid = byte >= 0;
	}
	if (!valid)
		return nt_compiler_refuse(compiler, "1 to 16 bytes are expected, as 0x7e or in quotes");
	*bytes = (struct nt_bytes){ kept, size };
	return 0;
}

int nt_compile_literal(struct nt_compiler *compiler, struct nt_slice text, const char **literal)
{
	struct nt_bytes bytes = {};

	if (nt_compile_bytes(compiler, text, &bytes))
		return -EINVAL;
	for (unsigned int i = 0; i < bytes.size; i++)
		if (!nt_is_printable(bytes.bytes[i]) || bytes.bytes[i] == '$')
			return nt_compiler_refuse(compiler, "text must be printable, and without $");
	*literal = bytes.bytes;
	return 0;
}
