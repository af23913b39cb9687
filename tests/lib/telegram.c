// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include "telegram.h"

const struct navtty_record *text_record(const char *text)
{
	static struct navtty_parser *parser;
	const struct navtty_record *record;

	navtty_parser_free(parser);
	parser = navtty_parser_new(text[0] == ':' ? "tss1" : NULL);
	assert_non_null(parser);
	assert_int_equal(navtty_parser_push(parser, text, strlen(text)), strlen(text));
	record = navtty_parser_next(parser);
	if (!record) {
		navtty_parser_pause(parser, NAVTTY_PAUSE_END);
		record = navtty_parser_next(parser);
	}
	assert_non_null(record);
	return record;
}

const struct navtty_record *sentence_record(const char *body)
{
	unsigned int checksum = 0;
	char text[256];

	for (const char *at = body; *at; at++)
		checksum ^= (unsigned char)*at;
	snprintf(text, sizeof(text), "$%s*%02X\r\n", body, checksum);
	return text_record(text);
}

double value_of(const struct navtty_record *record, int quantity)
{
	double value;

	return navtty_record_get(record, quantity, &value) ? value : NAN;
}

void check_near(double actual, double expected, double tolerance, const char *what,
		const char *file, int line)
{
	if (fabs(actual - expected) <= tolerance)
		return;
	print_error("%s is %.12g, not %.12g\n", what, actual, expected);
	_fail(file, line);
}
