// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The text outputs of other makers' compasses, as an OCTANS imitates them. */
#include "../scan.h"
#include "families.h"

#define AMS_SIZE_MAX	128
#define AMS_LINE_ENDS	6

enum { ROLL_KIND, PITCH_SIGN, ROLL_SIGN };

static const struct nt_option bow_down_options[] = {
	{ NT_ROLL_OPTION },
	{ NT_SIGN_OPTION("pitch", "bow-down", "bow-up") },
	{ NT_SIGN_OPTION("roll", "port-up", "port-down") },
	{}
};

static const struct nt_option bow_up_options[] = {
	{ NT_ROLL_OPTION },
	{ NT_SIGN_OPTION("pitch", "bow-up", "bow-down") },
	{ NT_SIGN_OPTION("roll", "port-up", "port-down") },
	{}
};

#define PITCH		NT_IS(PITCH_DEG), .before = "P", NT_FLIPPED_BY(PITCH_SIGN)
#define ROLL		NT_IS(ROLL_DEG), .before = "R", NT_FLIPPED_BY(ROLL_SIGN)

static const struct nt_field tcm1_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 1) },
	{ PITCH, NT_NUMBER(2, 1), .scale = -NT_ONE },
	{ ROLL, NT_NUMBER(2, 1), .after = "*FF" },
	{}
};

static const struct nt_field tcm2_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 1) },
	{ PITCH, NT_NUMBER(2, 1) },
	{ ROLL, NT_NUMBER(2, 1) },
	{ .coding = NT_XOR_HEX, .before = "*" },
	{}
};

#define DECI		NT_SCALE(1, 10)
#define SIGNED_DIGITS	NT_DIGITS(5), .flags = NT_PLUS
#define MDL_HEADING	NT_IS(HEADING_DEG), NT_DIGITS(4), .scale = DECI
#define MDL_ATTITUDE					\
	{ MDL_HEADING },				\
	{ PITCH, SIGNED_DIGITS, .scale = -NT_CENTI },	\
	{ ROLL, SIGNED_DIGITS, .scale = NT_CENTI }
#define STATUS(meanings)	.name = "status", .coding = NT_LETTER, .codes = (meanings)

static const struct nt_field mdl_fields[] = {
	MDL_ATTITUDE,
	{}
};

static const struct nt_code mdl2_codes[] = {
	{ "good", 'E', NT_SAYS_OK },
	{ "aligning", 'M', NT_SAYS_SETTLING },
	{ "invalid", 'N', NT_SAYS_INVALID },
	{}
};

static const struct nt_field mdl2_fields[] = {
	MDL_ATTITUDE,
	{ STATUS(mdl2_codes), .flags = NT_CLOSED },
	{}
};

static const struct nt_code msg8_codes[] = {
	{ "valid", 'E', NT_SAYS_OK },
	{ "invalid", 'D', NT_SAYS_INVALID },
	{}
};

#define MSG8_RATE(letter)	.before = (letter), .scale = NT_CENTI, SIGNED_DIGITS | NT_OPTIONAL

static const struct nt_field msg8_fields[] = {
	{ MDL_HEADING },
	{ PITCH, SIGNED_DIGITS, .scale = DECI },
	{ ROLL, SIGNED_DIGITS, .scale = DECI },
	{ NT_IS(HEADING_RATE_DPS), MSG8_RATE("X") },
	{ NT_IS(PITCH_RATE_DPS), MSG8_RATE("Y"), NT_FLIPPED_BY(PITCH_SIGN) },
	{ NT_IS(ROLL_RATE_DPS), MSG8_RATE("Z"), NT_FLIPPED_BY(ROLL_SIGN) },
	{ STATUS(msg8_codes) },
	{}
};

static const struct nt_field minifog_gps_fields[] = {
	{ NT_IS(LAT_DEG), NT_DIGITS(8), .scale = NT_MICRO },
	{ NT_SIGN("NS") },
	{ NT_IS(LON_DEG), NT_DIGITS(9), .scale = NT_MICRO },
	{ NT_SIGN("EW") },
	{}
};

static const struct nt_field ahrs120_fields[] = {
	{ NT_IS(HEADING_DEG), .coding = NT_HEX, .width = 3, .scale = NT_SCALE(180, 1 << 11),
	  .after = "*" },
	{}
};

static const struct nt_code ig03_codes[] = {
	{ "alignment", 0xa0, 0xa0, NT_SAYS_SETTLING },
	{ "heading_not_valid", 0xa0, 0xa0, .voids = NT_Q(HEADING_DEG) },
	{ "alignment", 0x80, 0xa0, NT_SAYS_SETTLING },
	{ "heading_not_valid", 0x20, 0xa0, NT_SAYS_INVALID },
	{}
};

static const struct nt_option ig03_options[] = {
	{ NT_ROLL_OPTION },
	{ "form", "What is sent: the long form where there are roll and pitch, or the short one.",
	  NT_CHOICES("long", "short") },
	{}
};

#define IG03_SIGNED	.before = ",", NT_DIGITS(5), .decimals = 1, .flags = NT_PLUS | NT_OPTIONAL

static const struct nt_field ig03_fields[] = {
	{ NT_IS(HEADING_DEG), NT_DIGITS(5), .decimals = 1, .after = ",N," },
	{ .name = "status", .coding = NT_HEX, .width = 2, .codes = ig03_codes, .flags = NT_FLAGS },
	{ NT_IS(LAT_DEG), IG03_SIGNED | NT_TAIL },
	{ NT_IS(SPEED_MPS), .before = ",", NT_DIGITS(2), .scale = NT_KNOT, .flags = NT_OPTIONAL },
	{ NT_IS(ROLL_DEG), IG03_SIGNED },
	{ NT_IS(PITCH_DEG), IG03_SIGNED, .scale = -NT_ONE },
	{}
};

static const struct nt_option ams_options[] = {
	{ NT_ROLL_OPTION },
	{ "label", "How the line with the roll is sent. Either is read.",
	  NT_CHOICES("tilt", "ytilt") },
	{}
};

#define AMS_LABEL	.name = "roll_label", .coding = NT_STRING, .before = "\r\n", .after = " = "

/* The first three of its five lines */
static const struct nt_field ams_fields[] = {
	{ NT_IS(HEADING_DEG), NT_NUMBER(3, 2) },
	{ NT_IS(PITCH_DEG), NT_NUMBER(2, 2), .flags = NT_PLUS, .before = "\r\nXTILT = " },
	{ AMS_LABEL, .text = "TILT", .when = NT_WHEN(1, BIT(0)) },
	{ AMS_LABEL, .text = "YTILT", .when = NT_WHEN(1, BIT(1)) },
	{ NT_IS(ROLL_DEG), NT_NUMBER(2, 2), .flags = NT_PLUS },
	{}
};

static int match_ams(struct nt_match *match)
{
	const struct nt_bytes *sync = &match->format->sync;
	u32 limit = min_t(u32, match->available, AMS_SIZE_MAX), line_ends = 0;

	for (u32 at = 0; at < limit; at++) {
		u8 byte = match->data[at];

		if (at < sync->size ? byte != (u8)sync->bytes[at] :
				      byte == '$' || !(nt_is_printable(byte) || nt_is_line_end(byte)))
			return NT_NO;
		if (byte == '\n' && ++line_ends == AMS_LINE_ENDS)
			return nt_match_sized(match, at + 1);
	}
	return limit == AMS_SIZE_MAX ? NT_NO : nt_match_more(match, limit + 1);
}

static bool scan_two_digits(struct nt_scanner *scanner, u64 *value, const char *after)
{
	return nt_scan_digits(scanner, value) == 2 && nt_scan_text(scanner, after);
}

static bool scan_ams_latitude(struct nt_decode *decode, struct nt_scanner *scanner)
{
	u64 degrees, minutes, seconds;
	s64 size;
	u8 letter;

	if (!scan_two_digits(scanner, &degrees, ":") || !scan_two_digits(scanner, &minutes, ":") ||
	    !scan_two_digits(scanner, &seconds, " "))
		return false;
	letter = nt_peek(scanner) | 0x20;
	if (letter != 'n' && letter != 's')
		return false;
	scanner->at++;

	size = (s64)div_u64(((degrees * 60 + minutes) * 60 + seconds) * NAVTTY_UNIT + 1800, 3600);
	if (minutes > 59 || seconds > 59)
		nt_decode_impossible(decode);
	else
		nt_decode_set(decode, NAVTTY_Q_LAT_DEG, letter == 'n' ? size : -size);
	return true;
}

static bool scan_ams_status(struct nt_decode *decode, struct nt_scanner *scanner)
{
	const u8 *start = scanner->at;

	if (nt_scan_text(scanner, "VALID"))
		nt_decode_status(decode, NAVTTY_HEALTH_OK, 0);
	else if (nt_scan_text(scanner, "NOT READY"))
		nt_decode_status(decode, NAVTTY_HEALTH_SETTLING, 0);
	else if (nt_scan_text(scanner, "FAIL"))
		nt_decode_status(decode, NAVTTY_HEALTH_INVALID, 0);
	else
		return false;
	nt_decode_report_text(decode, "status", start, scanner->at - start);
	return nt_scan_text(scanner, "\r\n");
}

static void decode_ams(struct nt_decode *decode)
{
	struct nt_scanner scanner = { decode->data, decode->data + decode->size };
	u32 size = decode->size;

	for (decode->size = 0; decode->size < size && !nt_scan_text(&scanner, "\r\nLAT = ");
	     decode->size++)
		scanner.at++;
	nt_decode_line(decode, ams_fields);
	decode->size = size;
	if (!scan_ams_latitude(decode, &scanner) || !nt_scan_text(&scanner, "\r\nSTATUS = ") ||
	    !scan_ams_status(decode, &scanner))
		decode->malformed = true;
}

#define LINE(start, length)	.framing = NT_LINE, .sync = NT_BYTES_OF(start), .size = (length)
#define NUMBER_LINE(start, length)	LINE(start, length), .claims = nt_digit_follows
#define WITHHELD	"It has no status, so settling or invalid data is withheld."
#define MDL_SIGNS \
	"The OCTANS manual states no signs, so its usual ones are assumed. The Lodestar's table " \
	"has roll_sign=port-down, and its example pitch_sign=bow-up."

const struct nt_format nt_compass_formats[] = {
	{
		NT_NAMED(TCM1, "tcm1"), .title = "TCM 1/2: heading, pitch and roll",
		NUMBER_LINE("C", 15), .max_size = 24, .fields = tcm1_fields,
		.options = bow_down_options,
		.notes = "The manual states no signs, so those of an OCTANS are assumed. " WITHHELD,
	}, {
		NT_NAMED(TCM2, "tcm2"), .title = "TCM 2: heading, pitch and roll, with a checksum",
		LINE("$C", 16), .max_size = 25, .fields = tcm2_fields, .options = bow_up_options,
		.notes = "SMC sensors send pitch_sign=bow-down. Heading is taken as true, as "
			 "gyrocompasses send it. " WITHHELD,
	}, {
		NT_NAMED(MDL, "mdl"), .title = "MDL trim cube: heading, pitch and roll",
		NUMBER_LINE("H", 17), .fields = mdl_fields, .options = bow_down_options,
		.evidence = NT_MANUAL_EXAMPLE, .notes = MDL_SIGNS " " WITHHELD,
	}, {
		NT_NAMED(MDL2, "mdl2"), .title = "MDL with a status letter",
		NUMBER_LINE("H", 18), .fields = mdl2_fields, .options = bow_down_options,
		.notes = MDL_SIGNS,
	}, {
		NT_NAMED(MINIFOG_MSG8, "minifog-msg8"), .title = "MiniFOG message 8: attitude and rates",
		NUMBER_LINE("H", 36), .fields = msg8_fields, .options = bow_up_options,
		.evidence = NT_MANUAL_EXAMPLE,
		.notes = "The manual's table has pitch_sign=bow-up, and its example bow-down.",
	}, {
		NT_NAMED(MINIFOG_GPS, "minifog-gps"), .title = "MiniFOG position input",
		NUMBER_LINE("G", 20), .fields = minifog_gps_fields, .evidence = NT_MANUAL_EXAMPLE,
		.notes = WITHHELD,
	}, {
		NT_NAMED(AHRS120, "ahrs120"), .title = "AHRS 120: heading in hexadecimal",
		LINE(":D0", 7), .fields = ahrs120_fields, .evidence = NT_MANUAL_EXAMPLE,
		.notes = WITHHELD,
	}, {
		NT_NAMED(IG03, "ig03"), .title = "IG03: heading and status, short or with attitude",
		NUMBER_LINE("$", 11), .max_size = 32, .fields = ig03_fields, .options = ig03_options,
	}, {
		NT_NAMED(AMS, "ams"), .title = "AMS: five labelled lines",
		LINE("\r\nHEADING = ", 64), .max_size = AMS_SIZE_MAX, .match = match_ams,
		.decode = decode_ams, .fields = ams_fields, .options = ams_options,
		.notes = "`LAT = dd:mm:ss N` and `STATUS = VALID`, `NOT READY` or `FAIL` follow the "
			 "fields below. The widths of the numbers and the roll's label are unsure, "
			 "so any are read.",
	},
	{}
};
