/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Rows of struct nt_code that the short status bytes of an OCTANS share. */
#ifndef NAVTTY_CORE_IXBLUE_STATUS_H
#define NAVTTY_CORE_IXBLUE_STATUS_H

#include "families.h"

/*
 * A flag that disowns the data when the bits under @mask equal @value. While the bit
 * @aligning explains it, the data is still left out, but the sensor is only settling.
 */
#define NT_INVALID_UNLESS_ALIGNING(flag, value, mask, aligning) \
	{ (flag), (value), (mask) | (aligning), NT_SAYS_INVALID }, \
	{ (flag), (value) | (aligning), (mask) | (aligning), NT_SAYS_SETTLING, \
	  .voids = NT_MEASUREMENTS }

#endif /* NAVTTY_CORE_IXBLUE_STATUS_H */
