// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <navtty.h>
#include <stdarg.h>
#include <stdlib.h>

#include "error.h"

#define MESSAGE_SIZE	1024
#define NAME_SIZE	64

static _Thread_local char last_error[MESSAGE_SIZE];

const char *navtty_last_error(void)
{
	return last_error;
}

/* In UTF-8, C2 80 to C2 9F are control codes too. */
static bool is_control(const u8 *text, size_t at)
{
	size_t start = at && text[at - 1] == 0xc2 ? at - 1 : at;

	return iscntrl(text[at]) || (text[start] == 0xc2 && (text[start + 1] & 0xe0) == 0x80);
}

static __printf(3, 0) int fail(int error_number, bool explain, const char *format, va_list args)
{
	char message[MESSAGE_SIZE];
	size_t length;

	vsnprintf(message, sizeof(message), format, args);
	length = strlen(message);
	if (explain)
		snprintf(message + length, sizeof(message) - length, ": %s",
			 strerror(error_number));
	/* Messages quote input, which must not reach a terminal as control codes. */
	for (length = 0; message[length]; length++)
		last_error[length] = is_control((u8 *)message, length) ? '?' : message[length];
	last_error[length] = '\0';
	errno = error_number;
	return -1;
}

int nt_fail(int error_number, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fail(error_number, false, format, args);
	va_end(args);
	return -1;
}

int nt_fail_errno(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fail(errno, true, format, args);
	va_end(args);
	return -1;
}

void *nt_zalloc(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		nt_fail(ENOMEM, "out of memory");
	return memory;
}

/* Levenshtein's, without regard to case */
static size_t edit_distance(const char *a, const char *b)
{
	size_t length = strnlen(b, NAME_SIZE - 1);
	size_t row[NAME_SIZE];

	for (size_t j = 0; j <= length; j++)
		row[j] = j;
	for (; *a; a++) {
		size_t diagonal = row[0]++;

		for (size_t j = 1; j <= length; j++) {
			size_t replace = diagonal + (tolower((u8)*a) != tolower((u8)b[j - 1]));
			size_t insert = min(row[j], row[j - 1]) + 1;

			diagonal = row[j];
			row[j] = min(replace, insert);
		}
	}
	return row[length];
}

void nt_nearest_offer(struct nt_nearest *nearest, const char *candidate)
{
	size_t distance = edit_distance(nearest->typed, candidate);

	if (!nearest->best || distance < nearest->distance) {
		nearest->best = candidate;
		nearest->distance = distance;
	}
}
