/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A selection, arranged so that trying every format costs about as much as trying one. */
#ifndef NAVTTY_CORE_INDEX_H
#define NAVTTY_CORE_INDEX_H

#include "selection.h"

#define NT_INDEX_ENTRIES	255
#define NT_INDEX_SHAPES		128	/* entries that are found by their first byte */
#define NT_INDEX_BUCKETS	256

struct nt_entry {
	const struct nt_format *format;
	u64 options;
	u64 address_key;
	u8 next;	/* 1 + the next entry in this bucket */
	u8 roll_kind;
	bool assumed;
	bool named;
	bool on_stream;
	bool in_wrapper;
};

/* A byte whose range the format fixes. Looking at it spares most false starts the matcher. */
struct nt_hint {
	u16 at;
	u8 lowest;
	u8 spread;
};

struct nt_shape {
	struct nt_hint hints[2];
	u16 next_at;	/* where the next frame of a run must start, if the format needs a run */
	u8 entry;
};

struct nt_index {
	u16 entry_count;
	u16 shape_count;
	bool takes_unknown_payloads;
	const struct nt_entry *unknown_sentence;
	struct nt_entry entries[NT_INDEX_ENTRIES];
	struct nt_shape shapes[NT_INDEX_SHAPES];
	u64 shapes_by_byte[256][NT_INDEX_SHAPES / 64];
	u64 shapes_by_second_byte[256][NT_INDEX_SHAPES / 64];
	bool starts_frame[256];
	u8 buckets[NT_INDEX_BUCKETS];	/* 1 + the first entry with that hash */
	struct nt_layout layout;
};

void nt_index_build(struct nt_index *index, const struct nt_selection *selection);
const struct nt_entry *nt_index_find(const struct nt_index *index, unsigned int format_id);

/* The entry for a matched sentence of @size bytes, or NULL if that was not selected */
const struct nt_entry *nt_index_sentence(const struct nt_index *index, const u8 *data, u32 size,
					 u32 address_size, bool wrapped);

/* One word of the set of shapes that can start with the first two of these bytes */
static inline u64 nt_index_shapes(const struct nt_index *index, unsigned int word, const u8 *data,
				  u32 size)
{
	return index->shapes_by_byte[data[0]][word] &
	       (size > 1 ? index->shapes_by_second_byte[data[1]][word] : U64_MAX);
}

static inline bool nt_hint_refutes(struct nt_hint hint, const u8 *data, u32 size)
{
	return hint.at < size && (u8)(data[hint.at] - hint.lowest) > hint.spread;
}

static inline bool nt_starts_sentence(u8 byte)
{
	return byte == '$' || byte == '!';
}

/* False only if no frame starts with these bytes */
static inline bool nt_index_may_start(const struct nt_index *index, const u8 *data, u32 size)
{
	u64 shapes = 0;

	if (!index->starts_frame[*data])
		return false;
	for (unsigned int word = 0; word < NT_INDEX_SHAPES / 64; word++)
		shapes |= nt_index_shapes(index, word, data, size);
	return shapes || nt_starts_sentence(*data);
}

#endif /* NAVTTY_CORE_INDEX_H */
