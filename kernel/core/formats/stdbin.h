/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The layout of iXblue's STDBIN, which the decoder and the encoder share. */
#ifndef NAVTTY_CORE_STDBIN_H
#define NAVTTY_CORE_STDBIN_H

#include "families.h"

/* Each has a mask in the header, and its blocks follow in the order of their bits. */
enum nt_stdbin_section {
	NT_STDBIN_NAVIGATION,
	NT_STDBIN_EXTENDED,
	NT_STDBIN_EXTERNAL,
	NT_STDBIN_SECTIONS,
};

/* The bits that need more than their table */
enum nt_stdbin_bit {
	NT_STDBIN_POSITION = 7,
	NT_STDBIN_INS_USER_STATUS = 17,
	NT_STDBIN_USER_STATUS = 20,

	NT_STDBIN_UNASSIGNED = 23,
	NT_STDBIN_LOGBOOK = 27,
};

/* Places in nt_stdbin_blocks */
enum nt_stdbin_row {
	NT_STDBIN_OUTPUT_STAMP,
	NT_STDBIN_INPUT_STAMP,
	NT_STDBIN_FIRST_NAVIGATION,
	NT_STDBIN_FIRST_EXTENDED = NT_STDBIN_FIRST_NAVIGATION + 31,
	NT_STDBIN_FIRST_EXTERNAL = NT_STDBIN_FIRST_EXTENDED + 7,
	/* External blocks again, as an input frame's quantities. The first to give one wins. */
	NT_STDBIN_GNSS_AIDING = NT_STDBIN_FIRST_EXTERNAL + 27,
	NT_STDBIN_LOG_AIDING,
	NT_STDBIN_DEPTH_AIDING,
	NT_STDBIN_SOUND_AIDING,
	NT_STDBIN_UTC_AIDING,
	NT_STDBIN_ROWS,
};

#define NT_STDBIN_AIDINGS	(NT_STDBIN_ROWS - NT_STDBIN_GNSS_AIDING)

enum nt_stdbin_option {
	NT_STDBIN_DIRECTION,
	NT_STDBIN_VERSION,
};

enum nt_stdbin_direction {
	NT_STDBIN_EITHER,
	NT_STDBIN_OUTPUT,
	NT_STDBIN_INPUT,
};

#define NT_STDBIN_VERSION_AT		2
#define NT_STDBIN_STAMP_SIZE		8
#define NT_STDBIN_SUM_SIZE		4
#define NT_STDBIN_ALTITUDE_REFERENCE_AT	16	/* in the position block; 1 is the ellipsoid */
#define NT_STDBIN_COMMAND_HEADER_SIZE	5

struct nt_stdbin_layout {
	const char *mask_name;
	const char *rest_name;	/* the detail for what follows an unknown bit */
	u32 known;
	u32 measured;		/* blocks with a common quantity or a health */
	u8 first_row;
};

extern const struct nt_stdbin_layout nt_stdbin_layouts[NT_STDBIN_SECTIONS];
extern const struct nt_block nt_stdbin_blocks[];

/* The external bits that each aiding row can read */
extern const u32 nt_stdbin_aiding_bits[NT_STDBIN_AIDINGS];

/* @bit must be a known one. */
static inline const struct nt_block *nt_stdbin_block(unsigned int section, unsigned int bit)
{
	bool after_hole = section == NT_STDBIN_EXTERNAL && bit > NT_STDBIN_UNASSIGNED;

	return &nt_stdbin_blocks[nt_stdbin_layouts[section].first_row + bit - after_hole];
}

static inline bool nt_stdbin_has_section(unsigned int version, unsigned int section)
{
	return version > 2 || section != NT_STDBIN_EXTENDED;
}

static inline bool nt_stdbin_has_navigation_size(unsigned int version)
{
	return version > 3;
}

/* The header ends with the navigation size, the total size and the stamp. */
static inline u32 nt_stdbin_total_size_at(unsigned int version)
{
	return version == 2 ? 11 : version == 3 ? 15 : 17;
}

static inline u32 nt_stdbin_header_size(unsigned int version)
{
	return nt_stdbin_total_size_at(version) + 2 + NT_STDBIN_STAMP_SIZE;
}

#endif /* NAVTTY_CORE_STDBIN_H */
