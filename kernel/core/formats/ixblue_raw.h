/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The places in HEAVE POSTPRO that its table cannot describe. */
#ifndef NAVTTY_CORE_IXBLUE_RAW_H
#define NAVTTY_CORE_IXBLUE_RAW_H

#include "families.h"

#define NT_POSTPRO_TIME_AT	4
#define NT_POSTPRO_COUNTER_AT	8
#define NT_POSTPRO_KEY_AT	10
#define NT_POSTPRO_CIPHER_AT	12
#define NT_POSTPRO_CIPHER_SIZE	12
#define NT_POSTPRO_DELAY_AT	36
#define NT_POSTPRO_TICK_NS	100000LL

#endif /* NAVTTY_CORE_IXBLUE_RAW_H */
