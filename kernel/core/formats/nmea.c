// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The standard navigation sentences of NMEA 0183. */
#include "nmea.h"

#define KM_PER_HOUR	NT_SCALE(1000, 3600)
#define FOOT		NT_SCALE(3048, 10000)
#define FATHOM		NT_SCALE(18288, 10000)

#define POSITION								\
	{ NT_IS(LAT_DEG), .coding = NT_DEG_MIN, .digits = 4, .decimals = 7 },	\
	{ NT_SIGN("NS") },							\
	{ NT_IS(LON_DEG), .coding = NT_DEG_MIN, .digits = 5, .decimals = 7 },	\
	{ NT_SIGN("EW") }

#define MODE	.name = "mode", .coding = NT_LETTER, .codes = mode_codes, .flags = NT_CLOSED

const struct nt_code nt_validity_codes[] = {
	{ "valid", 'A', NT_SAYS_OK },
	{ "invalid", 'V', NT_SAYS_INVALID },
	/* Magellan receivers exchange the status and the mode. */
	{ "invalid", 'N', NT_SAYS_INVALID, .unsent = true },
	{}
};

bool nt_starts_with_number(const u8 *body, u32 size, u64 options)
{
	return size > 1 && body[0] == ',' && (body[1] == ',' || nt_is_digit(body[1]));
}

static const struct nt_code mode_codes[] = {
	{ "autonomous", 'A', NT_SAYS_OK },
	{ "differential", 'D', NT_SAYS_OK },
	{ "precise", 'P', NT_SAYS_OK },
	{ "rtk_fixed", 'R', NT_SAYS_OK },
	{ "rtk_float", 'F', NT_SAYS_OK },
	{ "estimated", 'E', NT_SAYS_DEGRADED },
	{ "manual", 'M', NT_SAYS_DEGRADED },
	{ "simulator", 'S', NT_SAYS_DEGRADED },
	{ "caution", 'C', NT_SAYS_DEGRADED },
	{ "invalid", 'N', NT_SAYS_INVALID },
	{ "invalid", 'V', NT_SAYS_INVALID },
	{ "unsafe", 'U', NT_SAYS_INVALID },
	{}
};

static const struct nt_code fix_codes[] = {
	{ "no_fix", 0, NT_SAYS_INVALID },
	{ "autonomous", 1, NT_SAYS_OK },
	{ "differential", 2, NT_SAYS_OK },
	{ "precise", 3, NT_SAYS_OK },
	{ "rtk_fixed", 4, NT_SAYS_OK },
	{ "rtk_float", 5, NT_SAYS_OK },
	{ "estimated", 6, NT_SAYS_DEGRADED },
	{ "manual", 7, NT_SAYS_DEGRADED },
	{ "simulator", 8, NT_SAYS_DEGRADED },
	{ "sbas", 9, NT_SAYS_OK },
	{}
};

static const struct nt_field gga_fields[] = {
	{ NT_TIME(2), .flags = NT_OPTIONAL },
	POSITION,
	{ NT_IS(FIX_QUALITY), NT_NUMBER(1, 0), .codes = fix_codes, .flags = NT_OPTIONAL },
	{ NT_IS(SATELLITES), NT_NUMBER(2, 0), .flags = NT_OPTIONAL },
	{ NT_IS(HDOP), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ NT_IS(ALTITUDE_M), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ NT_FIXED("M") },
	{ NT_IS(GEOID_SEPARATION_M), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ NT_FIXED("M") },
	{ .name = "correction_age_s", NT_NUMBER(1, 3) },
	{ .name = "station", .coding = NT_STRING },
	{}
};

static const struct nt_field gll_fields[] = {
	POSITION,
	{ NT_TIME(2), .flags = NT_OPTIONAL },
	{ NT_VALIDITY("status") },
	{ MODE },
	{}
};

static const struct nt_field gst_fields[] = {
	{ NT_TIME(2), .flags = NT_OPTIONAL },
	{ .name = "range_rms_m", NT_NUMBER(1, 3) },
	{ .name = "semi_major_sd_m", NT_NUMBER(1, 3) },
	{ .name = "semi_minor_sd_m", NT_NUMBER(1, 3) },
	{ .name = "semi_major_direction_deg", NT_NUMBER(1, 1) },
	{ NT_IS(LAT_SD_M), NT_NUMBER(1, 3) },
	{ NT_IS(LON_SD_M), NT_NUMBER(1, 3) },
	{ NT_IS(ALTITUDE_SD_M), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{}
};

static const struct nt_field rmc_fields[] = {
	{ NT_TIME(2), .flags = NT_OPTIONAL },
	{ NT_VALIDITY("status") },
	POSITION,
	{ NT_IS(SPEED_MPS), NT_NUMBER(1, 3), .scale = NT_KNOT, .flags = NT_OPTIONAL },
	{ NT_IS(COURSE_DEG), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ .coding = NT_DDMMYY, .flags = NT_OPTIONAL },
	{ .name = "variation_east_deg", NT_NUMBER(1, 1) },
	{ NT_SIGN("EW") },
	{ MODE },
	{ .name = "navigation_status", .coding = NT_LETTER, .flags = NT_TAIL },
	{}
};

static const struct nt_field vtg_fields[] = {
	{ NT_IS(COURSE_DEG), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ NT_FIXED("T") },
	{ .name = "course_magnetic_deg", NT_NUMBER(1, 3) },
	{ NT_FIXED("M") },
	{ NT_IS(SPEED_MPS), NT_NUMBER(1, 3), .scale = NT_KNOT },
	{ NT_FIXED("N") },
	{ NT_IS(SPEED_MPS), NT_NUMBER(1, 3), .scale = KM_PER_HOUR, .flags = NT_FALLBACK },
	{ NT_FIXED("K") },
	{ MODE },
	{}
};

static const struct nt_field old_vtg_fields[] = {
	{ NT_IS(COURSE_DEG), NT_NUMBER(1, 3), .flags = NT_OPTIONAL },
	{ .name = "course_magnetic_deg", NT_NUMBER(1, 3) },
	{ NT_IS(SPEED_MPS), NT_NUMBER(1, 3), .scale = NT_KNOT },
	{ NT_IS(SPEED_MPS), NT_NUMBER(1, 3), .scale = KM_PER_HOUR, .flags = NT_FALLBACK },
	{}
};

/* Early receivers send the four numbers without their letters. */
static void decode_vtg(struct nt_decode *decode)
{
	const u8 *end, *at = nt_sentence_body(decode, &end);
	size_t commas = 0;

	for (; at < end && !nt_is_upper(*at); at++)
		commas += *at == ',';
	nt_decode_sentence(decode, at == end && commas == ARRAY_SIZE(old_vtg_fields) - 1 ?
				   old_vtg_fields : vtg_fields);
}

static const struct nt_field zda_fields[] = {
	{ NT_TIME(2) },
	{ .quantity = NT_DAY, NT_NUMBER(2, 0), .flags = NT_OPTIONAL },
	{ .quantity = NT_MONTH, NT_NUMBER(2, 0), .flags = NT_OPTIONAL },
	{ .quantity = NT_YEAR, .name = "year", NT_NUMBER(4, 0), .flags = NT_OPTIONAL },
	{ .name = "zone_hours", NT_NUMBER(2, 0) },
	{ .name = "zone_minutes", NT_NUMBER(2, 0) },
	{}
};

static const struct nt_option hdt_options[] = {
	{ "checksum", "For a sender that does not compute its checksum.",
	  NT_CHOICES("checked", "ignored") },
	{}
};

static const struct nt_field hdt_fixed_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 1) },
	{ NT_FIXED("T") },
	{}
};

static const struct nt_field hdt_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(1, 2) },
	{ NT_FIXED("T") },
	{}
};

static const struct nt_code ths_codes[] = {
	{ "autonomous", 'A', NT_SAYS_OK },
	{ "estimated", 'E', NT_SAYS_DEGRADED },
	{ "manual", 'M', NT_SAYS_DEGRADED },
	{ "simulator", 'S', NT_SAYS_DEGRADED },
	{ "invalid", 'V', NT_SAYS_INVALID },
	{}
};

static const struct nt_field ths_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(1, 2) },
	{ .name = "mode", .coding = NT_LETTER, .codes = ths_codes },
	{}
};

static const struct nt_field hdg_fields[] = {
	{ NT_IS(HEADING_MAGNETIC_DEG), NT_NUMBER(1, 1) },
	{ .name = "deviation_east_deg", NT_NUMBER(1, 1) },
	{ NT_SIGN("EW") },
	{ .name = "variation_east_deg", NT_NUMBER(1, 1) },
	{ NT_SIGN("EW") },
	{}
};

static const struct nt_field rot_fields[] = {
	{ NT_IS(HEADING_RATE_DPS), NT_NUMBER(1, 2), .scale = NT_SCALE(1, 60) },
	{ NT_VALIDITY("status") },
	{}
};

#define KNOTS	NT_NUMBER(1, 2), .scale = NT_KNOT

static const struct nt_field vbw_fields[] = {
	{ NT_IS(WATER_VELOCITY_X_MPS), KNOTS, .flags = NT_OPTIONAL },
	{ NT_IS(WATER_VELOCITY_Y_MPS), KNOTS, .flags = NT_OPTIONAL },
	{ NT_VALIDITY("water_status"),
	  .covers = NT_Q(WATER_VELOCITY_X_MPS) | NT_Q(WATER_VELOCITY_Y_MPS) },
	{ NT_IS(VELOCITY_X_MPS), KNOTS, .flags = NT_OPTIONAL },
	{ NT_IS(VELOCITY_Y_MPS), KNOTS, .flags = NT_OPTIONAL },
	{ NT_VALIDITY("ground_status"), .covers = NT_Q(VELOCITY_X_MPS) | NT_Q(VELOCITY_Y_MPS) },
	{ .name = "stern_water_starboard_mps", KNOTS },
	{ .name = "stern_water_status", .coding = NT_LETTER, .mark = 'V' },
	{ .name = "stern_ground_starboard_mps", KNOTS },
	{ .name = "stern_ground_status", .coding = NT_LETTER, .mark = 'V' },
	{}
};

static const struct nt_field vhw_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(1, 2), .flags = NT_OPTIONAL },
	{ NT_FIXED("T") },
	{ NT_IS(HEADING_MAGNETIC_DEG), NT_NUMBER(1, 2), .flags = NT_OPTIONAL },
	{ NT_FIXED("M") },
	{ NT_IS(WATER_VELOCITY_X_MPS), KNOTS },
	{ NT_FIXED("N") },
	{ NT_IS(WATER_VELOCITY_X_MPS), NT_NUMBER(1, 2), .scale = KM_PER_HOUR,
	  .flags = NT_FALLBACK },
	{ NT_FIXED("K") },
	{}
};

static const struct nt_option dpt_options[] = {
	{ "depth", "Under the transducer, from a sounder; or of the vehicle, as a Lodestar takes it.",
	  NT_CHOICES("water", "vehicle") },
	{}
};

static const struct nt_field dpt_fields[] = {
	{ NT_IS(WATER_DEPTH_M), NT_NUMBER(1, 2), .when = NT_WHEN(0, BIT(0)) },
	{ NT_IS(DEPTH_M), NT_NUMBER(1, 2), .when = NT_WHEN(0, BIT(1)) },
	{ .name = "transducer_offset_m", NT_NUMBER(1, 2) },
	{ .name = "range_scale_m", NT_NUMBER(1, 1) },
	{}
};

/* Metres come second, and replace the depth that the feet gave. */
static const struct nt_field dbt_fields[] = {
	{ NT_IS(WATER_DEPTH_M), NT_NUMBER(1, 2), .scale = FOOT },
	{ NT_FIXED("f") },
	{ NT_IS(WATER_DEPTH_M), NT_NUMBER(1, 2) },
	{ NT_FIXED("M") },
	{ NT_IS(WATER_DEPTH_M), NT_NUMBER(1, 2), .scale = FATHOM, .flags = NT_FALLBACK },
	{ NT_FIXED("F") },
	{}
};

static void decode_unknown(struct nt_decode *decode)
{
	const u8 *end, *body;

	if (!decode->visitor)
		return;
	body = nt_sentence_body(decode, &end);
	nt_decode_report_text(decode, "address", decode->data + 1, body - decode->data - 1);
	if (decode->data[0] == '!')
		nt_decode_report_count(decode, "encapsulated", 1);
	if (body < end)
		nt_decode_report_text(decode, "fields", body + 1, end - body - 1);
}

const struct nt_format nt_nmea_formats[] = {
	{
		NT_NAMED(GGA, "gga"), .title = "GNSS fix",
		.address = "--GGA", .talker = "GP", .fields = gga_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(GLL, "gll"), .title = "Latitude and longitude",
		.address = "--GLL", .talker = "GP", .fields = gll_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(GST, "gst"), .title = "GNSS error statistics",
		.address = "--GST", .talker = "GP", .fields = gst_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(RMC, "rmc"), .title = "Recommended minimum GNSS data",
		.address = "--RMC", .talker = "GP", .fields = rmc_fields, .evidence = NT_RECORDING,
		.notes = "The two-digit year is read as 1980 to 2079.",
	}, {
		NT_NAMED(VTG, "vtg"), .title = "Course and speed over ground",
		.address = "--VTG", .talker = "GP", .fields = vtg_fields, .evidence = NT_RECORDING,
		.decode = decode_vtg, .flags = NT_PICKS_TABLE,
		.notes = "The old form without unit letters is read too.",
	}, {
		NT_NAMED(ZDA, "zda"), .title = "Time and date",
		.address = "--ZDA", .talker = "GP", .fields = zda_fields, .evidence = NT_RECORDING,
		.notes = "A two-digit year is read as 1980 to 2079, and kept as sent in the detail.",
	}, {
		NT_NAMED(HDT, "hdt"), .title = "True heading",
		.address = "--HDT", .talker = "HE", .fields = hdt_fields, .evidence = NT_RECORDING,
		.options = hdt_options, .unchecked = NT_WHEN(0, BIT(1)),
	}, {
		NT_NAMED(HDT_FIXED, "hdt-fixed"), .title = "HDT of fixed width, with no checksum",
		.address = "--HDT", .talker = "HE", .fields = hdt_fixed_fields,
		.flags = NT_NAMED_ONLY | NT_NO_CHECKSUM, .twin = "hdt",
	}, {
		NT_NAMED(THS, "ths"), .title = "True heading and status", .flags = NT_BLANKED,
		.address = "--THS", .talker = "HE", .fields = ths_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(HDG, "hdg"), .title = "Magnetic heading, deviation and variation",
		.address = "--HDG", .talker = "HC", .fields = hdg_fields, .evidence = NT_RECORDING,
		.notes = "The heading is the sensor's reading, with neither correction applied.",
	}, {
		NT_NAMED(ROT, "rot"), .title = "Rate of turn",
		.address = "--ROT", .talker = "HE", .fields = rot_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(VBW, "vbw"), .title = "Speed through the water and over ground",
		.address = "--VBW", .talker = "VD", .fields = vbw_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(VHW, "vhw"), .title = "Heading and speed through the water",
		.address = "--VHW", .talker = "VW", .fields = vhw_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(DPT, "dpt"), .title = "Depth", .options = dpt_options,
		.address = "--DPT", .talker = "SD", .fields = dpt_fields, .evidence = NT_RECORDING,
		.notes = "The offset is never added. A positive one reaches up to the waterline.",
	}, {
		NT_NAMED(DBT, "dbt"), .title = "Depth below the transducer",
		.address = "--DBT", .talker = "SD", .fields = dbt_fields, .evidence = NT_RECORDING,
	}, {
		NT_NAMED(NMEA, "nmea"), .title = "Any other well-formed sentence",
		.flags = NT_GENERIC, .decode = decode_unknown, .evidence = NT_RECORDING,
	},
	{}
};
