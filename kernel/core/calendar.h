/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_CORE_CALENDAR_H
#define NAVTTY_CORE_CALENDAR_H

#include "base.h"

/* The whole years that fit in 64 bits of nanoseconds */
#define NT_YEAR_MIN	1678
#define NT_YEAR_MAX	2261

static inline bool nt_date_is_valid(u32 year, u32 month, u32 day)
{
	static const u8 month_days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
	bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

	return year >= NT_YEAR_MIN && year <= NT_YEAR_MAX && month >= 1 && month <= 12 &&
	       day >= 1 && day <= month_days[month - 1] + (month == 2 && leap ? 1U : 0U);
}

/* Days since 1970-01-01. Years are counted from March, so that leap days come last. */
static inline s32 nt_days_from_date(u32 year, u32 month, u32 day)
{
	u32 march_year = year - (month < 3);
	u32 march_month = (month + 9) % 12;

	return (s32)(365 * march_year + march_year / 4 - march_year / 100 + march_year / 400 +
		     (153 * march_month + 2) / 5 + day) - 719469;
}

#endif /* NAVTTY_CORE_CALENDAR_H */
