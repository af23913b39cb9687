// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encodes PD6, whose columns are padded with spaces. */
#include "rdi.h"

/* The spaces go between the comma and the value. */
static void put_column(struct nt_encode *encode, const struct nt_field *field,
		       const struct nt_field *table)
{
	struct nt_buffer *out = encode->out;
	size_t start = out->size + !!field->before, size;

	nt_encode_text_field(encode, field, table);
	size = out->size - start;
	if (out->failed || size >= field->at || !nt_buffer_extend(out, field->at - size))
		return;
	memmove(out->data + start + field->at - size, out->data + start, size);
	memset(out->data + start, ' ', field->at - size);
}

static void put_line(struct nt_encode *encode, const struct nt_block *line)
{
	nt_buffer_printf(encode->out, ":%s", line->name);
	for (const struct nt_field *field = line->fields; field->coding; field++)
		if (nt_applies(field->when, encode->options) &&
		    (!(field->flags & NT_TAIL) || nt_encode_find(encode, field->name)))
			put_column(encode, field, line->fields);
	nt_buffer_add_text(encode->out, "\r\n");
}

static bool has_status(const struct nt_block *line)
{
	for (const struct nt_field *field = line->fields; field->coding; field++)
		if (field->codes)
			return true;
	return false;
}

static bool has_quantities(const struct nt_encode *encode, const struct nt_block *line)
{
	const struct nt_format part = { .fields = line->fields };
	u64 required;

	nt_format_quantities(&part, encode->options, &required);
	return required && !(required & ~encode->sample.present);
}

static bool wants_line(const struct nt_encode *encode, const struct nt_block *line)
{
	const char *name = nt_node_text(encode->detail, nt_encode_find(encode, "line"));

	if (name)
		return !strcmp(name, line->name);
	/* Only velocities can be marked, so they stand for the ping. */
	if (encode->sample.health >= NAVTTY_HEALTH_SETTLING)
		return has_status(line) && line->name[0] == 'B';
	return has_quantities(encode, line);
}

static void encode_lines(struct nt_encode *encode)
{
	for (const struct nt_block *line = nt_pd6_lines; line->fields; line++)
		if (wants_line(encode, line))
			put_line(encode, line);
	if (encode->out->size == encode->start)
		nt_encode_fail(encode, ENODATA, "needs an attitude, a velocity, water_depth_m, %s",
			       "sensor_time with a date, or a known detail line");
}

const struct nt_extra nt_pd6_extras[] = {
	{ NAVTTY_FORMAT_PD6, .encode = encode_lines },
	{}
};
