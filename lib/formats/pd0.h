/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_PD0_H
#define NAVTTY_LIB_PD0_H

#include "rdi.h"

#define NT_PD0_KIND_COUNT	7

/* A block that is understood. The variable leader has neither table: it is the format's. */
struct nt_pd0_kind {
	u16 id;
	const struct nt_block *block;
	const struct nt_field *cell;	/* one of the four values of each cell */
};

/* In the order in which an instrument sends them */
extern const struct nt_pd0_kind nt_pd0_kinds[NT_PD0_KIND_COUNT];
extern const struct nt_block nt_pd0_blocks[];

#endif /* NAVTTY_LIB_PD0_H */
