// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>

#include "core/calendar.h"
#include "core/scan.h"
#include "error.h"
#include "text.h"

#define DIGITS_MAX	20

#define TEN_PAIRS(tens)	tens "0" tens "1" tens "2" tens "3" tens "4" tens "5" tens "6" tens "7" \
			tens "8" tens "9"

static inline char *put_pair(char *out, size_t value)
{
	static const char pairs[] = TEN_PAIRS("0") TEN_PAIRS("1") TEN_PAIRS("2") TEN_PAIRS("3")
		TEN_PAIRS("4") TEN_PAIRS("5") TEN_PAIRS("6") TEN_PAIRS("7") TEN_PAIRS("8")
		TEN_PAIRS("9");

	return mempcpy(out, pairs + 2 * value, 2);
}

char *nt_put_digits(char *out, u64 value, unsigned int least_digits)
{
	unsigned int count = 1;

	for (u64 limit = 10; count < DIGITS_MAX && value >= limit; limit *= 10)
		count++;
	count = max(count, min_t(unsigned int, least_digits, DIGITS_MAX));
	for (char *at = out + count; at > out + 1; value /= 100)
		put_pair(at -= 2, value % 100);
	if (count % 2)
		*out = (char)('0' + value);
	return out + count;
}

char *nt_put_integer(char *out, s64 value)
{
	*out = '-';
	return nt_put_digits(out + (value < 0), value < 0 ? -(u64)value : (u64)value, 1);
}

static inline char *put_triple(char *out, unsigned int value)
{
	*out = (char)('0' + value / 100);
	return put_pair(out + 1, value % 100);
}

/* Three, six or nine decimals */
static inline char *put_fraction(char *out, u32 nanos)
{
	*out++ = '.';
	out = put_triple(out, nanos / 1000000);
	if (nanos % 1000000)
		out = put_triple(out, nanos / 1000 % 1000);
	return nanos % 1000 ? put_triple(out, nanos % 1000) : out;
}

char *nt_put_fixed(char *out, s64 value)
{
	u64 size = value < 0 ? -(u64)value : (u64)value, whole = size / NAVTTY_UNIT;
	u32 nanos = size % NAVTTY_UNIT;

	*out = '-';
	out += value < 0;
	if (whole < 10)
		*out++ = (char)('0' + whole);
	else if (whole < 100)
		out = put_pair(out, whole);
	else
		out = whole < 1000 ? put_triple(out, whole) : nt_put_digits(out, whole, 1);
	if (!nanos)
		return out;
	for (out = put_fraction(out, nanos); out[-1] == '0';)
		out--;
	return out;
}

char *nt_put_real(char *out, double value, bool single)
{
	int length = 0;

	/* The fewest digits that read back the same */
	for (int digits = single ? 7 : 15; digits <= (single ? 9 : 17); digits++) {
		length = snprintf(out, NT_TEXT_SIZE, "%.*g", digits, value + 0.0);
		if (single ? strtof(out, NULL) == (float)value : strtod(out, NULL) == value)
			break;
	}
	for (int i = 0; i < length; i++)
		if (out[i] == ',')
			out[i] = '.';
	return out + length;
}

struct nt_date nt_date_of(s64 unix_ns)
{
	/* Days since 0000-03-01, in centuries and years that end with their leap day */
	u32 days = (u32)(unix_ns / NT_DAY_NS - (unix_ns % NT_DAY_NS < 0) + 719468);
	u32 century = (4 * days + 3) / 146097, century_day = (4 * days + 3) % 146097 / 4;
	u32 year = (4 * century_day + 3) / 1461, year_day = (4 * century_day + 3) % 1461 / 4;
	u32 march_month = (5 * year_day + 2) / 153;

	return (struct nt_date){
		.year = (int)(100 * century + year + (march_month >= 10)),
		.month = (int)((march_month + 2) % 12 + 1),
		.day = (int)(year_day - (153 * march_month + 2) / 5 + 1),
	};
}

static char *put_date(char *out, s64 unix_ns)
{
	struct nt_date date = nt_date_of(unix_ns);

	out = put_pair(put_pair(out, date.year / 100), date.year % 100);
	*out++ = '-';
	out = put_pair(out, date.month);
	*out++ = '-';
	return put_pair(out, date.day);
}

static char *put_time_of_day(char *out, u64 time_ns)
{
	u32 seconds = time_ns / NAVTTY_UNIT % 86401;
	u32 minutes = min(seconds, 86399U) / 60;

	out = put_pair(out, minutes / 60);
	*out++ = ':';
	out = put_pair(out, minutes % 60);
	*out++ = ':';
	return put_fraction(put_pair(out, seconds - 60 * minutes), time_ns % NAVTTY_UNIT);
}

static char *put_date_and_time(char *out, s64 date_ns, u64 time_ns)
{
	out = put_date(out, date_ns);
	*out++ = 'T';
	out = put_time_of_day(out, time_ns);
	*out++ = 'Z';
	return out;
}

char *nt_put_utc(char *out, s64 utc_ns, bool leap_second)
{
	s64 time_ns = (utc_ns % NT_DAY_NS + NT_DAY_NS) % NT_DAY_NS;

	if (leap_second && time_ns >= NT_DAY_NS - NAVTTY_UNIT)
		time_ns += NAVTTY_UNIT;
	return put_date_and_time(out, utc_ns, time_ns);
}

char *nt_put_sensor_time(char *out, const struct navtty_record *record)
{
	bool has_date = nt_record_has(record, NAVTTY_Q_DATE_S);
	const s64 *value = record->value;

	if (!nt_record_has(record, NAVTTY_Q_TIME_OF_DAY_S))
		return has_date ? put_date(out, value[NAVTTY_Q_DATE_S]) : out;
	if (!has_date)
		return put_time_of_day(out, value[NAVTTY_Q_TIME_OF_DAY_S]);
	return put_date_and_time(out, value[NAVTTY_Q_DATE_S], value[NAVTTY_Q_TIME_OF_DAY_S]);
}

struct iso_time {
	bool has_date;
	bool has_time;
	s64 date_ns;
	s64 time_ns;
};

static bool scan_number(struct nt_scanner *scanner, const char *before, unsigned int digits,
			u64 *value)
{
	return nt_scan_text(scanner, before) && nt_scan_digits(scanner, value) == digits;
}

static bool scan_date(struct nt_scanner *scanner, struct iso_time *time)
{
	u64 year, month, day;

	if (!scan_number(scanner, "", 4, &year) || !scan_number(scanner, "-", 2, &month) ||
	    !scan_number(scanner, "-", 2, &day) || !nt_date_is_valid(year, month, day))
		return false;
	time->date_ns = nt_days_from_date(year, month, day) * NT_DAY_NS;
	time->has_date = true;
	return true;
}

static bool scan_time(struct nt_scanner *scanner, struct iso_time *time)
{
	u64 hour, minute, second;
	u32 nanos = 0;

	if (!scan_number(scanner, "", 2, &hour) || !scan_number(scanner, ":", 2, &minute) ||
	    !scan_number(scanner, ":", 2, &second) || hour > 23 || minute > 59 ||
	    second > (hour == 23 && minute == 59 ? 60U : 59U))
		return false;
	if (nt_scan_text(scanner, ".") || nt_scan_text(scanner, ","))
		nt_scan_fraction(scanner, &nanos);
	time->time_ns = (s64)(hour * 3600 + minute * 60 + second) * NAVTTY_UNIT + nanos;
	time->has_time = true;
	return true;
}

static bool scan_zone(struct nt_scanner *scanner, struct iso_time *time)
{
	s64 sign = nt_peek(scanner) == '-' ? -1 : 1, shifted_ns;
	u64 hours, minutes;

	if (nt_scan_text(scanner, "Z") || scanner->at == scanner->end)
		return true;
	if (!scan_number(scanner, sign < 0 ? "-" : "+", 2, &hours) ||
	    !scan_number(scanner, ":", 2, &minutes) || hours > 23 || minutes > 59)
		return false;
	if (hours || minutes) {
		shifted_ns = time->time_ns - sign * (s64)(hours * 60 + minutes) * 60 * NAVTTY_UNIT;
		time->date_ns += nt_midnight_of(shifted_ns);
		time->time_ns = shifted_ns - nt_midnight_of(shifted_ns);
	}
	return true;
}

static int parse_iso_time(const char *text, struct iso_time *time)
{
	struct nt_scanner scanner = { (const u8 *)text, (const u8 *)text + strlen(text) };
	bool valid = true, wants_time = true;

	if (strlen(text) > 4 && text[4] == '-') {
		valid = scan_date(&scanner, time);
		wants_time = nt_scan_text(&scanner, "T") || nt_scan_text(&scanner, " ");
	}
	if (valid && wants_time)
		valid = scan_time(&scanner, time) && scan_zone(&scanner, time);
	if (valid && scanner.at == scanner.end)
		return 0;
	return nt_fail(EINVAL, "\"%.64s\" is not a time such as 2024-05-28T20:00:00.25Z", text);
}

int navtty_record_parse_sensor_time(struct navtty_record *record, const char *text)
{
	struct iso_time time = {};

	if (parse_iso_time(text, &time))
		return -1;
	record->present &= ~(NT_Q(DATE_S) | NT_Q(TIME_OF_DAY_S));
	if (time.has_date)
		navtty_record_set_fixed(record, NAVTTY_Q_DATE_S, time.date_ns);
	if (time.has_time)
		navtty_record_set_fixed(record, NAVTTY_Q_TIME_OF_DAY_S, time.time_ns);
	return 0;
}

int navtty_record_parse_utc(struct navtty_record *record, const char *text)
{
	struct iso_time time = {};
	bool leap_second;

	if (parse_iso_time(text, &time))
		return -1;
	if (!time.has_date || !time.has_time)
		return nt_fail(EINVAL, "\"%.64s\" needs both a date and a time", text);
	leap_second = time.time_ns >= NT_DAY_NS;
	navtty_record_set_utc(record, time.date_ns + time.time_ns - leap_second * NAVTTY_UNIT);
	if (leap_second)
		record->header.flags |= NAVTTY_FLAG_LEAP_SECOND;
	return 0;
}
