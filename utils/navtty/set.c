// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>
#include <unistd.h>

#include "settings.h"

static int change(struct settings *settings, const char *name)
{
	struct navtty_source *port = NULL;
	int status;

	if (name) {
		port = navtty_source_open(name, settings->formats[0] ? settings->formats : NULL);
		if (!port)
			return library_failure();
	}
	status = settings_apply(settings, port);
	navtty_source_close(port);
	return status;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { SETTINGS_LONG_OPTIONS, {} };
	struct settings settings = {};
	int option, status = 0;

	while (!status && (option = getopt_long(argc, argv, "f:", options, NULL)) != -1)
		status = settings_option(&settings, option, optarg);
	if (status)
		return status;
	if (!settings.of_port && !settings.of_clock)
		return usage_error("there is nothing to set");
	if (argc - optind > 1 || (settings.of_port && optind == argc))
		return usage_error("name one port, such as /dev/navtty0");
	if (optind < argc && strncmp(argv[optind], "/dev/navtty", strlen("/dev/navtty")) != 0)
		return usage_error("%s is no port of the module, as /dev/navtty0 is", argv[optind]);
	catch_stop_signals();
	status = change(&settings, argv[optind]);
	while (!status && settings.pps_device && !stop_requested)
		sleep(1);
	navtty_clock_close(settings.clock);
	return status;
}

const struct command set_command = {
	.name = "set",
	.summary = "change an attached port, or the clock",
	.usage = "Usage: navtty set OPTION... [/dev/navttyN]\n"
		 "Change an attached port, one of ldattach too, or the module's clock.\n\n"
		 SETTINGS_USAGE
		 "\nExamples:\n"
		 "  navtty set -f tss1,dialect=orion --latency 2.35 /dev/navtty1\n"
		 "  navtty set --pps-mode falling-then-sentence --pulse-port 0\n"
		 "  navtty set --pps /dev/pps0\n",
	.run = run,
};
