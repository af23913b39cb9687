// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bytes.h"
#include "checksum.h"

#define EVEN_BYTES	0x00ff00ff00ff00ffULL
#define ADD_LANES	0x0001000100010001ULL

/* Below this the cache costs more than it can save. */
#define CACHED_SIZE_MIN	(4 * NT_SUM_BLOCK)

u8 nt_xor(const u8 *bytes, size_t size)
{
	u64 sum = 0;

	for (; size >= 8; size -= 8, bytes += 8)
		sum ^= nt_load_le(bytes, 8);
	while (size--)
		sum ^= *bytes++;
	return nt_xor_of_word(sum);
}

/* Eight bytes at a time, in 16-bit lanes; @size is at most 512, so that none overflows. */
static __always_inline void add_short_run(struct nt_byte_sums *sums, const u8 *bytes, u32 size)
{
	u64 even = 0, odd = 0;
	u32 i;

	for (i = 0; i + 8 <= size; i += 8) {
		u64 word = nt_load_le(bytes + i, 8);

		even += word & EVEN_BYTES;
		odd += word >> 8 & EVEN_BYTES;
	}
	for (; i + 2 <= size; i += 2) {
		even += bytes[i];
		odd += bytes[i + 1];
	}
	if (i < size)
		even += bytes[i];
	sums->even += even * ADD_LANES >> 48;
	sums->odd += odd * ADD_LANES >> 48;
}

static struct nt_byte_sums sum_directly(const u8 *bytes, u32 size)
{
	struct nt_byte_sums sums = {};

	for (; size > 512; size -= 512, bytes += 512)
		add_short_run(&sums, bytes, 512);
	add_short_run(&sums, bytes, size);
	return sums;
}

/* The sums from the start of the cache's first block to @offset in the window */
static struct nt_byte_sums sum_up_to(struct nt_sum_cache *cache, u32 offset)
{
	u32 block = offset / NT_SUM_BLOCK;
	struct nt_byte_sums sums;

	for (; cache->first + cache->known <= block; cache->known++) {
		size_t previous = cache->first + cache->known - 1;

		sums = cache->before[previous];
		add_short_run(&sums, cache->window + previous * NT_SUM_BLOCK, NT_SUM_BLOCK);
		cache->before[previous + 1] = sums;
	}
	sums = cache->before[block];
	add_short_run(&sums, cache->window + (size_t)block * NT_SUM_BLOCK, offset % NT_SUM_BLOCK);
	return sums;
}

static struct nt_byte_sums sum_bytes(const u8 *bytes, u32 size, struct nt_sum_cache *cache)
{
	struct nt_byte_sums head, all;
	u32 offset, block;

	if (!cache || size < CACHED_SIZE_MIN)
		return sum_directly(bytes, size);

	offset = bytes - cache->window;
	block = offset / NT_SUM_BLOCK;
	if (block < cache->first || block >= cache->first + cache->known) {
		cache->first = block;
		cache->known = 1;
		cache->before[block] = (struct nt_byte_sums){};
	}
	head = sum_up_to(cache, offset);
	all = sum_up_to(cache, offset + size);
	if (offset & 1)
		return (struct nt_byte_sums){ all.odd - head.odd, all.even - head.even };
	return (struct nt_byte_sums){ all.even - head.even, all.odd - head.odd };
}

u32 nt_byte_sum(const u8 *bytes, u32 size, struct nt_sum_cache *cache)
{
	struct nt_byte_sums sums = sum_bytes(bytes, size, cache);

	return sums.even + sums.odd;
}

/*
 * The polynomial 0x1021 has so few terms that shifts divide by it, with no table. Its 16th
 * power is 1 within 64 bits, so the quotient of eight bytes is their product with the powers
 * 1, 2, 4 and 8; and squaring only doubles each term's distance from the top: 4, 11 and 16.
 */
static u16 crc_reflected(u16 crc, const u8 *bytes, u32 size)
{
	for (u32 step; size; size -= step, bytes += step) {
		u64 x;

		step = min(size, 8U);
		x = (crc ^ nt_load(bytes, step, false)) << (64 - 8 * step);
		x ^= x << 4 ^ x << 11 ^ x << 16;
		x ^= x << 8 ^ x << 22 ^ x << 32;
		x ^= x << 16 ^ x << 44;
		x ^= x << 32;
		crc = (x ^ x >> 5 ^ x >> 12) >> 48 ^ (step == 1 ? crc >> 8 : 0);
	}
	return crc;
}

static u16 crc_straight(u16 crc, const u8 *bytes, u32 size)
{
	for (u32 step; size; size -= step, bytes += step) {
		u64 x;

		step = min(size, 8U);
		x = (u64)crc << 48 >> (64 - 8 * step) ^ nt_load(bytes, step, true);
		x ^= x >> 4 ^ x >> 11 ^ x >> 16;
		x ^= x >> 8 ^ x >> 22 ^ x >> 32;
		x ^= x >> 16 ^ x >> 44;
		x ^= x >> 32;
		crc = x ^ x << 5 ^ x << 12 ^ (step == 1 ? crc << 8 : 0);
	}
	return crc;
}

static u32 compute(const struct nt_sum *sum, const u8 *frame, u32 size, struct nt_sum_cache *cache)
{
	u32 at = nt_sum_offset(sum, size), covered = at - sum->from;
	const u8 *bytes = frame + sum->from;
	struct nt_byte_sums sums;

	switch (sum->kind) {
	case NT_SUM_XOR:
		return nt_xor(bytes, covered);
	case NT_SUM_XOR_LETTER:
		return (~nt_xor(bytes, covered) & 0x3f) | 0x40;
	case NT_SUM_ADD:
		return nt_byte_sum(bytes, covered, cache);
	case NT_SUM_NEGATED:
		return -nt_byte_sum(bytes, covered, cache);
	case NT_SUM_WORDS_ZERO:
		sums = sum_bytes(frame, size, cache);
		return nt_load_le(frame + at, 2) - sums.even - (sums.odd << 8);
	case NT_CRC_X25:
		return ~crc_reflected(0xffff, bytes, covered);
	case NT_CRC_MCRF4XX:
		return crc_reflected(0xffff, bytes, covered);
	case NT_CRC_KERMIT:
		return crc_reflected(0, bytes, covered);
	case NT_CRC_CCITT_FALSE:
		return crc_straight(0xffff, bytes, covered);
	default:
		return crc_straight(0, bytes, covered);
	}
}

u32 nt_sum_compute(const struct nt_sum *sum, const u8 *frame, u32 size, struct nt_sum_cache *cache)
{
	return nt_low_bits(compute(sum, frame, size, cache), 8 * sum->width);
}
