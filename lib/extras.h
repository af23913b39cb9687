/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the library adds to a format's table, for the few formats that need more. */
#ifndef NAVTTY_LIB_EXTRAS_H
#define NAVTTY_LIB_EXTRAS_H

#include "core/decode.h"
#include "record.h"

struct nt_encode;

/**
 * struct nt_extra - a format's hooks in the library; a table ends at id 0
 * @id:              enum navtty_format
 * @speaks_for_port: the telegram is a status alone, and its health is that of the
 *                   telegrams around it
 * @made_from:       a format whose records @encode converts whole, one for one
 * @required:        quantities that @encode needs beyond the table's fields
 * @optional:        and those that it can use
 * @uses:            tells converters and the vessel state what to gather, where @encode
 *                   itself decides what it sends and what it cannot do without
 * @blocks:          tables that only the library decodes, for the reference
 * @detail:          adds detail after the table's. @decode has the telegram and a visitor,
 *                   so nt_decode_block() works, and its sample is a scratch copy.
 * @follow:          sees each record in order and may change it. @state is zeroed at first.
 * @state_size:      of @state
 * @state_id:        the format whose state this one shares, if not its own
 * @encode:          replaces nt_encode_telegram(); see encode/encode.h
 * @wrap:            puts the telegram at the end of encode->out, from encode->start, in this
 *                   format's envelope; encode->format is the telegram's
 */
struct nt_extra {
	u16 id;
	bool speaks_for_port;
	u16 made_from;
	u64 required;
	u64 optional;
	void (*uses)(u64 options, u64 *wanted, u64 *required);
	const struct nt_block *blocks;
	void (*detail)(struct nt_decode *decode, struct nt_detail *detail);
	void (*follow)(void *state, struct navtty_record *record);
	size_t state_size;
	u16 state_id;
	void (*encode)(struct nt_encode *encode);
	void (*wrap)(struct nt_encode *encode);
};

#define NT_FORMAT_ID_LIMIT	256

/* By number, in constant time. The format may be NULL; the extra is never, but may be empty. */
const struct nt_format *nt_format(unsigned int id);
const struct nt_extra *nt_extra(unsigned int id);

/* The quantities that a format can carry, and through @required those that it must */
u64 nt_format_quantities(const struct nt_format *format, u64 options, u64 *required);

/*
 * The record's telegram, out of its wrapper if it has one. @scratch has
 * NT_SCRATCH_SIZE bytes. For follow(), which need not decode all the detail.
 */
const u8 *nt_record_telegram(const struct navtty_record *record, u8 *scratch, u32 *size);

/* The tables, one for each file in formats/. extras.c lists them. */
extern const struct nt_extra nt_list_extras[];
extern const struct nt_extra nt_ixblue_raw_extras[];
extern const struct nt_extra nt_motion_extras[];
extern const struct nt_extra nt_lodestar_extras[];
extern const struct nt_extra nt_lodestar_lbl_extras[];
extern const struct nt_extra nt_nmea_extras[];
extern const struct nt_extra nt_oxts_extras[];
extern const struct nt_extra nt_packed_extras[];
extern const struct nt_extra nt_seapath_posmv_extras[];
extern const struct nt_extra nt_pd0_extras[];
extern const struct nt_extra nt_pd4_extras[];
extern const struct nt_extra nt_pd6_extras[];
extern const struct nt_extra nt_series_extras[];
extern const struct nt_extra nt_stdbin_extras[];
extern const struct nt_extra nt_orion_extras[];

#endif /* NAVTTY_LIB_EXTRAS_H */
