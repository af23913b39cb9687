// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The course bus telegram of Anschuetz gyrocompasses, as an OCTANS imitates it. */
#include "anschutz.h"

#define BIT_F	0x0100
#define BIT_G	0x0020

static const struct nt_code status_codes[] = {
	{ "valid", BIT_F | BIT_G, BIT_F | BIT_G, NT_SAYS_OK },
	{ "alignment", BIT_G, BIT_F | BIT_G, NT_SAYS_SETTLING },
	{ "not_valid", 0, BIT_F | BIT_G, NT_SAYS_INVALID },
	{ "undefined", BIT_F, BIT_F | BIT_G, NT_SAYS_INVALID },
	{ NT_BIT(12, "anomaly"), NT_SAYS_DEGRADED },
	{}
};

static const struct nt_field fields[] = {
	{ NT_AT(3, NT_CONSTANT, 5), .mark = 0x4040404040 },
	{ .name = "status", NT_U16(11), .codes = status_codes, .flags = NT_FLAGS,
	  .mark = 0x4054 | BIT_F | BIT_G },
	{ NT_AT(13, NT_CONSTANT, 3), .mark = 0x404043 },
	{}
};

static const struct nt_field unpacked_fields[] = {
	{ NT_IS(HEADING_DEG), NT_U16(0), .scale = NT_STD20_HEADING_STEP << NT_SCALE_SHIFT },
	{ NT_IS(HEADING_RATE_DPS), NT_S24(2), .scale = -(NT_STD20_RATE_STEP << NT_SCALE_SHIFT) },
	{}
};

static const struct nt_block blocks[] = {
	{ .title = "Once unpacked", .fields = unpacked_fields, .size = 5 },
	{}
};

static const struct nt_option options[] = {
	{ "rate", .choices = NT_CHOICES("twos-complement", "magnitude"), .ambiguous = true,
	  .help = "How a negative rate is written after its sign bit. The manual can be read either way." },
	{}
};

static const struct nt_sum sums[] = {
	{ NT_SUM_XOR_LETTER, .width = 1, .from = 1, .at = -2 },
	{}
};

static bool claims(const u8 *data, u32 size, u64 chosen)
{
	for (u32 i = 1; i < min_t(u32, size, 17); i++)
		if ((data[i] & 0xc0) != NT_STD20_MARK)
			return false;
	return true;
}

static u32 unpack(const u8 *bytes, unsigned int count)
{
	u32 word = 0;

	while (count--)
		word = word << NT_STD20_BITS | (*bytes++ & (NT_STD20_MARK - 1));
	return word;
}

static s32 unpack_rate(const struct nt_decode *decode)
{
	u32 word = unpack(decode->data + NT_STD20_RATE_AT, NT_STD20_RATE_BYTES);

	if (!(word & NT_STD20_RATE_NEGATIVE))
		return (u16)word;
	return -(u16)(nt_std20_sends_magnitude(decode->options) ? word : -word);
}

static void decode_unpacked(struct nt_decode *decode, u32 heading, u32 rate)
{
	const u8 bytes[] = { heading >> 8, heading, rate >> 16, rate >> 8, rate };

	nt_decode_binary(decode, unpacked_fields, bytes, sizeof(bytes));
}

static void decode_std20(struct nt_decode *decode)
{
	if (decode->size < decode->format->size) {
		decode->malformed = true;
		return;
	}
	nt_decode_binary(decode, fields, decode->data, decode->size);
	decode_unpacked(decode, unpack(decode->data + NT_STD20_HEADING_AT, NT_STD20_HEADING_BYTES),
			unpack_rate(decode));
}

const struct nt_format nt_anschutz_formats[] = {
	{
		NT_NAMED(ANSCHUTZ_STD20, "anschutz-std20"),
		.title = "Anschuetz STD 20: heading and rate of turn",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN, .sync = NT_BYTES_OF("\x02"), .size = 18,
		.trailer = NT_BYTES_OF("\x03"), .claims = claims, .sums = sums, .fields = fields,
		.blocks = blocks, .decode = decode_std20, .options = options,
		.notes = "Each byte has six bits under the bits 01. Bytes 1 and 2 are `heading_deg`, at 360/4096 degrees a count. "
		"Bytes 8 to 10 are `heading_rate_dps`: a sign bit, a zero and 16 bits of 0.08046 degrees a minute, positive when the heading falls. "
		"No source but the OCTANS manual was found.",
	},
	{}
};
