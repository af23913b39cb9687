// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sentences that repeat a group of four fields: ALC and XDR. */
#include <math.h>

#include "core/accept.h"
#include "encode/encode.h"
#include "text.h"

#define ALC_HEADER_FIELDS	4
#define ALC_COUNT_ROW		3

static const struct nt_field alert_fields[] = {
	{ .name = "manufacturer", .coding = NT_STRING },
	{ .name = "alert_id", NT_NUMBER(1, 0) },
	{ .name = "instance", NT_NUMBER(1, 0) },
	{ .name = "revision", NT_NUMBER(1, 0) },
	{}
};

static const struct nt_field transducer_fields[] = {
	{ .name = "type", .coding = NT_STRING },
	{ .name = "value", NT_NUMBER(1, 0) },
	{ .name = "unit", .coding = NT_STRING },
	{ .name = "name", .coding = NT_STRING },
	{}
};

/* From the comma before a field to the one after it */
static const u8 *field_end(const u8 *comma, const u8 *end)
{
	return memchr(comma + 1, ',', end - comma - 1) ?: end;
}

static void add_value(struct nt_decode *decode, struct nt_detail *detail,
		      const struct nt_field *field, const u8 *text, u32 size)
{
	struct nt_token token = {};

	if (size && nt_read_text_field(decode, field, text, size, &token))
		nt_detail_add_field(detail, field, &token, 0);
	else if (size)
		nt_detail_add_chars(detail, field->name, text, size);
}

static void add_list(struct nt_decode *decode, struct nt_detail *detail, const char *key,
		     const struct nt_field *fields, unsigned int skipped)
{
	const u8 *end, *at = nt_sentence_body(decode, &end);

	for (; skipped && at < end; skipped--)
		at = field_end(at, end);
	nt_detail_open(detail, key, NT_NODE_ARRAY);
	while (end - at > 1) {
		nt_detail_open(detail, NULL, NT_NODE_OBJECT);
		for (const struct nt_field *field = fields; field->coding && at < end; field++) {
			const u8 *text = at + 1;

			at = field_end(at, end);
			add_value(decode, detail, field, text, at - text);
		}
		nt_detail_close(detail);
	}
	nt_detail_close(detail);
}

/* With the decimals that it needs, since the unit is the sender's */
static void encode_number(struct nt_encode *encode, const char *name, double value)
{
	char text[NT_TEXT_SIZE];

	if (fabs(value) < 9e9)
		nt_buffer_add(encode->out, text,
			      nt_put_fixed(text, llround(value * NAVTTY_UNIT)) - text);
	else
		nt_encode_fail(encode, ERANGE, "detail %s is too large", name);
}

static void encode_entries(struct nt_encode *encode, const struct nt_node *list,
			   const struct nt_field *fields)
{
	for (const struct nt_node *entry = NULL; (entry = nt_node_next(list, entry));) {
		for (const struct nt_field *field = fields; field->coding; field++) {
			const struct nt_node *node = nt_detail_find(encode->detail, entry, field->name);
			const char *text = nt_node_text(encode->detail, node);
			double value;

			nt_buffer_add_byte(encode->out, ',');
			if (text)
				nt_encode_string(encode, field->name, text, "$*,");
			else if (nt_node_number(node, &value))
				encode_number(encode, field->name, value);
		}
	}
}

static void detail_alc(struct nt_decode *decode, struct nt_detail *detail)
{
	add_list(decode, detail, "alerts", alert_fields, ALC_HEADER_FIELDS);
}

static void encode_alc(struct nt_encode *encode)
{
	const struct nt_node *list = nt_encode_find(encode, "alerts");
	struct nt_field header[ALC_COUNT_ROW + 1] = {};
	unsigned int count = 0;

	for (const struct nt_node *entry = NULL; (entry = nt_node_next(list, entry));)
		count++;
	memcpy(header, encode->format->fields, ALC_COUNT_ROW * sizeof(*header));
	nt_encode_sentence_start(encode, header);
	nt_buffer_printf(encode->out, ",%u", count);
	encode_entries(encode, list, alert_fields);
	nt_encode_sentence_end(encode);
}

static void detail_xdr(struct nt_decode *decode, struct nt_detail *detail)
{
	add_list(decode, detail, "transducers", transducer_fields, 0);
}

static void encode_xdr(struct nt_encode *encode)
{
	static const struct nt_field attitude[] = {
		{ NT_FIXED("A") }, { NT_IS(PITCH_DEG), NT_NUMBER(1, 2) }, { NT_FIXED("D,PTCH") },
		{ NT_FIXED("A") }, { NT_IS(ROLL_DEG), NT_NUMBER(1, 2) }, { NT_FIXED("D,ROLL") },
		{}
	};
	const struct nt_node *list = nt_encode_find(encode, "transducers");

	if (!list && !nt_sample_has(&encode->sample, NAVTTY_Q_PITCH_DEG) &&
	    encode->sample.health < NAVTTY_HEALTH_SETTLING)
		nt_encode_fail(encode, ENODATA, "needs pitch_deg, or the detail transducers");
	nt_encode_sentence_start(encode, list ? NULL : attitude);
	encode_entries(encode, list, transducer_fields);
	nt_encode_sentence_end(encode);
}

const struct nt_extra nt_list_extras[] = {
	{ NAVTTY_FORMAT_ALC, .detail = detail_alc, .encode = encode_alc },
	{ NAVTTY_FORMAT_XDR, .detail = detail_xdr, .encode = encode_xdr,
	  .optional = NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG) },
	{}
};
