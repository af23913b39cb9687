// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Lodestar's binary messages, which exist only in multiplex packets. */
#include "lodestar.h"

#define ANGLE		NT_SCALE(180, 1 << 15)
#define TEXT_FIELD	3	/* of TXT */

static const struct nt_option nav_options[] = {
	{ "gravity", "Whether the accelerations have it. While unknown, they stay in the detail.",
	  NT_CHOICES("unknown", "removed", "included") },
	{}
};

/* Until the INS has started, every field is sent as 0. */
static const struct nt_code mode_codes[] = {
	{ NT_BIT(0, "data_valid"), NT_SAYS_OK },
	{ NT_BIT(1, "ins_initialised"), NT_SAYS_OK },
	{ "data_invalid", 2, 3, NT_SAYS_INVALID },
	{ "ins_starting", 0, 3, NT_SAYS_SETTLING, .voids = NT_MEASUREMENTS },
	{ "ins_starting", 1, 3, NT_SAYS_SETTLING, .voids = NT_MEASUREMENTS },
	{ NT_BIT(2, "ins_not_enabled"), NT_SAYS_INVALID },
	{ NT_BIT(3, "altitude_old") },
	{ NT_BIT(15, "system_failure"), NT_SAYS_INVALID },
	{}
};

#define MOTION(what, offset, worth) \
	NT_IS(what), NT_S16(offset), .scale = (worth), .flags = NT_OPTIONAL
#define ACCELERATION(axis, key, offset)							\
	{ .name = (key), NT_S16(offset), .scale = NT_MILLI, .when = NT_WHEN(0, BIT(0)) }, \
	{ MOTION(ACCELERATION_##axis##_MPS2, offset, NT_MILLI), .when = NT_WHEN(0, BIT(1)) }, \
	{ MOTION(SPECIFIC_FORCE_##axis##_MPS2, offset, NT_MILLI), .when = NT_WHEN(0, BIT(2)) }

static const struct nt_field nav_fields[] = {
	{ NT_SYSTEM_TIME(0) },
	{ NT_IS(LAT_DEG), NT_S32(6), .scale = NT_SCALE(90, 1LL << 31) },
	{ NT_IS(LON_DEG), NT_S32(10), .scale = NT_SCALE(180, 1LL << 31) },
	{ NT_IS(DEPTH_M), NT_S32(14), .scale = NT_MILLI, .flags = NT_OPTIONAL },
	{ NT_IS(WATER_DEPTH_M), NT_U16(18), .scale = NT_CENTI, .flags = NT_OPTIONAL | NT_MARKED },
	{ NT_IS(ROLL_DEG), NT_S16(20), .scale = ANGLE },
	{ NT_IS(PITCH_DEG), NT_S16(22), .scale = ANGLE },
	{ NT_IS(HEADING_DEG), NT_U16(24), .scale = ANGLE },
	{ MOTION(VELOCITY_X_MPS, 26, NT_MILLI) },
	{ MOTION(VELOCITY_Y_MPS, 28, NT_MILLI) },
	{ MOTION(VELOCITY_Z_MPS, 30, NT_MILLI) },
	{ MOTION(RATE_X_DPS, 32, NT_CENTI) },
	{ MOTION(RATE_Y_DPS, 34, NT_CENTI) },
	{ MOTION(RATE_Z_DPS, 36, NT_CENTI) },
	ACCELERATION(X, "acceleration_x_mps2", 38),
	ACCELERATION(Y, "acceleration_y_mps2", 40),
	ACCELERATION(Z, "acceleration_z_mps2", 42),
	{ .name = "mode", NT_U16(44), .codes = mode_codes, .flags = NT_FLAGS },
	{}
};

static const struct nt_field navqual_fields[] = {
	{ NT_SYSTEM_TIME(0) },
	{ .name = "position_major_sd_m", NT_F32_OR_NAN(6) },
	{ .name = "position_minor_sd_m", NT_F32_OR_NAN(10) },
	{ .name = "position_major_direction_deg", NT_F32_OR_NAN(14) },
	{ .name = "depth_sd_m", NT_F32_OR_NAN(18) },
	{ .name = "level_north_sd_deg", NT_F32_OR_NAN(22) },
	{ .name = "level_east_sd_deg", NT_F32_OR_NAN(26) },
	{ NT_IS(HEADING_SD_DEG), NT_F32_OR_NAN(30) },
	{ .name = "velocity_major_sd_mps", NT_F32_OR_NAN(34) },
	{ .name = "velocity_minor_sd_mps", NT_F32_OR_NAN(38) },
	{ .name = "velocity_major_direction_deg", NT_F32_OR_NAN(42) },
	{ .name = "velocity_down_sd_mps", NT_F32_OR_NAN(46) },
	{}
};

static const struct nt_field bist_fields[] = {
	{ NT_SYSTEM_TIME(0) },
	{ .name = "firmware_build", NT_U16(6) },
	{ .name = "firmware_interim", NT_U16(8) },
	{ .name = "firmware_minor", NT_U16(10) },
	{ .name = "firmware_major", NT_U16(12) },
	{ .name = "bist_imu", NT_U64(14), .flags = NT_WORD },
	{ .name = "bist_comms", NT_U64(22), .flags = NT_WORD },
	{ .name = "bist_cca", NT_U64(30), .flags = NT_WORD },
	{ .name = "bist_ahrs", NT_U16(38), .flags = NT_WORD },
	{ .name = "bist_ains", NT_U64(40), .flags = NT_WORD },
	{}
};

/* The encoder says a health with the lowest bit of its first row. */
const struct nt_bist_verdict nt_bist_verdicts[] = {
	{ 14, 8, NAVTTY_HEALTH_INVALID, 0x700031c7fULL },
	{ 38, 2, NAVTTY_HEALTH_SETTLING, 0x2 },
	{ 30, 8, NAVTTY_HEALTH_DEGRADED, 0x100000000ULL },
	{ 30, 8, NAVTTY_HEALTH_DEGRADED, 0x2408000 },
	{ 14, 8, NAVTTY_HEALTH_DEGRADED, 0xe380 },
	{ 40, 8, NAVTTY_HEALTH_DEGRADED, 0x1f80000000ULL },
	{}
};

void nt_bist_decode(struct nt_decode *decode, const u8 bytes[NT_BIST_SIZE])
{
	nt_decode_binary(decode, bist_fields, bytes, NT_BIST_SIZE);
	nt_decode_status(decode, NAVTTY_HEALTH_OK, 0);
	for (const struct nt_bist_verdict *verdict = nt_bist_verdicts; verdict->mask; verdict++)
		if (nt_load(bytes + verdict->at, verdict->width, false) & verdict->mask)
			nt_decode_status(decode, verdict->health, 0);
}

/* Whether a TXT sentence's text is exactly the message in hex */
static bool read_bist_text(const u8 *body, u32 size, u8 bytes[NT_BIST_SIZE])
{
	u32 at = 0, digits = 2 * NT_BIST_SIZE;

	for (int commas = 0; at < size && commas <= TEXT_FIELD; at++)
		commas += body[at] == ',';
	if (size - at < digits || !nt_unhex(bytes, body + at, NT_BIST_SIZE))
		return false;
	at += digits;
	return at == size || body[at] == '*' || nt_is_line_end(body[at]);
}

static bool claims_bist(const u8 *body, u32 size, u64 options)
{
	u8 bytes[NT_BIST_SIZE];

	return (nt_starts_with(body, size, ",1,") || nt_starts_with(body, size, ",01,")) &&
	       read_bist_text(body, size, bytes);
}

static int match_bist(struct nt_match *match)
{
	return match->whole && match->available == NT_BIST_SIZE ?
	       nt_match_sized(match, NT_BIST_SIZE) : NT_NO;
}

static void decode_bist(struct nt_decode *decode)
{
	u8 bytes[NT_BIST_SIZE];

	if (decode->size == NT_BIST_SIZE)
		nt_bist_decode(decode, decode->data);
	else if (read_bist_text(decode->data, decode->size, bytes))
		nt_bist_decode(decode, bytes);
	else
		decode->malformed = true;
}

static const struct nt_option bist_options[] = {
	{ "encoding", "What to send: a multiplex packet, or a TXT sentence. Both are read.",
	  NT_CHOICES("binary", "hex") },
	{}
};

static const struct nt_field settings_fields[] = {
	{ .name = "total", NT_U8(0), .mark = 1 },
	{ .name = "number", NT_U8(1), .mark = 1 },
	{ .name = "text", NT_AT(2, NT_CHARS, 0) },
	{}
};

static const struct nt_field tms_fields[] = {
	{ NT_SYSTEM_TIME(0) },
	{ .quantity = NT_UNIX_TIME, NT_U64(6), .scale = NT_MICRO },
	{ .name = "since_update_s", NT_U48(14), .scale = NT_MICRO },
	{ .name = "utc_sd_s", NT_F32(20) },
	{ .name = "time_source", NT_U8(24), .codes = nt_lodestar_time_sources },
	{ .name = "pps_edge", NT_U8(25) },
	{ .name = "zda_count", NT_U8(26) },
	{ .name = "pps_count", NT_U8(27) },
	{ .name = "zda_rejected_count", NT_U8(28) },
	{ .name = "pps_rejected_count", NT_U8(29) },
	{ .name = "pair_count", NT_U8(30) },
	{ .name = "filter_reset_count", NT_U8(31) },
	{}
};

const struct nt_format nt_lodestar_binary_formats[] = {
	{
		NT_NAMED(LODESTAR_NAV, "lodestar-nav"), .title = "Lodestar INS navigation",
		NT_MULTIPLEXED(46, nav_fields), .options = nav_options, .flags = NT_BLANKED,
		.roll_kind = NAVTTY_ROLL_HORIZONTAL,
		.notes = "Message 213. The SID is the remote point. water_depth_m is the DVL's "
			 "altitude, and the rates are about the body axes. After a TMS, the "
			 "library gives the system time as sensor_time too.",
	}, {
		NT_NAMED(LODESTAR_NAVQUAL, "lodestar-navqual"),
		.title = "Lodestar INS accuracy", NT_MULTIPLEXED(50, navqual_fields),
		.notes = "Message 214. A figure that the record lacks is sent as NaN.",
	}, {
		NT_NAMED(LODESTAR_BIST, "lodestar-bist"), .title = "Lodestar built-in self test",
		.address = "--TXT", .talker = "HE", NT_MULTIPLEXABLE, .size = NT_BIST_SIZE,
		.fields = bist_fields, .options = bist_options, .claims = claims_bist,
		.match = match_bist, .decode = decode_bist,
		.notes = "Message 217, of 48 little-endian bytes in the order below. A plain port "
			 "sends them as hex text. The manual gives no text identifier for that, so "
			 "any TXT of exactly 96 hex digits is taken for it, also once the library "
			 "has joined it from several sentences. It is sent in one, with none. The "
			 "names of communication bits 28 to 47 are inferred.",
	}, {
		NT_NAMED(LODESTAR_SETTINGS, "lodestar-settings"),
		.title = "Lodestar configuration, in parts", NT_MULTIPLEXED(2, settings_fields),
		.max_size = NT_MUX_PAYLOAD_MAX,
		.notes = "Message 216. The last of an unbroken series has the whole text in the "
			 "detail, as message. Parts may be numbered from 0 or from 1.",
	}, {
		NT_NAMED(LODESTAR_TMS, "lodestar-tms"), .title = "Lodestar system time and UTC",
		NT_MULTIPLEXED(32, tms_fields), .evidence = NT_MANUAL_EXAMPLE,
		.notes = "Message 208. Unless it has no source, the library dates the following "
			 "hour of messages by it: their system time becomes sensor_time, and their "
			 "packet's timestamp becomes timestamp_utc. Sources disagree on pps_edge; "
			 "the manual has 0 for rising.",
	},
	{}
};
