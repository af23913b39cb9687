// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "extras.h"

static const struct nt_extra *const families[] = {
	nt_list_extras,
	nt_ixblue_raw_extras,
	nt_motion_extras,
	nt_lodestar_extras,
	nt_lodestar_lbl_extras,
	nt_nmea_extras,
	nt_oxts_extras,
	nt_packed_extras,
	nt_seapath_posmv_extras,
	nt_pd0_extras,
	nt_pd4_extras,
	nt_pd6_extras,
	nt_series_extras,
	nt_stdbin_extras,
	nt_orion_extras,
};

static const struct nt_format *formats_by_id[NT_FORMAT_ID_LIMIT];
static const struct nt_extra *extras_by_id[NT_FORMAT_ID_LIMIT];

static __attribute__((constructor)) void index_formats(void)
{
	struct nt_format_cursor cursor = {};
	const struct nt_format *format;

	while ((format = nt_format_next(&cursor)))
		formats_by_id[format->id] = format;
	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		for (const struct nt_extra *extra = families[i]; extra->id; extra++)
			extras_by_id[extra->id] = extra;
}

const struct nt_format *nt_format(unsigned int id)
{
	return id < NT_FORMAT_ID_LIMIT ? formats_by_id[id] : NULL;
}

const struct nt_extra *nt_extra(unsigned int id)
{
	static const struct nt_extra none;

	return id < NT_FORMAT_ID_LIMIT && extras_by_id[id] ? extras_by_id[id] : &none;
}

static u64 field_quantities(const struct nt_field *field)
{
	if (field->coding == NT_DDMMYY || (field->quantity >= NT_YEAR && field->quantity <= NT_DAY))
		return NT_Q(DATE_S);
	if (field->quantity == NT_UNIX_TIME)
		return NT_Q(DATE_S) | NT_Q(TIME_OF_DAY_S);
	if (field->quantity >= NT_HOUR)
		return NT_Q(TIME_OF_DAY_S);
	return field->quantity ? BIT_ULL(field->quantity) : 0;
}

static u64 table_quantities(const struct nt_field *field, u64 options, u64 *required)
{
	u64 all = 0;

	for (; field && field->coding; field++) {
		if (!nt_applies(field->when, options))
			continue;
		all |= field_quantities(field);
		if (!(field->flags & (NT_OPTIONAL | NT_TAIL | NT_FALLBACK | NT_UNSENT)))
			*required |= field_quantities(field);
	}
	return all;
}

u64 nt_format_quantities(const struct nt_format *format, u64 options, u64 *required)
{
	const struct nt_extra *extra = nt_extra(format->id);
	u64 all = extra->required | extra->optional, in_blocks = 0;

	*required = extra->required;
	all |= table_quantities(format->fields, options, required);
	for (const struct nt_block *block = format->blocks; block && block->fields; block++)
		all |= table_quantities(block->fields, options, &in_blocks);
	return all;
}
