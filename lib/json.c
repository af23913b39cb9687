// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes a record as one line of JSON. Room is made once, for the worst case. */
#include "core/bytes.h"
#include "error.h"
#include "text.h"

#define HEADER_ROOM	2048
#define MEMBER_ROOM	(NT_TEXT_SIZE + 48)
#define ESCAPE_SIZE	6

#define PUT(out, literal)	((char *)mempcpy(out, literal, sizeof(literal) - 1))
#define KEY(out, name)		PUT(out, ",\"" name "\":")

static const char hex_digits[] = "0123456789abcdef";

/* Each quantity's key with its punctuation, of a size that is copied without a loop */
static struct {
	char text[31];
	u8 size;
} quantity_keys[NT_QUANTITY_COUNT];

static __attribute__((constructor)) void make_quantity_keys(void)
{
	for (int quantity = 1; quantity < NT_QUANTITY_COUNT; quantity++)
		quantity_keys[quantity].size = snprintf(quantity_keys[quantity].text,
							sizeof(quantity_keys[0].text), ",\"%s\":",
							nt_quantity_names[quantity]);
}

/* Whether all eight bytes are printable ASCII, and none is a quote or a backslash */
static bool is_plain(u64 word)
{
	u64 quotes = word ^ NT_EACH_BYTE('"'), backslashes = word ^ NT_EACH_BYTE('\\');
	u64 borrows = (word - NT_EACH_BYTE(' ')) | (quotes - NT_EACH_BYTE(1)) |
		      (backslashes - NT_EACH_BYTE(1));

	return !((word | borrows | (word + NT_EACH_BYTE(1))) & NT_EACH_BYTE(0x80));
}

/* A byte from a sensor that is no printable ASCII goes out as that code point, escaped. */
static char *put_string(char *out, const char *text, size_t size)
{
	*out++ = '"';
	for (; size >= 8 && is_plain(nt_load_le((const u8 *)text, 8)); size -= 8, text += 8)
		out = mempcpy(out, text, 8);
	for (const char *end = text + size; text < end; text++) {
		u8 c = *text;

		if (likely(nt_is_printable(c) && c != '"' && c != '\\')) {
			*out++ = (char)c;
		} else if (nt_is_printable(c)) {
			*out++ = '\\';
			*out++ = (char)c;
		} else {
			out = PUT(out, "\\u00");
			*out++ = hex_digits[c >> 4];
			*out++ = hex_digits[c & 15];
		}
	}
	*out++ = '"';
	return out;
}

/* One of our own words, which need no escapes */
static char *put_word(char *out, const char *word)
{
	*out++ = '"';
	for (word = word ? word : "unknown"; *word;)
		*out++ = *word++;
	*out++ = '"';
	return out;
}

static char *put_leaf(char *out, const struct nt_detail *detail, const struct nt_node *node)
{
	switch (node->kind) {
	case NT_NODE_INTEGER:
		return nt_put_integer(out, node->integer);
	case NT_NODE_FIXED:
		return nt_put_fixed(out, node->integer);
	case NT_NODE_SINGLE:
	case NT_NODE_DOUBLE:
		return nt_put_real(out, node->real, node->kind == NT_NODE_SINGLE);
	case NT_NODE_TEXT:
		return put_string(out, nt_node_text(detail, node), node->text.size);
	default:
		return PUT(out, "null");
	}
}

static char *put_detail(char *out, const struct nt_detail *detail)
{
	const struct nt_node *open[NT_DETAIL_DEPTH_MAX + 1] = { nt_detail_root(detail) };
	const struct nt_node *node = open[0];
	int depth = 0;

	if (!node)
		return PUT(out, "{}");
	*out++ = '{';
	for (node++; depth >= 0;) {
		bool in_object = open[depth]->kind == NT_NODE_OBJECT;

		if (node == nt_node_after(open[depth])) {
			*out++ = in_object ? '}' : ']';
			depth--;
			continue;
		}
		if (node != open[depth] + 1)
			*out++ = ',';
		if (in_object) {
			out = put_string(out, nt_node_key(detail, node), node->key_size);
			*out++ = ':';
		}
		if (node->kind >= NT_NODE_OBJECT) {
			*out++ = node->kind == NT_NODE_OBJECT ? '{' : '[';
			open[++depth] = node;
		} else {
			out = put_leaf(out, detail, node);
		}
		node++;
	}
	return out;
}

static char *put_arrival(char *out, const struct navtty_record_header *header)
{
	if (header->clock_state != NAVTTY_CLOCK_NONE) {
		out = nt_put_utc(PUT(out, ",\"utc\":\""), header->utc_ns,
				 header->flags & NAVTTY_FLAG_LEAP_SECOND);
		*out++ = '"';
		if (header->utc_uncertainty_ns != NAVTTY_UNCERTAINTY_UNKNOWN)
			out = nt_put_integer(KEY(out, "utc_uncertainty_ns"),
					     header->utc_uncertainty_ns);
	}
	if (header->stamp_source == NAVTTY_STAMP_NONE)
		return out;
	out = put_word(KEY(out, "stamp_source"), navtty_stamp_source_name(header->stamp_source));
	if (header->stamp_source == NAVTTY_STAMP_LOG)
		return out;

	out = put_word(KEY(out, "clock"), navtty_clock_state_name(header->clock_state));
	out = nt_put_integer(KEY(out, "stamp_ns"), header->stamp_ns);
	if (header->stamp_uncertainty_ns != NAVTTY_UNCERTAINTY_UNKNOWN)
		out = nt_put_integer(KEY(out, "stamp_uncertainty_ns"), header->stamp_uncertainty_ns);
	if (header->latency_ns)
		out = nt_put_integer(KEY(out, "latency_ns"), header->latency_ns);
	out = nt_put_integer(KEY(out, "port"), header->port);
	return nt_put_digits(KEY(out, "sequence"), header->sequence, 1);
}

static char *put_aiding(char *out, unsigned int aiding)
{
	out = PUT(out, ",\"aiding\":[");
	if (aiding & NAVTTY_AIDING_POSITION)
		out = PUT(out, "\"position\",");
	if (aiding & NAVTTY_AIDING_SPEED)
		out = PUT(out, "\"speed\",");
	if (aiding & NAVTTY_AIDING_HEADING)
		out = PUT(out, "\"heading\",");
	out -= out[-1] == ',';
	return PUT(out, "]");
}

static char *put_quantities(char *out, const struct navtty_record *record)
{
	u64 time = NT_Q(TIME_OF_DAY_S) | NT_Q(DATE_S);

	if (record->present & time) {
		out = nt_put_sensor_time(PUT(out, ",\"sensor_time\":\""), record);
		*out++ = '"';
	}
	for (u64 left = record->present & ~time; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		memcpy(out, &quantity_keys[quantity], sizeof(quantity_keys[0]));
		out = nt_put_fixed(out + quantity_keys[quantity].size, record->value[quantity]);
	}
	if (nt_record_has(record, NAVTTY_Q_ROLL_DEG) && record->has_roll_kind)
		out = put_word(KEY(out, "roll_kind"),
			       navtty_roll_kind_name(record->header.roll_kind));
	return out;
}

static char *put_frame(char *out, const struct navtty_record *record)
{
	const struct navtty_record_header *header = &record->header;

	if (record->wrapper)
		out = put_word(KEY(out, "wrapper"), record->wrapper->name);
	out = put_quantities(out, record);
	out = put_word(KEY(out, "health"), navtty_health_name(header->health));
	if (header->aiding & NAVTTY_AIDING_KNOWN)
		out = put_aiding(out, header->aiding);
	if (header->flags & NAVTTY_FLAG_IMPOSSIBLE)
		out = PUT(out, ",\"impossible_value\":true");
	if (header->flags & NAVTTY_FLAG_ASSUMED && record->format)
		out = PUT(nt_put_assumptions(PUT(out, ",\"assumed\":\""), record), "\"");
	return put_detail(KEY(out, "detail"), &record->detail);
}

static char *put_rejected(char *out, const struct navtty_record *record)
{
	const struct navtty_record_header *header = &record->header;

	out = put_word(KEY(out, "reason"), navtty_reject_reason_name(header->reject_reason));
	out = nt_put_digits(KEY(out, "offset"), header->stream_offset, 1);
	out = nt_put_integer(KEY(out, "size"), header->raw_size);
	return put_string(KEY(out, "raw"), (const char *)record->raw, header->raw_size);
}

static char *put_clock(char *out, const struct navtty_clock_status *status)
{
	out = put_word(KEY(out, "state"), navtty_clock_state_name((int)status->state));
	out = put_word(KEY(out, "reason"), navtty_clock_reason_name((int)status->reason));
	out = nt_put_integer(KEY(out, "uncertainty_ns"), status->uncertainty_ns);
	out = nt_put_integer(KEY(out, "frequency_ppb"), status->frequency_ppb);
	out = nt_put_integer(KEY(out, "pulse_offset_ns"), status->pulse_offset_ns);
	out = PUT(out, ",\"warnings\":[");
	for (u64 left = status->warnings; left; left &= left - 1)
		out = PUT(put_word(out, navtty_clock_warning_name(left & -left)), ",");
	out -= out[-1] == ',';
	return PUT(out, "]");
}

static char *put_line(char *out, const struct navtty_line *line)
{
	out = nt_put_integer(KEY(out, "baud"), line->baud);
	out = nt_put_integer(KEY(out, "data_bits"), line->data_bits);
	out = put_string(KEY(out, "parity"), (const char *)&line->parity, 1);
	out = nt_put_integer(KEY(out, "stop_bits"), line->stop_bits);
	if (line->batching == NAVTTY_BATCHING_FIFO)
		out = nt_put_integer(KEY(out, "fifo_trigger"), line->fifo_trigger);
	if (line->batching == NAVTTY_BATCHING_TIMER)
		out = nt_put_integer(KEY(out, "timer_us"), line->timer_us);
	return out;
}

static char *put_body(char *out, const struct navtty_record *record)
{
	const struct navtty_pulse *pulse = (const void *)record->event;
	const struct navtty_loss *loss = (const void *)record->event;

	if (record->header.type == NAVTTY_RECORD_FRAME)
		return put_frame(out, record);
	if (record->header.type == NAVTTY_RECORD_REJECTED)
		return put_rejected(out, record);
	switch (record->header.event_size ? record->header.type : 0) {
	case NAVTTY_RECORD_LOSS:
		out = nt_put_digits(KEY(out, "records"), loss->records, 1);
		return nt_put_digits(KEY(out, "bytes"), loss->bytes, 1);
	case NAVTTY_RECORD_PULSE:
		return put_word(KEY(out, "edge"), pulse->edge ? "falling" : "rising");
	case NAVTTY_RECORD_CLOCK:
		return put_clock(out, (const void *)record->event);
	case NAVTTY_RECORD_LINE:
		return put_line(out, (const void *)record->event);
	default:
		return out;
	}
}

const char *navtty_record_to_json(const struct navtty_record *record, size_t *size)
{
	static const char *const checksums[] = { "absent", "ok", "bad" };
	const struct nt_detail *detail = nt_record_detail(record);
	const struct navtty_record_header *header = &record->header;
	struct nt_buffer *json = (struct nt_buffer *)&record->json;
	size_t members = NT_QUANTITY_COUNT + detail->nodes.size / sizeof(struct nt_node);
	char *out;

	if (nt_detail_failed(detail) ||
	    !nt_buffer_reserve(json, HEADER_ROOM + members * MEMBER_ROOM +
				     (detail->text.size + header->raw_size) * ESCAPE_SIZE)) {
		nt_fail(ENOMEM, "out of memory");
		return NULL;
	}
	out = put_word(PUT(json->data, "{\"type\":"), navtty_record_get_type(record));
	if (header->type <= NAVTTY_RECORD_REJECTED)
		out = put_word(KEY(out, "checksum"), checksums[header->checksum % 3]);
	out = PUT(put_body(put_arrival(out, header), record), "}\n");
	*out = '\0';
	if (size)
		*size = out - (char *)json->data;
	return (const char *)json->data;
}
