// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "decode.h"
#include "match.h"

#define ADDRESS_SIZE_MIN	3
#define ADDRESS_SIZE_MAX	15

/* Spaces that a terminal server or a logger may put after a line of the greatest length */
#define PADDING_MAX		16

static bool starts_well(const struct nt_match *match)
{
	const struct nt_format *format = match->format;
	u32 size = min_t(u32, match->available, format->sync.size);

	for (u32 i = 0; i < size; i++)
		if (match->data[i] != (u8)format->sync.bytes[i])
			return false;
	return !format->claims || format->claims(match->data, match->available, match->options);
}

bool nt_digit_follows(const u8 *data, u32 size, u64 options)
{
	return size < 2 || nt_is_digit(data[1]);
}

bool nt_hex_digit_follows(const u8 *data, u32 size, u64 options)
{
	return size < 2 || nt_hex_digit(data[1]) >= 0;
}

int nt_match_sized(struct nt_match *match, u32 size)
{
	const struct nt_format *format = match->format;
	const struct nt_bytes *trailer = &format->trailer;

	if (match->available < size)
		return nt_match_more(match, size);
	if (trailer->size &&
	    memcmp(match->data + size - trailer->size, trailer->bytes, trailer->size) != 0)
		return NT_NO;

	match->checksum = NAVTTY_CHECKSUM_ABSENT;
	for (const struct nt_sum *sum = format->sums; sum && sum->kind; sum++) {
		const u8 *sent = match->data + nt_sum_offset(sum, size);

		if (!nt_applies(sum->when, match->options))
			continue;
		if (nt_load(sent, sum->width, nt_sum_big_endian(format, sum)) !=
		    nt_sum_compute(sum, match->data, size, match->cache))
			return nt_match_spoiled(match, size, NAVTTY_REJECT_CHECKSUM);
		match->checksum = NAVTTY_CHECKSUM_OK;
	}
	match->size = size;
	return NT_MATCH;
}

int nt_match_binary(struct nt_match *match)
{
	const struct nt_format *format = match->format;
	const struct nt_field *length = format->length;
	u64 size = format->size;

	if (!starts_well(match))
		return NT_NO;
	if (length) {
		if (match->available < length->at + length->width)
			return nt_match_more(match, match->available + 1);
		size = nt_load(match->data + length->at, length->width,
			       nt_field_big_endian(format, length)) + length->mark;
		if (size < format->size || size > max_t(u32, format->size, format->max_size))
			return NT_NO;
	}
	/* Ask again at each byte while the start itself can still turn out false. */
	if (match->available < size && (format->claims || match->available < format->sync.size))
		return nt_match_more(match, match->available + 1);
	return nt_match_sized(match, size);
}

int nt_match_line_end(struct nt_match *match, u32 size)
{
	if (size == match->available && !match->whole)
		return nt_match_more(match, size + 1);
	if (size < match->available) {
		if (!nt_is_line_end(match->data[size]))
			return NT_NO;
		if (match->data[size++] == '\r') {
			if (size == match->available && !match->event)
				return nt_match_more(match, size + 1);
			size += size < match->available && match->data[size] == '\n';
		}
	}
	match->size = size;
	return NT_MATCH;
}

int nt_match_optional_line_end(struct nt_match *match, u32 size)
{
	int verdict = nt_match_line_end(match, size);

	if (verdict == NT_MORE && match->event < NT_EVENT_IDLE)
		return verdict;
	if (verdict != NT_MATCH)
		match->size = size;
	return NT_MATCH;
}

static bool has_text_checksum(const struct nt_field *field)
{
	for (; field && field->coding; field++)
		if (field->coding == NT_XOR_HEX)
			return true;
	return false;
}

/* The first place from @at that holds "$" or no printable character, or else @limit */
static u32 skip_line_text(const u8 *data, u32 at, u32 limit)
{
	for (; at + 8 <= limit; at += 8) {
		u64 word = nt_load_le(data + at, 8);
		u64 stops = nt_first_byte_below(word, ' ') |
			    nt_first_byte_below(word ^ NT_EACH_BYTE('$'), 1) |
			    ((word | (word + NT_EACH_BYTE(1))) & NT_EACH_BYTE(0x80));

		if (stops)
			return at + __ffs64(stops) / 8;
	}
	while (at < limit && nt_is_printable(data[at]) && data[at] != '$')
		at++;
	return at;
}

int nt_match_line(struct nt_match *match)
{
	const struct nt_format *format = match->format;
	u32 longest = max(format->size, format->max_size), size = format->sync.size;
	u32 limit = min(match->available, longest);
	int verdict;

	if (!starts_well(match))
		return NT_NO;
	if (match->available < size)
		return nt_match_more(match, match->available + 1);
	size = skip_line_text(match->data, size, limit);
	if (size < format->size && (size < match->available || match->whole))
		return NT_NO;
	limit = min(match->available, longest + PADDING_MAX);
	while (size < limit && match->data[size] == ' ')
		size++;

	/* A line of the greatest length cannot have been cut short. */
	if (size >= longest && size == match->available && match->event == NT_EVENT_END)
		verdict = nt_match_optional_line_end(match, size);
	else
		verdict = nt_match_line_end(match, size);
	if (verdict == NT_MATCH)
		match->checksum = has_text_checksum(format->fields) ? NAVTTY_CHECKSUM_OK :
								      NAVTTY_CHECKSUM_ABSENT;
	return verdict;
}

static int match_payload(struct nt_match *match)
{
	const struct nt_format *format = match->format;

	if (!match->whole || match->available < format->size ||
	    match->available > max_t(u32, format->size, format->max_size))
		return NT_NO;
	return nt_match_sized(match, match->available);
}

int nt_match(struct nt_match *match)
{
	const struct nt_format *format = match->format;

	if (format->match)
		return format->match(match);
	if (format->framing == NT_LINE)
		return nt_match_line(match);
	if (format->framing == NT_PAYLOAD)
		return match_payload(match);
	return nt_match_binary(match);
}

/* Text may hold a "!", unless the sentence itself starts with one. */
static bool ends_sentence_text(u8 c, u8 first)
{
	return c == '*' || c == '$' || c == first || !c || nt_is_line_end(c);
}

/* Returns where the text ends, with the XOR of all between the first byte and there. */
static u32 scan_sentence(const u8 *data, u32 limit, u8 *sum)
{
	u64 folded = 0;
	u32 at = 1;

	while (at < limit) {
		if (at + 8 <= limit) {
			/* Every delimiter is below "+". */
			u64 word = nt_load_le(data + at, 8), low = nt_first_byte_below(word, '+');

			if (!low) {
				folded ^= word;
				at += 8;
				continue;
			}
			folded ^= word & (((low & -low) >> 7) - 1);
			at += __ffs64(low) / 8;
		}
		if (ends_sentence_text(data[at], data[0]))
			break;
		folded ^= data[at++];
	}
	*sum = nt_xor_of_word(folded);
	return at;
}

static bool is_plain_text(const u8 *data, u32 size)
{
	for (u32 i = 0; i < size; i++)
		if (!nt_is_printable(data[i]))
			return false;
	return true;
}

/* With a checksum that holds, a sentence is complete whatever follows. */
static int match_checksum(struct nt_match *match, u32 star, u8 sum)
{
	u32 size = star + 3;
	int sent;

	if (match->available < size)
		return nt_match_more(match, size);
	sent = nt_hex_pair(match->data + star + 1);
	if (unlikely(sent < 0)) {
		/* Some senders leave out a leading zero. */
		if (!nt_is_line_end(match->data[--size]) || nt_hex_digit(match->data[star + 1]) != sum)
			return nt_match_spoiled(match, star + 1, NAVTTY_REJECT_SYNTAX);
		sent = sum;
	}

	if (nt_match_optional_line_end(match, size) == NT_MORE)
		return NT_MORE;
	if (sent != sum)
		return nt_match_spoiled(match, match->size, NAVTTY_REJECT_CHECKSUM);
	match->checksum = NAVTTY_CHECKSUM_OK;
	return NT_MATCH;
}

int nt_match_sentence(struct nt_match *match, u32 *address_size)
{
	u32 limit = min_t(u32, match->available, NT_LINE_MAX), at = 1;
	const u8 *data = match->data;
	u8 sum;

	while (at < limit && at <= ADDRESS_SIZE_MAX &&
	       (nt_is_upper(data[at]) || (at > 1 && (nt_is_digit(data[at]) || data[at] == '_'))))
		at++;
	if (at == match->available)
		return nt_match_more(match, at + 1);
	if (at <= ADDRESS_SIZE_MIN || (data[at] != ',' && data[at] != '*'))
		return NT_NO;
	*address_size = at - 1;

	at = scan_sentence(data, limit, &sum);
	if (at == NT_LINE_MAX)
		return nt_match_spoiled(match, at, NAVTTY_REJECT_TRUNCATED);
	if (at < match->available && data[at] == '*')
		return match_checksum(match, at, sum);
	if (at < match->available && !nt_is_line_end(data[at]))
		return nt_match_spoiled(match, at, NAVTTY_REJECT_TRUNCATED);
	if (at == match->available && !match->whole)
		return nt_match_more(match, at + 1);
	if (!is_plain_text(data, at))
		return nt_match_spoiled(match, at, NAVTTY_REJECT_SYNTAX);
	match->checksum = NAVTTY_CHECKSUM_ABSENT;
	return nt_match_line_end(match, at);
}
