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
