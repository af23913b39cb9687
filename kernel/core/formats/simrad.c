// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The ten-byte attitude inputs of Simrad multibeam sounders. */
#include "families.h"

#define FRAME_SIZE	10
#define SYNC		0x90
#define LAST_STATUS	0xaf
#define UNSETTLED	0x91

/* Far beyond any sensor's range, but it tells some noise from data. */
#define HEAVE_LIMIT_M	100

enum { ROLL, HEAVE, DIALECT, NEGATIVE };
enum { GENERIC, KONGSBERG, IXBLUE, LODESTAR, ORION };

#define IN(dialects)	.when = NT_WHEN(DIALECT, dialects)
#define STATUS_FIRST	(BIT(GENERIC) | BIT(KONGSBERG) | BIT(IXBLUE) | BIT(ORION))
#define REDUCED		"reduced_accuracy", NT_SAYS_DEGRADED

static const struct nt_option em1000_options[] = {
	{ NT_ROLL_OPTION },
	{ NT_HEAVE_OPTION },
	{}
};

static const struct nt_option em3000_options[] = {
	{ NT_ROLL_OPTION },
	{ NT_HEAVE_OPTION },
	{ "dialect", "Which status means settling; a Lodestar has its status in the second byte.",
	  NT_CHOICES("generic", "kongsberg", "ixblue", "lodestar", "orion"), true },
	{ "negative", "How a negative roll or pitch is coded. A Lodestar may add 360 degrees.",
	  NT_CHOICES("twos-complement", "plus-360") },
	{}
};

static const struct nt_code status_codes[] = {
	{ "full_accuracy", 0x90, NT_SAYS_OK },
	{ "aligning", 0x9a, NT_SAYS_SETTLING, IN(BIT(GENERIC) | BIT(IXBLUE)) },
	{ "unsettled", UNSETTLED, NT_SAYS_SETTLING,
	  IN(BIT(LODESTAR) | BIT(ORION)) },
	{ REDUCED, .value = 0x91, IN(BIT(GENERIC) | BIT(KONGSBERG)) },
	{ "invalid", 0x9b, NT_SAYS_INVALID, IN(BIT(GENERIC)) },
	{ "invalid", 0x9a, 0xfe, NT_SAYS_INVALID, IN(BIT(KONGSBERG) | BIT(ORION)) },

	{ REDUCED, .value = 0x90, .mask = 0xf8, .unsent = true },
	{ REDUCED, .value = 0x98, .mask = 0xfe, .unsent = true },
	{ "invalid", 0x98, 0xf8, NT_SAYS_INVALID, .unsent = true },
	{ "sensor_error", 0xa0, 0xf0, NT_SAYS_INVALID, .unsent = true },
	{ "none", 0x00 },
	{}
};

#define STATUS		.name = "status", .codes = status_codes, .flags = NT_CLOSED
#define SIGNED_ANGLE(offset)	NT_S16(offset), .scale = NT_CENTI
#define CIRCLE_ANGLE(offset)	NT_U16(offset), .scale = NT_CENTI, .flags = NT_FULL_CIRCLE
#define HEAVE_FIELD	NT_S16(6), .scale = NT_CENTI, .limit = HEAVE_LIMIT_M

#define HEAVE_AND_HEADING								\
	{ NT_IS(HEAVE_UP_M), HEAVE_FIELD, .when = NT_WHEN(HEAVE, BIT(0)) },		\
	{ NT_IS(REMOTE_HEAVE_UP_M), HEAVE_FIELD, .when = NT_WHEN(HEAVE, BIT(1)) },	\
	{ NT_IS(HEADING_DEG), NT_U16(8), .scale = NT_CENTI }

static const struct nt_field em1000_fields[] = {
	{ NT_IS(ROLL_DEG), SIGNED_ANGLE(2) },
	{ NT_IS(PITCH_DEG), SIGNED_ANGLE(4) },
	HEAVE_AND_HEADING,
	{}
};

static const struct nt_field em3000_fields[] = {
	{ STATUS, NT_U8(0), IN(STATUS_FIRST) },
	{ NT_AT(1, NT_CONSTANT, 1), .mark = SYNC, IN(STATUS_FIRST) },
	{ NT_AT(0, NT_CONSTANT, 1), .mark = 0, IN(BIT(LODESTAR)) },
	{ STATUS, NT_U8(1), IN(BIT(LODESTAR)) },
	{ NT_IS(ROLL_DEG), SIGNED_ANGLE(2), .when = NT_WHEN(NEGATIVE, BIT(0)) },
	{ NT_IS(PITCH_DEG), SIGNED_ANGLE(4), .when = NT_WHEN(NEGATIVE, BIT(0)) },
	{ NT_IS(ROLL_DEG), CIRCLE_ANGLE(2), .when = NT_WHEN(NEGATIVE, BIT(1)) },
	{ NT_IS(PITCH_DEG), CIRCLE_ANGLE(4), .when = NT_WHEN(NEGATIVE, BIT(1)) },
	HEAVE_AND_HEADING,
	{}
};

static bool is_within(const u8 *field, int limit)
{
	return nt_is_within((s16)nt_load_le(field, 2), 100 * limit);
}

/* Possible values are all that marks a frame, and decoding each false start would be slow. */
static bool is_possible(const u8 *data, u32 size, u64 options)
{
	return size < FRAME_SIZE ||
	       (nt_load_le(data + 8, 2) <= 36000 && is_within(data + 6, HEAVE_LIMIT_M) &&
		(nt_option(options, NEGATIVE) || (is_within(data + 2, 180) && is_within(data + 4, 90))));
}

static bool em3000_claims(const u8 *data, u32 size, u64 options)
{
	if (!is_possible(data, size, options))
		return false;
	if (nt_option(options, DIALECT) == LODESTAR)
		return !data[0] && (size < 2 || data[1] == SYNC || data[1] == UNSETTLED);
	return (!data[0] || (data[0] >= SYNC && data[0] <= LAST_STATUS)) &&
	       (size < 2 || data[1] == SYNC);
}

#define NO_STATUS \
	.framing = NT_BINARY, .size = FRAME_SIZE, .sync = NT_BYTES_OF("\x00\x90"), \
	.claims = is_possible, .fields = em1000_fields, .options = em1000_options

/* EM3000 also takes 00 90, so detection must try EM1000 first. */
const struct nt_format nt_simrad_formats[] = {
	{
		NT_NAMED(EM1000, "em1000"), .title = "Simrad EM1000: attitude and heave",
		NO_STATUS, .flags = NT_WEAK, .twin = "hdms or em3000",
		.notes = "It has no status, so settling or invalid data is withheld. A POS MV and "
			 "a settled Lodestar send these bytes as their EM3000.",
	}, {
		NT_NAMED(EM3000, "em3000"), .title = "Simrad EM3000: attitude, heave and status",
		.framing = NT_BINARY, .size = FRAME_SIZE, .claims = em3000_claims, .flags = NT_WEAK,
		.fields = em3000_fields, .options = em3000_options,
		.notes = "An unsettled Orion sends 0x91, which a Kongsberg sounder takes as usable. "
			 "The generic dialect sends 0x9A for settling, which it refuses. Kongsberg "
			 "allows a heave of 9.99 m; the sensors send up to 20 m.",
	}, {
		NT_NAMED(HDMS, "hdms"), .title = "Thomson HDMS: the bytes of EM1000",
		NO_STATUS, .flags = NT_WEAK | NT_NAMED_ONLY, .twin = "em1000",
		.notes = "It has no status, so settling or invalid data is withheld.",
	},
	{}
};
