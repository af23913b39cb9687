// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* OxTS MCOM and NCOM. The library decodes their status channels, and with them the time. */
#include "oxts.h"

#define TEN_THOUSANDTH	NT_SCALE(1, 10000)
#define INERTIAL	(NT_Q(RATE_X_DPS) * 7 | NT_Q(SPECIFIC_FORCE_X_MPS2) * 7)
#define STRUCTURE_A_STATUSES \
	(0xff | BIT(NT_OXTS_STATUS_ONLY) | 7 << NT_OXTS_TRIGGER_INITIALISING)

static const struct nt_code status_codes[] = {
	{ "invalid", NT_OXTS_INVALID, NT_SAYS_INVALID },
	{ "raw_imu", NT_OXTS_RAW_IMU, NT_SAYS_SETTLING, .voids = NT_MEASUREMENTS & ~INERTIAL },
	{ "initialising", NT_OXTS_INITIALISING, NT_SAYS_SETTLING },
	{ "locking", NT_OXTS_LOCKING, NT_SAYS_SETTLING },
	{ "locked", NT_OXTS_LOCKED, NT_SAYS_OK },
	{ "unlocked", 5, NT_SAYS_INVALID },
	{ "expired_firmware", 6, NT_SAYS_INVALID },
	{ "blocked_firmware", 7, NT_SAYS_INVALID },
	{ "status_only", NT_OXTS_STATUS_ONLY },
	{ "structure_b", NT_OXTS_STRUCTURE_B },
	{ "trigger_initialising", NT_OXTS_TRIGGER_INITIALISING, NT_SAYS_SETTLING },
	{ "trigger_locking", NT_OXTS_TRIGGER_LOCKING, NT_SAYS_SETTLING },
	{ "trigger_locked", NT_OXTS_TRIGGER_LOCKED, NT_SAYS_OK },
	{}
};

static const struct nt_code gps_codes[] = {
	{ NT_BIT(0, "position_lock_lost") },
	{ NT_BIT(1, "heading_not_integer") },
	{ NT_BIT(2, "heading_search_running") },
	{ NT_BIT(3, "heading_lock_without_search") },
	{}
};

/* The encoder's hook requires the attitude, since some packets have none. */
#define WORD(what, offset, worth, more_flags) \
	{ NT_IS(what), NT_S24(offset), .scale = (worth), .mark = 0x800000, \
	  .flags = NT_MARKED | NT_OPTIONAL | (more_flags) }
#define SYNC	{ .name = "sync", NT_U8(0) }
#define STATUS \
	{ .name = "navigation_status", NT_U8(NT_OXTS_STATUS_AT), .codes = status_codes, \
	  .flags = NT_CLOSED }
#define BATCHES_A_AND_B \
	{ .name = "time_ms", NT_U16(NT_OXTS_TIME_AT) }, \
	WORD(SPECIFIC_FORCE_X_MPS2, 3, TEN_THOUSANDTH, 0), \
	WORD(SPECIFIC_FORCE_Y_MPS2, 6, TEN_THOUSANDTH, 0), \
	WORD(SPECIFIC_FORCE_Z_MPS2, 9, TEN_THOUSANDTH, 0), \
	WORD(RATE_X_DPS, 12, NT_RADIAN / 100000, 0), \
	WORD(RATE_Y_DPS, 15, NT_RADIAN / 100000, 0), \
	WORD(RATE_Z_DPS, 18, NT_RADIAN / 100000, 0), \
	STATUS, \
	{ NT_IS(LAT_DEG), NT_F64_OR_NAN(23), .scale = NT_RADIAN }, \
	{ NT_IS(LON_DEG), NT_F64_OR_NAN(31), .scale = NT_RADIAN }, \
	{ NT_IS(ALTITUDE_M), NT_F32_OR_NAN(39) }, \
	WORD(VELOCITY_NORTH_MPS, 43, TEN_THOUSANDTH, 0), \
	WORD(VELOCITY_EAST_MPS, 46, TEN_THOUSANDTH, 0), \
	WORD(VELOCITY_DOWN_MPS, 49, TEN_THOUSANDTH, 0), \
	WORD(HEADING_DEG, 52, NT_RADIAN / 1000000, NT_HALF_CIRCLE), \
	WORD(PITCH_DEG, 55, NT_RADIAN / 1000000, 0), \
	WORD(ROLL_DEG, 58, NT_RADIAN / 1000000, 0)

static const struct nt_field ncom_fields[] = {
	BATCHES_A_AND_B,
	{}
};

static const struct nt_field mcom_fields[] = {
	SYNC,
	BATCHES_A_AND_B,
	{ NT_IS(HEAVE_UP_M), NT_S16(62), .scale = -NT_SCALE(2, 1000),
	  NT_FLIPPED_BY(NT_OXTS_HEAVE_OPTION), .flags = NT_OPTIONAL },
	{ .name = "reserved_64", NT_U16(64) },
	{ .name = "counter", NT_U16(66), .flags = NT_COUNTER },
	{ .name = "gps_status", NT_U8(68), .codes = gps_codes, .flags = NT_FLAGS },
	{ .name = "reserved_69", NT_AT(69, NT_BYTES, 5) },
	{}
};

const struct nt_field nt_oxts_structure_b[] = {
	SYNC,
	{ .name = "block_a", NT_AT(1, NT_BYTES, 20) },
	STATUS,
	{ .name = "block_id", NT_U8(22) },
	{ .name = "block_b", NT_AT(23, NT_BYTES, 0) },
	{}
};

static const struct nt_field status_only_fields[] = {
	SYNC,
	STATUS,
	{}
};

static const struct nt_block blocks[] = {
	{ .title = "Structure B", .fields = nt_oxts_structure_b },
	{}
};

static const struct nt_sum sums[] = {
	{ NT_SUM_ADD, .width = 1, .from = 1, .at = 22 },
	{ NT_SUM_ADD, .width = 1, .from = 1, .at = 61 },
	{ NT_SUM_ADD, .width = 1, .from = 1, .at = -1 },
	{}
};

#define LAST_SUM	(&sums[2])

/* The size up to the last checksum that holds, from @sum on; 0 if that one fails */
static u32 checked_size(const u8 *data, u32 size, const struct nt_sum *sum)
{
	u32 checked = 0;

	for (; sum->kind; sum++) {
		u32 at = nt_sum_offset(sum, size);

		if (data[at] != nt_sum_compute(sum, data, size, NULL))
			break;
		checked = at + 1;
	}
	return checked;
}

static int match_packet(struct nt_match *match)
{
	const struct nt_format *format = match->format;
	const u8 *data = match->data;
	u32 checked;
	u8 status;

	if (data[0] != NT_NCOM_SYNC &&
	    (data[0] != NT_MCOM_SYNC || format->id != NAVTTY_FORMAT_MCOM))
		return NT_NO;
	if (match->available <= NT_OXTS_STATUS_AT)
		return nt_match_more(match, NT_OXTS_STATUS_AT + 1);
	status = data[NT_OXTS_STATUS_AT];
	if (status != NT_OXTS_STRUCTURE_B && (status > 31 || !(STRUCTURE_A_STATUSES & BIT(status))))
		return NT_NO;
	if (match->available < format->size)
		return nt_match_more(match, format->size);

	checked = checked_size(data, format->size, status == NT_OXTS_STRUCTURE_B ? LAST_SUM : sums);
	if (checked < format->size &&
	    !(checked && nt_option(match->options, NT_OXTS_CHECKSUMS_OPTION)))
		return nt_match_spoiled(match, format->size, NAVTTY_REJECT_CHECKSUM);
	/* Noise can pass one checksum, and zeros pass all three. */
	match->certain = status != NT_OXTS_STRUCTURE_B && status != NT_OXTS_INVALID;
	match->checksum = NAVTTY_CHECKSUM_OK;
	match->size = checked;
	return NT_MATCH;
}

static void decode_packet(struct nt_decode *decode)
{
	const struct nt_field *fields = decode->format->fields;

	if (decode->size <= NT_OXTS_STATUS_AT) {
		decode->malformed = true;
		return;
	}
	if (decode->data[NT_OXTS_STATUS_AT] == NT_OXTS_STRUCTURE_B)
		fields = nt_oxts_structure_b;
	else if (decode->data[NT_OXTS_STATUS_AT] == NT_OXTS_STATUS_ONLY)
		fields = status_only_fields;
	nt_decode_binary(decode, fields, decode->data, decode->size - 1);
	if (decode->size < decode->format->size)
		nt_decode_status(decode, NAVTTY_HEALTH_DEGRADED, 0);
}

#define SHARED_OPTIONS \
	[NT_OXTS_TIME_OPTION] = { \
		"time", .choices = NT_CHOICES("utc", "gps"), \
		.help = "The scale of sensor_time. The packets count GPS time.", \
	}, \
	[NT_OXTS_CHECKSUMS_OPTION] = { \
		"checksums", .choices = NT_CHOICES("all", "early"), \
		.help = "With early, a damaged packet is still delivered, degraded, up to the last of its checksums that holds.", \
	}

static const struct nt_option ncom_options[] = {
	SHARED_OPTIONS,
	{}
};

static const struct nt_option mcom_options[] = {
	SHARED_OPTIONS,
	[NT_OXTS_HEAVE_OPTION] = { NT_SIGN_OPTION("heave", "down", "up") },
	[NT_OXTS_CHANNELS_OPTION] = {
		"channels", .choices = NT_CHOICES("manual", "ncom"), .ambiguous = true,
		.help = "The MCOM manual and the maker's NCOM decoder differ in channel 15's units, channel 37's validity and channel 48's mark for no undulation.",
	},
	[NT_OXTS_SYNC_OPTION] = {
		"sync", .choices = NT_CHOICES("e8", "e7"),
		.help = "The first byte to send, in place of the detail's. The manual gives both, and both are read.",
	},
	{}
};

#define PACKET(bytes) \
	.framing = NT_BINARY, .flags = NT_WEAK, .size = (bytes), .sums = sums, \
	.match = match_packet, .decode = decode_packet, .blocks = blocks, .reference_byte = 1, \
	.roll_kind = NAVTTY_ROLL_EULER

/* NCOM is tried first, so that its packets need not wait for twelve more bytes. */
const struct nt_format nt_oxts_formats[] = {
	{
		NT_NAMED(NCOM, "ncom"), .title = "OxTS NCOM: inertial navigation",
		PACKET(72), .sync = NT_BYTES_OF("\xe7"), .fields = ncom_fields, .options = ncom_options,
		.evidence = NT_RECORDING,
		.notes = "It is mcom without bytes 62 to 73: see there for the time, the checksums and the status channels, which are read as with `channels=ncom`. "
		"The batches were checked against github.com/OxfordTechnicalSolutions/NCOMdecoder, nav/NComRxC.c.",
	},
	{
		NT_NAMED(MCOM, "mcom"), .title = "OxTS MCOM: marine inertial navigation",
		PACKET(84), .fields = mcom_fields, .options = mcom_options,
		.notes = "It starts with 0xE8 or 0xE7. A serial port sends that byte at the end of the packet before, so the stamp is that of byte 1. "
		"One packet is enough for detection, unless it is invalid or of structure B, which has only the last checksum. A packet with a reserved navigation status is rejected. "
		"The manual gives heave no sign; down is assumed, as for the other axes. The mark 0x800000 is inferred from NCOM.\n\n"
		"A packet has only the milliseconds of its GPS minute. The library adds `sensor_time` once channel 0 has given the minute, and a trigger packet has the time of its trigger. "
		"The details `gps_time`, `utc_time` and `utc_offset_s` come with it. "
		"Until channel 16 gives the offset, it is taken from a table of leap seconds that ends in 2017, and `utc_offset_source` is table, not sensor. "
		"Without the detail `channel`, the encoder sends channels 0 and 16 in turn, and channel 0 first in each minute.\n\n"
		"Byte 74 is the detail `channel`, and its eight bytes are `channel_data` in hex, which the encoder prefers to the named values. The tables below decode them. A value that its channel marks invalid, or a code that is not listed, is left out. "
		"Channel 10's nibbles are read as those of channels 9 and 11, although the manual reverses them.",
	},
	{}
};
