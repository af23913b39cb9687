// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The binary outputs of Kongsberg Seatex, and KM Binary. */
#include "seapath.h"

#define ANGLE		NT_SCALE(180, 1 << 15)
#define COORDINATE	NT_SCALE(180, 1LL << 31)
#define TICK		NT_SCALE(1, 10000)
#define NANO		NT_SCALE(1, NAVTTY_UNIT)

#define HORIZONTAL	(NT_POSITION | NT_Q(ELLIPSOID_HEIGHT_M) | NT_Q(VELOCITY_NORTH_MPS) | \
			 NT_Q(VELOCITY_EAST_MPS))
#define VERTICAL	(NT_Q(HEAVE_UP_M) | NT_Q(VELOCITY_DOWN_MPS))
#define TILT		(NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG) | NT_Q(ROLL_RATE_DPS) | \
			 NT_Q(PITCH_RATE_DPS))
#define HEADING		(NT_Q(HEADING_DEG) | NT_Q(HEADING_RATE_DPS))
#define DELAYED		(NT_Q(DELAYED_HEAVE_UP_M) | NT_Q(DELAYED_HEAVE_TIME_S))

#define OPTIONAL	.flags = NT_OPTIONAL

static const struct nt_code status_codes[] = {
	{ "all_reduced", 0x55, 0x55, NT_SAYS_DEGRADED },
	{ "all_invalid", 0xaa, 0xaa, NT_SAYS_INVALID },
	{ NT_BIT(0, "horizontal_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(1, "horizontal_invalid"), NT_SAYS_INVALID, .voids = HORIZONTAL },
	{ NT_BIT(2, "vertical_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(3, "vertical_invalid"), NT_SAYS_INVALID, .voids = VERTICAL },
	{ NT_BIT(4, "roll_pitch_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(5, "roll_pitch_invalid"), NT_SAYS_INVALID, .voids = TILT },
	{ NT_BIT(6, "heading_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(7, "heading_invalid"), NT_SAYS_INVALID, .voids = HEADING },
	{ NT_BIT(8, "delayed_heave_invalid"), .voids = DELAYED },
	{}
};

#define SECONDS(offset) \
	{ .quantity = NT_UNIX_TIME, NT_U32(offset), .flags = NT_MARKED | NT_OPTIONAL, \
	  .mark = 0x80000000 }
#define MOTION(at) \
	{ NT_IS(LAT_DEG), NT_S32(at), .scale = COORDINATE, OPTIONAL }, \
	{ NT_IS(LON_DEG), NT_S32((at) + 4), .scale = COORDINATE, OPTIONAL }, \
	{ NT_IS(ELLIPSOID_HEIGHT_M), NT_S32((at) + 8), .scale = NT_CENTI, OPTIONAL }, \
	{ NT_IS(HEAVE_UP_M), NT_S16((at) + 12), .scale = -NT_CENTI, OPTIONAL }, \
	{ NT_IS(VELOCITY_NORTH_MPS), NT_S16((at) + 14), .scale = NT_CENTI, OPTIONAL }, \
	{ NT_IS(VELOCITY_EAST_MPS), NT_S16((at) + 16), .scale = NT_CENTI, OPTIONAL }, \
	{ NT_IS(VELOCITY_DOWN_MPS), NT_S16((at) + 18), .scale = NT_CENTI, OPTIONAL }, \
	{ NT_IS(ROLL_DEG), NT_S16((at) + 20), .scale = ANGLE }, \
	{ NT_IS(PITCH_DEG), NT_S16((at) + 22), .scale = ANGLE }, \
	{ NT_IS(HEADING_DEG), NT_U16((at) + 24), .scale = ANGLE }, \
	{ NT_IS(ROLL_RATE_DPS), NT_S16((at) + 26), .scale = ANGLE, OPTIONAL }, \
	{ NT_IS(PITCH_RATE_DPS), NT_S16((at) + 28), .scale = ANGLE, OPTIONAL }, \
	{ NT_IS(HEADING_RATE_DPS), NT_S16((at) + 30), .scale = ANGLE, OPTIONAL }
#define STATUS(offset)	{ .name = "status", NT_U16(offset), .codes = status_codes, .flags = NT_FLAGS }

static const struct nt_field seapath11_fields[] = {
	SECONDS(1),
	{ .quantity = NT_FRACTION, NT_U8(5), .scale = NT_CENTI, OPTIONAL },
	MOTION(6),
	STATUS(38),
	{}
};

static const struct nt_field seapath23_fields[] = {
	SECONDS(2),
	{ .quantity = NT_FRACTION, NT_U16(6), .scale = TICK, OPTIONAL },
	MOTION(8),
	STATUS(40),
	{}
};

static const struct nt_field seapath26_fields[] = {
	SECONDS(2),
	{ .quantity = NT_FRACTION, NT_U16(6), .scale = TICK, OPTIONAL },
	MOTION(8),
	{ .name = "delayed_heave_unix_s", NT_U32(40) },
	{ .name = "delayed_heave_fraction_s", NT_U16(44), .scale = TICK },
	{ NT_IS(DELAYED_HEAVE_UP_M), NT_S16(46), .scale = -NT_CENTI, OPTIONAL },
	STATUS(48),
	{}
};

static const struct nt_code dheave_codes[] = {
	{ NT_BIT(0, "invalid"), NT_SAYS_INVALID },
	{}
};

static const struct nt_field dheave_fields[] = {
	{ .quantity = NT_UNIX_TIME, NT_U32(2) },
	{ .quantity = NT_FRACTION, NT_U16(6), .scale = TICK },
	{ NT_IS(DELAYED_HEAVE_UP_M), NT_S16(8), .scale = -NT_CENTI },
	{ .name = "status", NT_U8(10), .codes = dheave_codes, .flags = NT_FLAGS },
	{}
};

static const struct nt_code km_codes[] = {
	{ "all_reduced", 0xf0000, 0xf0000, NT_SAYS_DEGRADED },
	{ "all_invalid", 0xf, 0xf, NT_SAYS_INVALID },
	{ NT_BIT(0, "horizontal_invalid"), NT_SAYS_INVALID, .voids = HORIZONTAL },
	{ NT_BIT(1, "roll_pitch_invalid"), NT_SAYS_INVALID, .voids = TILT },
	{ NT_BIT(2, "heading_invalid"), NT_SAYS_INVALID, .voids = HEADING },
	{ NT_BIT(3, "vertical_invalid"), NT_SAYS_INVALID, .voids = VERTICAL },
	{ NT_BIT(4, "acceleration_invalid") },
	{ NT_BIT(5, "delayed_heave_invalid"), .voids = DELAYED },
	{ NT_BIT(16, "horizontal_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(17, "roll_pitch_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(18, "heading_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(19, "vertical_reduced"), NT_SAYS_DEGRADED },
	{ NT_BIT(20, "acceleration_reduced") },
	{ NT_BIT(21, "delayed_heave_reduced") },
	{}
};

/* -1.0 means that the sensor does not estimate this error. */
#define KM_ERROR(offset)	NT_F32(offset), .mark = 0xbf800000, .flags = NT_MARKED | NT_OPTIONAL

static const struct nt_field km_length = { NT_U16(4) };

static const struct nt_field km_fields[] = {
	{ .name = "version", NT_U16(6), .mark = 1 },
	{ .quantity = NT_UNIX_TIME, NT_U32(8), .flags = NT_MARKED | NT_OPTIONAL },
	{ .quantity = NT_FRACTION, NT_U32(12), .scale = NANO, OPTIONAL },
	{ .name = "status", NT_U32(16), .codes = km_codes, .flags = NT_FLAGS, .mark = BIT(4) },
	{ NT_IS(LAT_DEG), NT_F64(20), OPTIONAL },
	{ NT_IS(LON_DEG), NT_F64(28), OPTIONAL },
	{ NT_IS(ELLIPSOID_HEIGHT_M), NT_F32(36), OPTIONAL },
	{ NT_IS(ROLL_DEG), NT_F32(40) },
	{ NT_IS(PITCH_DEG), NT_F32(44) },
	{ NT_IS(HEADING_DEG), NT_F32(48) },
	{ NT_IS(HEAVE_UP_M), NT_F32(52), .scale = -NT_ONE, OPTIONAL },
	{ NT_IS(ROLL_RATE_DPS), NT_F32(56), OPTIONAL },
	{ NT_IS(PITCH_RATE_DPS), NT_F32(60), OPTIONAL },
	{ NT_IS(HEADING_RATE_DPS), NT_F32(64), OPTIONAL },
	{ NT_IS(VELOCITY_NORTH_MPS), NT_F32(68), OPTIONAL },
	{ NT_IS(VELOCITY_EAST_MPS), NT_F32(72), OPTIONAL },
	{ NT_IS(VELOCITY_DOWN_MPS), NT_F32(76), OPTIONAL },
	{ NT_IS(LAT_SD_M), KM_ERROR(80) },
	{ NT_IS(LON_SD_M), KM_ERROR(84) },
	{ NT_IS(ALTITUDE_SD_M), KM_ERROR(88) },
	{ NT_IS(ROLL_SD_DEG), KM_ERROR(92) },
	{ NT_IS(PITCH_SD_DEG), KM_ERROR(96) },
	{ NT_IS(HEADING_SD_DEG), KM_ERROR(100) },
	{ .name = "heave_sd_m", KM_ERROR(104) },
	{ .name = "acceleration_north_mps2", NT_F32(108) },
	{ .name = "acceleration_east_mps2", NT_F32(112) },
	{ .name = "acceleration_down_mps2", NT_F32(116) },
	{ .name = "delayed_heave_unix_s", NT_U32(120) },
	{ .name = "delayed_heave_fraction_s", NT_U32(124), .scale = NANO },
	{ NT_IS(DELAYED_HEAVE_UP_M), NT_F32(128), .scale = -NT_ONE, OPTIONAL },
	{}
};

static void decode_with_delayed_heave(struct nt_decode *decode)
{
	struct nt_delayed_time time = nt_delayed_time_of(decode->format);
	bool big_endian = decode->format->flags & NT_BIG_ENDIAN;
	struct nt_sample *sample = decode->sample;
	u64 fraction_ns;
	u32 seconds;

	nt_decode_binary(decode, decode->format->fields, decode->data, decode->size);
	/* The heave follows its time, so the time is within the frame too. */
	if (!nt_sample_has(sample, NAVTTY_Q_DELAYED_HEAVE_UP_M))
		return;
	seconds = nt_load(decode->data + time.at, 4, big_endian);
	fraction_ns = nt_load(decode->data + time.at + 4, time.fraction_width, big_endian) *
		      time.step_ns;
	/* A Seapath that has none sends zeros, and need not flag them. */
	if (!seconds && !fraction_ns && !sample->value[NAVTTY_Q_DELAYED_HEAVE_UP_M])
		sample->present &= ~DELAYED;
	else if (fraction_ns >= NAVTTY_UNIT)
		nt_decode_impossible(decode);
	else
		nt_decode_set(decode, NAVTTY_Q_DELAYED_HEAVE_TIME_S,
			      seconds % 86400 * NAVTTY_UNIT + fraction_ns);
}

/* One letter and a CRC would let noise through. The hundredths, latitude and status do not. */
static bool seapath11_claims(const u8 *data, u32 size, u64 options)
{
	return (size < 7 || (data[5] <= 99 && (u8)(data[6] + 0x40) <= 0x80)) &&
	       (size < 39 || !data[38]);
}

/* Alone among the fields, the CRC is sent low byte first. */
static const struct nt_sum seapath11_sums[] = {
	{ NT_CRC_X25, .width = 2, .swapped = true, .from = 1, .at = -2 },
	{}
};

static const struct nt_sum later_sums[] = {
	{ NT_CRC_X25, .width = 2, .swapped = true, .from = 2, .at = -2 },
	{}
};

/* The later formats have their fraction of a second, 0 to 9999, in the same place. */
static bool has_sound_fraction(const u8 *data, u32 size, u64 options)
{
	return size < 7 || data[6] <= 9999 >> 8;
}

#define SEATEX(start, bytes) \
	.framing = NT_BINARY, .flags = NT_BIG_ENDIAN, .sync = NT_BYTES_OF(start), .size = (bytes)
#define LATER		.claims = has_sound_fraction, .sums = later_sums
#define RECORDED	.roll_kind = NAVTTY_ROLL_EULER, .evidence = NT_RECORDING
#define FLAGGING_NOTE \
	"A missing position or heave goes out flagged invalid, and so does settling data. "
#define DELAYED_NOTE \
	"The delayed heave's own time of day is `delayed_heave_time_s`; a record without one is dated as the telegram. "

const struct nt_format nt_seapath_formats[] = {
	{
		NT_NAMED(SEAPATH11, "seapath11"), .title = "Seapath binary format 11",
		SEATEX("q", 42), .claims = seapath11_claims, .sums = seapath11_sums,
		.fields = seapath11_fields, RECORDED,
		.notes = FLAGGING_NOTE
		"The OCTANS manual names only the status 0x00AA; the single bits are inferred from format 23. "
		"An OCTANS copies its GNSS input's altitude into the height field.",
	},
	{
		NT_NAMED(SEAPATH23, "seapath23"), .title = "Seapath binary format 23",
		SEATEX("\xaa\x51", 44), LATER, .fields = seapath23_fields, RECORDED,
		.notes = FLAGGING_NOTE "Layout: github.com/SeawardScience/seapath, include/seapath/types.h.",
	},
	{
		NT_NAMED(SEAPATH26, "seapath26"), .title = "Seapath binary format 26, with delayed heave",
		SEATEX("\xaa\x53", 52), LATER, .fields = seapath26_fields,
		.decode = decode_with_delayed_heave, RECORDED,
		.notes = FLAGGING_NOTE DELAYED_NOTE
		"Layout: SBG Systems' sbgECom documentation, \"Third Party Binary Messages\". It gives 0x55 as the second byte, where the recording has 0x53.",
	},
	{
		NT_NAMED(SEATEX_DHEAVE, "seatex-dheave"), .title = "Seatex PFreeHeave: delayed heave",
		SEATEX("\xaa\x52", 13), LATER, .fields = dheave_fields,
		.decode = decode_with_delayed_heave,
		.notes = "The time is the delayed heave's, and is given as `delayed_heave_time_s` too. The encoder prefers that to `sensor_time`.",
	},
	{
		NT_NAMED(KM_BINARY, "km-binary"), .title = "Kongsberg KM Binary",
		.framing = NT_BINARY, .sync = NT_BYTES_OF("#KMB"), .size = 120,
		.max_size = NT_KM_BINARY_SIZE, .length = &km_length, .fields = km_fields,
		.decode = decode_with_delayed_heave, .roll_kind = NAVTTY_ROLL_EULER,
		.notes = "It has no checksum. A frame may end before the delayed heave; the encoder sends all of it. "
		FLAGGING_NOTE DELAYED_NOTE
		"Layout: \"KM Binary datagram format\" in the Kongsberg EK80 help (calcofi.org/downloads/underway/2023/2311SR/splitbeam-ek80), and SBG Systems' sbgECom documentation, \"Third Party Binary Messages\".",
	},
	{}
};
