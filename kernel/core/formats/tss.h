/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The status letters of a TSS Orion, which its strings and its binary outputs share. */
#ifndef NAVTTY_CORE_TSS_H
#define NAVTTY_CORE_TSS_H

#include "families.h"

/* Its three sets of letters are choices of a format's option 0, from the choice @first on. */
#define NT_ORION		BIT(0)
#define NT_MAHRS		BIT(1)
#define NT_MARINUS		BIT(2)
#define NT_IN(first, sets)	.when = NT_WHEN(0, (sets) << (first))

#define NT_ORION_STATUS_CODES(first) \
	{ "manually_aided", 'M', NT_SAYS_OK, NT_UNAIDED, NT_IN(first, NT_ORION) }, \
	{ "manually_aided_aligning", 'm', NT_SAYS_SETTLING, NT_UNAIDED, NT_IN(first, NT_ORION) }, \
	{ "log_aided", 'L', NT_SAYS_OK, NT_BY_SPEED, NT_IN(first, NT_ORION) }, \
	{ "log_aided_aligning", 'l', NT_SAYS_SETTLING, NT_BY_SPEED, NT_IN(first, NT_ORION) }, \
	{ "gnss_aided_aligning", 'g', NT_SAYS_SETTLING, NT_BY_GNSS, NT_IN(first, NT_ORION) }, \
	{ "gnss_lost", 'F', NT_SAYS_DEGRADED, NT_UNAIDED, NT_IN(first, NT_ORION) }, \
	{ "gnss_lost_aligning", 'f', NT_SAYS_SETTLING, NT_UNAIDED, NT_IN(first, NT_ORION) }, \
	{ "coarse_heading", 'h', NT_SAYS_SETTLING, .unsent = true, NT_IN(first, NT_ORION) }, \
	{ "buffering", 'u', NT_SAYS_SETTLING, .unsent = true, NT_IN(first, NT_ORION | NT_MAHRS) }, \
	{ "unaided", 'H', NT_SAYS_OK, NT_UNAIDED, NT_IN(first, NT_MAHRS) }, \
	{ "unaided_aligning", 'h', NT_SAYS_SETTLING, NT_UNAIDED, NT_IN(first, NT_MAHRS) }, \
	{ "aided", 'F', NT_SAYS_OK, NT_BY_SPEED, NT_IN(first, NT_MAHRS) }, \
	{ "aided_aligning", 'f', NT_SAYS_SETTLING, NT_BY_SPEED, NT_IN(first, NT_MAHRS) }, \
	{ "manually_or_log_aided", 'H', NT_SAYS_OK, NT_IN(first, NT_MARINUS) }, \
	{ "gnss_aided", 'G', NT_SAYS_OK, NT_BY_GNSS, NT_IN(first, NT_ORION | NT_MARINUS) }, \
	{ "aligning", 'g', NT_SAYS_SETTLING, NT_IN(first, NT_MARINUS) }, \
	{ "log_aided_aligning", 'h', NT_SAYS_SETTLING, NT_BY_SPEED, NT_IN(first, NT_MARINUS) }, \
	{ "gnss_lost", 'N', NT_SAYS_DEGRADED, NT_UNAIDED, NT_IN(first, NT_MARINUS) }, \
	{ "gnss_lost_aligning", 'n', NT_SAYS_SETTLING, NT_UNAIDED, NT_IN(first, NT_MARINUS) }, \
	{ "buffering", 'i', NT_SAYS_SETTLING, .unsent = true, NT_IN(first, NT_MARINUS) }

#define NT_ORION_HEADING_CODES(first) \
	{ "ready", 'F', NT_SAYS_OK, NT_IN(first, NT_ORION | NT_MAHRS | NT_MARINUS) }, \
	{ "aligning", 'f', NT_SAYS_SETTLING, NT_IN(first, NT_ORION) }, \
	{ "buffering", 'A', NT_SAYS_SETTLING, .unsent = true, NT_IN(first, NT_ORION) }, \
	{ "buffering_or_unaided_aligning", 'A', NT_SAYS_SETTLING, \
	  NT_IN(first, NT_MAHRS | NT_MARINUS) }, \
	{ "aided_aligning", 'f', NT_SAYS_SETTLING, NT_BY_SPEED, \
	  NT_IN(first, NT_MAHRS | NT_MARINUS) }

#endif /* NAVTTY_CORE_TSS_H */
