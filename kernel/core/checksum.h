/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_CORE_CHECKSUM_H
#define NAVTTY_CORE_CHECKSUM_H

#include "format.h"

/* The bytes that a framer holds: a rejected run, a candidate, and room to read into */
#define NT_WINDOW_SIZE	(3 * NAVTTY_FRAME_MAX)
#define NT_SUM_BLOCK	128

/* The sums of the bytes in even and in odd places */
struct nt_byte_sums {
	u32 even;
	u32 odd;
};

/* Bytes in which each DLE is doubled, as far as they were read */
struct nt_stuffed_run {
	const u8 *from;
	const u8 *to;
	u32 size;	/* without the doubling */
	u8 xor;
};

/*
 * Running sums over a window, so that any number of false starts with long
 * lengths read each byte once.
 */
struct nt_sum_cache {
	const u8 *window;
	u32 first;	/* block */
	u32 known;	/* entries from @first on */
	struct nt_byte_sums before[NT_WINDOW_SIZE / NT_SUM_BLOCK + 1];
	struct nt_stuffed_run stuffed;
};

/* The window's bytes have moved. */
static inline void nt_sum_cache_clear(struct nt_sum_cache *cache)
{
	cache->known = 0;
	cache->stuffed.from = NULL;
}

u8 nt_xor(const u8 *bytes, size_t size);

/* @cache may be NULL; otherwise the bytes lie in its window. */
u32 nt_byte_sum(const u8 *bytes, u32 size, struct nt_sum_cache *cache);

/* Where the checksum stands in a frame of @size bytes */
static inline u32 nt_sum_offset(const struct nt_sum *sum, u32 size)
{
	return sum->at < 0 ? size + sum->at : (u32)sum->at;
}

static inline bool nt_sum_big_endian(const struct nt_format *format, const struct nt_sum *sum)
{
	return !(format->flags & NT_BIG_ENDIAN) != !sum->swapped;
}

/* What the checksum of the frame should be, whatever stands in its place now */
u32 nt_sum_compute(const struct nt_sum *sum, const u8 *frame, u32 size,
		   struct nt_sum_cache *cache);

#endif /* NAVTTY_CORE_CHECKSUM_H */
