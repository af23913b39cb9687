// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Joins text that is sent in numbered parts: TXT sentences and a Lodestar's settings. */
#include "core/formats/lodestar.h"
#include "extras.h"

#define MESSAGE_MAX	(128 * 1024UL)

struct series {
	double total;
	double identifier;
	double last_number;
	u16 talker;
	unsigned int count;	/* of parts so far; 0 after a break */
	size_t size;
	char text[MESSAGE_MAX];
};

/* 0 for the settings, which have none */
static u16 talker_of(const struct navtty_record *record)
{
	u8 scratch[NT_SCRATCH_SIZE];
	u32 size;
	const u8 *telegram = nt_record_telegram(record, scratch, &size);

	return record->format->address && size > 2 ? nt_load_le(telegram + 1, 2) : 0;
}

/* Returns whether the record's part completes the series. */
static bool add_part(struct series *series, const struct navtty_record *record, double total,
		     const char *text)
{
	double number = -1, identifier = 0;
	u16 talker = talker_of(record);
	size_t size = strlen(text);

	navtty_record_get_number(record, "number", &number);
	navtty_record_get_number(record, "identifier", &identifier);
	if (!series->count || total != series->total || identifier != series->identifier ||
	    talker != series->talker || number != series->last_number + 1) {
		series->count = 0;
		series->size = 0;
		if (number != 0 && number != 1)
			return false;
	}
	if (size > MESSAGE_MAX - series->size) {
		series->count = 0;
		return false;
	}
	memcpy(series->text + series->size, text, size);
	series->size += size;
	series->total = total;
	series->identifier = identifier;
	series->talker = talker;
	series->last_number = number;
	if (++series->count != total)
		return false;
	series->count = 0;
	return true;
}

/* Returns whether the record has ended a series of several parts. */
static bool join(struct series *series, struct navtty_record *record)
{
	const char *text = navtty_record_get_text(record, "text") ?: "";
	char single[NT_MUX_PAYLOAD_MAX + 1];
	double total = 0;

	navtty_record_get_number(record, "total", &total);
	/* A short message may come between the parts of a long one. The detail's text can move. */
	if (total == 1) {
		snprintf(single, sizeof(single), "%s", text);
		navtty_record_add_text(record, "message", single);
		return false;
	}
	if (!add_part(series, record, total, text))
		return false;
	nt_detail_add_chars(&record->detail, "message", series->text, series->size);
	return true;
}

static void follow_settings(void *state, struct navtty_record *record)
{
	join(state, record);
}

/* The last part stands for the whole self test, and keeps its own raw bytes. */
static void become_self_test(struct navtty_record *record, const u8 bytes[NT_BIST_SIZE])
{
	struct navtty_record whole = {
		.header.raw_size = NT_BIST_SIZE,
		.format = nt_format(NAVTTY_FORMAT_LODESTAR_BIST),
		.raw = bytes,
		.detail_pending = true,
	};
	struct nt_sample sample;
	struct nt_decode decode = {
		.format = whole.format, .data = bytes, .size = NT_BIST_SIZE, .sample = &sample,
	};

	nt_decode(&decode);
	navtty_record_set_format(record, NAVTTY_FORMAT_LODESTAR_BIST);
	navtty_record_set_health(record, sample.health);
	navtty_record_set_fixed(record, NAVTTY_Q_SYSTEM_TIME_S,
				sample.value[NAVTTY_Q_SYSTEM_TIME_S]);
	nt_detail_copy(&record->detail, nt_record_detail(&whole));
	nt_record_release(&whole);
}

static void follow_text(void *state, struct navtty_record *record)
{
	struct series *series = state;
	u8 bytes[NT_BIST_SIZE];

	if (join(series, record) && series->size == 2 * sizeof(bytes) &&
	    nt_unhex(bytes, (const u8 *)series->text, sizeof(bytes)))
		become_self_test(record, bytes);
}

const struct nt_extra nt_series_extras[] = {
	{ NAVTTY_FORMAT_TXT, .follow = follow_text, .state_size = sizeof(struct series) },
	{ NAVTTY_FORMAT_LODESTAR_SETTINGS, .follow = follow_settings,
	  .state_size = sizeof(struct series) },
	{}
};
