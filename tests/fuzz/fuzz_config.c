// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Any bytes as a configuration. One that is accepted must be usable, and no error is mute. */
#include <navtty.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void count_errors(void *errors, int priority, const char *message)
{
	if (strncmp(message, "fuzz:", strlen("fuzz:")) != 0 || strpbrk(message, "\n\033"))
		abort();
	*(int *)errors += priority == LOG_ERR;
}

static void use(const struct navtty_config *config)
{
	struct navtty_vessel *vessel = navtty_config_new_vessel(config);
	char *summary = NULL;
	size_t size;
	FILE *stream = open_memstream(&summary, &size);

	if (!vessel || !stream)
		abort();
	navtty_config_describe(config, stream);
	fclose(stream);
	free(summary);
	navtty_vessel_free(vessel);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct navtty_config *config;
	int errors = 0;

	/* A layout is a file of its own, which may be anything on this machine. */
	if (memmem(bytes, size, "layout", strlen("layout")))
		return 0;
	config = navtty_config_parse("fuzz", bytes, size, count_errors, &errors);
	if (!config == !errors)
		abort();
	if (config)
		use(config);
	navtty_config_free(config);
	return 0;
}
