// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>

#include "print.h"
#include "telegrams.h"

int telegrams_open(struct telegrams *telegrams, const char *format)
{
	if (!format)
		return usage_error("name the format to write with -t");
	*telegrams = (struct telegrams){ .encoder = navtty_encoder_new(format) };
	return telegrams->encoder ? EXIT_SUCCESS : usage_error("%s", navtty_last_error());
}

static void report_once(struct telegrams *telegrams, unsigned long line, const char *problem)
{
	if (!strncmp(problem, telegrams->last_problem, sizeof(telegrams->last_problem) - 1))
		return;
	snprintf(telegrams->last_problem, sizeof(telegrams->last_problem), "%s", problem);
	if (line)
		report("line %lu: %s", line, problem);
	else
		report("%s", problem);
}

void telegrams_fail(struct telegrams *telegrams, unsigned long line, const char *problem)
{
	telegrams->failed++;
	report_once(telegrams, line, problem);
}

int telegrams_write(struct telegrams *telegrams, const uint8_t *bytes, size_t size,
		    unsigned long line)
{
	if (bytes) {
		telegrams->written += size > 0;
		return print_bytes(bytes, size);
	}
	if (errno == ENOMSG)
		telegrams->withheld++;
	else
		telegrams->failed++;
	report_once(telegrams, line, navtty_last_error());
	return EXIT_SUCCESS;
}

void telegrams_close(struct telegrams *telegrams)
{
	char zeroed[2048] = "", *end = zeroed;

	for (int quantity = 1; navtty_quantity_name(quantity); quantity++)
		if (navtty_encoder_get_use(telegrams->encoder, quantity) == NAVTTY_USE_ZEROED)
			end = stpcpy(stpcpy(end, *zeroed ? ", " : ""), navtty_quantity_name(quantity));
	if (*zeroed && telegrams->written)
		report("sent as 0 where the input had none: %s", zeroed);
	if (telegrams->failed || telegrams->withheld)
		report("%lu written, %lu withheld, %lu failed", telegrams->written,
		       telegrams->withheld, telegrams->failed);
	navtty_encoder_free(telegrams->encoder);
}
