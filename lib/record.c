// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <math.h>
#include <stdlib.h>

#include "error.h"
#include "extras.h"
#include "text.h"

/* The largest size, in whole units, that fixed point holds */
#define VALUE_MAX	9.2e9

/* With more, copying the absent ones too is quicker. */
#define FEW_VALUES	12

struct navtty_record *navtty_record_new(void)
{
	struct navtty_record *record = nt_zalloc(sizeof(*record));

	if (record)
		navtty_record_clear(record);
	return record;
}

void nt_record_release(struct navtty_record *record)
{
	nt_detail_release(&record->detail);
	nt_buffer_release(&record->own_raw);
	nt_buffer_release(&record->json);
}

void navtty_record_free(struct navtty_record *record)
{
	if (record)
		nt_record_release(record);
	free(record);
}

void navtty_record_clear(struct navtty_record *record)
{
	record->header = (struct navtty_record_header){
		.size = sizeof(record->header),
		.header_size = sizeof(record->header),
		.type = NAVTTY_RECORD_FRAME,
		.stamp_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN,
		.utc_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN,
	};
	record->present = 0;
	record->format = NULL;
	record->wrapper = NULL;
	record->raw = NULL;
	record->has_roll_kind = false;
	record->detail_pending = false;
	nt_detail_clear(&record->detail);
}

int navtty_record_copy(struct navtty_record *to, const struct navtty_record *from)
{
	if (to == from)
		return 0;
	to->header = from->header;
	to->present = from->present;
	memcpy(to->value, from->value, sizeof(to->value));
	memcpy(to->event, from->event, min_t(size_t, from->header.event_size, sizeof(to->event)));
	to->format = from->format;
	to->wrapper = from->wrapper;
	to->has_roll_kind = from->has_roll_kind;
	/* A format that the user described may not live as long as the copy. */
	if (from->format && from->format != nt_format(from->format->id)) {
		nt_record_detail(from);
		to->format = nt_format(from->format->id);
	}
	to->detail_pending = from->detail_pending;
	nt_detail_copy(&to->detail, &from->detail);
	nt_buffer_clear(&to->own_raw);
	nt_buffer_add(&to->own_raw, from->raw, from->header.raw_size);
	to->raw = to->own_raw.data;
	if (!to->own_raw.failed && !nt_detail_failed(&to->detail))
		return 0;
	navtty_record_clear(to);
	return nt_fail(ENOMEM, "out of memory");
}

void nt_record_from_frame(struct navtty_record *record, const struct nt_frame *frame)
{
	nt_frame_to_header(frame, &record->header);
	record->present = frame->sample.present;
	if (record->header.value_count > FEW_VALUES) {
		memmove(record->value, frame->sample.value,
			(64 - __builtin_clzll(record->present)) * sizeof(*record->value));
	} else {
		for (u64 left = record->present; left;) {
			unsigned int quantity = nt_take_quantity(&left);

			record->value[quantity] = frame->sample.value[quantity];
		}
	}
	record->format = frame->format;
	record->wrapper = frame->wrapper;
	record->raw = frame->raw;
	record->has_roll_kind = true;
	record->detail_pending = frame->format &&
				 (!frame->lacks_detail || nt_extra(frame->format->id)->detail);
	nt_detail_clear(&record->detail);
}

void nt_record_to_sample(const struct navtty_record *record, struct nt_sample *sample)
{
	*sample = (struct nt_sample){
		.health = min_t(u8, record->header.health, NAVTTY_HEALTH_INVALID),
		.aiding = record->header.aiding,
		.roll_kind = record->header.roll_kind,
	};
	for (u64 left = record->present; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		nt_sample_set(sample, quantity, record->value[quantity]);
	}
}

static bool is_quantity(long long quantity)
{
	return quantity > 0 && quantity < NT_QUANTITY_COUNT;
}

/* A newer module may know choices that this library does not. */
static bool knows_options(const struct nt_format *format, u64 options)
{
	for (unsigned int i = 0; format->options && format->options[i].name; i++)
		for (unsigned int choice = 0; choice <= nt_option(options, i); choice++)
			if (!format->options[i].choices[choice])
				return false;
	return true;
}

int nt_record_from_wire(struct navtty_record *record, const void *wire, size_t size)
{
	const struct navtty_record_header *header = &record->header;
	const u8 *at = wire;

	navtty_record_clear(record);
	if (size < sizeof(*header))
		return nt_fail(EPROTO, "a record is cut short");
	memcpy(&record->header, wire, sizeof(*header));
	if (header->size > size || header->header_size < sizeof(*header) ||
	    header->header_size + header->value_count * sizeof(struct navtty_value) +
	    header->event_size + header->raw_size > header->size) {
		navtty_record_clear(record);
		return nt_fail(EPROTO, "a record's sizes do not add up");
	}

	at += header->header_size;
	for (unsigned int i = 0; i < header->value_count; i++, at += sizeof(struct navtty_value)) {
		struct navtty_value value;

		memcpy(&value, at, sizeof(value));
		if (is_quantity(value.quantity))
			navtty_record_set_fixed(record, (int)value.quantity, value.value);
	}
	if (header->event_size) {
		memset(record->event, 0, sizeof(record->event));
		memcpy(record->event, at, min_t(size_t, header->event_size, sizeof(record->event)));
	}
	record->raw = at + header->event_size;
	record->format = nt_format(header->format);
	record->wrapper = nt_format(header->wrapper);
	if (record->format && !knows_options(record->format, header->options))
		record->header.options = 0;
	record->has_roll_kind = true;
	record->detail_pending = record->format && !record->wrapper == !header->wrapper;
	return 0;
}

void nt_record_use_layout(struct navtty_record *record, const struct nt_selection *selection)
{
	if (!record->format || !selection->layout.home ||
	    record->format->id != selection->layout.format.id)
		return;
	for (unsigned int i = 0; i < selection->count; i++)
		if (selection->named[i].options == record->header.options)
			record->format = &selection->layout.format;
}

void nt_record_from_event(struct navtty_record *record, enum navtty_record_type type,
			  const void *event, size_t size)
{
	navtty_record_clear(record);
	size = min(size, sizeof(record->event));
	record->header.type = type;
	record->header.event_size = size;
	record->header.size += size;
	memset(record->event, 0, sizeof(record->event));
	memcpy(record->event, event, size);
}

const struct navtty_record_header *navtty_record_get_header(const struct navtty_record *record)
{
	return &record->header;
}

const char *navtty_record_get_type(const struct navtty_record *record)
{
	static const char *const names[] = {
		[NAVTTY_RECORD_REJECTED] = "rejected",
		[NAVTTY_RECORD_LOSS] = "loss",
		[NAVTTY_RECORD_PULSE] = "pulse",
		[NAVTTY_RECORD_CLOCK] = "clock",
		[NAVTTY_RECORD_LINE] = "line",
	};
	unsigned int type = record->header.type;

	if (record->format)
		return record->format->name;
	return type < ARRAY_SIZE(names) && names[type] ? names[type] : "unknown";
}

const uint8_t *navtty_record_get_raw(const struct navtty_record *record, size_t *size)
{
	*size = record->header.raw_size;
	return record->raw ? record->raw : (const u8 *)"";
}

const void *navtty_record_get_event(const struct navtty_record *record)
{
	return record->header.event_size ? record->event : NULL;
}

bool navtty_record_get_fixed(const struct navtty_record *record, int quantity, int64_t *value)
{
	if (!is_quantity(quantity) || !nt_record_has(record, quantity))
		return false;
	*value = record->value[quantity];
	return true;
}

bool navtty_record_get(const struct navtty_record *record, int quantity, double *value)
{
	int64_t fixed;

	if (!navtty_record_get_fixed(record, quantity, &fixed))
		return false;
	*value = (double)fixed / NAVTTY_UNIT;
	return true;
}

int navtty_record_set_fixed(struct navtty_record *record, int quantity, int64_t value)
{
	if (!is_quantity(quantity))
		return nt_fail(EINVAL, "there is no quantity %d", quantity);
	record->value[quantity] = value;
	record->present |= BIT_ULL(quantity);
	return 0;
}

int navtty_record_set(struct navtty_record *record, int quantity, double value)
{
	if (is_quantity(quantity) && !(fabs(value) <= VALUE_MAX))
		return nt_fail(ERANGE, "%s cannot be %g", navtty_quantity_name(quantity), value);
	return navtty_record_set_fixed(record, quantity, llround(value * NAVTTY_UNIT));
}

void navtty_record_unset(struct navtty_record *record, int quantity)
{
	if (is_quantity(quantity))
		record->present &= ~BIT_ULL(quantity);
}

void navtty_record_set_health(struct navtty_record *record, int health)
{
	record->header.health = navtty_health_name(health) ? health : NAVTTY_HEALTH_INVALID;
}

void navtty_record_set_aiding(struct navtty_record *record, int aiding)
{
	record->header.aiding = aiding;
}

void navtty_record_set_utc(struct navtty_record *record, int64_t utc_ns)
{
	record->header.utc_ns = utc_ns;
	record->header.flags &= ~NAVTTY_FLAG_LEAP_SECOND;
	if (record->header.clock_state == NAVTTY_CLOCK_NONE)
		record->header.clock_state = NAVTTY_CLOCK_HOST;
}

void navtty_record_set_latency(struct navtty_record *record, int32_t latency_ns)
{
	record->header.latency_ns = latency_ns;
}

void navtty_record_set_time(struct navtty_record *record, int64_t utc_ns)
{
	s64 time_of_day_ns = utc_ns - nt_midnight_of(utc_ns);

	navtty_record_set_utc(record, utc_ns);
	navtty_record_set_fixed(record, NAVTTY_Q_TIME_OF_DAY_S, time_of_day_ns);
	navtty_record_set_fixed(record, NAVTTY_Q_DATE_S, utc_ns - time_of_day_ns);
}

void navtty_record_set_roll_kind(struct navtty_record *record, int roll_kind)
{
	record->header.roll_kind = navtty_roll_kind_name(roll_kind) ? roll_kind : 0;
	record->has_roll_kind = true;
}

void navtty_record_set_format(struct navtty_record *record, int format)
{
	nt_record_detail(record);
	record->format = nt_format(format);
	record->header.format = record->format ? format : NAVTTY_FORMAT_NONE;
	record->header.options = 0;
}
