// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encoders for the Lodestar's messages and its aiding sensors, where a table is not enough. */
#include "lodestar.h"

#define VALEPORT_LOWEST		(1000 * NAVTTY_UNIT)
#define VALEPORT_HIGHEST	(2000 * NAVTTY_UNIT - NAVTTY_UNIT / 1000)

static const char *text_of(const struct nt_encode *encode, const char *name)
{
	return nt_node_text(encode->detail, nt_encode_find(encode, name));
}

static void encode_command(struct nt_encode *encode)
{
	const char *text = text_of(encode, "text");

	if (!text) {
		nt_encode_fail(encode, ENODATA, "needs the detail text");
		return;
	}
	nt_encode_string(encode, "text", text, "");
	if (!encode->wrapper || !nt_encode_find(encode, "unterminated"))
		nt_buffer_add_text(encode->out, "\r\n");
}

static void encode_sd_header(struct nt_encode *encode)
{
	nt_encode_line(encode, encode->format->fields);
	if (!encode->out->failed)
		encode->out->size -= strlen("\r\n");
}

/* Add one bit, if the words do not yet say the record's health. */
static void flag_bist(struct nt_encode *encode, u8 *bytes)
{
	const struct nt_bist_verdict *verdict, *first = NULL;

	for (verdict = nt_bist_verdicts; verdict->mask; verdict++) {
		if (verdict->health >= encode->sample.health &&
		    nt_load(bytes + verdict->at, verdict->width, false) & verdict->mask)
			return;
		if (!first && verdict->health == encode->sample.health)
			first = verdict;
	}
	if (first)
		bytes[first->at + __ffs64(first->mask) / 8] |= BIT(__ffs64(first->mask) % 8);
}

static void encode_bist(struct nt_encode *encode)
{
	bool hex = nt_option(encode->options, 0);
	size_t base;

	if (hex)
		nt_buffer_printf(encode->out, "$%sTXT,01,01,,",
				 encode->talker ?: encode->format->talker);
	base = nt_encode_binary(encode, encode->format->fields, NT_BIST_SIZE);
	if (encode->out->failed)
		return;
	flag_bist(encode, encode->out->data + base);
	if (hex) {
		nt_encode_to_hex(encode, base);
		nt_encode_sentence_end(encode);
	} else {
		encode->wrapper = NAVTTY_FORMAT_LODESTAR_MUX;
	}
}

static void encode_zupt(struct nt_encode *encode)
{
	const struct nt_format *format = encode->format;
	bool is_short = nt_encode_find(encode, "residual_lat_rad") &&
			!nt_encode_find(encode, "residual_depth_m");

	nt_encode_binary(encode, format->fields, is_short ? format->size : format->max_size);
}

static u8 letter_of(const struct nt_encode *encode, const char *name, u8 usual)
{
	const char *text = text_of(encode, name);

	return text ? *text : usual;
}

static void encode_psonss(struct nt_encode *encode)
{
	encode->options = nt_psonss_options(letter_of(encode, "unit", 'M'));
	nt_encode_telegram(encode);
}

static void encode_psimssb(struct nt_encode *encode)
{
	if ((encode->sample.present & NT_POSITION) != NT_POSITION &&
	    encode->sample.health < NAVTTY_HEALTH_SETTLING &&
	    !nt_encode_find(encode, "coordinates")) {
		nt_encode_fail(encode, ENODATA, "needs lat_deg and lon_deg");
		return;
	}
	encode->options = nt_psimssb_options(letter_of(encode, "coordinates", 'R'),
					     letter_of(encode, "orientation", 'N'),
					     letter_of(encode, "additional", 'N'));
	nt_encode_telegram(encode);
}

/* A record that was read with a unit is sent in it. */
static void encode_digiquartz(struct nt_encode *encode)
{
	const char *const *units = encode->format->options[0].choices;
	const char *unit = text_of(encode, "unit");

	for (unsigned int i = 0; unit && units[i] && !nt_option_given(encode->options, 0); i++)
		if (!strcmp(unit, units[i]))
			encode->options = NT_CHOOSE(0, i);
	if (nt_option(encode->options, 0) == NT_UNIT_UNKNOWN && !nt_encode_find(encode, "reading"))
		nt_encode_fail(encode, ENODATA, "needs unit=m and depth_m, unit=kpa or psi and %s",
			       "pressure_kpa, or the detail reading");
	else
		nt_encode_telegram(encode);
}

static void encode_valeport(struct nt_encode *encode)
{
	s64 speed = encode->sample.value[NAVTTY_Q_SOUND_SPEED_MPS];
	s64 mmps = (max(VALEPORT_LOWEST, min(speed, VALEPORT_HIGHEST)) + 500000) / 1000000;

	if (encode->blank || !nt_sample_has(&encode->sample, NAVTTY_Q_SOUND_SPEED_MPS))
		mmps = 0;
	nt_buffer_printf(encode->out, " %04lld.%03lld\r\n", mmps / 1000, mmps % 1000);
}

#define ON_CLOCK(hook)	.follow = (hook), .state_id = NAVTTY_FORMAT_LODESTAR_MUX

const struct nt_extra nt_lodestar_extras[] = {
	{ NAVTTY_FORMAT_LODESTAR_MUX, .encode = nt_mux_encode, .wrap = nt_mux_wrap,
	  .follow = nt_follow_envelope, .state_size = sizeof(struct nt_system_clock) },
	{ NAVTTY_FORMAT_LODESTAR_LOG, .encode = nt_log_encode, ON_CLOCK(nt_follow_envelope) },
	{ NAVTTY_FORMAT_LODESTAR_TMS, ON_CLOCK(nt_follow_time_message) },
	{ NAVTTY_FORMAT_PSONTMS, ON_CLOCK(nt_follow_time_message) },
	{ NAVTTY_FORMAT_LODESTAR_SD_HEADER, .encode = encode_sd_header,
	  ON_CLOCK(nt_follow_sd_header) },
	{ NAVTTY_FORMAT_LODESTAR_COMMAND, .encode = encode_command },
	{ NAVTTY_FORMAT_LODESTAR_BIST, .speaks_for_port = true, .encode = encode_bist },
	{ NAVTTY_FORMAT_OBST_ZUPT, .encode = encode_zupt },
	{ NAVTTY_FORMAT_PSONSS, .encode = encode_psonss },
	{ NAVTTY_FORMAT_PSIMSSB, .encode = encode_psimssb },
	{ NAVTTY_FORMAT_DIGIQUARTZ, .encode = encode_digiquartz },
	{ NAVTTY_FORMAT_VALEPORT, .encode = encode_valeport },
	{}
};
