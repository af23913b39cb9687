// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sonardyne's own sentences, its use of TXT, and SON2. */
#include "lodestar.h"

#define SURVEY_FOOT	NT_SCALE(1200, 3937)
#define TEMPERATURES	6

static const struct nt_field txt_fields[] = {
	{ .name = "total", NT_NUMBER(2, 0), .mark = 1 },
	{ .name = "number", NT_NUMBER(2, 0), .mark = 1 },
	{ .name = "identifier", NT_NUMBER(2, 0), .mark = 1 },
	{ .name = "text", .coding = NT_STRING, .flags = NT_REST },
	{}
};

static const struct nt_field temp_fields[] = {
	{ NT_NUMBER(1, 0), .mark = 1 },
	{ NT_NUMBER(1, 0), .mark = 1 },
	{ NT_FIXED("66") },
	{ .name = "sensor_x_c", NT_NUMBER(1, 1) },
	{ .name = "sensor_y_c", NT_NUMBER(1, 1) },
	{ .name = "sensor_z_c", NT_NUMBER(1, 1) },
	{ .name = "case_x_c", NT_NUMBER(1, 1) },
	{ .name = "case_y_c", NT_NUMBER(1, 1) },
	{ .name = "case_z_c", NT_NUMBER(1, 1) },
	{}
};

/* Another maker's text may have the same identifier. */
static bool claims_temp(const u8 *body, u32 size, u64 options)
{
	unsigned int commas = 0;

	if (!nt_starts_with(body, size, ",1,1,66,") && !nt_starts_with(body, size, ",01,01,66,"))
		return false;
	for (u32 i = 0; i < size && body[i] != '*' && !nt_is_line_end(body[i]); i++) {
		if (!nt_is_digit(body[i]) && !strchr(",.+- ", body[i]))
			return false;
		commas += body[i] == ',';
	}
	return commas == 3 + TEMPERATURES;
}

static const struct nt_field psondep_fields[] = {
	{ NT_IS(DEPTH_M), NT_NUMBER(1, 2) },
	{ .name = "observation_error", NT_NUMBER(1, 1) },
	{ NT_FIXED("M") },
	{}
};

#define STAMP										\
	{ NT_IS(SYSTEM_TIME_S), NT_NUMBER(1, 6), .flags = NT_OPTIONAL,			\
	  .when = NT_WHEN(0, BIT(NT_PSON_SYSTEM_TIME)) },				\
	{ NT_IS(TIME_OF_DAY_S), NT_NUMBER(1, 6), .scale = -NT_ONE, .flags = NT_OPTIONAL, \
	  .when = NT_WHEN(0, BIT(NT_PSON_UTC)) }

#define STAMP_NOTE \
	"The first field is the system time, or with a minus sign the time of day; 0 is none. "

static void decode_stamped(struct nt_decode *decode)
{
	struct nt_sample *sample = decode->sample;

	decode->options = NT_CHOOSE(0, nt_sentence_letter(decode, 0) == '-');
	nt_decode_sentence(decode, decode->format->fields);
	if (nt_sample_has(sample, NAVTTY_Q_SYSTEM_TIME_S) && !sample->value[NAVTTY_Q_SYSTEM_TIME_S])
		sample->present &= ~NT_Q(SYSTEM_TIME_S);
}

static const struct nt_field psonbcn_fields[] = {
	STAMP,
	{ .name = "address", NT_NUMBER(1, 0) },
	{ .name = "lat_deg", NT_NUMBER(1, 7) },
	{ .name = "lon_deg", NT_NUMBER(1, 7) },
	{ .name = "depth_m", NT_NUMBER(1, 3) },
	{ .name = "turn_around_time_ms", NT_NUMBER(1, 3) },
	{ .name = "frequency_hz", NT_NUMBER(1, 0) },
	{ .name = "horizontal_error_m", NT_NUMBER(1, 1) },
	{ .name = "depth_error_m", NT_NUMBER(1, 1) },
	{}
};

static const struct nt_field psonlobs_fields[] = {
	STAMP,
	{ .name = "address", NT_NUMBER(1, 0) },
	{ .name = "travel_time_us", NT_NUMBER(1, 3) },
	{ .name = "beacon_sound_speed_mps", NT_NUMBER(1, 3) },
	{ .name = "range_sound_speed_mps", NT_NUMBER(1, 3) },
	{ .name = "snr_db", NT_NUMBER(1, 1) },
	{ .name = "signal_level_db", NT_NUMBER(1, 1) },
	{ .name = "cross_correlation", NT_NUMBER(1, 1) },
	{ NT_VALIDITY("status") },
	{}
};

#define LEVER_ARM(what)									\
	{ .name = what "_starboard_m", NT_NUMBER(1, 3) },				\
	{ .name = what "_forward_m", NT_NUMBER(1, 3) },					\
	{ .name = what "_down_m", NT_NUMBER(1, 3) }

static const struct nt_field psonlvr_fields[] = {
	STAMP,
	{ .name = "transceiver_pitch_deg", NT_NUMBER(1, 3) },
	{ .name = "transceiver_roll_deg", NT_NUMBER(1, 3) },
	{ .name = "transceiver_heading_deg", NT_NUMBER(1, 3) },
	LEVER_ARM("transceiver"),
	{ .name = "reference_point_depth_m", NT_NUMBER(1, 1) },
	LEVER_ARM("antenna"),
	LEVER_ARM("imu"),
	{ .name = "imu_alpha_deg", NT_NUMBER(1, 3) },
	{ .name = "imu_beta_deg", NT_NUMBER(1, 3) },
	{ .name = "imu_gamma_deg", NT_NUMBER(1, 3) },
	{}
};

static const struct nt_code unit_codes[] = {
	{ "metres", 'M' },
	{ "us_survey_feet", 'F' },
	{}
};

#define IN_METRES	NT_NUMBER(1, 2), .when = NT_WHEN(0, BIT(0))
#define IN_FEET		NT_NUMBER(1, 2), .when = NT_WHEN(0, BIT(1)), .scale = SURVEY_FOOT

static const struct nt_field psonss_fields[] = {
	{ .name = "sensor_depth_m", IN_METRES },
	{ .name = "sensor_depth_m", IN_FEET },
	{ NT_IS(SOUND_SPEED_MPS), IN_METRES },
	{ NT_IS(SOUND_SPEED_MPS), IN_FEET },
	{ .name = "unit", .coding = NT_LETTER, .codes = unit_codes, .flags = NT_CLOSED,
	  .mark = 'M' },
	{}
};

static void decode_psonss(struct nt_decode *decode)
{
	u8 unit = nt_sentence_letter(decode, 2);

	decode->options = nt_psonss_options(unit);
	nt_decode_sentence(decode, psonss_fields);
	if (!unit)
		nt_decode_status(decode, NAVTTY_HEALTH_INVALID, 0);
}

static const struct nt_field psontms_fields[] = {
	{ NT_IS(SYSTEM_TIME_S), NT_NUMBER(1, 6), .flags = NT_OPTIONAL },
	{ .quantity = NT_UNIX_TIME, NT_NUMBER(1, 6) },
	{ .name = "time_source", NT_NUMBER(1, 0), .codes = nt_lodestar_time_sources },
	{ NT_VALIDITY("status") },
	{}
};

static const struct nt_code direction_codes[] = {
	{ "input", 'A' },
	{ "output", 'B' },
	{}
};

#define HEX_MICROSECONDS(count)	.coding = NT_HEX, .digits = (count), .scale = NT_MICRO

static const struct nt_field psontrg_fields[] = {
	{ NT_IS(SYSTEM_TIME_S), HEX_MICROSECONDS(12), .flags = NT_OPTIONAL },
	{ NT_TIME(6) },
	{ .name = "trigger_port", NT_NUMBER(1, 0), .mark = 1 },
	{ .name = "direction", .coding = NT_LETTER, .codes = direction_codes, .mark = 'A' },
	{ .name = "edge", .coding = NT_LETTER, .mark = '+' },
	{ .name = "width_s", HEX_MICROSECONDS(8) },
	{ .name = "period_s", HEX_MICROSECONDS(8) },
	{}
};

#define SON2_STATUS(meaning, letter, aids)				\
	{ meaning, letter, NT_SAYS_OK, NT_AIDED_BY(aids) },		\
	{ meaning "_settling", (letter) | 0x20, NT_SAYS_SETTLING, NT_AIDED_BY(aids) }

static const struct nt_code son2_codes[] = {
	SON2_STATUS("unaided", 'U', 0),
	SON2_STATUS("gga_and_vtg", 'A', NAVTTY_AIDING_POSITION | NAVTTY_AIDING_SPEED),
	SON2_STATUS("vtg_only", 'V', NAVTTY_AIDING_SPEED),
	SON2_STATUS("gga_only", 'G', NAVTTY_AIDING_POSITION),
	{}
};

static const struct nt_option son2_options[] = {
	{ "digits", "Of the variance that is sent, on which the manuals differ. Both are read.",
	  NT_CHOICES("3", "4") },
	{}
};

#define SON2_ANGLE	NT_DIGITS(7), .scale = NT_MILLI, .flags = NT_SPACE

static const struct nt_field son2_fields[] = {
	{ NT_TIME(3), .width = 9, .flags = NT_NO_POINT | NT_OPTIONAL },
	{ NT_IS(ROLL_DEG), SON2_ANGLE },
	{ NT_IS(PITCH_DEG), SON2_ANGLE },
	{ NT_IS(HEADING_DEG), SON2_ANGLE, .after = " " },
	{ .name = "variance", NT_NUMBER(3, 0), .limit = 999, .when = NT_WHEN(0, BIT(0)) },
	{ .name = "variance", NT_NUMBER(4, 0), .limit = 9999, .when = NT_WHEN(0, BIT(1)) },
	{ .name = "status", .coding = NT_LETTER, .codes = son2_codes },
	{}
};

#define SENTENCE(name, table) \
	.address = (name), .fields = (table), NT_MULTIPLEXABLE, .evidence = NT_MANUAL_EXAMPLE

const struct nt_format nt_lodestar_text_formats[] = {
	{
		NT_NAMED(LODESTAR_TEMP, "lodestar-temp"), SENTENCE("--TXT", temp_fields),
		.title = "Lodestar accelerometer temperatures", .talker = "HE",
		.claims = claims_temp,
	}, {
		NT_NAMED(TXT, "txt"), SENTENCE("--TXT", txt_fields),
		.title = "Text", .talker = "HE", .claims = nt_starts_with_number,
		.notes = "The text may hold commas. The last of an unbroken series of sentences "
			 "has the whole text in the detail, as message.",
	}, {
		NT_NAMED(PSONDEP, "psondep"), SENTENCE("PSONDEP", psondep_fields),
		.title = "Sonardyne depth",
	}, {
		NT_NAMED(PSONBCN, "psonbcn"), SENTENCE("PSONBCN", psonbcn_fields),
		.title = "Sonardyne LBL beacon", .decode = decode_stamped,
		.notes = STAMP_NOTE
			 "The position is the beacon's and not the vessel's, so it stays in the "
			 "detail. A record without that detail is sent with its own position.",
	}, {
		NT_NAMED(PSONLOBS, "psonlobs"), SENTENCE("PSONLOBS", psonlobs_fields),
		.title = "Sonardyne LBL observation", .decode = decode_stamped,
		.notes = STAMP_NOTE "The library adds the last PSONBCN of that address as beacon, "
			 "the last PSONLVR as lever_arms, and the one-way range_m. usable is 1 if "
			 "the observation is valid and both are at most 180 s old. If either is "
			 "older, health is degraded.",
	}, {
		NT_NAMED(PSONLVR, "psonlvr"), SENTENCE("PSONLVR", psonlvr_fields),
		.title = "Sonardyne lever arms", .decode = decode_stamped,
		.notes = STAMP_NOTE
			 "A Lodestar overwrites its settings with every field that is not empty.",
	}, {
		NT_NAMED(PSONSS, "psonss"), SENTENCE("PSONSS", psonss_fields),
		.title = "Sonardyne sound speed", .decode = decode_psonss,
		.notes = "The second of each pair of rows is for feet. Without a unit, it is "
			 "invalid.",
	}, {
		NT_NAMED(PSONTMS, "psontms"), SENTENCE("PSONTMS", psontms_fields),
		.title = "Lodestar system time and UTC, as text",
		.notes = "While valid, it dates later multiplex packets and time-tagged lines as "
			 "lodestar-tms does.",
	}, {
		NT_NAMED(PSONTRG, "psontrg"), SENTENCE("PSONTRG", psontrg_fields),
		.title = "Lodestar trigger",
	}, {
		NT_NAMED(SON2, "son2"), .title = "Sonardyne time, roll, pitch and heading",
		.framing = NT_LINE, .sync = NT_BYTES_OF(":"), .size = 36, .max_size = 37,
		NT_MULTIPLEXABLE, .claims = nt_digit_follows, .fields = son2_fields,
		.options = son2_options,
		.roll_kind = NAVTTY_ROLL_HORIZONTAL, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "The unit of the variance is not published. Invalid data is sent as "
			 "settling.",
	},
	{}
};
