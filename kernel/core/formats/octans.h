/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the status words of an OCTANS say of its health. The library names their flags. */
#ifndef NAVTTY_CORE_OCTANS_H
#define NAVTTY_CORE_OCTANS_H

#include "families.h"

/* The choices are in the order of enum navtty_product. */
#define NT_PRODUCT_OPTION \
	.name = "product", .choices = NT_CHOICES("octans", "subsea", "nano"), \
	.help = "The OCTANS model, which decides the names of some status flags."

#define NT_OCTANS_HEAVE_INIT	BIT_ULL(3)
#define NT_OCTANS_ALIGNMENT	BIT_ULL(5)
#define NT_OCTANS_UNAIDED	(BIT_ULL(24) | BIT_ULL(25))

/*
 * A flag that disowns the data when the bits under @mask equal @value. While the bit
 * @aligning explains it, the data is still left out, but the sensor is only settling.
 */
#define NT_INVALID_UNLESS_ALIGNING(flag, value, mask, aligning) \
	{ (flag), (value), (mask) | (aligning), NT_SAYS_INVALID }, \
	{ (flag), (value) | (aligning), (mask) | (aligning), NT_SAYS_SETTLING, \
	  .voids = NT_MEASUREMENTS }

/* Eight flags from the bit @first on. The one that sums up the rest leads, for the encoder. */
#define NT_OCTANS_SENSOR_FAULTS(first)					\
	{ NT_BIT((first) + 7, "sensor_err"), NT_SAYS_DEGRADED },	\
	{ NT_BIT(first, "fog_x1_anomaly"), NT_SAYS_DEGRADED },		\
	{ NT_BIT((first) + 1, "fog_x2_anomaly"), NT_SAYS_DEGRADED },	\
	{ NT_BIT((first) + 2, "fog_x3_anomaly"), NT_SAYS_DEGRADED },	\
	{ NT_BIT((first) + 3, "fog_acq_err"), NT_SAYS_DEGRADED },	\
	{ NT_BIT((first) + 4, "acc_x1_anomaly"), NT_SAYS_DEGRADED },	\
	{ NT_BIT((first) + 5, "acc_x2_anomaly"), NT_SAYS_DEGRADED },	\
	{ NT_BIT((first) + 6, "acc_x3_anomaly"), NT_SAYS_DEGRADED }

extern const struct nt_code nt_octans_user_codes[];

/* Follows the coding in a row: { NT_U32(2), NT_OCTANS_USER_STATUS } */
#define NT_OCTANS_USER_STATUS \
	.name = "user_status", .codes = nt_octans_user_codes, .mark = NT_OCTANS_UNAIDED, \
	.flags = NT_FLAGS | NT_WORD

/* The user status of a PHINS or another INS has other flags. An OCTANS never sets this one. */
#define NT_INS_NAVIGATION	BIT_ULL(29)

extern const struct nt_code nt_ins_user_codes[];

/* PHINF as an INS sends it: one row */
extern const struct nt_field nt_ins_phinf_fields[];

#endif /* NAVTTY_CORE_OCTANS_H */
