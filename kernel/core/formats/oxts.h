/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The packets of Oxford Technical Solutions. MCOM is NCOM with a marine batch put in. */
#ifndef NAVTTY_CORE_OXTS_H
#define NAVTTY_CORE_OXTS_H

#include "families.h"

#define NT_OXTS_TIME_AT		1
#define NT_OXTS_STATUS_AT	21
#define NT_OXTS_CHANNEL_SIZE	8

#define NT_NCOM_SYNC		0xe7
#define NT_MCOM_SYNC		0xe8

enum nt_oxts_status {
	NT_OXTS_INVALID = 0,
	NT_OXTS_RAW_IMU = 1,
	NT_OXTS_INITIALISING = 2,
	NT_OXTS_LOCKING = 3,
	NT_OXTS_LOCKED = 4,
	NT_OXTS_STATUS_ONLY = 10,
	NT_OXTS_STRUCTURE_B = 11,
	NT_OXTS_TRIGGER_INITIALISING = 20,
	NT_OXTS_TRIGGER_LOCKING = 21,
	NT_OXTS_TRIGGER_LOCKED = 22,
};

/* NCOM has the first two. */
enum nt_oxts_option {
	NT_OXTS_TIME_OPTION,
	NT_OXTS_CHECKSUMS_OPTION,
	NT_OXTS_HEAVE_OPTION,
	NT_OXTS_CHANNELS_OPTION,
	NT_OXTS_SYNC_OPTION,
};

/* The channel's number. Its bytes and the last checksum follow. */
static inline u32 nt_oxts_channel_at(const struct nt_format *format)
{
	return format->size - NT_OXTS_CHANNEL_SIZE - 2;
}

extern const struct nt_field nt_oxts_structure_b[];

#endif /* NAVTTY_CORE_OXTS_H */
