// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes a format's page of the reference from its tables. */
#include <math.h>

#include "error.h"
#include "extras.h"

#define CODES_SHOWN_MAX	80

static void put_literal(FILE *out, const char *bytes, size_t size)
{
	bool text = true;

	for (size_t i = 0; i < size; i++)
		text &= nt_is_printable(bytes[i]) && bytes[i] != '`' && bytes[i] != '|';
	if (!size) {
		fputs("empty", out);
		return;
	}
	if (text && bytes[0] != ' ' && bytes[size - 1] != ' ') {
		fprintf(out, "`%.*s`", (int)size, bytes);
		return;
	}
	for (size_t i = 0; i < size; i++)
		fprintf(out, "%s%02X", i ? " " : "hex ", (u8)bytes[i]);
}

static void put_when(FILE *out, const struct nt_format *format, const char *words,
		     struct nt_when when)
{
	const struct nt_option *option;
	const char *separator = "=";

	if (!when.choices || !format->options)
		return;
	option = &format->options[when.option];
	fprintf(out, "%s %s", words, option->name);
	for (unsigned int i = 0; option->choices[i]; i++) {
		if (when.choices & BIT(i)) {
			fprintf(out, "%s%s", separator, option->choices[i]);
			separator = "/";
		}
	}
}

static void put_sums(FILE *out, const struct nt_format *format)
{
	static const char *const names[] = {
		[NT_SUM_XOR] = "XOR", [NT_SUM_ADD] = "sum", [NT_SUM_NEGATED] = "negated sum",
		[NT_SUM_XOR_LETTER] = "inverted XOR with its top bits set to 01",
		[NT_SUM_WORDS_ZERO] = "word that makes all words add to 0",
		[NT_CRC_X25] = "CRC-16/X-25", [NT_CRC_MCRF4XX] = "CRC-16/MCRF4XX",
		[NT_CRC_KERMIT] = "CRC-16/KERMIT", [NT_CRC_CCITT_FALSE] = "CRC-16/CCITT-FALSE",
		[NT_CRC_XMODEM] = "CRC-16/XMODEM",
	};

	for (const struct nt_sum *sum = format->sums; sum && sum->kind; sum++) {
		fprintf(out, "; %d-bit %s from byte %u, %s %d", 8 * sum->width, names[sum->kind],
			sum->from, sum->at < 0 ? "at the end" : "at byte", sum->at);
		if (sum->swapped)
			fputs(", in the other byte order", out);
		put_when(out, format, " with", sum->when);
	}
}

static void put_shape(FILE *out, const struct nt_format *format)
{
	bool line = format->framing == NT_LINE;

	if (format->framing == NT_PAYLOAD)
		fprintf(out, "Payload of %s, ", navtty_format_name(format->wrapper));
	fputs(line ? "Text" : format->flags & NT_BIG_ENDIAN ? "Big-endian" : "Little-endian", out);
	if (format->max_size)
		fprintf(out, ", %u to %u bytes", format->size, format->max_size);
	else if (format->size)
		fprintf(out, ", %u bytes", format->size);
	if (line)
		fputs(" before the line end", out);
	if (format->sync.size) {
		fputs("; starts with ", out);
		put_literal(out, format->sync.bytes, format->sync.size);
	}
	if (format->trailer.size) {
		fputs("; ends with ", out);
		put_literal(out, format->trailer.bytes, format->trailer.size);
	}
	put_sums(out, format);
}

static void put_framing(FILE *out, const struct nt_format *format)
{
	fputs("- **Framing:** ", out);
	if (format->framing == NT_BUNDLE)
		fprintf(out, "The telegrams `%s`%s", format->members,
			strchr(format->members, '(') ? "; those in parentheses may be empty" : "");
	else if (format->framing == NT_SENTENCE)
		fprintf(out, "Sentence `$%s`", format->address ?: "...");
	else
		put_shape(out, format);
	if (format->talker)
		fprintf(out, ", sent with talker %s", format->talker);
	fputs(".\n", out);

	if (format->flags & NT_NAMED_ONLY)
		fputs("- **Detection:** none; name it.\n", out);
	else if (format->flags & NT_WEAK)
		fprintf(out, "- **Detection:** after %d plausible frames in a row.\n", NT_LOCK_FRAMES);
	if (format->twin)
		fprintf(out, "- **Same bytes as:** %s.\n", format->twin);
}

static void put_options(FILE *out, const struct nt_format *format)
{
	for (const struct nt_option *option = format->options; option && option->name; option++) {
		fprintf(out, "- **Option** `%s=%s` (default)", option->name, option->choices[0]);
		for (const char *const *choice = option->choices + 1; *choice; choice++)
			fprintf(out, ", `%s`", *choice);
		fprintf(out, ". %s\n", option->help);
	}
}

static void put_name(FILE *out, const struct nt_field *field)
{
	static const char *const parts[] = {
		"year", "month", "day", "hour", "minute", "second", "Unix time", "fraction",
	};

	if (field->quantity >= NT_YEAR)
		fprintf(out, "`sensor_time`: %s", parts[field->quantity - NT_YEAR]);
	else if (field->quantity == NAVTTY_Q_TIME_OF_DAY_S || field->coding == NT_DDMMYY)
		fputs("`sensor_time`", out);
	else if (field->quantity)
		fprintf(out, "`%s`", navtty_quantity_name(field->quantity));
	else if (field->name)
		fprintf(out, "%s", field->name);
}

static void put_coding(FILE *out, const struct nt_field *field)
{
	static const char *const names[] = {
		[NT_DECIMAL] = "decimal", [NT_DEG_MIN] = "degrees and minutes",
		[NT_HHMMSS] = "hhmmss", [NT_DDMMYY] = "ddmmyy", [NT_HEX] = "hex",
		[NT_LETTER] = "letter", [NT_STRING] = "text", [NT_XOR_HEX] = "XOR in hex",
		[NT_UINT] = "u", [NT_INT] = "s", [NT_FLOAT] = "f", [NT_BYTES] = "bytes",
		[NT_CHARS] = "text",
	};

	if (field->coding == NT_LITERAL)
		put_literal(out, field->text, strlen(field->text));
	else if (field->coding == NT_SIGN_LETTER)
		fprintf(out, "sign: `%c` is +, `%c` is -", field->text[0], field->text[1]);
	else if (field->coding == NT_CONSTANT)
		fprintf(out, "always 0x%llX", field->mark);
	else if (field->coding >= NT_UINT && field->coding <= NT_FLOAT)
		fprintf(out, "%s%d", names[field->coding], 8 * field->width);
	else if (field->width)
		fprintf(out, "%s, %u wide", names[field->coding], field->width);
	else
		fputs(names[field->coding], out);
	if (field->bits)
		fprintf(out, ", bits %u-%u", field->shift, field->shift + field->bits - 1);
	if (field->before) {
		fputs(", after ", out);
		put_literal(out, field->before, strlen(field->before));
	}
	if (field->after) {
		fputs(", then ", out);
		put_literal(out, field->after, strlen(field->after));
	}
}

static void put_codes(FILE *out, const struct nt_format *format, const struct nt_field *field)
{
	const struct nt_code *code = field->codes;

	for (; code && code->name && code - field->codes < CODES_SHOWN_MAX; code++) {
		fputs(code == field->codes ? "" : "; ", out);
		if (field->coding == NT_LETTER && !code->mask)
			fprintf(out, "`%c`", (char)code->value);
		else if (code->mask == code->value && hweight64(code->mask) == 1)
			fprintf(out, "bit %u", __ffs64(code->mask));
		else if (code->mask)
			fprintf(out, "0x%llX under 0x%llX", code->value, code->mask);
		else
			fprintf(out, "%llu", code->value);
		fprintf(out, " %s", code->name);
		if (code->health)
			fprintf(out, " (%s)", navtty_health_name(code->health));
		put_when(out, format, " in", code->when);
	}
}

static void put_field(FILE *out, const struct nt_format *format, const struct nt_field *field)
{
	put_name(out, field);
	fputs(" | ", out);
	put_coding(out, field);
	fputs(" | ", out);
	if (field->scale)
		fprintf(out, "%.9g", (double)field->scale / NT_ONE);
	fputs(" |", out);
	put_when(out, format, " Only with", field->when);
	put_when(out, format, " Reversed with", field->flip);
	if (field->flags & NT_MARKED)
		fprintf(out, " Absent if 0x%llX.", nt_low_bits(field->mark, 8 * (field->width ?: 8)));
	if (field->flags & NT_FULL_CIRCLE)
		fputs(" Sent as 0 to 360.", out);
	if (field->codes)
		fputc(' ', out);
	put_codes(out, format, field);
	fputs(" |\n", out);
}

static void put_fields(FILE *out, const struct nt_format *format, const struct nt_field *fields)
{
	bool text = format->framing == NT_SENTENCE || format->framing == NT_LINE;

	fprintf(out, "\n| %sField | Coding | One count is | Notes |\n|---|---|---|---|%s\n",
		text ? "" : "Byte | ", text ? "" : "---|");
	for (const struct nt_field *field = fields; field->coding; field++) {
		fputs("| ", out);
		if (!text)
			fprintf(out, "%u | ", field->at);
		put_field(out, format, field);
	}
}

static void put_blocks(FILE *out, const struct nt_format *format, const struct nt_block *blocks)
{
	for (const struct nt_block *block = blocks; block && block->fields; block++) {
		fprintf(out, "\n%s", block->title ?: "Block");
		if (block->name)
			fprintf(out, " `%s`", block->name);
		if (block->size)
			fprintf(out, ", %u bytes", block->size);
		fputs(":\n", out);
		put_fields(out, format, block->fields);
	}
}

int navtty_format_describe(int id, FILE *stream)
{
	static const char *const evidence[] = {
		[NT_MANUAL_TEXT] = "a published description alone",
		[NT_MANUAL_EXAMPLE] = "a manual's example",
		[NT_RECORDING] = "a real recording",
	};
	const struct nt_format *format = nt_format(id);

	if (!format)
		return nt_fail(EINVAL, "there is no format %d", id);
	fprintf(stream, "## %s\n\n%s.\n\n", format->name, format->title);
	put_framing(stream, format);
	if (format->roll_kind)
		fprintf(stream, "- **Roll:** %s.\n", navtty_roll_kind_name(format->roll_kind));
	put_options(stream, format);
	fprintf(stream, "- **Evidence:** %s.\n", evidence[format->evidence]);
	if (format->notes)
		fprintf(stream, "\n%s\n", format->notes);
	if (format->fields)
		put_fields(stream, format, format->fields);
	put_blocks(stream, format, format->blocks);
	put_blocks(stream, format, nt_extra(id)->blocks);
	fputc('\n', stream);
	return ferror(stream) ? nt_fail_errno("cannot write the description") : 0;
}
