// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bytes.h"
#include "index.h"
#include "match.h"

#define TALKER_SIZE	2
#define TYPE_SIZE	3

/* Up to eight characters as a number */
static u64 address_key(const u8 *address, u32 size)
{
	u64 key = 0;

	if (size == TALKER_SIZE + TYPE_SIZE)
		return nt_load(address, 4, true) << 8 | address[4];
	for (u32 i = 0; i < size; i++)
		key = key << 8 | address[i];
	return key;
}

static unsigned int bucket_of(u64 key)
{
	return key * 0x9e3779b97f4a7c15ULL >> 56;
}

static void add_sentence(struct nt_index *index, struct nt_entry *entry)
{
	const char *address = entry->format->address;
	u32 size = 0;
	u8 *link;

	/* The key of any talker's sentence has dashes, which no real address has. */
	while (address[size] && address[size] != ',')
		size++;
	entry->address_key = address_key((const u8 *)address, size);
	for (link = &index->buckets[bucket_of(entry->address_key)]; *link;)
		link = &index->entries[*link - 1].next;
	*link = entry - index->entries + 1;
}

static void find_hints(struct nt_shape *shape, const struct nt_entry *entry)
{
	const struct nt_format *format = entry->format;
	const struct nt_bytes *sync = &format->sync, *trailer = &format->trailer;

	shape->hints[0] = (struct nt_hint){ .spread = 0xff };
	shape->hints[1] = shape->hints[0];
	if (format->match)
		return;
	if (format->flags & NT_WEAK && !entry->named && format->framing == NT_BINARY && !format->length)
		shape->next_at = format->size;
	if (sync->size > 1)
		shape->hints[0] = (struct nt_hint){ sync->size - 1, sync->bytes[sync->size - 1] };
	if (format->framing == NT_LINE && !format->max_size)
		shape->hints[1] = (struct nt_hint){ format->size, '\n', ' ' - '\n' };
	else if (trailer->size && !format->length)
		shape->hints[1] = (struct nt_hint){ format->size - trailer->size, trailer->bytes[0] };
}

static bool can_start_with(const struct nt_entry *entry, const u8 *bytes, u32 size)
{
	struct nt_match match = {
		.format = entry->format,
		.options = entry->options,
		.data = bytes,
		.available = size,
	};

	return nt_match(&match) != NT_NO;
}

static void add_shape(struct nt_index *index, const struct nt_entry *entry)
{
	unsigned int shape = index->shape_count++, word = shape / 64, second_count = 0;
	u64 bit = BIT_ULL(shape % 64);

	index->shapes[shape].entry = entry - index->entries;
	find_hints(&index->shapes[shape], entry);
	for (unsigned int first = 0; first < 256; first++) {
		if (!can_start_with(entry, (const u8 []){ first }, 1))
			continue;
		index->shapes_by_byte[first][word] |= bit;
		index->starts_frame[first] |= entry->on_stream;
		for (unsigned int second = 0; second < 256 && second_count < 256; second++) {
			u64 *set = &index->shapes_by_second_byte[second][word];

			if (*set & bit || !can_start_with(entry, (const u8 []){ first, second }, 2))
				continue;
			*set |= bit;
			second_count++;
		}
	}
}

const struct nt_entry *nt_index_find(const struct nt_index *index, unsigned int format_id)
{
	for (unsigned int i = 0; i < index->entry_count; i++)
		if (index->entries[i].format->id == format_id)
			return &index->entries[i];
	return NULL;
}

static void add(struct nt_index *index, struct nt_entry settings)
{
	const struct nt_format *format = settings.format;
	struct nt_entry *entry = &index->entries[index->entry_count];

	if (index->entry_count == NT_INDEX_ENTRIES || index->shape_count == NT_INDEX_SHAPES)
		return;
	index->entry_count++;
	*entry = settings;
	entry->roll_kind = nt_format_roll_kind(format, entry->options);
	entry->assumed = nt_format_assumes(format, entry->options) ||
			 (format->twin && !entry->named);

	if (format->id == NAVTTY_FORMAT_NMEA)
		index->unknown_sentence = entry;
	else if (format->framing == NT_SENTENCE)
		add_sentence(index, entry);
	else if (format->framing != NT_PAYLOAD && (entry->named || !(format->flags & NT_NAMED_ONLY)))
		add_shape(index, entry);
}

static void add_named(struct nt_index *index, const struct nt_selection *selection)
{
	for (unsigned int i = 0; i < selection->count; i++) {
		const struct nt_choice *choice = &selection->named[i];
		bool described = choice->format->flags & NT_DESCRIBED;

		add(index, (struct nt_entry){
			.format = described ? nt_layout_copy(&index->layout, &selection->layout) :
					      choice->format,
			.options = choice->options,
			.named = true,
			.on_stream = true,
			.in_wrapper = true,
		});
		if (choice->format->unwrap)
			index->takes_unknown_payloads = true;
	}
}

static void add_wrappers_of_named(struct nt_index *index, const struct nt_selection *selection)
{
	for (unsigned int i = 0; i < selection->count; i++) {
		unsigned int id = selection->named[i].format->wrapper;

		if (id && !nt_index_find(index, id))
			add(index, (struct nt_entry){
				.format = nt_format_by_id(id),
				.on_stream = true,
			});
	}
}

/* Detection tries formats with a checksum or a strict shape, then weak ones, then catch-alls. */
static unsigned int rank_of(const struct nt_format *format)
{
	if (format->flags & NT_GENERIC)
		return 2;
	return format->flags & NT_WEAK ? 1 : 0;
}

static void add_unnamed(struct nt_index *index, unsigned int rank, bool on_stream)
{
	struct nt_format_cursor cursor = {};
	const struct nt_format *format;

	while ((format = nt_format_next(&cursor))) {
		if (rank_of(format) != rank || format->framing == NT_BUNDLE ||
		    format->flags & NT_DESCRIBED || nt_index_find(index, format->id))
			continue;
		/* An envelope can name what detection cannot, unless it is a sentence. */
		if (format->flags & NT_NAMED_ONLY && format->framing == NT_SENTENCE)
			continue;
		add(index, (struct nt_entry){
			.format = format,
			.on_stream = on_stream,
			.in_wrapper = true,
		});
	}
}

void nt_index_build(struct nt_index *index, const struct nt_selection *selection)
{
	bool detect = !selection || selection->detect;

	memset(index, 0, sizeof(*index));
	index->starts_frame['$'] = true;
	index->starts_frame['!'] = true;
	index->takes_unknown_payloads = detect;

	if (selection) {
		add_named(index, selection);
		add_wrappers_of_named(index, selection);
	}
	if (index->takes_unknown_payloads)
		for (unsigned int rank = 0; rank <= 2; rank++)
			add_unnamed(index, rank, detect);
}

static bool is_available(const struct nt_entry *entry, bool wrapped)
{
	return entry && (wrapped ? entry->in_wrapper : entry->on_stream);
}

/* An address such as "PSXN,23" also holds the first field. */
static bool has_whole_address(const struct nt_format *format, const u8 *body, u32 size,
			      u32 address_size)
{
	const char *rest = format->address + address_size;
	u32 length = strlen(rest);

	return nt_starts_with(body, size, rest) &&
	       (length == size || body[length] == ',' || body[length] < '+');
}

static const struct nt_entry *search(const struct nt_index *index, u64 key, const u8 *data,
				     u32 size, u32 address_size, bool wrapped)
{
	const u8 *body = data + 1 + address_size;
	const struct nt_entry *entry;

	size -= 1 + address_size;
	for (u8 link = index->buckets[bucket_of(key)]; link; link = entry->next) {
		const struct nt_format *format;

		entry = &index->entries[link - 1];
		format = entry->format;
		if (entry->address_key != key || !is_available(entry, wrapped))
			continue;
		if (format->address[address_size] &&
		    !has_whole_address(format, body, size, address_size))
			continue;
		if (!format->claims || format->claims(body, size, entry->options))
			return entry;
	}
	return NULL;
}

/* "P" opens a maker's own address, such as Garmin's PGRMC; iXblue also has PH as a talker. */
static bool has_talker(const u8 *address, u32 size)
{
	return size == TALKER_SIZE + TYPE_SIZE && (address[0] != 'P' || address[1] == 'H');
}

const struct nt_entry *nt_index_sentence(const struct nt_index *index, const u8 *data, u32 size,
					 u32 address_size, bool wrapped)
{
	const struct nt_entry *entry = NULL;

	if (data[0] == '$' && address_size <= sizeof(u64)) {
		u64 key = address_key(data + 1, address_size);
		bool any_talker = has_talker(data + 1, address_size);

		/* A maker's own address goes first: PHROT is no ROT. */
		if (!any_talker || data[1] == 'P')
			entry = search(index, key, data, size, address_size, wrapped);
		if (!entry && any_talker)
			entry = search(index, (u64)('-' << 8 | '-') << 24 | (key & 0xffffff), data,
				       size, address_size, wrapped);
		if (!entry && any_talker && data[1] != 'P')
			entry = search(index, key, data, size, address_size, wrapped);
	}
	if (!entry && is_available(index->unknown_sentence, wrapped))
		entry = index->unknown_sentence;
	return entry;
}
