// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The formats that a user completes or describes. For the Orion's, the manual's
 * text fixes lengths, checksums and units, but its figures with the field order
 * are lost; the presets hold what is known, and a layout puts them in order.
 */
#include "../layout.h"
#include "tss.h"

static const struct nt_code letter_codes[] = { NT_ORION_STATUS_CODES(0), {} };
static const struct nt_code compass_codes[] = { NT_ORION_HEADING_CODES(0), {} };

static const struct nt_code binary_codes[] = {
	{ "ready_manual", 0x09, NT_SAYS_OK, NT_UNAIDED },
	{ "ready_manual", 0x0c, NT_SAYS_OK, NT_UNAIDED },
	{ "ready_log", 0x0e, NT_SAYS_OK, NT_BY_SPEED },
	{ "ready_gnss", 0x26, NT_SAYS_OK, NT_BY_GNSS },
	{ "ready_bad_gnss", 0x06, NT_SAYS_DEGRADED, NT_UNAIDED },
	{ "ready_dropped_gnss", 0x16, NT_SAYS_DEGRADED, NT_UNAIDED },
	{ "fine_alignment", 0x02, NT_SAYS_SETTLING },
	{ "coarse_levelling", 0x00, NT_SAYS_SETTLING },
	{ "coarse_heading", 0x01, NT_SAYS_SETTLING },
	{ "fine_alignment_bad_gnss", 0x05, NT_SAYS_SETTLING, NT_UNAIDED },
	{ "fine_alignment_manual", 0x0b, NT_SAYS_SETTLING, NT_UNAIDED },
	{ "fine_alignment_log", 0x0d, NT_SAYS_SETTLING, NT_BY_SPEED },
	{ "fine_alignment_dropped_gnss", 0x15, NT_SAYS_SETTLING, NT_UNAIDED },
	{ "fine_alignment_gnss", 0x25, NT_SAYS_SETTLING, NT_BY_GNSS },
	{ "system_failure", 0x0a, NT_SAYS_INVALID },
	{ "fine_alignment_complete", 0x03, NT_SAYS_DEGRADED },
	{ "coarse_alignment_bad_gnss", 0x04, NT_SAYS_SETTLING },
	{ "doppler_alignment", 0x07, NT_SAYS_SETTLING },
	{ "doppler_alignment_complete", 0x08, NT_SAYS_DEGRADED },
	{ "coarse_alignment_dropped_gnss", 0x14, NT_SAYS_SETTLING },
	{ "coarse_alignment", 0x24, NT_SAYS_SETTLING },
	{}
};

#define WORD(units)	NT_S16(0), .scale = NT_SCALE(units, 65536)

/* The manual gives no signs for the axes, so these are detail until a layout says as=. */
static const struct nt_preset bmt2_presets[] = {
	{ "counter", { .name = "counter", NT_U8(0), .flags = NT_OPTIONAL } },
	{ "heading", { NT_IS(HEADING_DEG), NT_U16(0), .scale = NT_SCALE(360, 65536) } },
	{ "roll", { NT_IS(ROLL_DEG), WORD(180) } },
	{ "pitch", { NT_IS(PITCH_DEG), WORD(180) } },
	{ "heave", { NT_IS(HEAVE_UP_M), WORD(100) } },
	{ "rate_x", { .name = "sensor_rate_x_dps", WORD(30) } },
	{ "rate_y", { .name = "sensor_rate_y_dps", WORD(30) } },
	{ "rate_z", { .name = "sensor_rate_z_dps", WORD(30) } },
	{ "acceleration_x", { .name = "sensor_acceleration_x_mps2", WORD(25) } },
	{ "acceleration_y", { .name = "sensor_acceleration_y_mps2", WORD(25) } },
	{ "acceleration_z", { .name = "sensor_acceleration_z_mps2", WORD(25) } },
	{ "status", { .name = "status", NT_U16(0), .codes = letter_codes } },
	{}
};

#define BINARY_PRESETS(bytes)									\
	{ "heading", { NT_IS(HEADING_DEG), NT_AT(0, NT_UINT, bytes), TURN(bytes) } },		\
	{ "roll", { NT_IS(ROLL_DEG), NT_AT(0, NT_INT, bytes), TURN(bytes) } },			\
	{ "pitch", { NT_IS(PITCH_DEG), NT_AT(0, NT_INT, bytes), TURN(bytes) } },		\
	{ "heave", { NT_IS(HEAVE_UP_M), NT_S16(0), .scale = NT_MILLI } },			\
	{ "status", { .name = "status", NT_U8(0), .codes = binary_codes } }
#define TURN(bytes)	.scale = NT_SCALE(360, 1 << (8 * (bytes)))

static const struct nt_preset binary_presets[] = { BINARY_PRESETS(2), {} };
static const struct nt_preset hires_presets[] = { BINARY_PRESETS(3), {} };

/* The 22 fields of the Orion's user-configurable output: units, but no coding */
static const struct nt_preset user_presets[] = {
	{ "orion_heading", { NT_IS(HEADING_DEG), .scale = NT_CENTI } },
	{ "orion_roll", { NT_IS(ROLL_DEG), .name = "horizontal_roll_deg", .scale = NT_CENTI },
	  NAVTTY_ROLL_HORIZONTAL },
	{ "orion_pitch", { NT_IS(PITCH_DEG), .scale = NT_CENTI } },
	{ "orion_heave", { NT_IS(HEAVE_UP_M), .scale = NT_CENTI } },
	{ "orion_remote_heave", { NT_IS(REMOTE_HEAVE_UP_M), .scale = NT_CENTI } },
	{ "orion_euler_roll", { NT_IS(ROLL_DEG), .name = "euler_roll_deg", .scale = NT_CENTI },
	  NAVTTY_ROLL_EULER },
	{ "orion_status", { .name = "status", .codes = letter_codes } },
	{ "orion_compass_status", { .name = "compass_status", .codes = compass_codes } },
	{ "orion_surge", { .name = "surge_m", .scale = NT_CENTI } },
	{ "orion_sway", { .name = "sway_m", .scale = NT_CENTI } },
	{ "orion_acceleration_x", { .name = "sensor_acceleration_x_mps2", .scale = NT_MILLI } },
	{ "orion_acceleration_y", { .name = "sensor_acceleration_y_mps2", .scale = NT_MILLI } },
	{ "orion_acceleration_z", { .name = "sensor_acceleration_z_mps2", .scale = NT_MILLI } },
	{ "orion_acceleration_north", { .name = "acceleration_north_mps2", .scale = NT_MILLI } },
	{ "orion_acceleration_east", { .name = "acceleration_east_mps2", .scale = NT_MILLI } },
	{ "orion_acceleration_down", { .name = "acceleration_down_mps2", .scale = NT_MILLI } },
	{ "orion_rate_x", { .name = "sensor_rate_x_dps", .scale = NT_CENTI } },
	{ "orion_rate_y", { .name = "sensor_rate_y_dps", .scale = NT_CENTI } },
	{ "orion_rate_z", { .name = "sensor_rate_z_dps", .scale = NT_CENTI } },
	{ "orion_rate_north", { .name = "rate_north_dps", .scale = NT_CENTI } },
	{ "orion_rate_east", { .name = "rate_east_dps", .scale = NT_CENTI } },
	{ "orion_rate_down", { .name = "rate_down_dps", .scale = NT_CENTI } },
	{}
};

const struct nt_preset *nt_presets_of(const struct nt_format *format)
{
	switch (format->id) {
	case NAVTTY_FORMAT_BMT2:
		return bmt2_presets;
	case NAVTTY_FORMAT_TSS_BINARY:
		return binary_presets;
	case NAVTTY_FORMAT_TSS_HIRES:
		return hires_presets;
	case NAVTTY_FORMAT_USER:
		return user_presets;
	default:
		return NULL;
	}
}

#define DIALECT_OPTION									\
	"dialect", "The set of status letters that an Orion is told to send.",		\
	NT_CHOICES("orion", "mahrs", "marinus")
#define TSS_ROLL_OPTION									\
	"roll", "Euler for the Euler variant, which has the same bytes.",		\
	NT_CHOICES("horizontal", "euler", "unknown"), true

static const struct nt_option bmt2_options[] = { { DIALECT_OPTION }, { NT_ROLL_OPTION }, {} };
static const struct nt_option binary_options[] = { { TSS_ROLL_OPTION }, {} };

static const struct nt_sum sum_after_start[] = {
	{ NT_SUM_ADD, .width = 1, .from = 1, .at = -1 },
	{}
};

/* Without fields, a frame is only its bytes. */
static void decode_bytes(struct nt_decode *decode)
{
	static const struct nt_field whole[] = { { .name = "bytes", NT_AT(0, NT_BYTES, 0) }, {} };

	nt_decode_binary(decode, whole, decode->data, decode->size);
}

/* Only the empty timing packet and the 16-byte data packet exist. */
static int match_imu_raw(struct nt_match *match)
{
	const struct nt_field *length = match->format->length;

	if (length && match->available > length->at && match->data[length->at] & ~0x10)
		return NT_NO;
	return length ? nt_match_binary(match) : NT_NO;
}

#define DESCRIBED	.framing = NT_BINARY, .flags = NT_DESCRIBED | NT_NAMED_ONLY, \
			.decode = decode_bytes
#define SEE_LAYOUTS	" See [layouts](layouts.md), which has a template."

const struct nt_format nt_orion_formats[] = {
	{
		NT_NAMED(BMT2, "bmt2"), .title = "TSS BMT2; the field order comes from a layout",
		DESCRIBED, .sync = NT_BYTES_OF("\x7e"), .size = 25, .sums = sum_after_start,
		.options = bmt2_options,
		.notes = "The order of the fields and bytes is unknown, and a checksum of one byte is "
			 "inferred. Without a layout a frame passes through as hex." SEE_LAYOUTS,
	}, {
		NT_NAMED(TSS_BINARY, "tss-binary"),
		.title = "TSS Binary and Euler Binary; needs a layout",
		DESCRIBED, .size = 13, .sums = sum_after_start, .options = binary_options,
		.notes = "The start byte and the order of the fields and bytes are unknown, and two "
			 "bytes are unexplained." SEE_LAYOUTS,
	}, {
		NT_NAMED(TSS_HIRES, "tss-hires"),
		.title = "TSS HiRes Binary and its Euler variant; needs a layout",
		DESCRIBED, .size = 16, .sums = sum_after_start, .options = binary_options,
		.notes = "The start byte and the order of the fields and bytes are unknown, and two "
			 "bytes are unexplained." SEE_LAYOUTS,
	}, {
		NT_NAMED(ORION_IMU_RAW, "orion-imu-raw"), .title = "Orion IMU raw data; needs a layout",
		DESCRIBED, .sync = NT_BYTES_OF("\xaa"), .match = match_imu_raw,
		.notes = "A length byte is 0 in a timing packet and 0x10 in a data packet. Its place, "
			 "the fields and any checksum are unknown." SEE_LAYOUTS,
	}, {
		NT_NAMED(USER, "user"), .title = "Any telegram that a layout describes",
		DESCRIBED, .options = bmt2_options,
		.notes = "Text or binary; it also serves the Orion's user-configurable output."
			 SEE_LAYOUTS,
	},
	{}
};
