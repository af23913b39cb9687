// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes the fields and the framing of binary telegrams. */
#include <float.h>
#include <math.h>

#include "core/checksum.h"
#include "encode.h"

u64 nt_round_to_bits(const struct nt_counts *counts, unsigned int bits, bool is_signed)
{
	long double value = roundl(counts->value);
	u64 highest = nt_low_bits(U64_MAX, bits - is_signed);

	if (counts->circular && value + 1e-7L >= counts->circle)
		return 0;
	if (value >= highest)
		return highest;
	if (value >= 0)
		return (u64)value;
	if (!is_signed)
		return 0;
	return nt_low_bits(-value > highest ? ~highest : -(u64)-value, bits);
}

static void store(struct nt_buffer *out, size_t offset, unsigned int width, bool big_endian,
		  u64 value)
{
	for (unsigned int i = 0; i < width && offset + width <= out->size; i++)
		out->data[offset + (big_endian ? width - 1 - i : i)] = value >> (8 * i);
}

void nt_encode_store(struct nt_encode *encode, size_t offset, unsigned int width, u64 value)
{
	store(encode->out, offset, width, encode->format->flags & NT_BIG_ENDIAN, value);
}

static u64 float_bits(const struct nt_field *field, const struct nt_counts *counts)
{
	long double largest = field->width == 4 ? FLT_MAX : DBL_MAX;
	double wide = (double)fmaxl(-largest, fminl(counts->value, largest));
	float narrow;
	u32 narrow_bits;
	u64 wide_bits;

	if (field->width == 4)
		wide = (float)wide;
	if (wide == 0 || (counts->circular && wide >= counts->circle))
		return 0;
	if (field->width == 8) {
		memcpy(&wide_bits, &wide, sizeof(wide));
		return wide_bits;
	}
	narrow = (float)wide;
	memcpy(&narrow_bits, &narrow, sizeof(narrow));
	return narrow_bits;
}

static u64 number_bits(struct nt_encode *encode, const struct nt_field *field,
		       const struct nt_field *table, unsigned int bits)
{
	struct nt_counts counts;
	u64 word, mark = nt_low_bits(field->mark, bits);

	if (field->coding == NT_CONSTANT)
		return mark;
	counts = nt_encode_counts(encode, field, table);
	if (!counts.present && field->flags & NT_MARKED)
		return mark;
	if (!counts.present)
		nt_encode_note_zero(encode, field);
	if (field->coding == NT_FLOAT)
		return float_bits(field, &counts);

	word = nt_round_to_bits(&counts, bits, field->coding == NT_INT);
	/* A real value must not come out as the mark for none. */
	if (field->flags & NT_MARKED && word == mark)
		word += counts.value > 0 && word ? -1 : 1;
	return nt_low_bits(word, bits);
}

static void write_number(struct nt_encode *encode, const struct nt_field *field,
			 const struct nt_field *table, size_t offset)
{
	bool big_endian = nt_field_big_endian(encode->format, field);
	unsigned int bits = field->bits ? field->bits : 8 * field->width;
	u64 word = nt_load(encode->out->data + offset, field->width, big_endian);

	word &= ~(nt_low_bits(U64_MAX, bits) << field->shift);
	word |= number_bits(encode, field, table, bits) << field->shift;
	store(encode->out, offset, field->width, big_endian, word);
}

static void write_bytes(struct nt_encode *encode, const struct nt_field *field, size_t offset)
{
	const struct nt_node *node = nt_encode_find(encode, field->name);
	const u8 *text = (const u8 *)nt_node_text(encode->detail, node);
	size_t step = field->coding == NT_BYTES ? 2 : 1, size = text ? node->text.size / step : 0;
	struct nt_buffer *out = encode->out;

	if (!node)
		return;
	if (!text || node->text.size % step || size > (size_t)(field->width ?: NAVTTY_FRAME_MAX)) {
		nt_encode_fail(encode, EINVAL, "detail %s is no text that fits", field->name);
		return;
	}
	if (offset + size > out->size && !nt_buffer_extend(out, offset + size - out->size))
		return;
	for (size_t i = 0; i < size; i++) {
		int byte = step == 1 ? text[i] : nt_hex_pair(text + 2 * i);

		if (byte < 0)
			nt_encode_fail(encode, EINVAL, "detail %s must be hex digits", field->name);
		out->data[offset + i] = byte;
	}
}

/* Text is made at the end of the buffer, and moved to its place. */
static void write_text(struct nt_encode *encode, const struct nt_field *field,
		       const struct nt_field *table, size_t offset)
{
	struct nt_buffer *out = encode->out;
	size_t end = out->size;

	nt_encode_text_field(encode, field, table);
	memcpy(out->data + offset, out->data + end, min_t(size_t, field->width, out->size - end));
	out->size = end;
}

size_t nt_encode_binary(struct nt_encode *encode, const struct nt_field *fields, u32 size)
{
	size_t base = encode->out->size;

	if (!nt_buffer_extend(encode->out, size))
		return base;
	for (const struct nt_field *field = fields; field && field->coding; field++) {
		if (field->at + field->width > size || field->flags & NT_UNSENT ||
		    !nt_applies(field->when, encode->options))
			continue;
		if (field->coding < NT_UINT)
			write_text(encode, field, fields, base + field->at);
		else if (field->coding >= NT_BYTES)
			write_bytes(encode, field, base + field->at);
		else
			write_number(encode, field, fields, base + field->at);
	}
	return base;
}

size_t nt_encode_block(struct nt_encode *encode, const struct nt_block *block)
{
	const struct nt_node *scope = encode->scope;
	size_t base;

	if (block->name)
		encode->scope = nt_encode_find(encode, block->name);
	base = nt_encode_binary(encode, block->fields, block->size);
	encode->scope = scope;
	return base;
}

void nt_encode_seal(struct nt_encode *encode)
{
	const struct nt_format *format = encode->format;
	const struct nt_field *length = format->length;
	struct nt_buffer *out = encode->out;
	size_t size = out->size - encode->start;
	u8 *frame;

	if (out->failed)
		return;
	if (!size || size < format->size || size > max_t(u32, format->size, format->max_size)) {
		nt_encode_fail(encode, EMSGSIZE, "a telegram cannot have %zu bytes", size);
		return;
	}
	frame = out->data + encode->start;
	if (format->sync.size)
		memcpy(frame, format->sync.bytes, format->sync.size);
	if (format->trailer.size)
		memcpy(frame + size - format->trailer.size, format->trailer.bytes,
		       format->trailer.size);
	if (length)
		store(out, encode->start + length->at, length->width,
		      nt_field_big_endian(format, length), size - length->mark);
	for (const struct nt_sum *sum = format->sums; sum && sum->kind; sum++)
		if (nt_applies(sum->when, encode->options))
			store(out, encode->start + nt_sum_offset(sum, size), sum->width,
			      nt_sum_big_endian(format, sum), nt_sum_compute(sum, frame, size, NULL));
}

void nt_encode_to_hex(struct nt_encode *encode, size_t offset)
{
	size_t size = encode->out->size - offset;

	if (!size || !nt_buffer_extend(encode->out, size))
		return;
	for (u8 *bytes = encode->out->data + offset; size--;) {
		bytes[2 * size + 1] = "0123456789ABCDEF"[bytes[size] & 15];
		bytes[2 * size] = "0123456789ABCDEF"[bytes[size] >> 4];
	}
}

void nt_encode_telegram(struct nt_encode *encode)
{
	const struct nt_format *format = encode->format;

	if (format->framing == NT_SENTENCE) {
		nt_encode_sentence(encode, format->fields);
	} else if (format->framing == NT_LINE) {
		nt_encode_line(encode, format->fields);
	} else {
		nt_encode_binary(encode, format->fields, format->size);
		nt_encode_seal(encode);
	}
}
