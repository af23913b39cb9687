/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The common quantities of one telegram. */
#ifndef NAVTTY_CORE_SAMPLE_H
#define NAVTTY_CORE_SAMPLE_H

#include "base.h"

#define NT_QUANTITY_COUNT	(NAVTTY_Q_DELAYED_HEAVE_TIME_S + 1)
#define NT_DAY_NS		(86400 * NAVTTY_UNIT)

/* Sets of quantities */
#define NT_Q(name)	BIT_ULL(NAVTTY_Q_##name)
#define NT_TIMES	(NT_Q(TIME_OF_DAY_S) | NT_Q(DATE_S) | NT_Q(SYSTEM_TIME_S) | \
			 NT_Q(DELAYED_HEAVE_TIME_S))
#define NT_POSITION	(NT_Q(LAT_DEG) | NT_Q(LON_DEG))
/* What a status speaks of: everything but times and the description of a fix */
#define NT_MEASUREMENTS	(BIT_ULL(NT_QUANTITY_COUNT) - 2 - NT_TIMES - NT_Q(FIX_QUALITY) - \
			 NT_Q(SATELLITES) - NT_Q(HDOP) - NT_Q(GEOID_SEPARATION_M))

static_assert(NT_QUANTITY_COUNT < 64, "a set of quantities is one u64");

#define NT_CIRCLE	(360 * NAVTTY_UNIT)

struct nt_range {
	s64 low;
	s64 high;
};

extern const struct nt_range nt_ranges[NT_QUANTITY_COUNT];
extern const char *const nt_quantity_names[NT_QUANTITY_COUNT];

struct nt_sample {
	u64 present;			/* a value means something only if its bit is set */
	u8 health;			/* enum navtty_health */
	u8 roll_kind;			/* enum navtty_roll_kind */
	u8 aiding;			/* NAVTTY_AIDING_* */
	u8 flags;			/* NAVTTY_FLAG_* */
	s64 value[NT_QUANTITY_COUNT];	/* in 1 / NAVTTY_UNIT */
};

static inline bool nt_sample_has(const struct nt_sample *sample, unsigned int quantity)
{
	return sample->present & BIT_ULL(quantity);
}

static inline void nt_sample_set(struct nt_sample *sample, unsigned int quantity, s64 value)
{
	sample->value[quantity] = value;
	sample->present |= BIT_ULL(quantity);
}

/* Remove the lowest quantity from a set that is not empty, and return it. */
static inline unsigned int nt_take_quantity(u64 *set)
{
	unsigned int quantity = __ffs64(*set);

	*set &= *set - 1;
	return quantity;
}

#endif /* NAVTTY_CORE_SAMPLE_H */
