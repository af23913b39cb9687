// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Puts telegrams into the Lodestar's multiplex packet or its time-tagged line. */
#include <math.h>

#include "lodestar.h"

#define TIME_BITS	(8 * NT_MUX_TIME_SIZE)

/* The envelope that a record came in stays with it, whatever it is sent as. */
static bool envelope_number(struct nt_encode *encode, const char *path, double highest,
			    double *value)
{
	if (!navtty_record_get_number(encode->record, path, value))
		return false;
	if (*value >= 0 && *value <= highest)
		return true;
	nt_encode_fail(encode, EINVAL, "detail %s must be 0 to %.0f", path, highest);
	*value = 0;
	return false;
}

static bool envelope_time_us(struct nt_encode *encode, const char *path, u64 *time_us)
{
	double seconds;

	if (!envelope_number(encode, path, (double)(BIT_ULL(TIME_BITS) - 1) / 1e6, &seconds))
		return false;
	*time_us = llround(seconds * 1e6);
	return true;
}

/* The record's own timestamp, or else its system time, or 0 */
static u64 timestamp_us(struct nt_encode *encode)
{
	u64 time_us = 0;

	if (!envelope_time_us(encode, "multiplex.timestamp_s", &time_us) &&
	    !envelope_time_us(encode, "log.timestamp_s", &time_us) &&
	    nt_sample_has(&encode->sample, NAVTTY_Q_SYSTEM_TIME_S))
		time_us = (encode->sample.value[NAVTTY_Q_SYSTEM_TIME_S] + 500) / 1000;
	return min(time_us, BIT_ULL(TIME_BITS) - 1);
}

static unsigned int choose_mid(struct nt_encode *encode)
{
	const struct nt_mux_message *message = nt_mux_messages;
	double sent;

	if (encode->envelope.mid)
		return encode->envelope.mid - 1;
	while (message->format && (message->format != encode->format->id ||
				   (message->choice &&
				    message->choice - 1U != nt_option(encode->options, 0))))
		message++;
	if (encode->scope && !(message->choice && nt_option_given(encode->options, 0)) &&
	    envelope_number(encode, "multiplex.mid", NT_MUX_MID_MAX, &sent))
		return (unsigned int)sent;
	return message->format ? message->mid : NT_MUX_MID_ANY;
}

static unsigned int choose_id(struct nt_encode *encode)
{
	bool timestamped = encode->format->id == NAVTTY_FORMAT_LODESTAR_SD_HEADER;
	double sid = 0, reserved = 0, seconds;

	if (encode->scope) {
		envelope_number(encode, "multiplex.sid", NT_MUX_SID_MAX, &sid);
		envelope_number(encode, "multiplex.reserved", 1, &reserved);
		timestamped |= navtty_record_get_number(encode->record, "multiplex.timestamp_s",
							&seconds);
	}
	if (encode->envelope.sid)
		sid = encode->envelope.sid - 1;
	if (encode->envelope.timestamp)
		timestamped = encode->envelope.timestamp - 1;
	return (timestamped ? NT_MUX_TIMESTAMPED : 0) | (reserved != 0 ? NT_MUX_RESERVED : 0) |
	       (unsigned int)sid << NT_MUX_SID_SHIFT | choose_mid(encode);
}

static void add_time(struct nt_buffer *body, u64 time_us)
{
	for (int i = 0; i < NT_MUX_TIME_SIZE; i++)
		nt_buffer_add_byte(body, time_us >> (8 * i));
}

static void add_header(struct nt_encode *encode, struct nt_buffer *body)
{
	unsigned int id = choose_id(encode);
	u64 time_us;

	nt_buffer_add_byte(body, id >> 8);
	nt_buffer_add_byte(body, id);
	if (id & NT_MUX_TIMESTAMPED)
		add_time(body, timestamp_us(encode));
	/* A logged PD4's own times go wherever the packet's would. */
	if (!encode->scope || encode->envelope.timestamp == 1)
		return;
	if (envelope_time_us(encode, "multiplex.arrival_time_s", &time_us))
		add_time(body, time_us);
	if (envelope_time_us(encode, "multiplex.trigger_time_s", &time_us))
		add_time(body, time_us);
}

void nt_mux_wrap(struct nt_encode *encode)
{
	struct nt_buffer body = {}, *out = encode->out;
	size_t size = out->size - encode->start;

	if (size > NT_MUX_PAYLOAD_MAX) {
		nt_encode_fail(encode, EMSGSIZE, "%zu bytes are more than a multiplex packet's %d",
			       size, NT_MUX_PAYLOAD_MAX);
		return;
	}
	add_header(encode, &body);
	if (size)
		nt_buffer_add(&body, out->data + encode->start, size);
	nt_buffer_add_byte(&body, nt_xor(body.data, body.size));

	out->size = encode->start;
	nt_buffer_add(out, (const u8 []){ NT_DLE, NT_STX }, 2);
	for (size_t i = 0; i < body.size; i++) {
		if (body.data[i] == NT_DLE)
			nt_buffer_add_byte(out, NT_DLE);
		nt_buffer_add_byte(out, body.data[i]);
	}
	nt_buffer_add(out, (const u8 []){ NT_DLE, NT_ETX }, 2);
	out->failed |= body.failed;
	nt_buffer_release(&body);
}

/* Whether the record is a telegram to be wrapped, rather than an envelope's unknown content */
static bool has_own_format(const struct nt_encode *encode)
{
	return encode->record->format && !encode->record->format->unwrap;
}

static void put_payload(struct nt_encode *encode)
{
	if (nt_encode_find(encode, "payload"))
		nt_encode_binary(encode, encode->format->fields, 0);
	else
		nt_encode_fail(encode, ENODATA,
			       "needs a record with a type, or the detail payload");
}

void nt_mux_encode(struct nt_encode *encode)
{
	if (has_own_format(encode)) {
		nt_encode_as_itself(encode, encode->out, true);
		return;
	}
	put_payload(encode);
	nt_mux_wrap(encode);
}

void nt_log_encode(struct nt_encode *encode)
{
	struct nt_buffer *out = encode->out;
	size_t brace;

	nt_buffer_printf(out, ":%012llX,{", timestamp_us(encode));
	brace = out->size - 1;
	if (has_own_format(encode))
		nt_encode_as_itself(encode, out, false);
	else
		put_payload(encode);
	if (out->failed)
		return;
	while (nt_is_line_end(out->data[out->size - 1]))
		out->size--;
	for (size_t i = brace + 1; i < out->size; i++)
		if (!nt_is_printable(out->data[i]) || out->data[i] == '{' ||
		    (out->data[i] == '*' && out->data[i - 1] == '}'))
			nt_encode_fail(encode, EINVAL, "cannot hold the byte 0x%02x", out->data[i]);
	nt_buffer_add_byte(out, '}');
	nt_buffer_printf(out, "*%02X\r\n", nt_xor(out->data + brace, out->size - brace));
	if (out->size - encode->start > NT_LINE_MAX)
		nt_encode_fail(encode, EMSGSIZE, "the line is longer than %d bytes", NT_LINE_MAX);
}
