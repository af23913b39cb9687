// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* RDI's PD6: a Doppler log's ping as lines of text. */
#include "nmea.h"
#include "rdi.h"

#define HEAD_SIZE	4	/* :BS, */
#define LINE_MAX_SIZE	80

static const struct nt_option options[] = {
	NT_RDI_ATTITUDE_OPTIONS,
	{}
};

/* Any width is read. @at holds the one to which the encoder pads with spaces. */
#define COLUMN(characters, places)	.before = ",", NT_NUMBER(1, places), .at = (characters)
#define SIGNED(characters, places)	COLUMN(characters, places), .flags = NT_PLUS
#define VELOCITY(more, worth) \
	COLUMN(6, 0), .flags = NT_PLUS | (more), .scale = (worth), .limit = 32, .text = "-32768"
#define LEVEL				VELOCITY(0, NT_MILLI)
#define UPWARD				VELOCITY(NT_OPTIONAL, -NT_MILLI)
#define STATUS				NT_VALIDITY("status"), .before = ","
#define CLOCK(part)			.quantity = (part), NT_DIGITS(2)

static const struct nt_field attitude[] = {
	NT_RDI_TILT(0, PITCH_DEG, "pitch_deg", SIGNED(6, 2)),
	NT_RDI_TILT(0, ROLL_DEG, "roll_deg", SIGNED(6, 2)),
	NT_RDI_HEADING(0, COLUMN(6, 2)),
	{}
};

static const struct nt_field timing[] = {
	{ CLOCK(NT_YEAR), .before = "," },
	{ CLOCK(NT_MONTH) },
	{ CLOCK(NT_DAY) },
	{ CLOCK(NT_HOUR) },
	{ CLOCK(NT_MINUTE) },
	{ CLOCK(NT_SECOND) },
	{ CLOCK(NT_FRACTION), .scale = NT_CENTI },
	{ .name = "salinity_ppt", COLUMN(4, 1) },
	{ NT_IS(WATER_TEMPERATURE_C), COLUMN(5, 1), .flags = NT_PLUS | NT_OPTIONAL },
	{ .name = "transducer_depth_m", COLUMN(6, 1) },
	{ NT_IS(SOUND_SPEED_MPS), COLUMN(6, 1), .flags = NT_OPTIONAL },
	{ .name = "self_test", .before = ",", .coding = NT_HEX, .at = 3 },
	{ .name = "leak", .before = ",", .coding = NT_STRING, .flags = NT_TAIL },
	{}
};

#define RANGE(key)	{ .name = (key), COLUMN(7, 2), .scale = NT_RDI_DECI }

static const struct nt_field ranges[] = {
	{ .name = "sensor_pressure_kpa", COLUMN(7, 2) },
	RANGE("range1_m"), RANGE("range2_m"), RANGE("range3_m"), RANGE("range4_m"),
	{}
};

static const struct nt_field instrument[] = {
	{ .name = "velocity1_mps", LEVEL },
	{ .name = "velocity2_mps", LEVEL },
	{ .name = "velocity3_mps", LEVEL },
	{ .name = "error_velocity_mps", LEVEL },
	{ STATUS },
	{}
};

static const struct nt_field water_ship[] = {
	{ NT_IS(WATER_VELOCITY_Y_MPS), LEVEL },
	{ NT_IS(WATER_VELOCITY_X_MPS), LEVEL },
	{ .name = "water_velocity_up_mps", LEVEL },
	{ STATUS },
	{}
};

static const struct nt_field water_earth[] = {
	{ .name = "water_velocity_east_mps", LEVEL },
	{ .name = "water_velocity_north_mps", LEVEL },
	{ .name = "water_velocity_up_mps", LEVEL },
	{ STATUS },
	{}
};

static const struct nt_field bottom_ship[] = {
	{ NT_IS(VELOCITY_Y_MPS), LEVEL },
	{ NT_IS(VELOCITY_X_MPS), LEVEL },
	{ NT_IS(VELOCITY_Z_MPS), UPWARD },
	{ STATUS },
	{}
};

static const struct nt_field bottom_earth[] = {
	{ NT_IS(VELOCITY_EAST_MPS), LEVEL },
	{ NT_IS(VELOCITY_NORTH_MPS), LEVEL },
	{ NT_IS(VELOCITY_DOWN_MPS), UPWARD },
	{ STATUS },
	{}
};

#define DISTANCES(...)									\
	{ .name = "distance_east_m", SIGNED(12, 2) },					\
	{ .name = "distance_north_m", SIGNED(12, 2) },					\
	{ .name = "distance_up_m", SIGNED(12, 2) },					\
	{ __VA_ARGS__, COLUMN(7, 2) },							\
	{ .name = "since_good_velocity_s", COLUMN(6, 2) }

static const struct nt_field water_distance[] = {
	DISTANCES(.name = "layer_range_m"),
	{}
};

static const struct nt_field bottom_distance[] = {
	DISTANCES(NT_IS(WATER_DEPTH_M)),
	{}
};

static const struct nt_code leak_codes[] = {
	{ "good", 'G' },
	{ "leak", 'L', NT_SAYS_DEGRADED, .unsent = true },
	{ "disconnected", 'D' },
	{}
};

#define LEAK(key)	.name = (key), .before = ",", .coding = NT_LETTER, .codes = leak_codes
#define LEAK_COUNT(key)	.name = (key), .before = ",", .coding = NT_HEX, .digits = 4

static const struct nt_field health_monitor[] = {
	{ LEAK("leak_a") },
	{ LEAK("leak_b") },
	{ LEAK_COUNT("leak_a_count") },
	{ LEAK_COUNT("leak_b_count") },
	{ .name = "transmit_voltage_v", COLUMN(6, 3) },
	{ .name = "transmit_current_a", COLUMN(5, 3) },
	{ .name = "transducer_impedance_ohm", COLUMN(6, 3) },
	{}
};

const struct nt_block nt_pd6_lines[] = {
	{ "SA", attitude },
	{ "TS", timing },
	{ "RA", ranges },
	{ "WI", instrument },
	{ "WS", water_ship },
	{ "WE", water_earth },
	{ "WD", water_distance },
	{ "BI", instrument },
	{ "BS", bottom_ship },
	{ "BE", bottom_earth },
	{ "BD", bottom_distance },
	{ "HM", health_monitor },
	{}
};

static const struct nt_block *find_line(const u8 *data, u32 size)
{
	if (size < HEAD_SIZE || data[HEAD_SIZE - 1] != ',')
		return NULL;
	for (const struct nt_block *line = nt_pd6_lines; line->fields; line++)
		if (nt_starts_with(data + 1, size - 1, line->name))
			return line;
	return NULL;
}

static bool claims_line(const u8 *data, u32 size, u64 chosen)
{
	return size < HEAD_SIZE || find_line(data, size);
}

/*
 * From the last letter of the head, which takes the place of the sync, and without the
 * stars that the health monitor puts before its numbers. Only the first line, since the
 * encoder reads all of a ping back at once.
 */
static u32 copy_columns(u8 text[LINE_MAX_SIZE], const u8 *data, u32 size)
{
	u32 copied = 0;

	for (u32 at = 2; at < min_t(u32, size, LINE_MAX_SIZE) && !nt_is_line_end(data[at]); at++)
		if (data[at] != '*' || data[1] != 'H')
			text[copied++] = data[at];
	while (copied && text[copied - 1] == ' ')
		copied--;
	return copied;
}

static void decode_line(struct nt_decode *decode)
{
	const struct nt_block *line = find_line(decode->data, decode->size);
	const u8 *data = decode->data;
	u32 size = decode->size;
	u8 text[LINE_MAX_SIZE];

	if (!line) {
		decode->malformed = true;
		return;
	}
	nt_decode_report_text(decode, "line", data + 1, 2);
	decode->data = text;
	decode->size = copy_columns(text, data, size);
	nt_decode_line(decode, line->fields);
	decode->data = data;
	decode->size = size;

	/* Zero is how these two say that there is none. */
	for (u64 left = decode->sample->present & (NT_Q(WATER_DEPTH_M) | NT_Q(SOUND_SPEED_MPS));
	     left;) {
		unsigned int quantity = nt_take_quantity(&left);

		if (!decode->sample->value[quantity])
			decode->sample->present &= ~BIT_ULL(quantity);
	}
}

const struct nt_format nt_pd6_formats[] = {
	{
		NT_NAMED(PD6, "pd6"), .title = "RDI PD6: Doppler log as text", .framing = NT_LINE,
		.sync = NT_BYTES_OF(":"), .size = 9, .max_size = LINE_MAX_SIZE,
		.blocks = nt_pd6_lines, .options = options, .claims = claims_line,
		.decode = decode_line, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "Each line is a record, with its two letters in the detail as line. The "
			 "vessel moves, not the bottom. A record without that detail is sent as "
			 "all the lines for which it has the quantities. self_test is read as "
			 "hex. Some makers fill SA with zeros. The layout is from "
			 "waterlinked/docs, docs/dvl/dvl-pd-formats.md, and rowetechinc/RTI, "
			 "Models/DVL/IDvlData.cs; HM is from Teledyne RDI, Pathfinder DVL Guide, "
			 "April 2018, table 50.",
	},
	{}
};
