// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Binary attitude telegrams of the OCTANS. Its own convention has pitch bow down, sway to port. */
#include "octans.h"

#define DEGREES_16(range)	NT_SCALE(range, 1 << 15)
#define OPTIONAL		.flags = NT_OPTIONAL

#define ATLAS_STATES(aided, value, aids) \
	{ aided "_settled", (value), NT_SAYS_OK, NT_AIDED_BY(aids) }, \
	{ aided "_settling", (value) + 1, NT_SAYS_SETTLING, NT_AIDED_BY(aids) }

static const struct nt_code atlas_codes[] = {
	ATLAS_STATES("fully_aided", 6, NAVTTY_AIDING_SPEED | NAVTTY_AIDING_HEADING),
	ATLAS_STATES("heading_aided", 4, NAVTTY_AIDING_HEADING),
	ATLAS_STATES("speed_aided", 2, NAVTTY_AIDING_SPEED),
	ATLAS_STATES("unaided", 0, 0),
	{}
};

static const struct nt_option atlas_options[] = {
	{ NT_SIGN_OPTION("roll", "port-up", "port-down") },
	{ NT_SIGN_OPTION("pitch", "bow-up", "bow-down") },
	{ "roll", .choices = NT_CHOICES("horizontal", "euler", "unknown"),
	  .help = "The kind of roll that the sensor sends." },
	{}
};

static const struct nt_field atlas_fields[] = {
	{ NT_IS(ROLL_DEG), NT_S16(1), .scale = DEGREES_16(180), NT_FLIPPED_BY(0) },
	{ NT_IS(PITCH_DEG), NT_S16(3), .scale = DEGREES_16(180), NT_FLIPPED_BY(1) },
	{ NT_IS(HEAVE_UP_M), NT_S16(5), .scale = NT_MILLI },
	{ .name = "status", NT_U8(7), .codes = atlas_codes, .flags = NT_CLOSED },
	{}
};

/* A stuffed multiplex packet is full of DLE, and the status spares decoding each as a frame. */
static bool atlas_claims(const u8 *data, u32 size, u64 options)
{
	return size < 8 || data[7] < ARRAY_SIZE(atlas_codes) - 1;
}

#define IXBLUE		NT_WHEN(0, BIT(0))
#define OTHER_MAKER	NT_WHEN(0, BIT(1))

static const struct nt_option dolog_options[] = {
	{ "dialect", .choices = NT_CHOICES("ixblue", "sbg"), .ambiguous = true,
	  .help = "SBG sets status bit 4 when aligned, not while aligning, and reverses the heading rate." },
	{}
};

static const struct nt_code dolog_codes[] = {
	{ NT_BIT(0, "valid"), NT_SAYS_OK },
	{ NT_BIT(4, "alignment"), NT_SAYS_SETTLING, .when = IXBLUE },
	{ "not_valid", 0x00, 0x11, NT_SAYS_INVALID, .when = IXBLUE },
	{ "not_valid", 0x10, 0x11, NT_SAYS_SETTLING, .voids = NT_MEASUREMENTS, .when = IXBLUE },
	{ NT_BIT(4, "aligned"), NT_SAYS_OK, .when = OTHER_MAKER },
	{ "alignment", 0x01, 0x11, NT_SAYS_SETTLING, .when = OTHER_MAKER },
	{ "not_valid", 0x00, 0x01, NT_SAYS_INVALID, .when = OTHER_MAKER },
	{ NT_BIT(5, "sensor_error"), NT_SAYS_DEGRADED },
	{}
};

static const struct nt_field dolog_fields[] = {
	{ .name = "status", NT_U8(1), .codes = dolog_codes, .flags = NT_FLAGS, .mark = 1 },
	{ NT_IS(HEADING_DEG), NT_U16(2), .scale = DEGREES_16(180) },
	{ NT_IS(ROLL_DEG), NT_S16(4), .scale = DEGREES_16(90) },
	{ NT_IS(PITCH_DEG), NT_S16(6), .scale = DEGREES_16(90) },
	{ NT_IS(HEADING_RATE_DPS), NT_S16(8), .scale = -DEGREES_16(45), .flip = OTHER_MAKER,
	  OPTIONAL },
	{ NT_IS(ROLL_RATE_DPS), NT_S16(10), .scale = DEGREES_16(45), OPTIONAL },
	{ NT_IS(PITCH_RATE_DPS), NT_S16(12), .scale = DEGREES_16(45), OPTIONAL },
	{}
};

static const struct nt_sum dolog_sums[] = {
	{ NT_SUM_NEGATED, .width = 1, .at = -2 },
	{}
};

static const struct nt_code iccb1_codes[] = {
	{ NT_BIT(1, "initial_alignment"), NT_SAYS_SETTLING },
	NT_INVALID_UNLESS_ALIGNING("invalid", BIT(0), BIT(0), BIT(1)),
	NT_INVALID_UNLESS_ALIGNING("algorithm_error", BIT(4), BIT(4), BIT(1)),
	{ NT_BIT(2, "fine_alignment"), NT_SAYS_DEGRADED },
	{ NT_BIT(3, "sensor_error"), NT_SAYS_DEGRADED },
	{ NT_BIT(5, "input_error") },
	{ NT_BIT(6, "output_error") },
	{}
};

static const struct nt_field iccb1_fields[] = {
	{ .name = "status", NT_U8(1), .codes = iccb1_codes, .flags = NT_FLAGS },
	{ NT_IS(HEADING_DEG), NT_U24(2), .scale = NT_SCALE(180, 1 << 23) },
	{ NT_IS(ROLL_DEG), NT_S24(5), .scale = NT_SCALE(180, 1 << 23) },
	{ NT_IS(PITCH_DEG), NT_S24(8), .scale = NT_SCALE(180, 1 << 23) },
	{ NT_IS(SPEED_MPS), NT_U16(11), .scale = NT_CENTI, OPTIONAL },
	{}
};

static const struct nt_option iccb1_options[] = {
	{ "crc", .choices = NT_CHOICES("mcrf4xx", "ccitt-false", "xmodem", "kermit", "x25"),
	  .help = "The manual says only CRC16-CCITT. Try the others if a unit's frames are rejected." },
	{}
};

#define ICCB1_CRC(kind, choice) \
	{ (kind), .width = 2, .from = 1, .at = -2, .when = NT_WHEN(0, BIT(choice)) }

static const struct nt_sum iccb1_sums[] = {
	ICCB1_CRC(NT_CRC_MCRF4XX, 0),
	ICCB1_CRC(NT_CRC_CCITT_FALSE, 1),
	ICCB1_CRC(NT_CRC_XMODEM, 2),
	ICCB1_CRC(NT_CRC_KERMIT, 3),
	ICCB1_CRC(NT_CRC_X25, 4),
	{}
};

static const struct nt_option victor_options[] = {
	{ "dialect", .choices = NT_CHOICES("ixblue", "norsub"), .ambiguous = true,
	  .help = "NORSUB has pitch bow up, another order of rates and accelerations, and no heave." },
	{}
};

/* @dialect is 0 for iXblue and 1 for NORSUB. */
#define VICTOR(what, offset, worth, dialect) \
	{ NT_IS(what), NT_F32(offset), .scale = (worth), .when = NT_WHEN(0, BIT(dialect)), \
	  OPTIONAL }

static const struct nt_field victor_fields[] = {
	{ NT_IS(ROLL_DEG), NT_F32(3), .scale = NT_RADIAN },
	{ NT_IS(PITCH_DEG), NT_F32(7), .scale = -NT_RADIAN, .flip = OTHER_MAKER },
	{ NT_IS(HEADING_DEG), NT_F32(11), .scale = NT_RADIAN },
	VICTOR(PITCH_RATE_DPS, 15, -NT_RADIAN, 0),
	VICTOR(HEADING_RATE_DPS, 19, -NT_RADIAN, 0),
	VICTOR(ROLL_RATE_DPS, 23, NT_RADIAN, 0),
	VICTOR(ACCELERATION_Y_MPS2, 27, -NT_ONE, 0),
	VICTOR(ACCELERATION_Z_MPS2, 31, -NT_ONE, 0),
	VICTOR(ACCELERATION_X_MPS2, 35, NT_ONE, 0),
	VICTOR(HEAVE_UP_M, 39, NT_ONE, 0),
	VICTOR(ROLL_RATE_DPS, 15, NT_RADIAN, 1),
	VICTOR(PITCH_RATE_DPS, 19, NT_RADIAN, 1),
	VICTOR(HEADING_RATE_DPS, 23, NT_RADIAN, 1),
	VICTOR(ACCELERATION_X_MPS2, 27, NT_ONE, 1),
	VICTOR(ACCELERATION_Y_MPS2, 31, NT_ONE, 1),
	VICTOR(ACCELERATION_Z_MPS2, 35, NT_ONE, 1),
	{ .name = "spare", NT_F32(39), .when = OTHER_MAKER },
	{}
};

static const struct nt_sum victor_sums[] = {
	{ NT_SUM_ADD, .width = 1, .at = -1 },
	{}
};

static const struct nt_field tah_fields[] = {
	{ NT_U32(2), NT_OCTANS_USER_STATUS },
	{ NT_IS(TIME_OF_DAY_S), NT_U32(6), .scale = NT_SCALE(86400, U32_MAX), OPTIONAL },
	{ NT_IS(HEADING_DEG), NT_F32(10) },
	{ NT_IS(ROLL_DEG), NT_F32(14) },
	{ NT_IS(PITCH_DEG), NT_F32(18), .scale = -NT_ONE },
	{ NT_IS(HEAVE_UP_M), NT_F32(22), .scale = NT_MILLI, OPTIONAL },
	{ NT_IS(SURGE_FORWARD_M), NT_F32(26), .scale = NT_MILLI, OPTIONAL },
	{ NT_IS(SWAY_STARBOARD_M), NT_F32(30), .scale = -NT_MILLI, OPTIONAL },
	{ NT_IS(HEADING_RATE_DPS), NT_F32(34), OPTIONAL },
	{ NT_IS(ROLL_RATE_DPS), NT_F32(38), OPTIONAL },
	{ NT_IS(PITCH_RATE_DPS), NT_F32(42), .scale = -NT_ONE, OPTIONAL },
	{ NT_IS(HEAVE_UP_MPS), NT_F32(46), .scale = NT_MILLI, OPTIONAL },
	{ NT_IS(SURGE_FORWARD_MPS), NT_F32(50), .scale = NT_MILLI, OPTIONAL },
	{ NT_IS(SWAY_STARBOARD_MPS), NT_F32(54), .scale = -NT_MILLI, OPTIONAL },
	{}
};

static const struct nt_option tah_options[] = {
	{ NT_PRODUCT_OPTION },
	{}
};

static const struct nt_sum tah_sums[] = {
	{ NT_SUM_XOR, .width = 1, .at = -1 },
	{}
};

#define SHAPE(start, bytes, more_flags) \
	.framing = NT_BINARY, .flags = NT_BIG_ENDIAN | (more_flags), .sync = NT_BYTES_OF(start), \
	.size = (bytes)
#define EULER		.roll_kind = NAVTTY_ROLL_EULER
#define TAH(more_flags) \
	SHAPE("\x2a\x3b", 59, NT_WEAK | (more_flags)), .sums = tah_sums, .fields = tah_fields, \
	.options = tah_options, EULER
#define TAH_NOTE \
	"Heave, surge and sway are at the sensor's lever arm. The manual gives the rates, surge and sway no sign, so they have the OCTANS defaults."

const struct nt_format nt_ixblue_attitude_formats[] = {
	{
		NT_NAMED(ATLAS, "atlas"), .title = "Atlas Fansweep 20: roll, pitch and heave",
		SHAPE("\x10", 9, NT_WEAK), .trailer = NT_BYTES_OF("\x10"), .claims = atlas_claims,
		.fields = atlas_fields, .options = atlas_options, .roll_kind = NAVTTY_ROLL_HORIZONTAL,
		.notes = "The OCTANS manual gives no signs. The defaults and the kind of roll are from the Seatex Seapath 200 installation manual, section 6.12 (manualshive.com/en/manual/kongsberg/seatex-seapath-200/1992649?page=74). "
		"A 0x10 inside the frame is not doubled. Invalid data goes out as settling.",
	},
	{
		NT_NAMED(DOLOG, "dolog"), .title = "DOLOG HRP: attitude and its rates",
		SHAPE("\x02", 16, NT_WEAK), .trailer = NT_BYTES_OF("\x03"), .sums = dolog_sums,
		.fields = dolog_fields, .options = dolog_options, EULER,
		.notes = "That the sum includes the start byte is inferred. The sbg dialect follows SBG Systems' sbgECom documentation, \"Third Party Binary Messages\".",
	},
	{
		NT_NAMED(ICCB1, "iccb1"), .title = "iXSea ICCB1: attitude and speed",
		SHAPE("\x02", 15, NT_WEAK), .sums = iccb1_sums, .fields = iccb1_fields,
		.options = iccb1_options, EULER,
		.notes = "The default CRC is the one that the same manual calls CCITT elsewhere.",
	},
	{
		NT_NAMED(VICTOR, "victor"),
		.title = "Ifremer Victor V3: attitude, rates, accelerations and heave",
		SHAPE("Q\x29\x0c", 44, 0), .sums = victor_sums, .fields = victor_fields,
		.options = victor_options, EULER,
		.notes = "The manual states no signs, so the OCTANS defaults apply. It calls the rates both rates about the vessel's axes and rates of the angles; they are given as the latter, which differs when the vessel tilts. "
		"The norsub dialect follows support.norwegian-subsea.no/apidocumentation/ifremer-victor, and takes its axes to be forward, starboard and down. "
		"The earlier VICTOR telegram has no published layout.",
	},
	{
		NT_NAMED(TAH_BIN, "tah-bin"), .title = "iXblue TAH BIN: time, attitude and heave",
		TAH(0), .twin = "tah-bin-smt", .notes = TAH_NOTE,
	},
	{
		NT_NAMED(TAH_BIN_SMT, "tah-bin-smt"), .title = "iXblue TAH BIN with smoothed rates",
		TAH(NT_NAMED_ONLY), .twin = "tah-bin",
		.notes = TAH_NOTE " The sensor passes the rates through a low-pass filter; the encoder does not.",
	},
	{}
};
