// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "formats/families.h"

static const struct nt_format *const families[] = {
	nt_alert_formats,
	nt_attitude_formats,
	nt_bundle_formats,
	nt_compass_formats,
	nt_ixblue_text_formats,
	nt_navigation_formats,
	nt_anschutz_formats,
	nt_dcn_formats,
	nt_ixblue_attitude_formats,
	nt_ixblue_raw_formats,
	nt_nmea_formats,
	nt_orion_formats,
	nt_oxts_formats,
	nt_psxn_formats,
	nt_posmv_formats,
	nt_lodestar_binary_formats,
	nt_lodestar_mux_formats,
	nt_lodestar_obst_formats,
	nt_lodestar_text_formats,
	nt_pd0_formats,
	nt_pd4_formats,
	nt_pd6_formats,
	nt_seapath_formats,
	nt_simrad_formats,
	nt_stdbin_formats,
	nt_subsea_formats,
	nt_tss_formats,
	nt_vehicle_formats,
};

const struct nt_format *nt_format_next(struct nt_format_cursor *cursor)
{
	for (; cursor->family < ARRAY_SIZE(families); cursor->family++, cursor->row = 0)
		if (families[cursor->family][cursor->row].name)
			return &families[cursor->family][cursor->row++];
	return NULL;
}

const struct nt_format *nt_format_by_id(unsigned int id)
{
	struct nt_format_cursor cursor = {};
	const struct nt_format *format;

	while ((format = nt_format_next(&cursor)) && format->id != id)
		;
	return format;
}

bool nt_name_is(const char *name, const char *text, size_t length)
{
	size_t i;

	for (i = 0; i < length && name[i]; i++)
		if (name[i] != (nt_is_upper(text[i]) ? text[i] | 0x20 : text[i]))
			return false;
	return i == length && !name[i];
}

const struct nt_format *nt_format_by_name(const char *name, size_t length)
{
	struct nt_format_cursor cursor = {};
	const struct nt_format *format;

	while ((format = nt_format_next(&cursor)) && !nt_name_is(format->name, name, length))
		;
	return format;
}

u8 nt_format_roll_kind(const struct nt_format *format, u64 options)
{
	for (unsigned int i = 0; format->options && format->options[i].name; i++) {
		const char *kind = format->options[i].choices[nt_option(options, i)];

		if (strcmp(format->options[i].name, "roll") != 0 ||
		    (format->roll_kind && !nt_option_given(options, i)))
			continue;
		if (!strcmp(kind, "euler"))
			return NAVTTY_ROLL_EULER;
		return strcmp(kind, "horizontal") ? NAVTTY_ROLL_UNKNOWN : NAVTTY_ROLL_HORIZONTAL;
	}
	return format->roll_kind;
}

bool nt_format_assumes(const struct nt_format *format, u64 options)
{
	for (unsigned int i = 0; format->options && format->options[i].name; i++)
		if (format->options[i].ambiguous && !nt_option_given(options, i))
			return true;
	return false;
}
