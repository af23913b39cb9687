/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_CORE_PSXN_H
#define NAVTTY_CORE_PSXN_H

#include "families.h"

#define NT_PSXN20_PARTS	4

/* Each row covers the quantities that it judges in the sentences that follow. */
extern const struct nt_field nt_psxn20_fields[NT_PSXN20_PARTS + 1];

#endif /* NAVTTY_CORE_PSXN_H */
