// SPDX-License-Identifier: GPL-2.0-only OR MIT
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

const struct nt_extra nt_nmea_extras[] = {
	{ NAVTTY_FORMAT_NMEA, .encode = encode_unknown },
	{}
};
