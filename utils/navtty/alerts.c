// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <strings.h>

#include "daemon.h"
#include "reading.h"

#define IDENTIFIER_MAX	999

static int send_acknowledgement(const char *which)
{
	int64_t identifier = 0;

	if (strcasecmp(which, "all") != 0 &&
	    parse_whole("--acknowledge", which, 1, IDENTIFIER_MAX, &identifier))
		return EXIT_USAGE;
	return navtty_daemon_acknowledge(NULL, (int)identifier) ? library_failure() : 0;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "acknowledge", required_argument, NULL, 'a' },
		{}
	};
	const char *which = NULL;
	json_t *status;
	int option;

	while ((option = getopt_long(argc, argv, "a:", options, NULL)) != -1) {
		if (option != 'a')
			return bad_option();
		which = optarg;
	}
	if (optind < argc)
		return usage_error("\"%s\" is one argument too many", argv[optind]);
	if (which)
		return send_acknowledgement(which);
	status = daemon_get_status();
	if (!status)
		return library_failure();
	daemon_print_alerts(status);
	if (!json_array_size(json_object_get(status, "alerts")))
		report("no alert is raised");
	json_decref(status);
	return 0;
}

const struct command alerts_command = {
	.name = "alerts",
	.summary = "list or acknowledge a running navttyd's alerts",
	.usage = "Usage: navtty alerts [--acknowledge ID|all]\n"
		 "List the alerts that a running navttyd has raised.\n\n"
		 "  -a, --acknowledge ID  acknowledge that alert, or all of them\n"
		 "\nThe daemon's socket is $NAVTTY_CONTROL, or " NAVTTY_CONTROL_PATH ".\n"
		 "\nExamples:\n"
		 "  navtty alerts\n"
		 "  navtty alerts --acknowledge 240\n",
	.run = run,
};
