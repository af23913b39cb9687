// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Walks the fields of a sentence or of a line of fixed shape. */
#include "accept.h"
#include "checksum.h"
#include "scan.h"

/* A field of fixed width has a place for its sign only if the table gives it one. */
static __always_inline bool scan_sign(struct nt_scanner *scanner, const struct nt_field *field,
				      struct nt_token *token)
{
	u8 sign = nt_peek(scanner);
	bool is_sign = sign == '-' || sign == '+' || sign == ' ';

	token->negative = sign == '-';
	scanner->at += is_sign;
	if (!field->width)
		return true;
	return field->flags & (NT_PLUS | NT_SPACE) ? is_sign : !is_sign || sign == '-';
}

/* Returns the number of digits before the point, or -1. */
static __always_inline int scan_decimal(struct nt_scanner *scanner, const struct nt_field *field,
					struct nt_token *token)
{
	unsigned int digits, decimals = 0;

	if (unlikely(!nt_is_digit(nt_peek(scanner)) || field->width) &&
	    !scan_sign(scanner, field, token))
		return -1;
	digits = nt_scan_digits(scanner, &token->whole);
	token->kind = digits > NT_WHOLE_DIGITS_MAX ? NT_TOKEN_IMPOSSIBLE : NT_TOKEN_NUMBER;
	if (nt_peek(scanner) == '.') {
		scanner->at++;
		decimals = nt_scan_fraction(scanner, &token->nanos);
		if (field->width && !field->decimals)
			return -1;
	}
	if (!(digits + decimals) || (field->width && decimals != field->decimals))
		return -1;
	if (unlikely(field->flags & NT_SCIENTIFIC) && (nt_peek(scanner) | 0x20) == 'e') {
		scanner->at++;
		if (!nt_scan_exponent(scanner, token))
			return -1;
	}
	return (int)digits;
}

/*
 * Digits that a damaged line lost in pairs leave the checksum as it was, and
 * move the position by degrees. Only one missing leading zero is let pass.
 */
static bool has_degree_digits(const struct nt_field *field, int digits, const u8 *first)
{
	return !field->digits || digits == field->digits ||
	       (digits == field->digits - 1 && *first != '0');
}

static __always_inline bool scan_degrees(struct nt_scanner *scanner, const struct nt_field *field,
					 struct nt_token *token)
{
	const u8 *first = scanner->at;
	int digits = scan_decimal(scanner, field, token);
	u32 minutes = (u32)token->whole % 100;

	if (digits < 0)
		return false;
	if (token->whole > 99999 || minutes > 59 ||
	    (!has_degree_digits(field, digits, first) && (token->whole || token->nanos)))
		token->kind = NT_TOKEN_IMPOSSIBLE;
	token->whole = (u32)token->whole / 100;
	token->nanos = div_u64(minutes * NAVTTY_UNIT + token->nanos + 30, 60);
	return true;
}

/* Six digits as three pairs */
static __always_inline bool scan_pairs(struct nt_scanner *scanner, u32 pairs[3])
{
	const u8 *at = scanner->at;

	if (scanner->end - at < 6)
		return false;
	for (int i = 0; i < 3; i++, at += 2) {
		if (!nt_is_digit(at[0]) || !nt_is_digit(at[1]))
			return false;
		pairs[i] = (at[0] - '0') * 10 + at[1] - '0';
	}
	scanner->at = at;
	return true;
}

static __always_inline bool scan_time(struct nt_scanner *scanner, const struct nt_field *field,
				      struct nt_token *token)
{
	u32 hms[3];

	if (!scan_pairs(scanner, hms))
		return false;
	if (field->flags & NT_NO_POINT || nt_scan_text(scanner, "."))
		nt_scan_fraction(scanner, &token->nanos);
	token->whole = hms[0] * 3600 + hms[1] * 60 + hms[2];
	token->kind = NT_TOKEN_NUMBER;
	if (hms[0] > 23 || hms[1] > 59 || hms[2] > (hms[0] == 23 && hms[1] == 59 ? 60U : 59U))
		token->kind = NT_TOKEN_IMPOSSIBLE;
	return true;
}

/* After a week rollover, some receivers print the year 1999 as "-1". */
static noinline bool has_negative_year(const u8 *at, const u8 *end)
{
	struct nt_scanner scanner = { at, end };
	u64 unused;

	return nt_scan_digits(&scanner, &unused) == 4 && nt_scan_text(&scanner, "-") &&
	       nt_scan_digits(&scanner, &unused) == 1;
}

static __always_inline bool scan_date(struct nt_decode *decode, struct nt_scanner *scanner,
				      const struct nt_field *field)
{
	bool month_first = field->flags & NT_SWAPPED;
	u32 dmy[3];

	if (unlikely(!scan_pairs(scanner, dmy))) {
		if (!has_negative_year(scanner->at, scanner->end))
			return false;
		scanner->at += strlen("ddmm-y");
		nt_decode_impossible(decode);
		return true;
	}
	nt_decode_set(decode, NT_DAY, dmy[month_first] * NAVTTY_UNIT);
	nt_decode_set(decode, NT_MONTH, dmy[!month_first] * NAVTTY_UNIT);
	nt_decode_set(decode, NT_YEAR, dmy[2] * NAVTTY_UNIT);
	return true;
}

static __always_inline void scan_string(struct nt_scanner *scanner, const struct nt_field *field,
					struct nt_token *token)
{
	u8 stop = field->after ? field->after[0] : ',';

	token->kind = NT_TOKEN_TEXT;
	token->text = scanner->at;
	if (field->flags & NT_REST || field->width)
		scanner->at = scanner->end;
	while (scanner->at < scanner->end && *scanner->at != stop)
		scanner->at++;
	token->whole = scanner->at - token->text;
}

static bool checks_xor(const struct nt_decode *decode, const struct nt_field *field, const u8 *at)
{
	const u8 *last = at - (field->before ? strlen(field->before) : 0);

	return last > decode->data &&
	       nt_hex_pair(at) == nt_xor(decode->data + 1, last - decode->data - 1);
}

static __always_inline bool scan_value(struct nt_decode *decode, struct nt_scanner *scanner,
				       const struct nt_field *field, struct nt_token *token)
{
	struct nt_scanner copy;
	bool valid;

	switch (field->coding) {
	case NT_DECIMAL:
		return scan_decimal(scanner, field, token) >= 0;
	case NT_DEG_MIN:
		return scan_degrees(scanner, field, token);
	case NT_HHMMSS:
		return scan_time(scanner, field, token);
	case NT_DDMMYY:
		return scan_date(decode, scanner, field);
	case NT_HEX:
		/* A copy, so that the scanner itself can stay in registers */
		copy = *scanner;
		valid = nt_scan_hex(&copy, field, token);
		scanner->at = copy.at;
		return valid;
	case NT_LETTER:
	case NT_SIGN_LETTER:
		token->kind = NT_TOKEN_NUMBER;
		token->whole = nt_peek(scanner);
		scanner->at += token->whole != 0;
		if (field->coding == NT_LETTER)
			return nt_is_printable(token->whole);
		return token->whole == (u8)field->text[0] || token->whole == (u8)field->text[1];
	case NT_LITERAL:
		return nt_scan_text(scanner, field->text);
	case NT_STRING:
		scan_string(scanner, field, token);
		return true;
	case NT_XOR_HEX:
		if (scanner->end - scanner->at < 2 || !checks_xor(decode, field, scanner->at))
			return false;
		scanner->at += 2;
		return true;
	default:
		return false;
	}
}

static __always_inline bool scan_absent(struct nt_scanner *scanner, const struct nt_field *field)
{
	struct nt_scanner rest = *scanner;

	if (likely(!field->text) || field->coding == NT_LITERAL || field->coding == NT_SIGN_LETTER)
		return false;
	/* Where 0.000 means absent, 0.0004 does not. */
	if (!nt_scan_text(&rest, field->text) || nt_is_digit(nt_peek(&rest)))
		return false;
	scanner->at = rest.at;
	return true;
}

bool nt_read_text_field(struct nt_decode *decode, const struct nt_field *field, const u8 *text,
			u32 size, struct nt_token *token)
{
	struct nt_scanner scanner = { text, text + size };

	return (scan_absent(&scanner, field) || scan_value(decode, &scanner, field, token)) &&
	       scanner.at == scanner.end;
}

/* A field with the text around it */
static __always_inline bool scan_field(struct nt_decode *decode, struct nt_scanner *scanner,
				       const struct nt_field *field, struct nt_token *token)
{
	if (unlikely(field->before) && !nt_scan_text(scanner, field->before))
		return false;
	if (field->width) {
		if (scanner->end - scanner->at < field->width ||
		    !nt_read_text_field(decode, field, scanner->at, field->width, token))
			return false;
		scanner->at += field->width;
	} else {
		if (field->coding < NT_LETTER)
			nt_skip_spaces(scanner);
		if (!scan_absent(scanner, field) && !scan_value(decode, scanner, field, token))
			return false;
	}
	return likely(!field->after) || nt_scan_text(scanner, field->after);
}

/* The letter decides, even if the number has a sign too. Without it, no sign is guessed. */
static __always_inline void apply_sign(struct nt_token *token, const struct nt_field *sign,
				       const struct nt_token *letter)
{
	if (letter->kind == NT_TOKEN_NUMBER)
		token->negative = letter->whole == (u8)sign->text[1];
	else if (token->kind == NT_TOKEN_NUMBER && (token->whole || token->nanos))
		token->kind = NT_TOKEN_IMPOSSIBLE;
}

static __always_inline bool at_field_end(const struct nt_scanner *scanner)
{
	return scanner->at == scanner->end || *scanner->at == ',';
}

/* What printf() makes of a receiver's missing number, or a unit in the wrong case */
static noinline const u8 *skip_oddity(const struct nt_field *field, const u8 *at, const u8 *end)
{
	if (field->coding == NT_LITERAL)
		return nt_is_upper(*at & ~0x20) && (*at ^ 0x20) == (u8)field->text[0] ? at + 1 : NULL;
	at += *at == '-';
	if (field->coding > NT_DEG_MIN || end - at < 3 || !nt_name_is("nan", (const char *)at, 3))
		return NULL;
	return at + 3;
}

/* The scanner stands on the comma before the field, or at the end if the field is missing. */
static __always_inline bool scan_sentence_field(struct nt_decode *decode,
						struct nt_scanner *scanner,
						const struct nt_field *field,
						struct nt_token *token)
{
	const u8 *start;

	*token = (struct nt_token){};
	if (scanner->at == scanner->end)
		return true;
	scanner->at++;
	if (!field->width && !(field->flags & NT_REST))
		nt_skip_spaces(scanner);
	if (at_field_end(scanner) && !(field->flags & NT_REST))
		return true;
	start = scanner->at;
	if (unlikely(!scan_field(decode, scanner, field, token))) {
		*token = (struct nt_token){};
		scanner->at = start < scanner->end ? skip_oddity(field, start, scanner->end) : NULL;
		if (!scanner->at)
			return false;
	}
	nt_skip_spaces(scanner);
	return at_field_end(scanner);
}

/* The commonest literal: one letter, between two commas */
static __always_inline bool scan_unit_letter(struct nt_scanner *scanner,
					     const struct nt_field *field)
{
	const u8 *at = scanner->at;

	if (scanner->end - at < 3 || at[1] != (u8)field->text[0] || !at[1] || field->text[1] ||
	    at[2] != ',')
		return false;
	scanner->at += 2;
	return true;
}

static __always_inline void skip_sentence_field(struct nt_scanner *scanner)
{
	scanner->at += scanner->at < scanner->end;
	for (; scanner->end - scanner->at >= 8; scanner->at += 8) {
		u64 commas = nt_first_byte_below(nt_load_le(scanner->at, 8) ^ NT_EACH_BYTE(','), 1);

		if (commas) {
			scanner->at += __ffs64(commas) / 8;
			return;
		}
	}
	while (!at_field_end(scanner))
		scanner->at++;
}

static const u8 *without_line_end(const u8 *start, const u8 *end)
{
	while (end > start && nt_is_line_end(end[-1]))
		end--;
	return end;
}

static __always_inline struct nt_scanner sentence_body(const struct nt_decode *decode)
{
	const char *address = decode->format->address;
	const u8 *at = decode->data + 1, *end = without_line_end(at, decode->data + decode->size);
	size_t address_size = 0;

	if (end - at >= 3 && end[-3] == '*')
		end -= 3;
	else if (end - at >= 2 && end[-2] == '*')
		end -= 2;
	/* An address may hold a comma, but none has less than three characters. */
	if (address)
		for (address_size = 3; address[address_size];)
			address_size++;
	at += min_t(size_t, address_size, max(end, at) - at);
	while (at < end && *at != ',')
		at++;
	return (struct nt_scanner){ at, max(end, at) };
}

const u8 *nt_sentence_body(const struct nt_decode *decode, const u8 **end)
{
	struct nt_scanner body = sentence_body(decode);

	*end = body.end;
	return body.at;
}

const u8 *nt_sentence_field(const struct nt_decode *decode, unsigned int index, const u8 **end)
{
	const u8 *at = nt_sentence_body(decode, end);

	for (index++; index && at < *end; at++)
		index -= *at == ',';
	while (at < *end && *at == ' ')
		at++;
	return at;
}

u8 nt_sentence_letter(const struct nt_decode *decode, unsigned int index)
{
	const u8 *end, *at = nt_sentence_field(decode, index, &end);

	return at == end || *at == ',' ? 0 : *at;
}

/* A sign letter never comes first, and belongs to the row before it. */
static __always_inline bool has_sign_letter(const struct nt_field *field)
{
	return field[1].coding == NT_SIGN_LETTER;
}

/* Some receivers leave a sign letter out, comma and all, if its value is empty or a detail of 0. */
static __always_inline bool needs_no_sign(const struct nt_field *field,
					  const struct nt_token *token)
{
	return token->kind == NT_TOKEN_ABSENT ||
	       (!field->quantity && !token->whole && !token->nanos);
}

/* With no checksum, only the unit that should follow shows that a number is whole. */
static __always_inline bool is_cut_short(const struct nt_decode *decode,
					 const struct nt_scanner *scanner,
					 const struct nt_field *field)
{
	return unlikely(scanner->at == scanner->end) && field[1].coding == NT_LITERAL &&
	       field[1].text[0] && scanner->end < decode->data + decode->size &&
	       *scanner->end != '*';
}

void nt_decode_sentence(struct nt_decode *decode, const struct nt_field *fields)
{
	struct nt_scanner scanner = sentence_body(decode);
	const bool named_only = decode->named_only;
	const u64 options = decode->options;
	bool has_detail = !nt_is_plain_table(decode->format);

	for (const struct nt_field *field = fields; field->coding; field++) {
		struct nt_token token, letter;

		if (field->coding == NT_SIGN_LETTER || !nt_applies(field->when, options))
			continue;
		if (named_only && !field->name) {
			skip_sentence_field(&scanner);
			if (has_sign_letter(field))
				skip_sentence_field(&scanner);
			continue;
		}
		if (field->coding == NT_LITERAL && scan_unit_letter(&scanner, field))
			continue;
		if (!scan_sentence_field(decode, &scanner, field, &token) ||
		    (is_cut_short(decode, &scanner, field) && token.kind == NT_TOKEN_NUMBER))
			goto malformed;
		if (field->coding == NT_LITERAL)
			continue;
		if (has_sign_letter(field)) {
			const u8 *comma = scanner.at;

			if (scan_sentence_field(decode, &scanner, field + 1, &letter))
				apply_sign(&token, field + 1, &letter);
			else if (needs_no_sign(field, &token))
				scanner.at = comma;
			else
				goto malformed;
		}
		has_detail |= field->name && token.kind != NT_TOKEN_ABSENT;
		nt_accept(decode, field, &token);
	}
	if (scanner.end - scanner.at > 1)
		nt_decode_report_text(decode, "extra_fields", scanner.at + 1,
				      scanner.end - scanner.at - 1);
	else
		decode->lacks_detail = !has_detail;
	return;

malformed:
	decode->malformed = true;
}

static noinline bool scan_line_field(struct nt_decode *decode, struct nt_scanner *scanner,
				     const struct nt_field *field, struct nt_token *token)
{
	*token = (struct nt_token){};
	return scan_field(decode, scanner, field, token);
}

static bool has_only_padding(struct nt_scanner rest)
{
	nt_skip_spaces(&rest);
	return rest.at == rest.end;
}

void nt_decode_line(struct nt_decode *decode, const struct nt_field *fields)
{
	const u8 *start = decode->data + min_t(u32, decode->format->sync.size, decode->size);
	struct nt_scanner scanner = { start, without_line_end(start, decode->data + decode->size) };

	for (const struct nt_field *field = fields; field->coding; field++) {
		struct nt_token token, letter;

		if (field->coding == NT_SIGN_LETTER || !nt_applies(field->when, decode->options))
			continue;
		if (field->flags & NT_TAIL && has_only_padding(scanner))
			return;
		if (!scan_line_field(decode, &scanner, field, &token))
			goto malformed;
		if (has_sign_letter(field)) {
			if (!scan_line_field(decode, &scanner, field + 1, &letter))
				goto malformed;
			apply_sign(&token, field + 1, &letter);
		}
		nt_accept(decode, field, &token);
	}
	if (has_only_padding(scanner))
		return;

malformed:
	decode->malformed = true;
}
