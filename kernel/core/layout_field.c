// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One field of a user's layout: NAME[:WORD or :KEY=VALUE...] */
#include "bytes.h"
#include "layout.h"

#define TEXT_WIDTH_MAX	16
#define DECIMALS_MAX	9

struct draft {
	struct nt_compiler *compiler;
	struct nt_field field;
	struct nt_code *codes;
	bool has_offset;
	bool reversed;
	u64 mask;
};

static const struct {
	const char *word;
	u8 coding;
	u8 width;
	u32 flags;
} words[] = {
	{ "u8", NT_UINT, 1 }, { "u16", NT_UINT, 2 }, { "u24", NT_UINT, 3 }, { "u32", NT_UINT, 4 },
	{ "u48", NT_UINT, 6 }, { "u64", NT_UINT, 8 },
	{ "s8", NT_INT, 1 }, { "s16", NT_INT, 2 }, { "s24", NT_INT, 3 }, { "s32", NT_INT, 4 },
	{ "s64", NT_INT, 8 }, { "f32", NT_FLOAT, 4 }, { "f64", NT_FLOAT, 8 },
	{ "bytes", NT_BYTES }, { "chars", NT_CHARS },
	{ "decimal", NT_DECIMAL }, { "scientific", NT_DECIMAL, .flags = NT_SCIENTIFIC },
	{ "degrees_minutes", NT_DEG_MIN }, { "hhmmss", NT_HHMMSS }, { "ddmmyy", NT_DDMMYY },
	{ "hex", NT_HEX }, { "signed_hex", NT_HEX, .flags = NT_SIGNED },
	{ "letter", NT_LETTER }, { "text", NT_STRING },
	{ "plus", .flags = NT_PLUS }, { "space", .flags = NT_SPACE },
	{ "optional", .flags = NT_OPTIONAL }, { "swapped", .flags = NT_SWAPPED },
	{ "full_circle", .flags = NT_FULL_CIRCLE }, { "half_circle", .flags = NT_HALF_CIRCLE },
};

/* Names that every layout has, besides those of the quantities */
static const struct nt_preset common_presets[] = {
	{ "skip", { .coding = NT_BYTES, .width = 1 } },
	{ "constant", { .coding = NT_CONSTANT, .width = 1 } },
	{ "literal", { .coding = NT_LITERAL } },
	{ "sign", { .coding = NT_SIGN_LETTER } },
	{ "checksum", { .coding = NT_XOR_HEX } },
	{ "time", { NT_IS(TIME_OF_DAY_S), .coding = NT_HHMMSS } },
	{ "date", { .coding = NT_DDMMYY } },
	{ "year", { .quantity = NT_YEAR } }, { "month", { .quantity = NT_MONTH } },
	{ "day", { .quantity = NT_DAY } }, { "hour", { .quantity = NT_HOUR } },
	{ "minute", { .quantity = NT_MINUTE } }, { "second", { .quantity = NT_SECOND } },
	{ "unix_time", { .quantity = NT_UNIX_TIME } }, { "fraction", { .quantity = NT_FRACTION } },
	{}
};

static const struct nt_preset *find_preset(const struct nt_preset *preset, struct nt_slice name)
{
	for (; preset && preset->key; preset++)
		if (nt_slice_is(name, preset->key))
			return preset;
	return NULL;
}

static unsigned int find_quantity(struct nt_slice name)
{
	for (unsigned int quantity = 1; quantity < NT_QUANTITY_COUNT; quantity++)
		if (nt_slice_is(name, nt_quantity_names[quantity]))
			return quantity;
	return 0;
}

/* The first kind of roll is the telegram's. The other kind, if it has both, is detail. */
static void settle_roll(struct draft *draft, const struct nt_preset *preset)
{
	struct nt_format *format = &draft->compiler->layout->format;

	if (!format->roll_kind)
		format->roll_kind = preset->roll_kind;
	if (format->roll_kind == preset->roll_kind)
		draft->field.name = NULL;
	else
		draft->field.quantity = 0;
}

static int start_draft(struct draft *draft, struct nt_slice name)
{
	const struct nt_format *format = &draft->compiler->layout->format;
	const struct nt_preset *preset = find_preset(nt_presets_of(format), name) ?:
					 find_preset(common_presets, name);

	if (preset) {
		draft->field = preset->field;
		if (preset->roll_kind)
			settle_roll(draft, preset);
		return 0;
	}
	draft->field.quantity = find_quantity(name);
	return draft->field.quantity ? 0 : nt_compile_name(draft->compiler, name, &draft->field.name);
}

static int add_word(struct draft *draft, struct nt_slice word)
{
	struct nt_field *field = &draft->field;

	if (nt_slice_is(word, "reversed")) {
		draft->reversed = true;
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (!nt_slice_is(word, words[i].word))
			continue;
		field->flags |= words[i].flags;
		if (words[i].coding && !(field->coding == NT_CONSTANT && words[i].coding == NT_UINT))
			field->coding = words[i].coding;
		if (words[i].width)
			field->width = words[i].width;
		return 0;
	}
	return nt_compiler_refuse(draft->compiler, "a field has an unknown word");
}

/* A field's codes stand together, and the row after them is left empty. */
static int add_code(struct draft *draft, const char *name, u8 health, struct nt_slice text)
{
	struct nt_layout *layout = draft->compiler->layout;
	s64 value;

	if (nt_compile_number(draft->compiler, text, 0, S64_MAX, &value))
		return -EINVAL;
	if (layout->code_count + 2 > NT_LAYOUT_CODES_MAX)
		return nt_compiler_refuse(draft->compiler,
					  "status codes and their fields number 32 at most");
	if (!draft->codes)
		draft->codes = &layout->codes[layout->code_count];
	layout->codes[layout->code_count++] = (struct nt_code){ name, value, .health = health };
	draft->field.codes = draft->codes;
	return 0;
}

/* Returns 1 if @key is not one that takes a small number. */
static int set_small_number(struct draft *draft, struct nt_slice key, struct nt_slice text)
{
	struct nt_field *field = &draft->field;
	const struct {
		const char *key;
		u8 *value;
		u8 most;
	} keys[] = {
		{ "width", &field->width, 255 }, { "digits", &field->digits, TEXT_WIDTH_MAX },
		{ "decimals", &field->decimals, DECIMALS_MAX }, { "shift", &field->shift, 63 },
		{ "bits", &field->bits, 64 },
	};
	s64 value;

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (!nt_slice_is(key, keys[i].key))
			continue;
		if (nt_compile_number(draft->compiler, text, 0, keys[i].most, &value))
			return -EINVAL;
		*keys[i].value = value;
		return 0;
	}
	return 1;
}

static int set_number(struct draft *draft, struct nt_slice key, struct nt_slice text)
{
	struct nt_compiler *compiler = draft->compiler;
	struct nt_field *field = &draft->field;
	int result = set_small_number(draft, key, text);
	s64 value = 0;

	if (result <= 0)
		return result;
	if (nt_slice_is(key, "at")) {
		result = nt_compile_number(compiler, text, 0, NT_LAYOUT_FRAME_MAX, &value);
		field->at = value;
		draft->has_offset = true;
	} else if (nt_slice_is(key, "limit")) {
		result = nt_compile_number(compiler, text, 1, 65535, &value);
		field->limit = value;
	} else if (nt_slice_is(key, "mask")) {
		result = nt_compile_number(compiler, text, 1, S64_MAX, &value);
		draft->mask = value;
	} else if (nt_slice_is(key, "value") || nt_slice_is(key, "absent")) {
		result = nt_compile_number(compiler, text, -S64_MAX, S64_MAX, &field->mark);
		field->flags |= nt_slice_is(key, "absent") ? NT_MARKED | NT_OPTIONAL : NT_OPTIONAL;
	} else {
		result = nt_compiler_refuse(compiler, "a field has an unknown key");
	}
	return result;
}

static int add_setting(struct draft *draft, struct nt_slice key, struct nt_slice text)
{
	static const char *const healths[] = { NULL, "ok", "degraded", "settling", "invalid" };
	struct nt_compiler *compiler = draft->compiler;
	struct nt_field *field = &draft->field;

	for (size_t health = 1; health < ARRAY_SIZE(healths); health++)
		if (nt_slice_is(key, healths[health]))
			return add_code(draft, healths[health], health, text);
	if (nt_slice_is(key, "scale"))
		return nt_compile_scale(compiler, text, &field->scale);
	if (nt_slice_is(key, "before"))
		return nt_compile_literal(compiler, text, &field->before);
	if (nt_slice_is(key, "after"))
		return nt_compile_literal(compiler, text, &field->after);
	if (nt_slice_is(key, "text"))
		return nt_compile_literal(compiler, text, &field->text);
	if (!nt_slice_is(key, "as"))
		return set_number(draft, key, text);
	field->quantity = find_quantity(text);
	field->name = NULL;
	return field->quantity ? 0 : nt_compiler_refuse(compiler, "as= names no quantity");
}

static bool is_number(const struct nt_field *field)
{
	return field->coding == NT_DECIMAL || field->coding == NT_DEG_MIN ||
	       field->coding == NT_HHMMSS || field->coding == NT_HEX ||
	       (field->coding >= NT_UINT && field->coding <= NT_FLOAT);
}

static const char *text_width_fault(const struct nt_field *field)
{
	unsigned int fraction = field->decimals + !!field->decimals, width = field->width;

	if (!width || field->coding == NT_STRING)
		return NULL;
	if (field->coding == NT_LITERAL)
		return width == strlen(field->text) ? NULL : "the width is not that of the text";
	if (field->coding == NT_LETTER || field->coding == NT_SIGN_LETTER)
		return width == 1 ? NULL : "a letter has width 1";
	if (field->coding == NT_HHMMSS || field->coding == NT_DDMMYY)
		return width == 6 + fraction ? NULL : "the width does not fit the time or date";
	if (field->flags & NT_SCIENTIFIC || field->coding == NT_XOR_HEX)
		return "this coding takes no width";
	if (width > TEXT_WIDTH_MAX || (field->text && strlen(field->text) != width))
		return "a number's width is 16 at most, and that of its text=";
	if (field->coding != NT_HEX && width < fraction + (field->coding == NT_DEG_MIN ? 4 : 2))
		return "the width leaves no room for a sign and digits";
	return NULL;
}

static const char *text_fault(const struct nt_layout *layout, const struct nt_field *field)
{
	bool follows_number = layout->field_count &&
			      is_number(&layout->fields[layout->field_count - 1]);

	if (field->coding == NT_LITERAL && !field->text)
		return "a literal needs text=";
	if (field->coding == NT_SIGN_LETTER &&
	    (!follows_number || !field->text || strlen(field->text) != 2))
		return "a sign follows a number, and needs its two letters as text=";
	if (field->coding == NT_XOR_HEX && layout->format.framing != NT_LINE)
		return "a checksum field belongs in a line; see the key checksum";
	if (layout->format.framing != NT_BINARY)
		return text_width_fault(field);
	if (!field->width || field->before || field->after || field->coding == NT_SIGN_LETTER)
		return "text in a binary telegram needs a width, and takes no literals or signs";
	return text_width_fault(field);
}

static const char *binary_fault(const struct nt_layout *layout, const struct nt_field *field)
{
	if (layout->format.framing != NT_BINARY)
		return "a text telegram has no binary fields";
	if (field->before || field->after || field->text)
		return "a binary field takes no text";
	if (!field->width || (field->coding < NT_BYTES && field->width > 8) ||
	    (field->coding == NT_FLOAT && field->width != 4 && field->width != 8))
		return "the width does not fit the coding";
	if (field->shift + field->bits > 8 * field->width || (field->shift && !field->bits) ||
	    (field->bits && field->coding == NT_FLOAT))
		return "shift and bits do not fit the field";
	return NULL;
}

static const char *fault_of(const struct nt_layout *layout, const struct nt_field *field)
{
	if (!field->coding)
		return "the field needs a coding, such as s16 or decimal";
	if (field->quantity && !is_number(field))
		return "a quantity needs the coding of a number";
	if (field->codes && (field->quantity || field->scale || field->coding == NT_FLOAT ||
			     (!is_number(field) && field->coding != NT_LETTER)))
		return "a status is a plain whole number or a letter";
	if (field->coding == NT_HHMMSS && field->scale)
		return "a time takes no scale";
	return field->coding < NT_UINT ? text_fault(layout, field) : binary_fault(layout, field);
}

static void finish_draft(struct draft *draft)
{
	struct nt_layout *layout = draft->compiler->layout;
	struct nt_field *field = &draft->field;

	if (draft->reversed)
		field->scale = field->scale ? -field->scale : -NT_ONE;
	for (struct nt_code *code = draft->codes; code && code->name; code++)
		code->mask = draft->mask;
	layout->code_count += !!draft->codes;
	if (!draft->has_offset)
		field->at = layout->next_offset;
	layout->next_offset = field->at + field->width;

	/* A repeated field is written each time, and read once. */
	for (unsigned int i = 0; i < layout->field_count; i++) {
		const struct nt_field *earlier = &layout->fields[i];

		if (field->quantity && earlier->quantity == field->quantity)
			field->flags |= NT_FALLBACK;
	}
}

int nt_compile_field(struct nt_compiler *compiler, struct nt_slice text)
{
	struct nt_layout *layout = compiler->layout;
	struct draft draft = { .compiler = compiler };
	const char *fault;

	if (layout->field_count == NT_LAYOUT_FIELDS_MAX)
		return nt_compiler_refuse(compiler, "a layout has 48 fields at most");
	if (start_draft(&draft, nt_split(&text, ':')))
		return -EINVAL;
	while (text.length) {
		struct nt_slice value = nt_split(&text, ':'), key = nt_split(&value, '=');

		if (value.length ? add_setting(&draft, key, value) : add_word(&draft, key))
			return -EINVAL;
	}
	finish_draft(&draft);
	fault = fault_of(layout, &draft.field);
	if (fault)
		return nt_compiler_refuse(compiler, fault);
	layout->fields[layout->field_count++] = draft.field;
	return 0;
}
