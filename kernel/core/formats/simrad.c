// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The ten-byte attitude inputs of Simrad multibeam sounders. */
#include "families.h"

static const struct nt_option em3000_options[] = {
	{ NT_ROLL_OPTION },
	{}
};

static const struct nt_code em3000_codes[] = {
	{ "full_accuracy", 0x90, .health = NAVTTY_HEALTH_OK },
	{ "aligning", 0x9a, .health = NAVTTY_HEALTH_SETTLING },
	{ "reduced_accuracy", 0x91, .health = NAVTTY_HEALTH_DEGRADED },
	{ "reduced_accuracy", 0x90, 0xf8, .health = NAVTTY_HEALTH_DEGRADED },
	{ "reduced_accuracy", 0x98, 0xfe, .health = NAVTTY_HEALTH_DEGRADED },
	{ "invalid", 0x9b, .health = NAVTTY_HEALTH_INVALID },
	{ "invalid", 0x9c, 0xfc, .health = NAVTTY_HEALTH_INVALID },
	{ "sensor_error", 0xa0, 0xf0, .health = NAVTTY_HEALTH_INVALID },
	{}
};

static const struct nt_field em3000_fields[] = {
	{ .name = "status", NT_U8(0), .codes = em3000_codes, .flags = NT_CLOSED },
	{ NT_AT(1, NT_CONSTANT, 1), .mark = 0x90 },
	{ NT_IS(ROLL_DEG), NT_S16(2), .scale = NT_CENTI },
	{ NT_IS(PITCH_DEG), NT_S16(4), .scale = NT_CENTI },
	{ NT_IS(HEAVE_UP_M), NT_S16(6), .scale = NT_CENTI, .limit = 100 },
	{ NT_IS(HEADING_DEG), NT_U16(8), .scale = NT_CENTI },
	{}
};

static bool em3000_claims(const u8 *data, u32 size, u64 options)
{
	return data[0] >= 0x90 && data[0] <= 0xaf && (size < 2 || data[1] == 0x90);
}

const struct nt_format nt_simrad_formats[] = {
	{
		NT_NAMED(EM3000, "em3000"), .title = "Simrad EM3000: attitude and heave",
		.framing = NT_BINARY, .size = 10, .claims = em3000_claims, .flags = NT_WEAK,
		.fields = em3000_fields, .options = em3000_options,
	},
	{}
};
