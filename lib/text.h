/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Numbers and times as text, quickly and whatever the locale. Each returns the end. */
#ifndef NAVTTY_LIB_TEXT_H
#define NAVTTY_LIB_TEXT_H

#include "record.h"

/* Enough for any one of them; no NUL is written. */
#define NT_TEXT_SIZE	48

char *nt_put_digits(char *out, u64 value, unsigned int least_digits);
char *nt_put_integer(char *out, s64 value);

/* A value in 1 / NAVTTY_UNIT, without trailing zeros */
char *nt_put_fixed(char *out, s64 value);
char *nt_put_real(char *out, double value, bool single);

/* ISO 8601. With @leap_second, 23:59:59 stands for 23:59:60. */
char *nt_put_utc(char *out, s64 utc_ns, bool leap_second);

/* Writes nothing if the record has neither date nor time of day. */
char *nt_put_sensor_time(char *out, const struct navtty_record *record);

struct nt_date {
	int year;
	int month;
	int day;
};

struct nt_date nt_date_of(s64 unix_ns);

/* Midnight before that instant, also before 1970 */
static inline s64 nt_midnight_of(s64 unix_ns)
{
	return unix_ns - (unix_ns % NT_DAY_NS + NT_DAY_NS) % NT_DAY_NS;
}

#endif /* NAVTTY_LIB_TEXT_H */
