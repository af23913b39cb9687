/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Records to feed to the library, and checks of those that it fills. */
#ifndef NAVTTY_TESTS_TELEGRAM_H
#define NAVTTY_TESTS_TELEGRAM_H

#include <math.h>
#include <navtty.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define MS	1000000LL
#define SECOND	(1000 * MS)

/* The record of "$@body*hh" and the line end, or of @text as it is; valid until the next call */
const struct navtty_record *sentence_record(const char *body);
const struct navtty_record *text_record(const char *text);

/* NaN if the quantity is absent */
double value_of(const struct navtty_record *record, int quantity);

/* Unlike cmocka's own, this works in double precision, and fails on NaN. */
#define assert_near(actual, expected, tolerance) \
	check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define assert_value(record, name, expected, tolerance) \
	assert_near(value_of(record, NAVTTY_Q_##name), expected, tolerance)
#define assert_absent(record, name) assert_true(isnan(value_of(record, NAVTTY_Q_##name)))

void check_near(double actual, double expected, double tolerance, const char *what,
		const char *file, int line);

#endif /* NAVTTY_TESTS_TELEGRAM_H */
