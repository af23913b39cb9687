// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encodes the Kongsberg and POS MV telegrams, whose times no table can write. */
#include "core/formats/posmv.h"
#include "core/formats/seapath.h"
#include "encode/encode.h"
#include "text.h"

#define WEEK_NS		(7 * NT_DAY_NS)
/* 1970-01-01 was a Thursday, and a GPS week starts on Sunday. */
#define EPOCH_WEEKDAY	4
#define POSMV_TIMES	(NT_Q(TIME_OF_DAY_S) | NT_Q(DATE_S) | NT_Q(SYSTEM_TIME_S))

static s64 value_or_zero(const struct nt_sample *sample, unsigned int quantity)
{
	return nt_sample_has(sample, quantity) ? sample->value[quantity] : 0;
}

/* In Unix time, or within the first day if there is no date */
static s64 telegram_time_ns(const struct nt_sample *sample)
{
	return value_or_zero(sample, NAVTTY_Q_DATE_S) +
		value_or_zero(sample, NAVTTY_Q_TIME_OF_DAY_S);
}

/* Delayed heave has a time of day alone, and is put on the day that brings it nearest. */
static s64 delayed_time_ns(const struct nt_sample *sample)
{
	s64 now_ns = telegram_time_ns(sample);
	s64 time_ns = value_or_zero(sample, NAVTTY_Q_DELAYED_HEAVE_TIME_S);

	if (!nt_sample_has(sample, NAVTTY_Q_DELAYED_HEAVE_TIME_S))
		return now_ns;
	if (!nt_sample_has(sample, NAVTTY_Q_DATE_S))
		return time_ns;
	return nt_midnight_of(now_ns - time_ns + NT_DAY_NS / 2) + time_ns;
}

static void encode_kongsberg(struct nt_encode *encode)
{
	const struct nt_format *format = encode->format;
	struct nt_delayed_time time = nt_delayed_time_of(format);
	s64 time_ns = max_t(s64, delayed_time_ns(&encode->sample), 0) + time.step_ns / 2;

	nt_encode_binary(encode, format->fields, max(format->size, format->max_size));
	if (nt_sample_has(&encode->sample, NAVTTY_Q_DELAYED_HEAVE_UP_M) &&
	    !nt_encode_find(encode, "delayed_heave_unix_s")) {
		nt_encode_store(encode, encode->start + time.at, 4,
				min_t(s64, time_ns / NAVTTY_UNIT, U32_MAX));
		nt_encode_store(encode, encode->start + time.at + 4, time.fraction_width,
				time_ns % NAVTTY_UNIT / time.step_ns);
	}
	nt_encode_seal(encode);
}

static void store_seconds(struct nt_encode *encode, u32 at, s64 time_ns)
{
	double seconds = (double)time_ns / NAVTTY_UNIT;
	u64 bits;

	memcpy(&bits, &seconds, sizeof(bits));
	nt_encode_store(encode, encode->start + at, sizeof(bits), bits);
}

static s64 time_of_week_ns(const struct nt_sample *sample, s64 time_ns)
{
	if (!nt_sample_has(sample, NAVTTY_Q_DATE_S))
		return time_ns;
	return (time_ns % WEEK_NS + WEEK_NS + EPOCH_WEEKDAY * NT_DAY_NS) % WEEK_NS;
}

static void write_posmv_times(struct nt_encode *encode)
{
	const struct nt_sample *sample = &encode->sample;
	s64 system_ns = value_or_zero(sample, NAVTTY_Q_SYSTEM_TIME_S);
	bool utc = nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S);

	store_seconds(encode, NT_POSMV_TIME_1_AT,
		      utc ? time_of_week_ns(sample, telegram_time_ns(sample)) : system_ns);
	store_seconds(encode, NT_POSMV_TIME_2_AT, system_ns);
	nt_encode_store(encode, encode->start + NT_POSMV_TIME_TYPES_AT, 1,
			utc ? NT_POSMV_TIME_UTC : NT_POSMV_TIME_POS);
}

static void write_posmv_fields(struct nt_encode *encode)
{
	const struct nt_sample *sample = &encode->sample;
	u32 heave_time_at = nt_posmv_heave_time_at(encode->format);

	nt_encode_binary(encode, encode->format->fields, encode->format->size);
	if (!nt_encode_find(encode, "time_1_s"))
		write_posmv_times(encode);
	if (heave_time_at && !nt_encode_find(encode, "heave_time_1_s"))
		store_seconds(encode, heave_time_at,
			      time_of_week_ns(sample, delayed_time_ns(sample)));
}

static void encode_posmv113(struct nt_encode *encode)
{
	write_posmv_fields(encode);
	nt_encode_seal(encode);
}

static void encode_posmv111(struct nt_encode *encode)
{
	if (!(encode->sample.present & (NT_Q(HEAVE_UP_M) | NT_Q(DELAYED_HEAVE_UP_M))) &&
	    encode->sample.health < NAVTTY_HEALTH_DEGRADED)
		nt_encode_fail(encode, ENODATA, "needs delayed_heave_up_m or heave_up_m");
	encode_posmv113(encode);
}

static void encode_posmv102(struct nt_encode *encode)
{
	double group = 102;

	if (nt_option_given(encode->options, 0))
		group += nt_option(encode->options, 0);
	else
		nt_node_number(nt_encode_find(encode, "group"), &group);
	if (group != 102 && group != 103)
		nt_encode_fail(encode, EINVAL, "detail group must be 102 or 103");
	write_posmv_fields(encode);
	nt_encode_store(encode, encode->start + NT_POSMV_ID_AT, 2, group == 102 ? 102 : 103);
	nt_encode_seal(encode);
}

static void encode_posmv_other(struct nt_encode *encode)
{
	if (!nt_encode_find(encode, "kind") || !nt_encode_find(encode, "id"))
		nt_encode_fail(encode, ENODATA, "needs the details kind and id");
	nt_encode_binary(encode, encode->format->fields, NT_POSMV_HEADER_SIZE);
	nt_buffer_extend(encode->out, (encode->start - encode->out->size) % 4 + NT_POSMV_END_SIZE);
	nt_encode_seal(encode);
}

#define OWN_TIME	NT_Q(DELAYED_HEAVE_TIME_S)

const struct nt_extra nt_seapath_posmv_extras[] = {
	{ NAVTTY_FORMAT_SEAPATH26, .optional = OWN_TIME, .encode = encode_kongsberg },
	{ NAVTTY_FORMAT_SEATEX_DHEAVE, .optional = OWN_TIME, .encode = encode_kongsberg },
	{ NAVTTY_FORMAT_KM_BINARY, .optional = OWN_TIME, .encode = encode_kongsberg },
	{ NAVTTY_FORMAT_POSMV111, .optional = POSMV_TIMES | OWN_TIME, .encode = encode_posmv111 },
	{ NAVTTY_FORMAT_POSMV113, .optional = POSMV_TIMES | OWN_TIME, .encode = encode_posmv113 },
	{ NAVTTY_FORMAT_POSMV102, .optional = POSMV_TIMES, .encode = encode_posmv102 },
	{ NAVTTY_FORMAT_POSMV_GROUP, .encode = encode_posmv_other },
	{}
};
