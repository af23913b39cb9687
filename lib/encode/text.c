// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes the fields of sentences and lines. */
#include <math.h>

#include "../text.h"
#include "core/match.h"
#include "encode.h"

#define DIGITS_MAX	18

static u64 power_of_ten(unsigned int exponent)
{
	u64 power = 1;

	for (exponent = min_t(unsigned int, exponent, DIGITS_MAX); exponent; exponent--)
		power *= 10;
	return power;
}

static void add_digits(struct nt_encode *encode, u64 value, unsigned int least_digits)
{
	char text[NT_TEXT_SIZE];

	nt_buffer_add(encode->out, text, nt_put_digits(text, value, least_digits) - text);
}

static void add_decimals(struct nt_encode *encode, const struct nt_field *field, u64 ticks)
{
	if (!field->decimals)
		return;
	if (!(field->flags & NT_NO_POINT))
		nt_buffer_add_byte(encode->out, '.');
	add_digits(encode, ticks % power_of_ten(field->decimals), field->decimals);
}

/* The size of the value in 1 / @ticks_per_count, rounded half away from zero */
static u64 round_size(const struct nt_counts *counts, u64 ticks_per_count)
{
	long double ticks = floorl(fabsl(counts->value) * ticks_per_count + 0.5L + 1e-7L);

	if (counts->circular && ticks + 1e-7L >= counts->circle * ticks_per_count)
		return 0;
	return (u64)fminl(ticks, power_of_ten(DIGITS_MAX) - 1);
}

/* Returns whether the number is negative. A sign letter, if one follows, says it instead. */
static bool add_number(struct nt_encode *encode, const struct nt_field *field,
		       const struct nt_counts *counts)
{
	bool in_minutes = field->coding == NT_DEG_MIN;
	u64 one = power_of_ten(field->decimals);
	u64 ticks = round_size(counts, in_minutes ? 60 * one : one);
	bool negative = counts->value < 0 && ticks;
	unsigned int digits = field->digits;
	char sign = 0;

	if (negative && (field[1].coding != NT_SIGN_LETTER || field->flags & NT_SIGNED))
		sign = '-';
	else if (field->flags & (NT_PLUS | NT_SPACE))
		sign = field->flags & NT_PLUS ? '+' : ' ';
	if (field->width)
		digits = field->width - !!sign - field->decimals - !!field->decimals;
	if (field->width || (field->flags & NT_FILLED && !field->limit))
		ticks = min(ticks, (in_minutes ? 60 * power_of_ten(digits - 2) :
						 power_of_ten(digits)) * one - 1);
	if (sign)
		nt_buffer_add_byte(encode->out, sign);
	add_digits(encode, in_minutes ? ticks / one / 60 * 100 + ticks / one % 60 : ticks / one,
		   digits);
	add_decimals(encode, field, ticks);
	return negative;
}

static void add_scientific(struct nt_encode *encode, const struct nt_field *field,
			   const struct nt_counts *counts)
{
	long double value = counts->value;
	char text[NT_TEXT_SIZE], *comma;

	snprintf(text, sizeof(text), "%.*Le", field->decimals, value == 0 ? 0 : value);
	comma = strchr(text, ',');
	if (comma)
		*comma = '.';
	nt_buffer_add_text(encode->out, text);
}

static void add_time(struct nt_encode *encode, const struct nt_field *field,
		     const struct nt_counts *counts)
{
	u64 one = power_of_ten(field->decimals);
	u64 ticks = min(round_size(counts, one), 86401 * one - 1);
	u64 minutes = min(ticks / one, 86399ULL) / 60;

	add_digits(encode, minutes / 60 * 10000 + minutes % 60 * 100 + ticks / one - 60 * minutes, 6);
	add_decimals(encode, field, ticks);
}

static void add_hex(struct nt_encode *encode, const struct nt_field *field,
		    const struct nt_counts *counts)
{
	unsigned int digits = field->width ? field->width : field->digits;

	nt_buffer_printf(encode->out, "%0*llX", (int)digits,
			 nt_round_to_bits(counts, digits ? 4 * digits : 64, field->flags & NT_SIGNED));
}

void nt_encode_string(struct nt_encode *encode, const char *name, const char *text,
		      const char *forbidden)
{
	const char *bad = strpbrk(text, forbidden) ?: strpbrk(text, "\r\n");

	if (bad)
		nt_encode_fail(encode, EINVAL, "detail %s cannot hold the character 0x%02x", name,
			       *bad);
	nt_buffer_add_text(encode->out, text);
}

static void add_string(struct nt_encode *encode, const struct nt_field *field)
{
	const struct nt_node *node = nt_encode_find(encode, field->name);
	const char *text = node ? nt_node_text(encode->detail, node) : field->text ?: "";
	size_t start = encode->out->size;

	if (text)
		nt_encode_string(encode, field->name, text, field->flags & NT_REST ? "$*" : "$*,");
	else if (node->kind == NT_NODE_INTEGER)
		nt_buffer_printf(encode->out, "%0*lld", field->digits, node->integer);
	else
		nt_encode_fail(encode, EINVAL, "detail %s must be text", field->name);

	if (field->width && encode->out->size - start > field->width)
		nt_encode_fail(encode, EINVAL, "detail %s is longer than %u characters", field->name,
			       field->width);
	else if (field->width)
		nt_buffer_printf(encode->out, "%*s", (int)(start + field->width - encode->out->size),
				 "");
}

static u8 xor_so_far(const struct nt_encode *encode)
{
	const struct nt_buffer *out = encode->out;

	if (out->failed || out->size <= encode->start)
		return 0;
	return nt_xor(out->data + encode->start + 1, out->size - encode->start - 1);
}

static bool has_counts(const struct nt_field *field)
{
	return field->coding < NT_SIGN_LETTER;
}

/* Returns whether the value is negative. */
static bool add_counts(struct nt_encode *encode, const struct nt_field *field,
		       const struct nt_counts *counts)
{
	if (!counts->present && field->text) {
		nt_buffer_add_text(encode->out, field->text);
		return false;
	}
	if (!counts->present)
		nt_encode_note_zero(encode, field);

	if (field->coding == NT_LETTER)
		nt_buffer_add_byte(encode->out, counts->present ? (u8)counts->value : ' ');
	else if (field->coding == NT_HEX)
		add_hex(encode, field, counts);
	else if (field->coding == NT_HHMMSS)
		add_time(encode, field, counts);
	else if (field->coding == NT_DDMMYY)
		add_digits(encode, (u64)counts->value, 6);
	else if (field->flags & NT_SCIENTIFIC)
		add_scientific(encode, field, counts);
	else
		return add_number(encode, field, counts);
	return false;
}

static bool add_field(struct nt_encode *encode, const struct nt_field *field,
		      const struct nt_counts *counts)
{
	u8 sum = field->coding == NT_XOR_HEX ? xor_so_far(encode) : 0;
	bool negative = false;

	nt_buffer_add_text(encode->out, field->before ?: "");
	if (has_counts(field))
		negative = add_counts(encode, field, counts);
	else if (field->coding == NT_STRING)
		add_string(encode, field);
	else if (field->coding == NT_XOR_HEX)
		nt_buffer_printf(encode->out, "%02X", sum);
	else if (field->coding == NT_SIGN_LETTER)
		nt_buffer_add_byte(encode->out, field->text[counts->value < 0]);
	else
		nt_buffer_add_text(encode->out, field->text);
	nt_buffer_add_text(encode->out, field->after ?: "");
	return negative;
}

static struct nt_counts counts_of(struct nt_encode *encode, const struct nt_field *field,
				  const struct nt_field *table)
{
	if (has_counts(field))
		return nt_encode_counts(encode, field, table);
	return (struct nt_counts){
		.present = field->coding != NT_STRING || nt_encode_find(encode, field->name),
	};
}

void nt_encode_text_field(struct nt_encode *encode, const struct nt_field *field,
			  const struct nt_field *table)
{
	struct nt_counts counts = counts_of(encode, field, table);

	add_field(encode, field, &counts);
}

static void add_fields(struct nt_encode *encode, const struct nt_field *fields, bool sentence)
{
	const char *separator = sentence ? "," : "";

	for (const struct nt_field *field = fields; field && field->coding; field++) {
		struct nt_counts counts;
		bool empty;

		if (field->coding == NT_SIGN_LETTER || field->flags & NT_UNSENT ||
		    !nt_applies(field->when, encode->options))
			continue;
		counts = counts_of(encode, field, fields);
		if (field->flags & NT_TAIL && !counts.present)
			return;
		empty = sentence && !counts.present && !field->text &&
			!(field->flags & (NT_FILLED | NT_WORD));
		nt_buffer_add_text(encode->out, separator);
		if (!empty)
			counts.value = add_field(encode, field, &counts) ? -1 : 1;
		if (field[1].coding != NT_SIGN_LETTER)
			continue;
		nt_buffer_add_text(encode->out, separator);
		if (!empty)
			add_field(encode, field + 1, &counts);
	}
}

void nt_encode_sentence_end(struct nt_encode *encode)
{
	if (!(encode->format->flags & NT_NO_CHECKSUM))
		nt_buffer_printf(encode->out, "*%02X", xor_so_far(encode));
	nt_buffer_add_text(encode->out, "\r\n");
	if (encode->out->size - encode->start > NT_LINE_MAX)
		nt_encode_fail(encode, EMSGSIZE, "the sentence is longer than %d bytes", NT_LINE_MAX);
}

void nt_encode_sentence_start(struct nt_encode *encode, const struct nt_field *fields)
{
	const char *address = encode->format->address;

	nt_buffer_add_byte(encode->out, '$');
	if (address[0] == '-') {
		nt_buffer_add_text(encode->out, encode->talker ?: encode->format->talker);
		address += 2;
	}
	nt_buffer_add_text(encode->out, address);
	add_fields(encode, fields, true);
}

void nt_encode_sentence(struct nt_encode *encode, const struct nt_field *fields)
{
	const char *extra = nt_node_text(encode->detail, nt_encode_find(encode, "extra_fields"));

	nt_encode_sentence_start(encode, fields);
	if (extra) {
		nt_buffer_add_byte(encode->out, ',');
		nt_encode_string(encode, "extra_fields", extra, "$*");
	}
	nt_encode_sentence_end(encode);
}

void nt_encode_line(struct nt_encode *encode, const struct nt_field *fields)
{
	nt_buffer_add(encode->out, encode->format->sync.bytes, encode->format->sync.size);
	add_fields(encode, fields, false);
	nt_buffer_add_text(encode->out, "\r\n");
}
