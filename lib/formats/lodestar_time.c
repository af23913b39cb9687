// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Turns a Lodestar's system time into UTC, by its last time message or file header. */
#include <math.h>

#include "../text.h"
#include "lodestar.h"

/* The crystal drifts, and a system time that runs backwards means a restart. */
#define AHEAD_MAX_NS	(3600 * NAVTTY_UNIT)
#define BEHIND_MAX_NS	(60 * NAVTTY_UNIT)
#define HEADER_ERROR_NS	(2 * NAVTTY_UNIT)

#define FULL_TIME	(NT_Q(DATE_S) | NT_Q(TIME_OF_DAY_S))

static bool to_utc(const struct nt_system_clock *clock, s64 system_ns, s64 *utc_ns)
{
	s64 elapsed_ns;

	return clock->known && !__builtin_sub_overflow(system_ns, clock->system_ns, &elapsed_ns) &&
	       elapsed_ns >= -BEHIND_MAX_NS && elapsed_ns <= AHEAD_MAX_NS &&
	       !__builtin_add_overflow(clock->utc_ns, elapsed_ns, utc_ns) && *utc_ns >= 0;
}

static void set_clock(struct nt_system_clock *clock, const struct navtty_record *record,
		      s64 system_ns)
{
	clock->system_ns = system_ns;
	clock->known = (record->present & FULL_TIME) == FULL_TIME &&
		       record->header.health < NAVTTY_HEALTH_SETTLING &&
		       !__builtin_add_overflow(record->value[NAVTTY_Q_DATE_S],
					       record->value[NAVTTY_Q_TIME_OF_DAY_S],
					       &clock->utc_ns);
}

void nt_follow_time_message(void *state, struct navtty_record *record)
{
	struct nt_system_clock *clock = state;

	if (!nt_record_has(record, NAVTTY_Q_SYSTEM_TIME_S))
		return;
	set_clock(clock, record, record->value[NAVTTY_Q_SYSTEM_TIME_S]);
	clock->approximate = false;
}

static bool envelope_time(const struct navtty_record *record, s64 *system_ns)
{
	const u8 *raw = record->raw;
	double seconds;

	/* Most packets have none, and are spared the decoding of their detail. */
	if (record->header.raw_size <= 2 ||
	    (raw[0] == NT_DLE && !(raw[2] & (NT_MUX_TIMESTAMPED >> 8))))
		return false;
	if (!navtty_record_get_number(record, "multiplex.timestamp_s", &seconds) &&
	    !navtty_record_get_number(record, "log.timestamp_s", &seconds))
		return false;
	*system_ns = llround(seconds * 1e6) * 1000;
	return true;
}

void nt_follow_sd_header(void *state, struct navtty_record *record)
{
	struct nt_system_clock *clock = state;
	struct nt_system_clock header = { .approximate = true, .in_file = true };
	s64 system_ns = 0, utc_ns;

	navtty_record_get_number(record, "sequence", &header.file_sequence);
	if (clock->in_file && header.file_sequence > clock->file_sequence + 1)
		navtty_record_add_number(record, "files_missing",
					 header.file_sequence - clock->file_sequence - 1);
	if (envelope_time(record, &system_ns))
		set_clock(&header, record, system_ns);

	/* The finer time of the file before holds, unless this header contradicts it. */
	if (header.known && !clock->approximate && to_utc(clock, system_ns, &utc_ns) &&
	    fabs((double)utc_ns - (double)header.utc_ns) <= HEADER_ERROR_NS) {
		clock->in_file = true;
		clock->file_sequence = header.file_sequence;
	} else {
		*clock = header;
	}
}

static void add_utc(struct navtty_record *record, const char *key, s64 utc_ns)
{
	char text[NT_TEXT_SIZE];

	nt_detail_add_chars(nt_record_detail(record), key, text,
			    nt_put_utc(text, utc_ns, false) - text);
}

void nt_follow_envelope(void *state, struct navtty_record *record)
{
	const struct nt_system_clock *clock = state;
	s64 system_ns, utc_ns;

	if (!clock->known)
		return;
	if (nt_record_has(record, NAVTTY_Q_SYSTEM_TIME_S) && !(record->present & FULL_TIME) &&
	    to_utc(clock, record->value[NAVTTY_Q_SYSTEM_TIME_S], &utc_ns)) {
		if (clock->approximate) {
			add_utc(record, "approximate_utc", utc_ns);
			return;
		}
		navtty_record_set_fixed(record, NAVTTY_Q_DATE_S, nt_midnight_of(utc_ns));
		navtty_record_set_fixed(record, NAVTTY_Q_TIME_OF_DAY_S,
					utc_ns - nt_midnight_of(utc_ns));
	}
	if (envelope_time(record, &system_ns) && to_utc(clock, system_ns, &utc_ns))
		add_utc(record, clock->approximate ? "approximate_utc" : "timestamp_utc", utc_ns);
}
