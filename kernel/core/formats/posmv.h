/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The places in a POS MV group that its table cannot describe. */
#ifndef NAVTTY_CORE_POSMV_H
#define NAVTTY_CORE_POSMV_H

#include "families.h"

#define NT_POSMV_ID_AT		4
#define NT_POSMV_HEADER_SIZE	8
#define NT_POSMV_TIME_1_AT	8
#define NT_POSMV_TIME_2_AT	16
#define NT_POSMV_TIME_TYPES_AT	32
#define NT_POSMV_END_SIZE	4	/* the checksum and "$#" */

enum nt_posmv_time_type {
	NT_POSMV_TIME_POS,
	NT_POSMV_TIME_GPS,
	NT_POSMV_TIME_UTC,
	NT_POSMV_TIME_USER,
};

/* 0 if the group has no delayed heave */
static inline u32 nt_posmv_heave_time_at(const struct nt_format *format)
{
	if (format->id == NAVTTY_FORMAT_POSMV111)
		return 54;
	return format->id == NAVTTY_FORMAT_POSMV113 ? 34 : 0;
}

#endif /* NAVTTY_CORE_POSMV_H */
