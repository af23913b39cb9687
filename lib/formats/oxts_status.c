// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads and writes one OxTS status channel, by its table and its rules of validity. */
#include <stdio.h>

#include "oxts.h"

#define UNITS(count)		((s64)(count) * NAVTTY_UNIT)
#define TEMPERATURE_ZERO_C	(-70)
#define NCOM_CHANNELS		(2ULL << (8 * NT_OXTS_CHANNELS_OPTION))

static const struct nt_field envelope[] = {
	{ .name = "channel", NT_U8(0) },
	{ .name = "channel_data", NT_AT(1, NT_BYTES, NT_OXTS_CHANNEL_SIZE) },
	{}
};

static u64 channel_options(const struct nt_format *format, u64 options)
{
	return format->id == NAVTTY_FORMAT_NCOM ? options | NCOM_CHANNELS : options;
}

static unsigned int bits_of(const struct nt_field *field)
{
	return field->bits ? field->bits : 8 * field->width;
}

static s64 count_of(const struct nt_field *field, const u8 *data)
{
	u64 word = nt_low_bits(nt_load(data + field->at, field->width, false) >> field->shift,
			       bits_of(field));

	return field->coding == NT_INT ? nt_sign_extend(word, bits_of(field)) : (s64)word;
}

static bool has_valid_bit(const struct nt_field *field)
{
	return field->shift == 1 && field->bits == 7;
}

static bool is_listed(const struct nt_field *field, const u8 *data)
{
	for (const struct nt_code *code = field->codes; code->name; code++)
		if (nt_code_matches(code, count_of(field, data), 0))
			return true;
	return false;
}

static bool is_valid(const struct nt_channel *channel, const struct nt_field *field, const u8 *data,
		     u64 options)
{
	for (const struct nt_guard *guard = channel->guards; guard && guard->test.coding; guard++) {
		s64 count = count_of(&guard->test, data);

		if (field->at >= guard->first && field->at <= guard->last &&
		    nt_applies(guard->test.when, options) &&
		    (count < guard->low || count > guard->high))
			return false;
	}
	if (has_valid_bit(field))
		return data[field->at] & 1;
	return !(field->flags & NT_CLOSED) || is_listed(field, data);
}

void nt_oxts_add_channel(struct nt_decode *decode, struct nt_detail *detail)
{
	const struct nt_channel *channel;
	const u8 *data;

	if (decode->size < decode->format->size ||
	    decode->data[NT_OXTS_STATUS_AT] == NT_OXTS_STRUCTURE_B)
		return;
	data = decode->data + nt_oxts_channel_at(decode->format);
	nt_decode_binary(decode, envelope, data, 1 + NT_OXTS_CHANNEL_SIZE);
	channel = nt_oxts_channel(*data++);
	if (!channel)
		return;

	decode->options = channel_options(decode->format, decode->options);
	nt_detail_open(detail, channel->block.name, NT_NODE_OBJECT);
	for (const struct nt_field *field = channel->block.fields; field->coding; field++) {
		const struct nt_field alone[] = { *field, {} };

		if (is_valid(channel, field, data, decode->options))
			nt_decode_binary(decode, alone, data, NT_OXTS_CHANNEL_SIZE);
	}
	if (channel->derive)
		channel->derive(detail, data);
	nt_detail_close(detail);
}

static void write_from_names(struct nt_encode *encode, const struct nt_block *block)
{
	const struct nt_node *group = nt_encode_find(encode, block->name);
	size_t at;

	encode->options = channel_options(encode->format, encode->options);
	at = nt_encode_block(encode, block);
	for (const struct nt_field *field = block->fields; field->coding; field++)
		if (!encode->out->failed && has_valid_bit(field) &&
		    nt_detail_find(encode->detail, group, field->name))
			encode->out->data[at + field->at] |= 1;
}

bool nt_oxts_write_channel(struct nt_encode *encode)
{
	struct nt_buffer *out = encode->out;
	const struct nt_channel *channel;
	size_t at;

	if (!nt_encode_find(encode, "channel"))
		return false;
	out->size = encode->start + nt_oxts_channel_at(encode->format);
	at = nt_encode_binary(encode, envelope, 1 + NT_OXTS_CHANNEL_SIZE);
	channel = out->failed ? NULL : nt_oxts_channel(out->data[at]);
	/* The hex goes first, since only it has the invalid and reserved bytes. */
	if (channel && !nt_encode_find(encode, "channel_data")) {
		out->size = at + 1;
		write_from_names(encode, &channel->block);
	}
	nt_buffer_extend(out, 1);
	return true;
}

static bool read_trigger(const u8 *data, s64 *gps_ns)
{
	s64 minute = (s32)nt_load_le(data, 4);

	/* Later ones would not fit in 64 bits of nanoseconds. */
	if (minute <= 0 || minute > NT_OXTS_MINUTE_MAX)
		return false;
	*gps_ns = UNITS(60 * minute) + (s64)nt_load_le(data + 4, 2) * NSEC_PER_MSEC +
		  nt_sign_extend(data[6], 8) * 4 * NSEC_PER_USEC;
	return true;
}

bool nt_oxts_trigger_time(u8 number, const u8 *data, s64 *gps_ns)
{
	const struct nt_channel *channel = nt_oxts_channel(number);

	return channel && channel->derive == nt_oxts_derive_trigger && read_trigger(data, gps_ns);
}

void nt_oxts_derive_trigger(struct nt_detail *detail, const u8 *data)
{
	s64 gps_ns;

	if (read_trigger(data, &gps_ns))
		nt_detail_add_fixed(detail, "gps_time_s", gps_ns);
}

/* It counts seconds for three hours, then minutes for a week, and then hours. */
void nt_oxts_derive_uptime(struct nt_detail *detail, const u8 *data)
{
	s64 count = (s64)nt_load_le(data + 2, 2);

	if (count == 0xffff)
		return;
	if (count > 20700)
		count = (count - 20532) * 3600;
	else if (count > 10800)
		count = (count - 10620) * 60;
	nt_detail_add_integer(detail, "uptime_s", count);
}

void nt_oxts_derive_wifi_address(struct nt_detail *detail, const u8 *data)
{
	char address[sizeof("255.255.255.255")];

	if (memchr(data + 4, 0xff, 4))
		return;
	snprintf(address, sizeof(address), "%u.%u.%u.%u", data[4], data[5], data[6], data[7]);
	nt_detail_add_text(detail, "wifi_address", address);
}

void nt_oxts_derive_frequency(struct nt_detail *detail, const u8 *data)
{
	s64 count = (s64)nt_load_le(data, 2);

	if (count != 0xffff)
		nt_detail_add_integer(detail, "frequency_hz", 1520000000 + 1000 * count);
}

void nt_oxts_derive_core_temperature(struct nt_detail *detail, const u8 *data)
{
	if (data[6] != 0xff)
		nt_detail_add_integer(detail, "core_temperature_c", data[6] + TEMPERATURE_ZERO_C);
}

void nt_oxts_derive_imu_temperature(struct nt_detail *detail, const u8 *data)
{
	s64 count = (s64)nt_load_le(data + 6, 2);

	if (count != 0xffff)
		nt_detail_add_fixed(detail, "temperature_c",
				    UNITS(count) / 100 + UNITS(TEMPERATURE_ZERO_C));
}

void nt_oxts_derive_long_arm(struct nt_detail *detail, const u8 *data)
{
	static const char *const names[] = { "x_m", "y_m", "z_m" };
	u8 age = data[6], factor = data[7];

	if (age >= NT_OXTS_AGE_LIMIT || !factor)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		s64 length_mm = nt_sign_extend(nt_load_le(data + 2 * i, 2), 16) * factor;

		nt_detail_add_fixed(detail, names[i], UNITS(length_mm) / 1000);
	}
	if (factor == 0xff)
		nt_detail_add_integer(detail, "saturated", 1);
}
