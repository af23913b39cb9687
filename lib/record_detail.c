// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Decodes a record's detail from its raw bytes, and offers it to programs. */
#include <math.h>

#include "error.h"
#include "extras.h"
#include "status/status.h"

struct collector {
	struct nt_decode decode;	/* first, so that the visitor can find the rest */
	struct navtty_record *record;
};

static struct nt_detail *detail_of(struct nt_decode *decode)
{
	return &((struct collector *)decode)->record->detail;
}

static enum navtty_product product_of(const struct nt_decode *decode)
{
	const struct nt_option *options = decode->format->options;

	for (unsigned int i = 0; options && options[i].name; i++)
		if (!strcmp(options[i].name, "product"))
			return nt_option(decode->options, i);
	return NAVTTY_PRODUCT_OCTANS;
}

/* A status word's codes only judge health. The names of its flags depend on the product. */
static void collect_word(struct nt_decode *decode, const struct nt_field *field, u64 value)
{
	nt_detail_add_integer(detail_of(decode), field->name, (s64)value);
	for (int word = 0; word < NT_WORD_COUNT; word++)
		if (!strcmp(field->name, navtty_word_name(word)))
			nt_status_add_flags(((struct collector *)decode)->record, word,
					    product_of(decode), value);
}

static void collect_field(struct nt_decode *decode, const struct nt_field *field,
			  const struct nt_token *token)
{
	if (field->flags & NT_WORD && token->kind == NT_TOKEN_NUMBER)
		collect_word(decode, field, token->whole);
	else
		nt_detail_add_field(detail_of(decode), field, token, decode->options);
}

static void open_group(struct nt_decode *decode, const char *name)
{
	nt_detail_open(detail_of(decode), name, NT_NODE_OBJECT);
}

static void close_group(struct nt_decode *decode)
{
	nt_detail_close(detail_of(decode));
}

static const struct nt_visitor collector_visitor = { collect_field, open_group, close_group };

/* Leaves @decode on the telegram. A wrapper of unknown content reports its envelope too. */
static void unwrap(struct nt_decode *decode, const struct navtty_record *record)
{
	const struct nt_format *wrapper = record->wrapper ? record->wrapper : record->format;
	struct nt_payload payload = {};

	decode->data = record->raw;
	decode->size = record->header.raw_size;
	if (wrapper->unwrap) {
		decode->format = wrapper;
		nt_decode_reset(decode);
		wrapper->unwrap(decode, &payload);
	}
	if (record->wrapper) {
		decode->data = payload.data;
		decode->size = payload.size;
	}
	decode->format = record->format;
	decode->options = record->header.options;
}

const u8 *nt_record_telegram(const struct navtty_record *record, u8 *scratch, u32 *size)
{
	struct nt_sample sample = {};
	struct nt_decode decode = { .sample = &sample };

	decode.scratch = scratch;
	unwrap(&decode, record);
	*size = decode.size;
	return decode.data;
}

void nt_detail_add_voided(struct nt_detail *detail, u64 voided, const s64 *values)
{
	nt_detail_open(detail, "marked_invalid", NT_NODE_OBJECT);
	for (u64 left = voided; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		nt_detail_add_fixed(detail, navtty_quantity_name((int)quantity), values[quantity]);
	}
	nt_detail_close(detail);
}

static void decode_detail(struct navtty_record *record)
{
	const struct nt_extra *extra = nt_extra(record->format->id);
	struct collector collector;
	struct nt_decode *decode = &collector.decode;
	u8 scratch[NT_SCRATCH_SIZE];
	struct nt_sample sample;

	collector.record = record;
	decode->options = 0;
	decode->sample = &sample;
	decode->visitor = &collector_visitor;
	decode->scratch = scratch;
	/* Hooks and voided values need the quantities read again; a plain table does not. */
	decode->named_only = nt_is_plain_table(record->format) && !extra->detail &&
			     record->header.health <= NAVTTY_HEALTH_OK;
	decode->strict = false;
	unwrap(decode, record);
	if (!decode->size)
		return;
	nt_decode(decode);
	if (decode->voided)
		nt_detail_add_voided(&record->detail, decode->voided, sample.value);
	if (extra->detail)
		extra->detail(decode, &record->detail);
}

struct nt_detail *nt_record_detail(const struct navtty_record *record)
{
	/* The detail is a cache of what the raw bytes say. */
	struct navtty_record *cached = (struct navtty_record *)record;

	if (cached->detail_pending) {
		cached->detail_pending = false;
		decode_detail(cached);
	}
	return &cached->detail;
}

static const struct nt_node *find(const struct navtty_record *record, const char *path)
{
	const struct nt_detail *detail = nt_record_detail(record);

	return nt_detail_find(detail, nt_detail_root(detail), path);
}

bool navtty_record_get_number(const struct navtty_record *record, const char *path, double *value)
{
	return nt_node_number(find(record, path), value);
}

const char *navtty_record_get_text(const struct navtty_record *record, const char *path)
{
	const struct nt_node *node = find(record, path);

	return nt_node_text(&record->detail, node);
}

static int outcome(const struct navtty_record *record)
{
	if (!nt_detail_failed(&record->detail))
		return 0;
	if (record->detail.depth == NT_DETAIL_DEPTH_MAX)
		return nt_fail(E2BIG, "detail is nested more than %d deep", NT_DETAIL_DEPTH_MAX);
	return nt_fail(ENOMEM, "out of memory");
}

int navtty_record_add_number(struct navtty_record *record, const char *key, double value)
{
	nt_detail_add_number(nt_record_detail(record), key, value);
	return outcome(record);
}

int navtty_record_add_integer(struct navtty_record *record, const char *key, int64_t value)
{
	nt_detail_add_integer(nt_record_detail(record), key, value);
	return outcome(record);
}

int navtty_record_add_text(struct navtty_record *record, const char *key, const char *text)
{
	nt_detail_add_text(nt_record_detail(record), key, text);
	return outcome(record);
}

int navtty_record_open_object(struct navtty_record *record, const char *key)
{
	nt_detail_open(nt_record_detail(record), key, NT_NODE_OBJECT);
	return outcome(record);
}

int navtty_record_open_array(struct navtty_record *record, const char *key)
{
	nt_detail_open(nt_record_detail(record), key, NT_NODE_ARRAY);
	return outcome(record);
}

int navtty_record_close_container(struct navtty_record *record)
{
	if (!record->detail.depth)
		return nt_fail(EINVAL, "no object or array is open");
	nt_detail_close(&record->detail);
	return outcome(record);
}
