/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_CORE_VEHICLE_H
#define NAVTTY_CORE_VEHICLE_H

#include "families.h"

/* Each starts with its sign. */
#define NT_SHINKAI_ROLL_AT	6
#define NT_SHINKAI_PITCH_AT	11

#endif /* NAVTTY_CORE_VEHICLE_H */
