/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The status words of the OCTANS and the Lodestar: their flags, and how they are derived. */
#ifndef NAVTTY_LIB_STATUS_H
#define NAVTTY_LIB_STATUS_H

#include <navtty.h>

#include "core/base.h"

#define NT_WORD_COUNT		(NAVTTY_WORD_BIST_AINS + 1)
#define NT_PRODUCT_COUNT	(NAVTTY_PRODUCT_NANO + 1)

#define NT_ON_OCTANS	BIT(NAVTTY_PRODUCT_OCTANS)
#define NT_ON_SUBSEA	BIT(NAVTTY_PRODUCT_SUBSEA)
#define NT_ON_NANO	BIT(NAVTTY_PRODUCT_NANO)

/**
 * struct nt_flag - one bit of a status word
 * @bit:      its number
 * @name:     for the detail object; a table ends at a row without one
 * @text:     what it means when set
 * @health:   enum navtty_health that it implies; 0 for mere information
 * @products: NT_ON_* of those that have it, if not all
 */
struct nt_flag {
	u8 bit;
	const char *name;
	const char *text;
	u8 health;
	u8 products;
};

struct nt_word {
	const char *name;
	const char *title;
	u8 bits;
	const struct nt_flag *flags;
};

extern const struct nt_word nt_octans_words[NAVTTY_WORD_BIST_IMU];
extern const struct nt_word nt_lodestar_words[NT_WORD_COUNT - NAVTTY_WORD_BIST_IMU];

/* Add the names of the set bits to the detail, as an array such as "user_status_flags". */
int nt_status_add_flags(struct navtty_record *record, enum navtty_word word,
			enum navtty_product product, u64 value);

/* Whether the record's detail has the word, and its value */
bool nt_status_read_word(const struct navtty_record *record, enum navtty_word word, u64 *value);

/* All zero is an OCTANS with no flag set. */
struct navtty_status {
	enum navtty_product product;
	u64 given[NT_WORD_COUNT];
	s64 set_for_ns[32];	/* how long each bit of sensor status 1 has been set */
	bool result_latched;	/* the Lodestar's "AHRS result not ok" */
	bool gyrocompass_reset;	/* with no fault since */
};

#define NT_NEVER	S64_MAX

/* The time since a sensor last had each kind of aiding, or NT_NEVER */
struct nt_aiding_age {
	s64 position_ns;
	s64 speed_ns;
};

/* NAVTTY_AIDING_* as a status letter gives it: lost aiding shows only after 5 s. */
u8 nt_aiding_from_age(const struct nt_aiding_age *age);

/* Set the flags with which each maker would say this, beside those already set. */
void nt_status_report_aiding(struct navtty_status *status, const struct nt_aiding_age *age);
void nt_status_report_health(struct navtty_status *status, enum navtty_health health);

/* Add every word to the detail, for an encoder. */
int nt_status_add_words(struct navtty_record *record, const struct navtty_status *status);

#endif /* NAVTTY_LIB_STATUS_H */
