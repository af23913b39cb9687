/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Anschuetz STD 20 carries six bits in each byte, under the bits 01. */
#ifndef NAVTTY_CORE_ANSCHUTZ_H
#define NAVTTY_CORE_ANSCHUTZ_H

#include "families.h"

#define NT_STD20_BITS		6
#define NT_STD20_MARK		0x40

#define NT_STD20_HEADING_AT	1
#define NT_STD20_HEADING_BYTES	2
#define NT_STD20_HEADING_STEP	(360 * NAVTTY_UNIT / 4096)

/* The rate's 18 bits are its sign, a zero and 16 bits of 0.08046 degrees a minute. */
#define NT_STD20_RATE_AT	8
#define NT_STD20_RATE_BYTES	3
#define NT_STD20_RATE_STEP	(8046 * NAVTTY_UNIT / 100000 / 60)
#define NT_STD20_RATE_NEGATIVE	BIT(17)

static inline bool nt_std20_sends_magnitude(u64 options)
{
	return nt_option(options, 0);
}

#endif /* NAVTTY_CORE_ANSCHUTZ_H */
