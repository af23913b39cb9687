// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The binary outputs of Kongsberg Seatex. */
#include "families.h"

#define ANGLE		NT_SCALE(180, 1 << 15)
#define COORDINATE	NT_SCALE(180, 1LL << 31)

#define HORIZONTAL	(NT_POSITION | NT_Q(VELOCITY_NORTH_MPS) | NT_Q(VELOCITY_EAST_MPS))
#define VERTICAL	(NT_Q(ELLIPSOID_HEIGHT_M) | NT_Q(HEAVE_UP_M) | NT_Q(VELOCITY_DOWN_MPS))
#define TILT		(NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG) | NT_Q(ROLL_RATE_DPS) | \
			 NT_Q(PITCH_RATE_DPS))
#define HEADING		(NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS))

static const struct nt_code status_codes[] = {
	{ "all_reduced", 0x55, 0x55, .health = NAVTTY_HEALTH_DEGRADED },
	{ "all_invalid", 0xaa, 0xaa, .health = NAVTTY_HEALTH_INVALID },
	{ NT_BIT(0, "horizontal_reduced"), .health = NAVTTY_HEALTH_DEGRADED },
	{ NT_BIT(1, "horizontal_invalid"), .health = NAVTTY_HEALTH_INVALID, .voids = HORIZONTAL },
	{ NT_BIT(2, "vertical_reduced"), .health = NAVTTY_HEALTH_DEGRADED },
	{ NT_BIT(3, "vertical_invalid"), .health = NAVTTY_HEALTH_INVALID, .voids = VERTICAL },
	{ NT_BIT(4, "roll_pitch_reduced"), .health = NAVTTY_HEALTH_DEGRADED },
	{ NT_BIT(5, "roll_pitch_invalid"), .health = NAVTTY_HEALTH_INVALID, .voids = TILT },
	{ NT_BIT(6, "heading_reduced"), .health = NAVTTY_HEALTH_DEGRADED },
	{ NT_BIT(7, "heading_invalid"), .health = NAVTTY_HEALTH_INVALID, .voids = HEADING },
	{}
};

static const struct nt_field seapath11_fields[] = {
	{ .quantity = NT_UNIX_TIME, NT_U32(1), .flags = NT_MARKED | NT_OPTIONAL,
	  .mark = 0x80000000 },
	{ .quantity = NT_FRACTION, NT_U8(5), .scale = NT_CENTI, .flags = NT_OPTIONAL },
	{ NT_IS(LAT_DEG), NT_S32(6), .scale = COORDINATE, .flags = NT_OPTIONAL },
	{ NT_IS(LON_DEG), NT_S32(10), .scale = COORDINATE, .flags = NT_OPTIONAL },
	{ NT_IS(ELLIPSOID_HEIGHT_M), NT_S32(14), .scale = NT_CENTI, .flags = NT_OPTIONAL },
	{ NT_IS(HEAVE_UP_M), NT_S16(18), .scale = -NT_CENTI },
	{ NT_IS(VELOCITY_NORTH_MPS), NT_S16(20), .scale = NT_CENTI, .flags = NT_OPTIONAL },
	{ NT_IS(VELOCITY_EAST_MPS), NT_S16(22), .scale = NT_CENTI, .flags = NT_OPTIONAL },
	{ NT_IS(VELOCITY_DOWN_MPS), NT_S16(24), .scale = NT_CENTI, .flags = NT_OPTIONAL },
	{ NT_IS(ROLL_DEG), NT_S16(26), .scale = ANGLE },
	{ NT_IS(PITCH_DEG), NT_S16(28), .scale = ANGLE },
	{ NT_IS(HEADING_DEG), NT_U16(30), .scale = ANGLE },
	{ NT_IS(ROLL_RATE_DPS), NT_S16(32), .scale = ANGLE, .flags = NT_OPTIONAL },
	{ NT_IS(PITCH_RATE_DPS), NT_S16(34), .scale = ANGLE, .flags = NT_OPTIONAL },
	{ NT_IS(HEADING_RATE_DPS), NT_S16(36), .scale = ANGLE, .flags = NT_OPTIONAL },
	{ .name = "status", NT_U16(38), .codes = status_codes, .flags = NT_FLAGS },
	{}
};

/* A cheap look at the hundredths and the latitude spares most false starts the CRC. */
static bool seapath11_claims(const u8 *data, u32 size, u64 options)
{
	return size < 7 || (data[5] <= 99 && (u8)(data[6] + 0x40) <= 0x80);
}

/* Alone among the fields, the CRC is sent low byte first. */
static const struct nt_sum seapath11_sums[] = {
	{ NT_CRC_X25, .width = 2, .swapped = true, .from = 1, .at = -2 },
	{}
};

const struct nt_format nt_seapath_formats[] = {
	{
		NT_NAMED(SEAPATH11, "seapath11"), .title = "Seapath binary format 11",
		.framing = NT_BINARY, .flags = NT_BIG_ENDIAN, .sync = NT_BYTES_OF("q"), .size = 42,
		.claims = seapath11_claims, .sums = seapath11_sums, .fields = seapath11_fields,
		.roll_kind = NAVTTY_ROLL_EULER, .evidence = NT_RECORDING,
	},
	{}
};
