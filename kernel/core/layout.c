// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The framing of a user's layout, and the checks on the whole. */
#include "bytes.h"
#include "checksum.h"
#include "layout.h"

#define LINE_SIZE_MAX		255
#define ADDRESS_SIZE_MAX	7

static int set_kind(struct nt_compiler *compiler, struct nt_slice value)
{
	struct nt_format *format = &compiler->layout->format;

	if (nt_slice_is(value, "binary"))
		format->framing = NT_BINARY;
	else if (nt_slice_is(value, "line"))
		format->framing = NT_LINE;
	else if (nt_slice_is(value, "sentence"))
		format->framing = NT_SENTENCE;
	else
		return nt_compiler_refuse(compiler, "the kind is binary, line or sentence");
	return 0;
}

static int set_start(struct nt_compiler *compiler, struct nt_slice value)
{
	return nt_compile_bytes(compiler, value, &compiler->layout->format.sync);
}

static int set_end(struct nt_compiler *compiler, struct nt_slice value)
{
	return nt_compile_bytes(compiler, value, &compiler->layout->format.trailer);
}

static int set_address(struct nt_compiler *compiler, struct nt_slice value)
{
	struct nt_format *format = &compiler->layout->format;
	size_t size = 0;

	if (nt_compile_literal(compiler, value, &format->address))
		return -EINVAL;
	while (nt_is_upper(format->address[size]) || (size && nt_is_digit(format->address[size])))
		size++;
	if (size < 3 || size > ADDRESS_SIZE_MAX || strchr(format->address, '*') ||
	    (format->address[size] && format->address[size] != ','))
		return nt_compiler_refuse(compiler, "an address is 3 to 7 capitals and digits");
	return 0;
}

static int set_order(struct nt_compiler *compiler, struct nt_slice value)
{
	struct nt_format *format = &compiler->layout->format;

	if (!nt_slice_is(value, "big") && !nt_slice_is(value, "little"))
		return nt_compiler_refuse(compiler, "the order is big or little");
	format->flags &= ~NT_BIG_ENDIAN;
	format->flags |= nt_slice_is(value, "big") ? NT_BIG_ENDIAN : 0;
	return 0;
}

static int set_size(struct nt_compiler *compiler, struct nt_slice value, u16 *size)
{
	s64 number;

	if (nt_compile_number(compiler, value, 0, S64_MAX, &number))
		return -EINVAL;
	if (number > NT_LAYOUT_FRAME_MAX)
		return nt_compiler_refuse(compiler, "a layout's telegram has 512 bytes at most");
	*size = number;
	return 0;
}

static int set_length(struct nt_compiler *compiler, struct nt_slice value)
{
	return set_size(compiler, value, &compiler->layout->format.size);
}

static int set_max_length(struct nt_compiler *compiler, struct nt_slice value)
{
	return set_size(compiler, value, &compiler->layout->format.max_size);
}

/* AT:WIDTH:ADD */
static int set_length_field(struct nt_compiler *compiler, struct nt_slice value)
{
	struct nt_layout *layout = compiler->layout;
	s64 width;

	if (set_size(compiler, nt_split(&value, ':'), &layout->length.at) ||
	    nt_compile_number(compiler, nt_split(&value, ':'), 1, 2, &width) ||
	    nt_compile_number(compiler, value, 0, NT_LAYOUT_FRAME_MAX, &layout->length.mark))
		return -EINVAL;
	layout->length.coding = NT_UINT;
	layout->length.width = width;
	layout->format.length = &layout->length;
	return 0;
}

/* KIND[:from=N][:at=N][:swapped] */
static int set_checksum(struct nt_compiler *compiler, struct nt_slice value)
{
	static const struct {
		const char *name;
		u8 kind;
		u8 width;
	} kinds[] = {
		{ "none", NT_SUM_NONE }, { "xor8", NT_SUM_XOR, 1 }, { "sum8", NT_SUM_ADD, 1 },
		{ "sum16", NT_SUM_ADD, 2 }, { "sum32", NT_SUM_ADD, 4 },
		{ "negated_sum8", NT_SUM_NEGATED, 1 }, { "crc16_x25", NT_CRC_X25, 2 },
		{ "crc16_mcrf4xx", NT_CRC_MCRF4XX, 2 }, { "crc16_kermit", NT_CRC_KERMIT, 2 },
		{ "crc16_ccitt_false", NT_CRC_CCITT_FALSE, 2 }, { "crc16_xmodem", NT_CRC_XMODEM, 2 },
	};
	struct nt_slice name = nt_split(&value, ':');
	struct nt_sum *sum = compiler->layout->sums;
	size_t i = 0;
	s64 at = 0;

	while (i < ARRAY_SIZE(kinds) && !nt_slice_is(name, kinds[i].name))
		i++;
	if (i == ARRAY_SIZE(kinds))
		return nt_compiler_refuse(compiler, "unknown kind of checksum");
	*sum = (struct nt_sum){ kinds[i].kind, kinds[i].width };
	while (value.length) {
		struct nt_slice number = nt_split(&value, ':'), key = nt_split(&number, '=');
		int result = 0;

		if (nt_slice_is(key, "from"))
			result = set_size(compiler, number, &sum->from);
		else if (nt_slice_is(key, "at"))
			result = nt_compile_number(compiler, number, -NT_LAYOUT_FRAME_MAX,
						   NT_LAYOUT_FRAME_MAX, &at);
		else if (nt_slice_is(key, "swapped"))
			sum->swapped = true;
		else
			result = nt_compiler_refuse(compiler, "a checksum takes from, at and swapped");
		if (result)
			return result;
	}
	sum->at = at;
	return 0;
}

static const struct key {
	const char *name;
	int (*set)(struct nt_compiler *compiler, struct nt_slice value);
} keys[] = {
	{ "kind", set_kind }, { "start", set_start }, { "end", set_end }, { "address", set_address },
	{ "order", set_order }, { "length", set_length }, { "max_length", set_max_length },
	{ "length_field", set_length_field }, { "checksum", set_checksum },
	{ "field", nt_compile_field },
};

static const struct key *find_key(struct nt_slice name)
{
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (nt_slice_is(name, keys[i].name))
			return &keys[i];
	return NULL;
}

bool nt_layout_has_key(const struct nt_format *base, struct nt_slice name)
{
	return base->flags & NT_DESCRIBED && find_key(name);
}

static const char *binary_framing_fault(struct nt_layout *layout, bool has_order)
{
	struct nt_format *format = &layout->format;
	const struct nt_field *length = format->length;
	struct nt_sum *sum = layout->sums;
	u32 size = format->size, end = size - format->trailer.size;

	if (!size || size < format->sync.size + format->trailer.size)
		return "the layout needs a length that holds its start and end";
	if (!format->sync.size && format->id != NAVTTY_FORMAT_USER)
		return "the manual lost this format's start byte: give it as start=";
	if (!length != !format->max_size || (length && format->max_size < size))
		return "length_field goes with length and a greater max_length";
	if (length && (length->at < format->sync.size || length->at + length->width > end ||
		       length->mark > size))
		return "the length field does not fit the shortest telegram";
	if (!length && format->id == NAVTTY_FORMAT_ORION_IMU_RAW)
		return "the manual lost the place of the length byte: give it as length_field=";
	if (!has_order && (sum->width > 1 || (length && length->width > 1)))
		return "the layout needs order=big or order=little";

	if (!sum->at)
		sum->at = -(s16)(sum->width + format->trailer.size);
	if (sum->kind && ((sum->at < 0 && (u32)-sum->at >= size) ||
			  sum->from >= nt_sum_offset(sum, size) ||
			  nt_sum_offset(sum, size) + sum->width > end))
		return "the checksum does not fit the telegram";
	return NULL;
}

static const char *text_framing_fault(struct nt_layout *layout)
{
	struct nt_format *format = &layout->format;

	if (format->trailer.size || format->length || layout->sums->kind)
		return "end, length_field and checksum are for binary telegrams";
	if (!layout->field_count)
		return "a text telegram needs fields";
	if (format->framing == NT_SENTENCE)
		return format->address && !format->sync.size ? NULL :
							       "a sentence has an address, and no start";
	if (!format->size) {
		format->size = format->sync.size + 1;
		format->max_size = LINE_SIZE_MAX;
	}
	if (format->size <= format->sync.size || max(format->size, format->max_size) > LINE_SIZE_MAX ||
	    (format->max_size && format->max_size < format->size))
		return "a line is longer than its start, and 255 characters at most";
	return NULL;
}

static const char *placement_fault(const struct nt_layout *layout, bool has_order)
{
	const struct nt_format *format = &layout->format;
	const struct nt_field *field = &layout->fields[layout->field_count - 1];
	u32 size = max(format->size, format->max_size), sum_at = nt_sum_offset(layout->sums, size);

	if (field->at < format->sync.size ||
	    (u32)field->at + field->width + format->trailer.size > size)
		return "the field lies outside the telegram's data";
	if (layout->sums->kind && field->at < sum_at + layout->sums->width &&
	    field->at + field->width > sum_at)
		return "the field lies on the checksum";
	if (!has_order && field->width > 1 && field->coding >= NT_UINT && field->coding < NT_BYTES)
		return "the layout needs order=big or order=little";
	return NULL;
}

static void start_layout(struct nt_layout *layout, const struct nt_format *base)
{
	memset(layout, 0, sizeof(*layout));
	layout->home = layout;
	layout->format = *base;
	layout->format.flags &= ~(NT_WEAK | NT_NAMED_ONLY);
	layout->format.roll_kind = NAVTTY_ROLL_UNKNOWN;
	layout->format.sums = layout->sums;
	if (base->sums)
		layout->sums[0] = base->sums[0];
}

/* The framing comes first, wherever its keys stand, since the fields are checked against it. */
static int compile_keys(struct nt_compiler *compiler, struct nt_slice options, bool fields,
			bool *has_order)
{
	while (options.length) {
		struct nt_slice option = nt_split(&options, ','), value = option;
		const struct key *key = find_key(nt_split(&value, '='));
		const char *fault = NULL;

		if (!key || fields != (key->set == nt_compile_field))
			continue;
		compiler->where = option;
		*has_order |= key->set == set_order;
		if (key->set(compiler, value))
			return -EINVAL;
		if (fields && compiler->layout->format.framing == NT_BINARY)
			fault = placement_fault(compiler->layout, *has_order);
		if (fault)
			return nt_compiler_refuse(compiler, fault);
	}
	return 0;
}

int nt_layout_compile(struct nt_layout *layout, const struct nt_format *base,
		      struct nt_slice options, struct nt_spec_error *error)
{
	const struct nt_slice whole = { base->name, strlen(base->name) };
	struct nt_compiler compiler = { layout, error };
	struct nt_format *format = &layout->format;
	bool has_order = false;
	const char *fault;

	start_layout(layout, base);
	if (compile_keys(&compiler, options, false, &has_order))
		return -EINVAL;
	compiler.where = whole;
	fault = format->framing == NT_BINARY ? binary_framing_fault(layout, has_order) : NULL;
	if (fault)
		return nt_compiler_refuse(&compiler, fault);

	layout->next_offset = format->sync.size;
	if (compile_keys(&compiler, options, true, &has_order))
		return -EINVAL;
	compiler.where = whole;
	fault = format->framing == NT_BINARY ? NULL : text_framing_fault(layout);
	if (fault)
		return nt_compiler_refuse(&compiler, fault);

	if (layout->field_count) {
		format->fields = layout->fields;
		format->decode = NULL;
	}
	if (!format->sync.size && format->framing != NT_SENTENCE)
		format->flags |= NT_GAP_FRAMED;
	return 0;
}

/* A pointer into the old home leads to the same place in the new one; any other stays. */
static const void *moved(const void *pointer, const struct nt_layout *from, struct nt_layout *to)
{
	unsigned long offset = (unsigned long)pointer - (unsigned long)from->home;

	return offset < sizeof(*to) ? (const char *)to + offset : pointer;
}

const struct nt_format *nt_layout_copy(struct nt_layout *to, const struct nt_layout *from)
{
	struct nt_format *format = &to->format;

	*to = *from;
	to->home = to;
	format->address = moved(format->address, from, to);
	format->sync.bytes = moved(format->sync.bytes, from, to);
	format->trailer.bytes = moved(format->trailer.bytes, from, to);
	format->length = moved(format->length, from, to);
	format->sums = moved(format->sums, from, to);
	format->fields = moved(format->fields, from, to);
	for (struct nt_field *field = to->fields; field->coding; field++) {
		field->name = moved(field->name, from, to);
		field->before = moved(field->before, from, to);
		field->after = moved(field->after, from, to);
		field->text = moved(field->text, from, to);
		field->codes = moved(field->codes, from, to);
	}
	return format;
}
