/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_CORE_NAVIGATION_H
#define NAVTTY_CORE_NAVIGATION_H

#include "families.h"

#define NT_GGK_QUALITIES	14

/* GGA's quality indicator for each of GGK's */
extern const u8 nt_ggk_fix_qualities[NT_GGK_QUALITIES];

#endif /* NAVTTY_CORE_NAVIGATION_H */
