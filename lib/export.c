// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Records as rows of CSV and as the lines of a ship's logger. */
#include <pthread.h>

#include "core/bytes.h"
#include "error.h"
#include "export.h"
#include "text.h"

#define DETAIL_KEY	",\"detail\":"
#define CELLS_ROOM	((size_t)(NT_QUANTITY_COUNT + 16) * NT_TEXT_SIZE)
#define ESCAPE_SIZE	6

/* The quantities up to this one stand before "detail"; any that are added come after "raw". */
#define LAST_OF_FIRST_EDITION	NAVTTY_Q_DELAYED_HEAVE_TIME_S

static pthread_once_t line_key_once = PTHREAD_ONCE_INIT;
static pthread_key_t line_key;

static void free_line(void *line)
{
	nt_buffer_release(line);
}

static void create_line_key(void)
{
	pthread_key_create(&line_key, free_line);
}

/* This thread's line, empty and with @room; the key frees it when the thread ends. */
static struct nt_buffer *start_line(size_t room)
{
	static _Thread_local struct nt_buffer line;

	if (!line.data) {
		pthread_once(&line_key_once, create_line_key);
		pthread_setspecific(line_key, &line);
	}
	nt_buffer_clear(&line);
	return nt_buffer_reserve(&line, room) ? &line : NULL;
}

static const char *end_line(struct nt_buffer *line, char *out, size_t *size)
{
	out = stpcpy(out, "\n");
	if (size)
		*size = out - (char *)line->data;
	return (const char *)line->data;
}

/* Quotes inside a string are escaped, so the key cannot be imitated. Detail comes last. */
const char *nt_record_detail_to_json(const struct navtty_record *frame, size_t *size)
{
	const char *json = navtty_record_to_json(frame, size);
	const char *detail;

	if (!json)
		return NULL;
	detail = strstr(json, DETAIL_KEY) + strlen(DETAIL_KEY);
	*size -= (detail - json) + strlen("}\n");
	return detail;
}

static bool has_column(int quantity)
{
	return quantity != NAVTTY_Q_TIME_OF_DAY_S && quantity != NAVTTY_Q_DATE_S;
}

static char *put_word(char *out, const char *word)
{
	*out++ = ',';
	return stpcpy(out, word ?: "");
}

/* Their values, or without a record their names */
static char *put_quantities(char *out, const struct navtty_record *record, int first, int last)
{
	for (int quantity = first; quantity <= last; quantity++) {
		if (!has_column(quantity))
			continue;
		out = put_word(out, record ? "" : navtty_quantity_name(quantity));
		if (record && nt_record_has(record, quantity))
			out = nt_put_fixed(out, record->value[quantity]);
	}
	return out;
}

const char *navtty_csv_heading(size_t *size)
{
	struct nt_buffer *line = start_line(CELLS_ROOM);
	char *out;

	if (!line)
		return NULL;
	out = stpcpy((char *)line->data, "type,utc,sensor_time,checksum,health,roll_kind,port,"
					 "stamp_source,clock,utc_uncertainty_ns,latency_ns");
	out = stpcpy(put_quantities(out, NULL, 1, LAST_OF_FIRST_EDITION), ",detail,raw");
	out = put_quantities(out, NULL, LAST_OF_FIRST_EDITION + 1, NT_QUANTITY_COUNT - 1);
	return end_line(line, out, size);
}

static char *put_description(char *out, const struct navtty_record *record)
{
	static const char *const checksums[] = { "absent", "ok", "bad" };
	const struct navtty_record_header *header = &record->header;
	bool has_roll = nt_record_has(record, NAVTTY_Q_ROLL_DEG) && record->has_roll_kind;
	bool is_frame = header->type == NAVTTY_RECORD_FRAME;

	out = put_word(stpcpy(out, navtty_record_get_type(record)), "");
	if (header->clock_state)
		out = nt_put_utc(out, header->utc_ns, header->flags & NAVTTY_FLAG_LEAP_SECOND);
	out = nt_put_sensor_time(put_word(out, ""), record);
	out = put_word(out, header->type <= NAVTTY_RECORD_REJECTED ?
			    checksums[header->checksum % ARRAY_SIZE(checksums)] : "");
	out = put_word(out, is_frame ? navtty_health_name(header->health) : "");
	return put_word(out, has_roll ? navtty_roll_kind_name(header->roll_kind) : "");
}

static char *put_stamp(char *out, const struct navtty_record_header *header)
{
	out = nt_put_integer(put_word(out, ""), header->port);
	out = put_word(out,
		       header->stamp_source ? navtty_stamp_source_name(header->stamp_source) : "");
	out = put_word(out,
		       header->clock_state ? navtty_clock_state_name(header->clock_state) : "");
	out = put_word(out, "");
	if (header->clock_state && header->utc_uncertainty_ns != NAVTTY_UNCERTAINTY_UNKNOWN)
		out = nt_put_integer(out, header->utc_uncertainty_ns);
	out = put_word(out, "");
	return header->latency_ns ? nt_put_integer(out, header->latency_ns) : out;
}

static char *put_escape(char *out, u8 byte)
{
	return out + snprintf(out, ESCAPE_SIZE, "\\x%02x", byte);
}

/* A spreadsheet in much of Europe splits at semicolons, whatever the quotes say. */
static char *put_json_cell(char *out, const char *json, size_t size)
{
	*out++ = '"';
	for (size_t i = 0; i < size; i++) {
		if (json[i] == '"')
			*out++ = '"';
		if (json[i] == ';')
			out = stpcpy(out, "\\u003b");
		else
			*out++ = json[i];
	}
	return stpcpy(out, "\"");
}

/* The apostrophe keeps a spreadsheet from taking the text for a formula. */
static char *put_bytes_cell(char *out, const u8 *bytes, size_t size)
{
	out = stpcpy(out, "\"'");
	for (size_t i = 0; i < size; i++) {
		if (!nt_is_printable(bytes[i]) || strchr("\";\\", bytes[i]))
			out = put_escape(out, bytes[i]);
		else
			*out++ = (char)bytes[i];
	}
	return stpcpy(out, "\"");
}

const char *navtty_record_to_csv(const struct navtty_record *record, size_t *size)
{
	const struct navtty_record_header *header = &record->header;
	struct nt_buffer *line = NULL;
	const char *json = "";
	size_t json_size = 0;
	char *out;

	if (header->type == NAVTTY_RECORD_FRAME) {
		json = nt_record_detail_to_json(record, &json_size);
	} else if (header->type != NAVTTY_RECORD_REJECTED) {
		json = navtty_record_to_json(record, &json_size);
		json_size--;
	}
	if (json)
		line = start_line(CELLS_ROOM + (json_size + header->raw_size) * ESCAPE_SIZE);
	if (!line)
		return NULL;
	out = put_stamp(put_description((char *)line->data, record), header);
	out = put_word(put_quantities(out, record, 1, LAST_OF_FIRST_EDITION), "");
	if (json_size > strlen("{}"))
		out = put_json_cell(out, json, json_size);
	out = put_word(out, "");
	if (header->type == NAVTTY_RECORD_REJECTED)
		out = put_bytes_cell(out, record->raw, header->raw_size);
	out = put_quantities(out, record, LAST_OF_FIRST_EDITION + 1, NT_QUANTITY_COUNT - 1);
	return end_line(line, out, size);
}

/* OpenRVDAS reads exactly six decimals. */
static char *put_log_time(char *out, const struct navtty_record_header *header)
{
	s64 fraction_ns = (header->utc_ns % NSEC_PER_SEC + NSEC_PER_SEC) % NSEC_PER_SEC;

	nt_put_utc(out, header->utc_ns, header->flags & NAVTTY_FLAG_LEAP_SECOND);
	out = stpcpy(out + strlen("1970-01-01T00:00:00"), ".");
	return stpcpy(nt_put_digits(out, fraction_ns / NSEC_PER_USEC, 6), "Z ");
}

const char *navtty_record_to_log_line(const struct navtty_record *record, const char *id,
				      size_t *size)
{
	bool is_text = !record->wrapper &&
		       (!record->format || record->format->framing != NT_BINARY);
	size_t length = record->header.raw_size;
	struct nt_buffer *line;
	char *out;

	if (!record->header.clock_state) {
		nt_fail(ENODATA, "a log line needs a time, and a telegram of this input has none");
		return NULL;
	}
	line = start_line(strlen(id ?: "") + (size_t)2 * NT_TEXT_SIZE + length * ESCAPE_SIZE);
	if (!line)
		return NULL;
	out = (char *)line->data;
	if (id)
		out = stpcpy(stpcpy(out, id), " ");
	out = put_log_time(out, &record->header);
	while (is_text && length && nt_is_line_end(record->raw[length - 1]))
		length--;
	for (size_t i = 0; i < length; i++) {
		if (nt_is_printable(record->raw[i]) && (is_text || record->raw[i] != '\\'))
			*out++ = (char)record->raw[i];
		else
			out = put_escape(out, record->raw[i]);
	}
	return end_line(line, out, size);
}
