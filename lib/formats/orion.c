// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encoding by a user's layout. */
#include "encode/encode.h"

/* A frame that was decoded without fields goes out as it came. */
static void encode_bytes(struct nt_encode *encode)
{
	static const struct nt_field whole[] = { { .name = "bytes", NT_AT(0, NT_BYTES, 0) }, {} };

	if (!nt_encode_find(encode, "bytes"))
		nt_encode_fail(encode, ENODATA, "give the order of the fields with layout=FILE");
	nt_encode_binary(encode, whole, 0);
	nt_encode_seal(encode);
}

/* What the layout has as detail, and can be worked out */
static void complete(struct nt_encode *encode, const struct nt_field *field,
		     struct nt_detail *detail)
{
	bool euler = !strcmp(field->name, "euler_roll_deg");
	struct nt_sample sample = encode->sample;
	u8 *counter = encode->state;

	if (!strcmp(field->name, "counter")) {
		nt_detail_add_integer(detail, field->name, (*counter)++);
	} else if ((euler || !strcmp(field->name, "horizontal_roll_deg")) && sample.roll_kind &&
		   !nt_convert_roll(&sample, euler ? NAVTTY_ROLL_EULER : NAVTTY_ROLL_HORIZONTAL)) {
		nt_detail_add_fixed(detail, field->name, sample.value[NAVTTY_Q_ROLL_DEG]);
	} else if (!field->codes && !(field->flags & NT_OPTIONAL) &&
		   sample.health < NAVTTY_HEALTH_SETTLING) {
		nt_encode_fail(encode, ENODATA,
			       "needs detail %s; in the layout, give it as=, value= or optional",
			       field->name);
	}
}

static u32 binary_size(const struct nt_format *format)
{
	return format->length ? format->max_size : format->size;
}

static void encode_layout(struct nt_encode *encode)
{
	const struct nt_format *format = encode->format;
	const struct nt_detail *given = encode->detail;
	const struct nt_node *scope = encode->scope;
	struct nt_detail detail = {};

	if (!format->fields) {
		encode_bytes(encode);
		return;
	}
	if (scope)
		nt_detail_copy(&detail, given);
	for (const struct nt_field *field = format->fields; field->coding; field++)
		if (field->name && !nt_encode_find(encode, field->name))
			complete(encode, field, &detail);

	encode->detail = &detail;
	encode->scope = nt_detail_root(&detail);
	if (format->framing == NT_BINARY) {
		nt_encode_binary(encode, format->fields, binary_size(format));
		nt_encode_seal(encode);
	} else {
		nt_encode_telegram(encode);
	}
	encode->detail = given;
	encode->scope = scope;
	nt_detail_release(&detail);
}

#define BY_LAYOUT	.encode = encode_layout, .state_size = 1

const struct nt_extra nt_orion_extras[] = {
	{ NAVTTY_FORMAT_BMT2, BY_LAYOUT },
	{ NAVTTY_FORMAT_TSS_BINARY, BY_LAYOUT },
	{ NAVTTY_FORMAT_TSS_HIRES, BY_LAYOUT },
	{ NAVTTY_FORMAT_ORION_IMU_RAW, BY_LAYOUT },
	{ NAVTTY_FORMAT_USER, BY_LAYOUT },
	{}
};
