/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_CORE_DCN_H
#define NAVTTY_CORE_DCN_H

#include "families.h"

#define NT_LOCH_SIGN_AT		1
#define NT_LOCH_SIGN		0x80

#define NT_NAV1_SHORT		27
#define NT_NAV1_LONG		40

enum nt_nav1_option {
	NT_NAV1_DIRECTION,
	NT_NAV1_VALIDITY,
	NT_NAV1_LENGTH,
};

enum nt_nav1_direction {
	NT_NAV1_OUTPUT,
	NT_NAV1_INPUT,
};

enum nt_nav1_length {
	NT_NAV1_AS_NEEDED,
	NT_NAV1_ALWAYS_SHORT,
	NT_NAV1_ALWAYS_LONG,
	NT_NAV1_EVERY_TENTH_LONG,
};

extern const struct nt_field nt_nav1_input_fields[];

#endif /* NAVTTY_CORE_DCN_H */
