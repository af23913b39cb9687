/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Rows that many sentences have. */
#ifndef NAVTTY_CORE_NMEA_H
#define NAVTTY_CORE_NMEA_H

#include "families.h"

#define NT_TIME(decimal_digits) \
	NT_IS(TIME_OF_DAY_S), .coding = NT_HHMMSS, .decimals = (decimal_digits)

/* A, or V for invalid */
extern const struct nt_code nt_validity_codes[];
#define NT_VALIDITY(key) \
	.name = (key), .coding = NT_LETTER, .codes = nt_validity_codes, .flags = NT_CLOSED

/* For .claims, where other makers' sentences of the same address go on with a word */
bool nt_starts_with_number(const u8 *body, u32 size, u64 options);

#endif /* NAVTTY_CORE_NMEA_H */
