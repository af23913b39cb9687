// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sensors that aid a subsea INS: pressure, sound speed and acoustic position. */
#include "../accept.h"
#include "../scan.h"
#include "lodestar.h"

#define PSI		NT_SCALE(6894757, 1000000)
#define VALEPORT_MAX	96
#define SPEED_UNIT	"M/SEC"

static const struct nt_option digiquartz_options[] = {
	{ "unit", "As the sensor is set; a multiplex packet's ID settles it. While unknown, the "
	  "reading stays in the detail.", NT_CHOICES("unknown", "kpa", "m", "psi"), true },
	{}
};

#define READING(unit)	NT_NUMBER(1, 3), .when = NT_WHEN(0, BIT(unit))

static const struct nt_field digiquartz_fields[] = {
	{ .name = "source_address", NT_DIGITS(2), .mark = 1 },
	{ .name = "reading", READING(NT_UNIT_UNKNOWN) },
	{ NT_IS(PRESSURE_KPA), READING(NT_UNIT_KPA) },
	{ NT_IS(DEPTH_M), READING(NT_UNIT_M) },
	{ NT_IS(PRESSURE_KPA), READING(NT_UNIT_PSI), .scale = PSI },
	{}
};

static void decode_digiquartz(struct nt_decode *decode)
{
	static const struct nt_field as_sent[] = {
		{ NT_DIGITS(2) },
		{ .name = "reading", NT_NUMBER(1, 3) },
		{}
	};
	unsigned int unit = nt_option(decode->options, 0);
	const char *name;

	nt_decode_line(decode, digiquartz_fields);
	if (!decode->visitor || unit == NT_UNIT_UNKNOWN || unit > NT_UNIT_PSI)
		return;
	name = digiquartz_options[0].choices[unit];
	nt_decode_line(decode, as_sent);
	nt_decode_report_text(decode, "unit", (const u8 *)name, strlen(name));
}

/* The first is the only one of the plain form. @after is the unit that follows a blank. */
static const struct nt_field valeport_fields[] = {
	{ NT_IS(SOUND_SPEED_MPS), NT_NUMBER(4, 3), .after = SPEED_UNIT },
	{ NT_IS(WATER_TEMPERATURE_C), NT_NUMBER(4, 3), .after = "C", .flags = NT_OPTIONAL },
	{ .name = "pressure_dbar", NT_NUMBER(4, 3), .after = "DBAR" },
	{ .name = "sensor_depth_m", NT_NUMBER(4, 3), .after = "M" },
	{ .name = "conductivity_ms_per_cm", NT_NUMBER(4, 3), .after = "MS/CM" },
	{ .name = "salinity_psu", NT_NUMBER(4, 3), .after = "PSU" },
	{}
};

static bool is_blank(u8 c)
{
	return c == ' ' || c == '\t';
}

/* Returns the length of the next word, and leaves the scanner after it. */
static u32 take_word(struct nt_scanner *scanner, const u8 **word)
{
	while (is_blank(nt_peek(scanner)))
		scanner->at++;
	*word = scanner->at;
	while (nt_peek(scanner) > ' ')
		scanner->at++;
	return scanner->at - *word;
}

/* Sound in water is 1000 to 1999 m/s. In air the sensor sends zeros. */
static bool starts_sound_speed(const u8 *data, u32 size)
{
	const char *shape = size && data[0] == '0' ? "0000.0" : "1ddd.d";

	for (u32 i = 0; i < size && shape[i]; i++)
		if (shape[i] == 'd' ? !nt_is_digit(data[i]) : data[i] != (u8)shape[i])
			return false;
	return true;
}

/* The speed stands alone or before its unit, which comes once: so a line has few false starts. */
static int match_valeport(struct nt_match *match)
{
	u32 limit = min_t(u32, match->available, VALEPORT_MAX), size = match->data[0] == ' ';
	const u8 *data = match->data;
	u32 unit_size;

	if (!starts_sound_speed(data + size, limit - size))
		return NT_NO;
	for (size = min_t(u32, size + strlen("1500."), limit); size < limit && nt_is_digit(data[size]);)
		size++;
	while (size < limit && is_blank(data[size]))
		size++;
	if (size < limit && !nt_is_line_end(data[size])) {
		unit_size = min_t(u32, limit - size, strlen(SPEED_UNIT));
		if (memcmp(data + size, SPEED_UNIT, unit_size) != 0)
			return NT_NO;
		match->certain = true;
		size += unit_size;
	}
	for (; size < limit && (nt_is_printable(data[size]) || is_blank(data[size])); size++)
		if (unlikely(data[size] == 'M') && nt_starts_with(data + size, limit - size, SPEED_UNIT))
			return NT_NO;
	if (size == VALEPORT_MAX || (match->whole && size < match->format->size))
		return NT_NO;
	match->checksum = NAVTTY_CHECKSUM_ABSENT;
	return nt_match_line_end(match, size);
}

static const struct nt_field *field_of_unit(const u8 *unit, u32 size)
{
	for (const struct nt_field *field = valeport_fields; field->coding; field++)
		if (strlen(field->after) == size && !memcmp(field->after, unit, size))
			return field;
	return NULL;
}

static void decode_valeport(struct nt_decode *decode)
{
	struct nt_scanner scanner = { decode->data, decode->data + decode->size };
	struct nt_sample *sample = decode->sample;
	const u8 *number, *unit;
	u32 size;

	for (bool first = true; (size = take_word(&scanner, &number)); first = false) {
		u32 unit_size = take_word(&scanner, &unit);
		const struct nt_field *field = first && !unit_size ? valeport_fields :
								     field_of_unit(unit, unit_size);
		struct nt_token token = {};

		if (!field || first != (field == valeport_fields) ||
		    !nt_read_text_field(decode, field, number, size, &token)) {
			decode->malformed = true;
			return;
		}
		nt_accept(decode, field, &token);
	}
	if (nt_sample_has(sample, NAVTTY_Q_SOUND_SPEED_MPS) &&
	    !sample->value[NAVTTY_Q_SOUND_SPEED_MPS])
		nt_decode_status(decode, NAVTTY_HEALTH_INVALID, NT_Q(SOUND_SPEED_MPS));
}

enum { SYSTEM, ADDITIONAL };
enum { RADIANS, POLAR, VESSEL, NORTH_EAST, EAST_NORTH, UTM_NORTH_EAST, UTM_EAST_NORTH, UNLISTED };
enum { NONE, COMPASS, INCLINATION, DEPTH, TIME };

u64 nt_psimssb_options(u8 coordinates, u8 orientation, u8 additional)
{
	static const u8 systems[UNLISTED][3] = { "RN", "PH", "CH", "CN", "CE", "UN", "UE" };
	unsigned int system = 0, kind = TIME;

	while (system < UNLISTED &&
	       (systems[system][0] != coordinates || systems[system][1] != orientation))
		system++;
	while (kind != NONE && (u8)"NCIDT"[kind] != additional)
		kind--;
	return NT_CHOOSE(SYSTEM, system) | NT_CHOOSE(ADDITIONAL, kind);
}

static const struct nt_code coordinate_codes[] = {
	{ "cartesian", 'C' },
	{ "polar", 'P' },
	{ "utm", 'U' },
	{ "radians", 'R' },
	{}
};

static const struct nt_code orientation_codes[] = {
	{ "head_up", 'H' },
	{ "north", 'N' },
	{ "east", 'E' },
	{}
};

static const struct nt_code filter_codes[] = {
	{ "measured", 'M' },
	{ "filtered", 'F' },
	{ "predicted", 'P' },
	{}
};

static const struct nt_code additional_codes[] = {
	{ "none", 'N' },
	{ "compass", 'C' },
	{ "inclination", 'I' },
	{ "depth", 'D' },
	{ "time", 'T' },
	{}
};

#define LETTER(key, table, usual) \
	.name = (key), .coding = NT_LETTER, .codes = (table), .mark = (usual)
#define PAIR(system, first, second)							\
	{ .name = (first), NT_NUMBER(1, 2), .when = NT_WHEN(SYSTEM, BIT(system)) },	\
	{ .name = (second), NT_NUMBER(1, 2), .when = NT_WHEN(SYSTEM, BIT(system)) }
#define IN_RADIANS \
	NT_NUMBER(1, 9), .scale = NT_RADIAN, .flags = NT_OPTIONAL, \
	.when = NT_WHEN(SYSTEM, BIT(RADIANS))
#define VALUE(key, places, kinds) \
	.name = (key), NT_NUMBER(1, places), .when = NT_WHEN(ADDITIONAL, (u16)(kinds))

static const struct nt_field psimssb_fields[] = {
	{ NT_TIME(2), .flags = NT_OPTIONAL },
	{ .name = "transponder", .coding = NT_STRING },
	{ NT_VALIDITY("status") },
	{ .name = "error", .coding = NT_STRING },
	{ LETTER("coordinates", coordinate_codes, 'R') },
	{ LETTER("orientation", orientation_codes, 'N') },
	{ LETTER("filter", filter_codes, 'M') },
	{ NT_IS(LAT_DEG), IN_RADIANS },
	{ NT_IS(LON_DEG), IN_RADIANS },
	PAIR(POLAR, "range_m", "bearing_deg"),
	PAIR(VESSEL, "starboard_m", "forward_m"),
	PAIR(NORTH_EAST, "north_m", "east_m"),
	PAIR(EAST_NORTH, "east_m", "north_m"),
	PAIR(UTM_NORTH_EAST, "northing_m", "easting_m"),
	PAIR(UTM_EAST_NORTH, "easting_m", "northing_m"),
	PAIR(UNLISTED, "x", "y"),
	{ NT_IS(DEPTH_M), NT_NUMBER(1, 2), .flags = NT_OPTIONAL },
	{ .name = "expected_accuracy", NT_NUMBER(1, 2) },
	{ LETTER("additional", additional_codes, 'N') },
	{ VALUE("first_value", 2, BIT(NONE)) },
	{ VALUE("compass_deg", 2, BIT(COMPASS)) },
	{ VALUE("inclination_x_deg", 2, BIT(INCLINATION)) },
	{ VALUE("sensor_depth_m", 2, BIT(DEPTH)) },
	{ VALUE("travel_time_s", 6, BIT(TIME)) },
	{ VALUE("inclination_y_deg", 2, BIT(INCLINATION)) },
	{ VALUE("second_value", 2, ~BIT(INCLINATION)) },
	{}
};

/* Where the status is still A, @health says what the position is worth. */
static const struct psimssb_error {
	char code[4];
	const char *name;
	u8 health;
} psimssb_errors[] = {
	{ "NRy", "no_reply", NAVTTY_HEALTH_DEGRADED },
	{ "AmX", "ambiguous_in_x", NAVTTY_HEALTH_DEGRADED },
	{ "AmY", "ambiguous_in_y", NAVTTY_HEALTH_DEGRADED },
	{ "Rej", "rejected_by_filter", NAVTTY_HEALTH_DEGRADED },
	{ "Mi2", "second_pulse_missing" },
	{ "Mi3", "third_pulse_missing" },
	{ "Pre", "predicted", NAVTTY_HEALTH_DEGRADED },
	{ "VRU", "vru_error", NAVTTY_HEALTH_DEGRADED },
	{ "GYR", "gyro_error", NAVTTY_HEALTH_DEGRADED },
	{ "ATT", "attitude_sensor_error", NAVTTY_HEALTH_DEGRADED },
	{ "ExD", "external_depth_used" },
	{ "ExM", "external_depth_missing", NAVTTY_HEALTH_DEGRADED },
	{ "???", "unknown_error", NAVTTY_HEALTH_DEGRADED },
};

static void decode_psimssb(struct nt_decode *decode)
{
	const u8 *end, *code = nt_sentence_field(decode, 3, &end);

	decode->options = nt_psimssb_options(nt_sentence_letter(decode, 4),
					     nt_sentence_letter(decode, 5),
					     nt_sentence_letter(decode, 11));
	nt_decode_sentence(decode, psimssb_fields);
	for (size_t i = 0; i < ARRAY_SIZE(psimssb_errors); i++) {
		const struct psimssb_error *error = &psimssb_errors[i];

		if (!nt_starts_with(code, end - code, error->code))
			continue;
		nt_decode_report_text(decode, "error_text", (const u8 *)error->name,
				      strlen(error->name));
		nt_decode_status(decode, error->health, 0);
	}
}

const struct nt_format nt_subsea_formats[] = {
	{
		NT_NAMED(DIGIQUARTZ, "digiquartz"), .title = "Paroscientific Digiquartz pressure",
		.framing = NT_LINE, .sync = NT_BYTES_OF("*00"), .size = 6, .max_size = 32,
		NT_MULTIPLEXABLE, .fields = digiquartz_fields, .options = digiquartz_options,
		.decode = decode_digiquartz, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "The unit is not sent. Metres are of fresh water, as the sensor computes "
			 "them, and neither they nor the pressure have the atmosphere taken off "
			 "unless the sensor is set to.",
	}, {
		NT_NAMED(VALEPORT, "valeport"), .title = "Valeport sound speed", .framing = NT_LINE,
		.flags = NT_WEAK, .size = 6, .max_size = VALEPORT_MAX, NT_MULTIPLEXABLE,
		.fields = valeport_fields, .match = match_valeport, .decode = decode_valeport,
		.evidence = NT_RECORDING,
		.notes = "The plain form, which is the one sent, is a space and the sound speed. "
			 "In the other, each value has its unit after it, and one line is enough "
			 "to be detected. A sensor in air sends 0000.000, which is invalid. The "
			 "units are from "
			 "https://manualshive.com/ru/manual/valeport/uvsvx/3212498?page=28.",
	}, {
		NT_NAMED(PSIMSSB, "psimssb"), .title = "Kongsberg SSBL transponder position",
		.address = "PSIMSSB", .flags = NT_BLANKED, NT_MULTIPLEXABLE,
		.fields = psimssb_fields, .decode = decode_psimssb, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "The letters for coordinates and orientation choose one pair of rows, "
			 "and the one for additional the last two values. Only radians give "
			 "lat_deg and lon_deg; they and depth_m are the transponder's. error_text "
			 "explains the error code. With status A, any error but Mi2, Mi3 and ExD "
			 "makes it degraded. A Lodestar ignores one that lacks depth_m or the detail "
			 "expected_accuracy.",
	},
	{}
};
