// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Trimble's position sentence and time string, and the transducer sentence. */
#include "../accept.h"
#include "../scan.h"
#include "navigation.h"
#include "nmea.h"

static const struct nt_option ggk_options[] = {
	{ "date", "The order of month and day, on which Trimble's own manuals disagree.",
	  NT_CHOICES("mmddyy", "ddmmyy"), true },
	{}
};

static const struct nt_code ggk_codes[] = {
	{ "no_fix", 0, NT_SAYS_INVALID },
	{ "autonomous", 1, NT_SAYS_OK },
	{ "rtk_float", 2, NT_SAYS_OK },
	{ "rtk_fixed", 3, NT_SAYS_OK },
	{ "differential", 4, NT_SAYS_OK },
	{ "sbas", 5, NT_SAYS_OK },
	{ "network_rtk_float_3d", 6, NT_SAYS_OK },
	{ "network_rtk_fixed_3d", 7, NT_SAYS_OK },
	{ "network_rtk_float_2d", 8, NT_SAYS_OK },
	{ "network_rtk_fixed_2d", 9, NT_SAYS_OK },
	{ "omnistar_hp_xp", 10, NT_SAYS_OK },
	{ "omnistar_vbs", 11, NT_SAYS_OK },
	{ "location_rtk", 12, NT_SAYS_OK },
	{ "beacon", 13, NT_SAYS_OK },
	{}
};

const u8 nt_ggk_fix_qualities[NT_GGK_QUALITIES] = { 0, 1, 5, 4, 2, 2, 5, 4, 5, 4, 2, 2, 5, 2 };

static const struct nt_field ggk_fields[] = {
	{ NT_TIME(2), .flags = NT_OPTIONAL },
	{ .coding = NT_DDMMYY, .flags = NT_OPTIONAL | NT_SWAPPED, .when = NT_WHEN(0, BIT(0)) },
	{ .coding = NT_DDMMYY, .flags = NT_OPTIONAL, .when = NT_WHEN(0, BIT(1)) },
	{ NT_IS(LAT_DEG), .coding = NT_DEG_MIN, .digits = 4, .decimals = 8 },
	{ NT_SIGN("NS") },
	{ NT_IS(LON_DEG), .coding = NT_DEG_MIN, .digits = 5, .decimals = 8 },
	{ NT_SIGN("EW") },
	{ NT_IS(FIX_QUALITY), .name = "quality", NT_NUMBER(1, 0), .codes = ggk_codes,
	  .flags = NT_OPTIONAL },
	{ NT_IS(SATELLITES), NT_NUMBER(2, 0), .flags = NT_OPTIONAL },
	{ .name = "pdop", NT_NUMBER(1, 1) },
	{ NT_IS(ELLIPSOID_HEIGHT_M), NT_NUMBER(1, 3), .before = "EHT", .flags = NT_OPTIONAL },
	{ NT_FIXED("M") },
	{}
};

static void decode_ggk(struct nt_decode *decode)
{
	struct nt_sample *sample = decode->sample;
	u64 quality;

	nt_decode_sentence(decode, ggk_fields);
	if (!nt_sample_has(sample, NAVTTY_Q_FIX_QUALITY))
		return;
	quality = div_u64(sample->value[NAVTTY_Q_FIX_QUALITY], NAVTTY_UNIT);
	if (quality < NT_GGK_QUALITIES)
		sample->value[NAVTTY_Q_FIX_QUALITY] = nt_ggk_fix_qualities[quality] * NAVTTY_UNIT;
	else
		sample->present &= ~NT_Q(FIX_QUALITY);
}

static const struct nt_code utc_codes[] = {
	{ "3d_and_time", '5', NT_SAYS_OK },
	{ "2d_and_time", '4', NT_SAYS_OK },
	{ "unused", '3', NT_SAYS_OK },
	{ "1d_and_time", '2', NT_SAYS_OK },
	{ "time_only", '1', NT_SAYS_OK },
	{ "no_time", '?', NT_SAYS_INVALID },
	{}
};

static const struct nt_field utc_fields[] = {
	{ .quantity = NT_YEAR, NT_DIGITS(2), .after = "." },
	{ .quantity = NT_MONTH, NT_DIGITS(2), .after = "." },
	{ .quantity = NT_DAY, NT_DIGITS(2), .after = " " },
	{ .quantity = NT_HOUR, NT_DIGITS(2), .after = ":" },
	{ .quantity = NT_MINUTE, NT_DIGITS(2), .after = ":" },
	{ .quantity = NT_SECOND, NT_DIGITS(2), .after = " " },
	{ .name = "fix_type", .coding = NT_LETTER, .codes = utc_codes },
	{ NT_IS(SATELLITES), NT_DIGITS(1), .text = "?", .flags = NT_OPTIONAL },
	{}
};

/* Decode the transducer "A,number" that @ending follows, if there is one. */
static bool decode_angle(struct nt_decode *decode, const struct nt_field *field, const char *ending)
{
	const u8 *end, *at = nt_sentence_body(decode, &end);

	for (; at < end; at++) {
		struct nt_scanner scanner = { at, end };
		struct nt_token token = {};
		const u8 *digits;
		u32 size;

		if (!nt_scan_text(&scanner, ",A,"))
			continue;
		for (digits = scanner.at; scanner.at < end && *scanner.at != ',';)
			scanner.at++;
		size = scanner.at - digits;
		if (!nt_scan_text(&scanner, ending) || (scanner.at < end && *scanner.at != ','))
			continue;
		if (size && !nt_read_text_field(decode, field, digits, size, &token))
			token.kind = NT_TOKEN_IMPOSSIBLE;
		nt_accept(decode, field, &token);
		return true;
	}
	return false;
}

/* Names are the maker's choice. Only Airmar's pair comes with known signs and units. */
static void decode_xdr(struct nt_decode *decode)
{
	static const struct nt_field pitch = { NT_IS(PITCH_DEG), NT_NUMBER(1, 1) };
	static const struct nt_field roll = { NT_IS(ROLL_DEG), NT_NUMBER(1, 1) };

	if (decode_angle(decode, &pitch, ",D,PTCH"))
		decode_angle(decode, &roll, ",D,ROLL");
}

const struct nt_format nt_navigation_formats[] = {
	{
		NT_NAMED(GGK, "ggk"), .title = "Trimble position with ellipsoid height",
		.address = "PTNL,GGK", .fields = ggk_fields, .decode = decode_ggk,
		.options = ggk_options,
		.notes = "`fix_quality` is the nearest of GGA's; the detail keeps the one sent. "
			 "Layout: http://help.t4d.trimble.com/documentation/manual/version5.0/server/"
			 "NMEARecv_GEN_GGK_Description.htm (mmddyy), and http://auto.manualsonline.com/"
			 "manuals/mfg/trimble_outdoors/spsx51.html?p=129 (ddmmyy).",
	}, {
		NT_NAMED(UTC, "utc"), .title = "The time string that goes with a pulse",
		.framing = NT_LINE, .sync = NT_BYTES_OF("UTC "), .size = 24, .fields = utc_fields,
		.notes = "The two-digit year is read as 1980 to 2079.",
	}, {
		NT_NAMED(XDR, "xdr"), .title = "Transducer measurements",
		.address = "--XDR", .talker = "YX", .decode = decode_xdr, .evidence = NT_RECORDING,
		.notes = "The detail's array `transducers` has `type`, `value`, `unit` and `name` "
			 "for each; a value that is no number stays text. A sentence with PTCH also "
			 "gives `pitch_deg` and, from ROLL, `roll_deg`, as the Airmar PB200 defines "
			 "them (http://www.manualsdir.com/manuals/793852/airmar-pb200.html?page=107).",
	},
	{}
};
