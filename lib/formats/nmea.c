// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "core/formats/navigation.h"
#include "encode/encode.h"

static void encode_unknown(struct nt_encode *encode)
{
	const char *address = nt_node_text(encode->detail, nt_encode_find(encode, "address"));
	const char *fields = nt_node_text(encode->detail, nt_encode_find(encode, "fields"));

	if (!address) {
		nt_encode_fail(encode, ENODATA, "needs the detail address");
		return;
	}
	nt_buffer_add_byte(encode->out, nt_encode_find(encode, "encapsulated") ? '!' : '$');
	nt_encode_string(encode, "address", address, "$*,");
	if (fields) {
		nt_buffer_add_byte(encode->out, ',');
		nt_encode_string(encode, "fields", fields, "$*");
	}
	nt_encode_sentence_end(encode);
}

/* GGK's own quality is finer than GGA's, so the detail goes first. */
static void encode_ggk(struct nt_encode *encode)
{
	struct nt_sample *sample = &encode->sample;
	bool translates = nt_sample_has(sample, NAVTTY_Q_FIX_QUALITY) &&
			  !nt_encode_find(encode, "quality");
	const u8 *found = NULL;
	struct nt_encode ggk = *encode;

	if (translates)
		found = memchr(nt_ggk_fix_qualities,
			       (int)(sample->value[NAVTTY_Q_FIX_QUALITY] / NAVTTY_UNIT),
			       NT_GGK_QUALITIES);
	ggk.sample.present &= ~NT_Q(FIX_QUALITY);
	if (found)
		nt_sample_set(&ggk.sample, NAVTTY_Q_FIX_QUALITY,
			      (found - nt_ggk_fix_qualities) * NAVTTY_UNIT);
	nt_encode_telegram(&ggk);
	encode->error = ggk.error;
}

static void encode_st_hl(struct nt_encode *encode)
{
	if (!nt_encode_find(encode, "fields"))
		nt_encode_fail(encode, ENODATA, "its layout is unpublished, so it needs the detail fields");
	nt_encode_telegram(encode);
}

const struct nt_extra nt_nmea_extras[] = {
	{ NAVTTY_FORMAT_GGK, .encode = encode_ggk },
	{ NAVTTY_FORMAT_ST_HL, .encode = encode_st_hl },
	{ NAVTTY_FORMAT_NMEA, .encode = encode_unknown },
	{}
};
