// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Puts the time of MCOM and NCOM together across packets, and encodes them. */
#include "core/calendar.h"
#include "core/checksum.h"
#include "oxts.h"
#include "text.h"

#define MINUTE_NS	(60 * NAVTTY_UNIT)
#define GPS_EPOCH_NS	(315964800 * NAVTTY_UNIT)
#define ATTITUDE	(NT_Q(HEADING_DEG) | NT_Q(ROLL_DEG) | NT_Q(PITCH_DEG))
#define DATE_AND_TIME	(NT_Q(DATE_S) | NT_Q(TIME_OF_DAY_S))

/* A smaller step back is a packet out of order, and no new minute. */
#define REORDERING_MAX_MS	1000
/* After a longer silence, the minute may have turned unseen. */
#define SILENCE_MAX_NS		(50 * NAVTTY_UNIT)

struct oxts_state {
	s64 stamp_ns;
	u32 minute;	/* 0 while unknown */
	u16 time_ms;
	s8 utc_offset_s;
	s8 table_offset_s;
	bool has_utc_offset;
	bool has_time_ms;	/* a packet has come since the minute did */
};

/* UTC less GPS time, from the months that began after a leap second */
static int utc_offset_by_table(s64 utc_ns)
{
	static const u32 months[] = {
		198107, 198207, 198307, 198507, 198801, 199001, 199101, 199207, 199307,
		199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
	};
	int offset_s = 0;

	for (size_t i = 0; i < ARRAY_SIZE(months); i++)
		if (utc_ns >= nt_days_from_date(months[i] / 100, months[i] % 100, 1) * NT_DAY_NS)
			offset_s--;
	return offset_s;
}

static bool wants_gps_time(u64 options)
{
	return nt_option(options, NT_OXTS_TIME_OPTION);
}

static void add_time(struct nt_detail *detail, const char *key, s64 time_ns, bool is_utc)
{
	char text[NT_TEXT_SIZE];

	/* The last character is the Z that means UTC. */
	nt_detail_add_chars(detail, key, text, nt_put_utc(text, time_ns, false) - text - !is_utc);
}

static s64 current_utc_offset(struct oxts_state *state, s64 gps_ns)
{
	int by_table = utc_offset_by_table(gps_ns + utc_offset_by_table(gps_ns) * NAVTTY_UNIT);

	/* What the sensor said before a leap second no longer holds. */
	if (state->table_offset_s && state->table_offset_s != by_table)
		state->has_utc_offset = false;
	state->table_offset_s = (s8)by_table;
	return state->has_utc_offset ? state->utc_offset_s : by_table;
}

static void set_time(struct oxts_state *state, struct navtty_record *record, s64 since_epoch_ns)
{
	struct nt_detail *detail = nt_record_detail(record);
	s64 gps_ns = GPS_EPOCH_NS + since_epoch_ns, offset_s = current_utc_offset(state, gps_ns);
	s64 utc_ns = gps_ns + offset_s * NAVTTY_UNIT, time_ns;

	add_time(detail, "gps_time", gps_ns, false);
	nt_detail_add_fixed(detail, "gps_time_s", since_epoch_ns);
	add_time(detail, "utc_time", utc_ns, true);
	nt_detail_add_integer(detail, "utc_offset_s", offset_s);
	nt_detail_add_text(detail, "utc_offset_source", state->has_utc_offset ? "sensor" : "table");

	time_ns = wants_gps_time(record->header.options) ? gps_ns : utc_ns;
	record->value[NAVTTY_Q_DATE_S] = nt_midnight_of(time_ns);
	record->value[NAVTTY_Q_TIME_OF_DAY_S] = time_ns - nt_midnight_of(time_ns);
	record->present |= DATE_AND_TIME;
}

static void learn_from_channel(struct oxts_state *state, const u8 *channel)
{
	const u8 *data = channel + 1;
	u32 minute = nt_load_le(data, 4);

	if (*channel == NT_OXTS_MINUTE_CHANNEL) {
		bool valid = minute >= NT_OXTS_MINUTE_MIN && minute <= NT_OXTS_MINUTE_MAX;

		state->minute = valid ? minute : 0;
		state->has_time_ms = false;
	} else if (*channel == NT_OXTS_OFFSET_CHANNEL && data[NT_OXTS_OFFSET_AT] & 1) {
		state->utc_offset_s = (s8)nt_sign_extend(data[NT_OXTS_OFFSET_AT] >> 1, 7);
		state->has_utc_offset = true;
	}
}

static void forget_after_silence(struct oxts_state *state,
				 const struct navtty_record_header *header)
{
	s64 stamp_ns = header->stamp_source == NAVTTY_STAMP_LOG ? header->utc_ns : header->stamp_ns;

	if (header->stamp_source == NAVTTY_STAMP_NONE)
		return;
	if ((u64)stamp_ns - state->stamp_ns + SILENCE_MAX_NS > 2 * SILENCE_MAX_NS)
		state->minute = 0;
	state->stamp_ns = stamp_ns;
}

static void follow_regular(struct oxts_state *state, struct navtty_record *record, u16 time_ms)
{
	int step_ms = state->has_time_ms ? time_ms - state->time_ms : 0;
	bool from_minute_before = step_ms >= NT_OXTS_MINUTE_MS - REORDERING_MAX_MS;

	if (time_ms >= NT_OXTS_MINUTE_MS || !state->minute)
		return;
	if (step_ms < -REORDERING_MAX_MS && state->minute < NT_OXTS_MINUTE_MAX)
		state->minute++;
	if (!from_minute_before)
		state->time_ms = time_ms;
	state->has_time_ms = true;
	set_time(state, record,
		 (state->minute - from_minute_before) * MINUTE_NS + time_ms * NSEC_PER_MSEC);
}

static void follow_packet(void *opaque, struct navtty_record *record)
{
	struct oxts_state *state = opaque;
	u8 scratch[NT_SCRATCH_SIZE], status;
	const u8 *channel = NULL;
	s64 trigger_ns;
	u32 size;
	const u8 *packet = nt_record_telegram(record, scratch, &size);

	if (size <= NT_OXTS_STATUS_AT || packet[NT_OXTS_STATUS_AT] == NT_OXTS_STRUCTURE_B)
		return;
	status = packet[NT_OXTS_STATUS_AT];
	if (size >= record->format->size)
		channel = packet + nt_oxts_channel_at(record->format);

	forget_after_silence(state, &record->header);
	if (status >= NT_OXTS_TRIGGER_INITIALISING) {
		if (channel && nt_oxts_trigger_time(*channel, channel + 1, &trigger_ns))
			set_time(state, record, trigger_ns);
	} else if (status == NT_OXTS_STATUS_ONLY ||
		   (status >= NT_OXTS_INITIALISING && status <= NT_OXTS_LOCKED)) {
		if (channel)
			learn_from_channel(state, channel);
		if (status != NT_OXTS_STATUS_ONLY)
			follow_regular(state, record, nt_load_le(packet + NT_OXTS_TIME_AT, 2));
	} else {
		state->minute = 0;
	}
}

struct gps_time {
	u32 minute;	/* 0 without a date */
	u16 time_ms;
	bool known;
	int utc_offset_s;
};

static struct gps_time gps_time_of(const struct nt_encode *encode)
{
	const struct nt_sample *sample = &encode->sample;
	bool dated = (sample->present & DATE_AND_TIME) == DATE_AND_TIME;
	s64 date_ns = dated ? sample->value[NAVTTY_Q_DATE_S] : GPS_EPOCH_NS;
	struct gps_time time = { .utc_offset_s = utc_offset_by_table(dated ? date_ns : S64_MAX) };
	s64 gps_ms;

	if (!nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S) || date_ns < GPS_EPOCH_NS)
		return time;
	gps_ms = (date_ns - GPS_EPOCH_NS + sample->value[NAVTTY_Q_TIME_OF_DAY_S] +
		  NSEC_PER_MSEC / 2) / NSEC_PER_MSEC;
	if (!wants_gps_time(encode->options))
		gps_ms -= 1000LL * time.utc_offset_s;
	time.known = true;
	time.minute = dated ? gps_ms / NT_OXTS_MINUTE_MS : 0;
	time.time_ms = gps_ms % NT_OXTS_MINUTE_MS;
	return time;
}

/* Channels 0 and 16 in turn, with all but the minute, satellites and offset marked invalid */
static void write_time_channel(struct nt_encode *encode, const struct gps_time *time)
{
	size_t at = encode->start + nt_oxts_channel_at(encode->format);
	const struct nt_sample *sample = &encode->sample;
	struct oxts_state *state = encode->state;
	bool sends_offset = time->minute && time->minute == state->minute && !state->has_utc_offset;

	state->minute = time->minute;
	state->has_utc_offset = sends_offset;
	nt_encode_store(encode, at++, 1, sends_offset ? NT_OXTS_OFFSET_CHANNEL :
							NT_OXTS_MINUTE_CHANNEL);
	if (sends_offset) {
		nt_encode_store(encode, at, NT_OXTS_CHANNEL_SIZE, 0xffULL << 48);
		nt_encode_store(encode, at + NT_OXTS_OFFSET_AT, 1, 2 * time->utc_offset_s + 1);
		return;
	}
	nt_encode_store(encode, at, NT_OXTS_CHANNEL_SIZE, (u64)U32_MAX << 32 | time->minute);
	if (nt_sample_has(sample, NAVTTY_Q_SATELLITES))
		nt_encode_store(encode, at + 4, 1,
				sample->value[NAVTTY_Q_SATELLITES] / NAVTTY_UNIT);
}

static u8 sync_of(const struct nt_encode *encode)
{
	double sent = 0;

	if (encode->format->id == NAVTTY_FORMAT_NCOM)
		return NT_NCOM_SYNC;
	if (nt_option_given(encode->options, NT_OXTS_SYNC_OPTION))
		return nt_option(encode->options, NT_OXTS_SYNC_OPTION) ? NT_NCOM_SYNC :
									 NT_MCOM_SYNC;
	nt_node_number(nt_encode_find(encode, "sync"), &sent);
	return sent == NT_NCOM_SYNC ? NT_NCOM_SYNC : NT_MCOM_SYNC;
}

static void encode_structure_b(struct nt_encode *encode)
{
	size_t last = encode->format->size - 1;
	struct nt_buffer *out = encode->out;

	nt_encode_binary(encode, nt_oxts_structure_b, last);
	if (out->size > encode->start + last)
		nt_encode_fail(encode, EINVAL, "detail block_b is too long");
	nt_encode_store(encode, encode->start, 1, sync_of(encode));
	if (!out->failed)
		nt_buffer_add_byte(out, nt_byte_sum(out->data + encode->start + 1, last - 1, NULL));
}

static void encode_packet(struct nt_encode *encode)
{
	struct gps_time time = gps_time_of(encode);
	u64 lacking = ATTITUDE & ~encode->sample.present;
	double status = NT_OXTS_LOCKED;

	nt_node_number(nt_encode_find(encode, "navigation_status"), &status);
	if (status == NT_OXTS_STRUCTURE_B) {
		encode_structure_b(encode);
		return;
	}
	if (lacking && status != NT_OXTS_STATUS_ONLY &&
	    encode->sample.health < NAVTTY_HEALTH_DEGRADED && !nt_encode_find(encode, "time_ms"))
		nt_encode_fail(encode, ENODATA, "needs %s, which the input lacks",
			       navtty_quantity_name((int)__ffs64(lacking)));

	nt_encode_binary(encode, encode->format->fields, encode->format->size);
	if (encode->out->failed)
		return;
	nt_encode_store(encode, encode->start, 1, sync_of(encode));
	if (!nt_encode_find(encode, "time_ms")) {
		nt_encode_store(encode, encode->start + NT_OXTS_TIME_AT, 2, time.time_ms);
		if (!time.known && status != NT_OXTS_STATUS_ONLY)
			encode->zeroed_unread = NT_Q(TIME_OF_DAY_S);
	}
	if (!nt_oxts_write_channel(encode))
		write_time_channel(encode, &time);
	nt_encode_seal(encode);
}

/* Only a packet that is rebuilt from its own detail can do without. */
static void uses_attitude(u64 options, u64 *wanted, u64 *required)
{
	*required |= ATTITUDE;
}

#define HOOKS \
	.uses = uses_attitude, \
	.optional = DATE_AND_TIME | NT_Q(SATELLITES), .detail = nt_oxts_add_channel, \
	.follow = follow_packet, .state_size = sizeof(struct oxts_state), .encode = encode_packet

const struct nt_extra nt_oxts_extras[] = {
	{ NAVTTY_FORMAT_MCOM, HOOKS, .blocks = nt_oxts_channel_blocks },
	{ NAVTTY_FORMAT_NCOM, HOOKS },
	{}
};
