// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>
#include <stdlib.h>

#include "common.h"

const char *program_name;
volatile sig_atomic_t stop_requested;

/* In one write, or the messages of a pipeline's programs would mix. */
static __printf(1, 0) void print_line(const char *format, va_list args)
{
	char *text;

	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	fprintf(stderr, "%s: %s\n", program_name, text ? text : "out of memory");
	free(text);
}

void report(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line(format, args);
	va_end(args);
}

int failure(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line(format, args);
	va_end(args);
	return EXIT_FAILURE;
}

int usage_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line(format, args);
	va_end(args);
	fprintf(stderr, "Try \"%s --help\".\n", program_name);
	return EXIT_USAGE;
}

int library_failure(void)
{
	return failure("%s", navtty_last_error());
}

static void request_stop(int signal_number)
{
	stop_requested = 1;
}

void catch_stop_signals(void)
{
	struct sigaction action = { .sa_handler = request_stop };

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
}
