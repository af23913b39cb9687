// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>

#include "core/bytes.h"
#include "error.h"
#include "extras.h"
#include "packet.h"

#define MAGIC		"NVTY"
#define MAGIC_SIZE	4
#define VERSION		1
#define START_SIZE	8
#define SIZES_SIZE	8
#define VALUE_SIZE	10

/* A structure is stored as its members in this order, big-endian. New ones go at the end. */
struct member {
	u8 offset;
	u8 size;
};

#define MEMBER(type, name)	{ offsetof(struct type, name), sizeof(((struct type *)0)->name) }
#define HEADER(name)		MEMBER(navtty_record_header, name)
#define CLOCK(name)		MEMBER(navtty_clock_status, name)
#define LINE(name)		MEMBER(navtty_line, name)

static const struct member header_members[] = {
	HEADER(sequence), HEADER(stream_offset), HEADER(stamp_ns), HEADER(utc_ns), HEADER(options),
	HEADER(stamp_uncertainty_ns), HEADER(utc_uncertainty_ns), HEADER(latency_ns),
	HEADER(flags), HEADER(format), HEADER(wrapper), HEADER(checksum), HEADER(reject_reason),
	HEADER(health), HEADER(roll_kind), HEADER(aiding), HEADER(stamp_source),
	HEADER(clock_state), {}
};

static const struct member no_members[] = { {} };

static const struct member loss_members[] = {
	MEMBER(navtty_loss, records), MEMBER(navtty_loss, bytes), {}
};

static const struct member pulse_members[] = { MEMBER(navtty_pulse, edge), {} };

static const struct member clock_members[] = {
	CLOCK(state), CLOCK(reason), CLOCK(warnings), CLOCK(uncertainty_ns), CLOCK(stamp_ns),
	CLOCK(utc_ns), CLOCK(frequency_ppb), CLOCK(pulse_offset_ns), CLOCK(pulse_jitter_ns),
	CLOCK(pulse_width_ns), CLOCK(sentence_delay_ns), CLOCK(pulses), CLOCK(glitches),
	CLOCK(pulse_port), CLOCK(sentence_port), CLOCK(mode), CLOCK(flags), {}
};

static const struct member line_members[] = {
	LINE(baud), LINE(data_bits), LINE(parity), LINE(stop_bits), LINE(batching),
	LINE(fifo_trigger), LINE(timer_us), {}
};

struct event_layout {
	const struct member *members;
	size_t size;
};

static struct event_layout event_layout(unsigned int type)
{
	static const struct event_layout layouts[] = {
		[NAVTTY_RECORD_LOSS] = { loss_members, sizeof(struct navtty_loss) },
		[NAVTTY_RECORD_PULSE] = { pulse_members, sizeof(struct navtty_pulse) },
		[NAVTTY_RECORD_CLOCK] = { clock_members, sizeof(struct navtty_clock_status) },
		[NAVTTY_RECORD_LINE] = { line_members, sizeof(struct navtty_line) },
	};

	if (type < ARRAY_SIZE(layouts) && layouts[type].members)
		return layouts[type];
	return (struct event_layout){ no_members, 0 };
}

static size_t stored_size(const struct member *members)
{
	size_t size = 0;

	for (; members->size; members++)
		size += members->size;
	return size;
}

/* From the host's byte order to big-endian, or back */
static void copy_swapped(u8 *to, const u8 *from, size_t size)
{
	bool same_order = htobe16(1) == 1;

	for (size_t i = 0; i < size; i++)
		to[i] = from[same_order ? i : size - 1 - i];
}

static void put(struct nt_buffer *out, const void *number, size_t size)
{
	if (!nt_buffer_reserve(out, size))
		return;
	copy_swapped(out->data + out->size, number, size);
	out->size += size;
}

static void put_u16(struct nt_buffer *out, u16 number)
{
	put(out, &number, sizeof(number));
}

static u16 get_u16(const u8 *bytes)
{
	return nt_load(bytes, 2, true);
}

static void put_members(struct nt_buffer *out, const void *structure, const struct member *members)
{
	for (; members->size; members++)
		put(out, (const u8 *)structure + members->offset, members->size);
}

/* Members that the writer did not know stay as they are. */
static void get_members(void *structure, const struct member *members, const u8 *bytes, size_t size)
{
	for (; members->size && members->size <= size; members++) {
		copy_swapped((u8 *)structure + members->offset, bytes, members->size);
		bytes += members->size;
		size -= members->size;
	}
}

static void put_start(struct nt_buffer *out, u8 kind, u16 port)
{
	nt_buffer_add(out, MAGIC, MAGIC_SIZE);
	nt_buffer_add_byte(out, VERSION);
	nt_buffer_add_byte(out, kind);
	put_u16(out, port);
}

void nt_packet_put_record(struct nt_buffer *out, u16 port, const struct navtty_record *record)
{
	const struct member *event_members = event_layout(record->header.type).members;

	put_start(out, record->header.type, port);
	put_u16(out, stored_size(header_members));
	put_u16(out, hweight64(record->present));
	put_u16(out, stored_size(event_members));
	put_u16(out, record->header.raw_size);
	put_members(out, &record->header, header_members);
	for (u64 left = record->present; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		put_u16(out, quantity);
		put(out, &record->value[quantity], sizeof(record->value[quantity]));
	}
	put_members(out, record->event, event_members);
	nt_buffer_add(out, record->raw, record->header.raw_size);
}

void nt_packet_put_port(struct nt_buffer *out, u16 port, const char *name, const char *formats)
{
	put_start(out, NT_PACKET_PORT, port);
	nt_buffer_add(out, name, strnlen(name, NT_PORT_TEXT_MAX));
	nt_buffer_add_byte(out, '\0');
	nt_buffer_add(out, formats, strnlen(formats, NT_PORT_TEXT_MAX));
	nt_buffer_add_byte(out, '\0');
}

int nt_packet_open(struct nt_packet *packet, const u8 *bytes, size_t size)
{
	if (size < START_SIZE || memcmp(bytes, MAGIC, MAGIC_SIZE) != 0)
		return nt_fail(EBADMSG, "a packet is not navtty's");
	if (bytes[4] != VERSION)
		return nt_fail(ENOTSUP, "the recording has version %u, and navtty reads only %u",
			       bytes[4], VERSION);
	*packet = (struct nt_packet){
		.kind = bytes[5],
		.port = get_u16(bytes + 6),
		.body = bytes + START_SIZE,
		.size = size - START_SIZE,
	};
	return 0;
}

int nt_packet_get_port(const struct nt_packet *packet, const char **name, const char **formats)
{
	const u8 *end = packet->body + packet->size;
	const u8 *name_end = memchr(packet->body, '\0', packet->size);

	if (!name_end || !memchr(name_end + 1, '\0', end - name_end - 1))
		return nt_fail(EBADMSG, "a packet is cut short");
	*name = (const char *)packet->body;
	*formats = (const char *)name_end + 1;
	return 0;
}

/* @header has its sizes, and room for the rest behind it. */
static void get_parts(struct navtty_record_header *header, const u8 *sizes)
{
	struct navtty_value *values = (struct navtty_value *)(header + 1);
	u8 *event = (u8 *)(values + header->value_count);
	const u8 *at = sizes + SIZES_SIZE;

	get_members(header, header_members, at, get_u16(sizes));
	at += get_u16(sizes);
	for (size_t i = 0; i < header->value_count; i++, at += VALUE_SIZE) {
		values[i].quantity = get_u16(at);
		copy_swapped((u8 *)&values[i].value, at + 2, sizeof(values[i].value));
	}
	get_members(event, event_layout(header->type).members, at, get_u16(sizes + 4));
	memcpy(event + header->event_size, at + get_u16(sizes + 4), header->raw_size);
}

int nt_packet_get_record(const struct nt_packet *packet, struct navtty_record *record,
			 struct nt_buffer *wire)
{
	struct navtty_record_header header = {
		.header_size = sizeof(header),
		.type = packet->kind,
		.port = packet->port,
		.event_size = event_layout(packet->kind).size,
	};
	const u8 *sizes = packet->body;

	if (packet->size < SIZES_SIZE)
		return nt_fail(EBADMSG, "a packet is cut short");
	header.value_count = get_u16(sizes + 2);
	header.raw_size = get_u16(sizes + 6);
	if (header.raw_size > NAVTTY_FRAME_MAX ||
	    packet->size < SIZES_SIZE + (size_t)header.value_count * VALUE_SIZE + get_u16(sizes) +
			   get_u16(sizes + 4) + header.raw_size)
		return nt_fail(EBADMSG, "a packet is cut short");
	header.size = sizeof(header) + header.value_count * sizeof(struct navtty_value) +
		      header.event_size + (header.raw_size + 7U) / 8 * 8;
	nt_buffer_clear(wire);
	if (!nt_buffer_extend(wire, header.size))
		return -1;
	get_parts(memcpy(wire->data, &header, sizeof(header)), sizes);
	return nt_record_from_wire(record, wire->data, wire->size);
}

static bool is_sentence(struct nt_match *match)
{
	struct nt_when unchecked = match->format->unchecked;
	bool forgiving = unchecked.choices && nt_applies(unchecked, match->options);
	u32 address_size;
	int verdict = nt_starts_sentence(*match->data) ? nt_match_sentence(match, &address_size) :
							 NT_NO;

	return verdict == NT_MATCH ||
	       (forgiving && verdict == NT_SPOILED && match->reason == NAVTTY_REJECT_CHECKSUM);
}

static bool is_one_frame(const struct nt_format *format, u64 options, const u8 *bytes, u32 size,
			 bool wrapped)
{
	struct nt_match match = {
		.format = format, .options = options, .data = bytes, .available = size,
		.event = NT_EVENT_END, .whole = wrapped,
	};

	if (!size || format->framing == NT_BUNDLE || (format->framing == NT_PAYLOAD && !wrapped))
		return false;
	/* Without its layout, such a frame is shown as bytes, whatever they are. */
	if (format->flags & NT_DESCRIBED && format == nt_format(format->id))
		return true;
	/* A sentence with a hook has a second, binary form. */
	if ((format->framing != NT_SENTENCE || format->match) && nt_match(&match) == NT_MATCH)
		return match.size == size;
	return format->framing == NT_SENTENCE && is_sentence(&match) && match.size == size;
}

bool nt_packet_check_frame(struct navtty_record *record)
{
	const struct nt_format *wrapper = record->wrapper;
	struct navtty_record_header *header = &record->header;
	u8 scratch[NT_SCRATCH_SIZE];
	u32 size = header->raw_size;
	const u8 *telegram;

	/* Inside a wrapper that only a later version knows, the telegram cannot be found. */
	if (header->wrapper && !wrapper) {
		header->format = NAVTTY_FORMAT_NONE;
		record->format = NULL;
	}
	if (!record->format)
		return true;
	if (header->type == NAVTTY_RECORD_FRAME &&
	    (!wrapper || (wrapper->unwrap && is_one_frame(wrapper, 0, record->raw, size, false)))) {
		telegram = wrapper ? nt_record_telegram(record, scratch, &size) : record->raw;
		if (is_one_frame(record->format, header->options, telegram, size, wrapper))
			return true;
	}
	header->type = NAVTTY_RECORD_REJECTED;
	header->reject_reason = NAVTTY_REJECT_SYNTAX;
	header->format = NAVTTY_FORMAT_NONE;
	header->wrapper = NAVTTY_FORMAT_NONE;
	header->flags &= NAVTTY_FLAG_LEAP_SECOND;
	record->format = NULL;
	record->wrapper = NULL;
	record->present = 0;
	record->detail_pending = false;
	return false;
}
