// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "core/calendar.h"
#include "core/index.h"
#include "prefix.h"

#define NAME_MAX_LENGTH	64
#define FIRST_YEAR	1970
#define NO_HOUR		24

/*
 * Y is a year of four digits and y one of two, J a day of the year, and _ any separator.
 * ~ is any blanks, or none.
 * A day and month that could stand in either order are read only in the form that SCS writes.
 */
static const char *const layouts[] = {
	"Y-M-D_h:m:s",		/* ISO 8601, OpenRVDAS */
	"Y/M/D_h:m:s",		/* WHOI */
	"M/D/Y,h:m:s",		/* NOAA SCS */
	"M/D/Y,~h:m:sf",	/* f: SCS's fraction and comma, which a British date lacks */
	"D.M.Y_h:m:s",
	"y+J:h:m:s",		/* the US Antarctic Program's RVDAS */
	"Y:J:h:m:s",
	"YMDThms",
};

/* These would pass for a device's name. Several stand for more than one zone, so none is read. */
static const char local_zones[] =
	" WET WEST BST CET CEST EET EEST MSK SAST IST SGT HKT JST KST AWST ACST ACDT AEST AEDT"
	" NZST NZDT HST AKST AKDT PST PDT MST MDT CST CDT EST EDT AST ADT NST NDT BRT";

struct cursor {
	const u8 *at;
	const u8 *end;
};

struct civil_time {
	int year, month, day, day_of_year;
	int hour, minute, second;
};

static u8 peek(const struct cursor *cursor)
{
	return cursor->at < cursor->end ? *cursor->at : '\0';
}

static bool take(struct cursor *cursor, u8 byte)
{
	if (peek(cursor) != byte)
		return false;
	cursor->at++;
	return true;
}

static bool is_letter(u8 byte)
{
	return nt_is_upper(byte & ~0x20);
}

static bool is_blank(u8 byte)
{
	return byte == ' ' || byte == '\t';
}

static bool take_separator(struct cursor *cursor)
{
	return take(cursor, ' ') || take(cursor, '\t') || take(cursor, ',') || take(cursor, ';');
}

static void skip_blanks(struct cursor *cursor)
{
	while (is_blank(peek(cursor)))
		cursor->at++;
}

static bool at_fraction_and_comma(struct cursor cursor)
{
	if (!take(&cursor, '.'))
		return false;
	while (nt_is_digit(peek(&cursor)))
		cursor.at++;
	return take(&cursor, ',');
}

static bool at_sentence(const struct cursor *cursor)
{
	return nt_starts_sentence(peek(cursor)) || peek(cursor) == '\\';
}

static inline bool take_digits(struct cursor *cursor, int count, int *value)
{
	int number = 0;

	if (cursor->end - cursor->at < count)
		return false;
	for (int i = 0; i < count; i++) {
		if (!nt_is_digit(cursor->at[i]))
			return false;
		number = 10 * number + cursor->at[i] - '0';
	}
	cursor->at += count;
	*value = number;
	return true;
}

static bool take_element(struct cursor *cursor, char element, struct civil_time *time)
{
	switch (element) {
	case 'Y':
		return take_digits(cursor, 4, &time->year);
	case 'y':
		if (!take_digits(cursor, 2, &time->year))
			return false;
		time->year += time->year < FIRST_YEAR % 100 ? 2000 : 1900;
		return true;
	case 'M':
		return take_digits(cursor, 2, &time->month);
	case 'D':
		return take_digits(cursor, 2, &time->day);
	case 'J':
		return take_digits(cursor, 3, &time->day_of_year);
	case 'h':
		return take_digits(cursor, 2, &time->hour);
	case 'm':
		return take_digits(cursor, 2, &time->minute);
	case 's':
		return take_digits(cursor, 2, &time->second);
	case '_':
		if (!take_separator(cursor))
			return take(cursor, 'T') || take(cursor, '_');
		skip_blanks(cursor);
		return true;
	case '~':
		skip_blanks(cursor);
		return true;
	case 'f':
		return at_fraction_and_comma(*cursor);
	default:
		return take(cursor, element);
	}
}

static bool take_layout(struct cursor *cursor, const char *layout, struct civil_time *time)
{
	struct cursor trial = *cursor;

	*time = (struct civil_time){};
	for (; *layout; layout++)
		if (!take_element(&trial, *layout, time))
			return false;
	*cursor = trial;
	return true;
}

/* A comma is a decimal sign only if the digits after it cannot be the telegram. */
static s64 take_fraction_ns(struct cursor *cursor)
{
	struct cursor trial = *cursor;
	bool comma = take(&trial, ',');
	s64 fraction_ns = 0;
	s64 weight_ns = NSEC_PER_SEC;

	if ((!comma && !take(&trial, '.')) || !nt_is_digit(peek(&trial)))
		return 0;
	while (nt_is_digit(peek(&trial))) {
		weight_ns /= 10;
		fraction_ns += weight_ns * (*trial.at++ - '0');
	}
	if (comma && (!peek(&trial) || !strchr("Z+-]; \t", peek(&trial))))
		return 0;
	*cursor = trial;
	return fraction_ns;
}

static bool take_text(struct cursor *cursor, const char *text)
{
	if (!nt_starts_with(cursor->at, cursor->end - cursor->at, text))
		return false;
	cursor->at += strlen(text);
	return true;
}

/* The one telegram that starts as a zone or a device's name would: "UTC yy.mm.dd ..." */
static bool at_utc_telegram(struct cursor cursor)
{
	struct civil_time date;

	take(&cursor, ' ');
	return take_text(&cursor, "UTC ") && take_layout(&cursor, "y.M.D ", &date);
}

static bool is_in_name(u8 byte)
{
	return is_letter(byte) || nt_is_digit(byte) || byte == '_';
}

/* One of the @words, each of which has a space before it, as a whole word */
static bool take_word(struct cursor *cursor, const char *words)
{
	struct cursor word = *cursor;
	size_t length;

	if (!take(&word, ' ') || !is_letter(peek(&word)))
		return false;
	while (is_in_name(peek(&word)))
		word.at++;
	length = word.at - cursor->at;
	for (; (words = memmem(words, strlen(words), cursor->at, length)); words++) {
		if (words[length] == ' ' || !words[length]) {
			*cursor = word;
			return true;
		}
	}
	return false;
}

static void take_half_of_day(struct cursor *cursor, struct civil_time *time)
{
	bool afternoon = take_word(cursor, " PM pm");

	if (afternoon || take_word(cursor, " AM am"))
		time->hour = time->hour < 1 || time->hour > 12 ? NO_HOUR :
			     time->hour % 12 + 12 * afternoon;
}

/* After a space, a signed number could be the telegram's first. */
static bool ends_offset(struct cursor cursor, bool has_minutes)
{
	if (peek(&cursor) == ']')
		return true;
	return take_separator(&cursor) &&
	       (at_sentence(&cursor) ||
		(has_minutes && (is_letter(peek(&cursor)) || peek(&cursor) == ':')));
}

/* As in "+02:00", " -0400" or, @after_name, "+2" */
static bool take_offset(struct cursor *cursor, bool after_name, int *offset_s)
{
	struct cursor trial = *cursor;
	bool spaced = take(&trial, ' ');
	bool behind = take(&trial, '-');
	int hours, minutes = 0;
	bool has_minutes;

	if ((!behind && !take(&trial, '+')) ||
	    (!take_digits(&trial, 2, &hours) && !(after_name && take_digits(&trial, 1, &hours))))
		return false;
	take(&trial, ':');
	has_minutes = take_digits(&trial, 2, &minutes);
	if ((spaced && !ends_offset(trial, has_minutes)) || hours > 14 || minutes > 59)
		return false;
	*cursor = trial;
	*offset_s = (behind ? -1 : 1) * (hours * 3600 + minutes * 60);
	return true;
}

/* Returns whether the time's distance from UTC is known. A time without a zone is UTC. */
static bool take_zone(struct cursor *cursor, int *offset_s)
{
	if (take(cursor, 'Z') || at_utc_telegram(*cursor))
		return true;
	return take_offset(cursor, take_word(cursor, " UTC GMT"), offset_s) ||
	       !take_word(cursor, local_zones);
}

static bool find_day(const struct civil_time *time, s64 *days)
{
	bool by_number = time->day_of_year;

	if (time->year < FIRST_YEAR ||
	    !nt_date_is_valid(time->year, by_number ? 1 : time->month, by_number ? 1 : time->day))
		return false;
	*days = by_number ? nt_days_from_date(time->year, 1, 1) + time->day_of_year - 1 :
			    nt_days_from_date(time->year, time->month, time->day);
	return *days <= nt_days_from_date(time->year, 12, 31);
}

/* A time of the right shape that does not exist is still a prefix, but gives no UTC. */
static bool take_calendar_time(struct nt_prefix *prefix, struct cursor *cursor)
{
	struct civil_time time;
	unsigned int tried = 0;
	s64 fraction_ns, seconds, days = 0;
	int offset_s = 0;
	bool knows_zone;

	while (!take_layout(cursor, layouts[prefix->layout], &time)) {
		if (++tried == ARRAY_SIZE(layouts))
			return false;
		prefix->layout = (prefix->layout + 1) % ARRAY_SIZE(layouts);
	}
	fraction_ns = take_fraction_ns(cursor);
	take_half_of_day(cursor, &time);
	knows_zone = take_zone(cursor, &offset_s);
	seconds = time.hour * 3600 + time.minute * 60 + min(time.second, 59) - offset_s;
	prefix->leap_second = time.second == 60;
	prefix->has_time = knows_zone && time.hour < NO_HOUR && time.minute < 60 &&
			   find_day(&time, &days) &&
			   (time.second < 60 ||
			    (prefix->leap_second && (seconds + 1) % 86400 == 0));
	prefix->fault = knows_zone ? "a time that does not exist" :
				     "a zone's name in place of an offset such as +02:00";
	prefix->utc_ns = (days * 86400 + seconds) * NSEC_PER_SEC + fraction_ns;
	return true;
}

/* Ten digits are seconds, and thirteen are milliseconds. */
static bool take_unix_time(struct cursor *cursor, s64 *utc_ns)
{
	int high, low, milliseconds;

	if (!take_digits(cursor, 5, &high) || !take_digits(cursor, 5, &low) || high > 90000)
		return false;
	*utc_ns = (high * 100000LL + low) * NSEC_PER_SEC;
	if (take_digits(cursor, 3, &milliseconds))
		*utc_ns += (s64)milliseconds * NSEC_PER_MSEC;
	else
		*utc_ns += take_fraction_ns(cursor);
	return !nt_is_digit(peek(cursor));
}

/* A word and its separator. Returns the number of letters that it starts with, or 0. */
static size_t take_name(struct cursor *cursor)
{
	const u8 *limit = cursor->at + min_t(size_t, cursor->end - cursor->at, NAME_MAX_LENGTH);
	struct cursor word = { cursor->at, limit };
	size_t letters;

	while (is_letter(peek(&word)))
		word.at++;
	letters = word.at - cursor->at;
	while (is_in_name(peek(&word)) || peek(&word) == '-')
		word.at++;
	if (!letters || !take_separator(&word))
		return 0;
	cursor->at = word.at;
	return letters;
}

/*
 * What stands between the time and the telegram. Telegrams may start with spaces, or with
 * a letter and digits, so those are passed over only if a sentence follows. Nor is the
 * word in "HEADING = 122.00" a name.
 */
static void take_device_name(struct cursor *cursor)
{
	struct cursor trial = *cursor;
	size_t letters;

	skip_blanks(&trial);
	letters = take_name(&trial);
	if (peek(&trial) == '=' || at_utc_telegram(*cursor))
		return;
	if (letters >= 3 || (letters && peek(&trial) == ':'))
		*cursor = trial;
	skip_blanks(&trial);
	if (at_sentence(&trial))
		*cursor = trial;
}

static bool take_logger_prefix(struct nt_prefix *prefix, struct cursor *cursor)
{
	bool calendar, bracket;

	if (is_letter(peek(cursor))) {
		if (!take_name(cursor))
			return false;
		skip_blanks(cursor);
	}
	bracket = take(cursor, '[');
	calendar = take_calendar_time(prefix, cursor);
	if ((!calendar && !take_unix_time(cursor, &prefix->utc_ns)) ||
	    (bracket && !take(cursor, ']')))
		return false;
	if (!take_text(cursor, ": ") && !take_separator(cursor) && !at_sentence(cursor) &&
	    cursor->at < cursor->end)
		return false;
	if (!at_sentence(cursor))
		take_device_name(cursor);
	if (calendar)
		return true;
	/* A bare number could be data. */
	prefix->has_time = true;
	return at_sentence(cursor);
}

static bool checksum_holds(const u8 *start, const u8 *star)
{
	u8 sum = 0;

	while (start < star)
		sum ^= *start++;
	return nt_hex_pair(star + 1) == sum;
}

/* "\s:name,c:1406851200*hh\". The logger's time, if there is one, is nearer to the arrival. */
static bool take_tag_block(struct nt_prefix *prefix, struct cursor *cursor)
{
	struct cursor tag = *cursor;
	const u8 *close;

	if (!take(&tag, '\\'))
		return false;
	close = memchr(tag.at, '\\', tag.end - tag.at);
	if (!close || close - tag.at < 5 || close[-3] != '*' || !checksum_holds(tag.at, close - 3))
		return false;
	for (tag.end = close - 3; tag.at < tag.end && !prefix->has_time; take(&tag, ',')) {
		if (take_text(&tag, "c:"))
			prefix->has_time = take_unix_time(&tag, &prefix->utc_ns);
		while (tag.at < tag.end && *tag.at != ',')
			tag.at++;
	}
	cursor->at = close + 1;
	return true;
}

bool nt_prefix_parse(struct nt_prefix *prefix, const u8 *line, size_t size)
{
	struct cursor cursor = { line, line + min_t(size_t, size, NT_PREFIX_MAX) };

	prefix->leap_second = false;
	prefix->from_logger = take_logger_prefix(prefix, &cursor);
	if (!prefix->from_logger) {
		cursor.at = line;
		prefix->has_time = false;
		prefix->leap_second = false;
	}
	while (take_tag_block(prefix, &cursor))
		continue;
	prefix->size = cursor.at - line;
	return prefix->size;
}
