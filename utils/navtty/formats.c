// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "command.h"

static int describe(const char *name)
{
	int format = navtty_format_by_name(name);

	if (format < 0)
		return usage_error("%s", navtty_last_error());
	return navtty_format_describe(format, stdout) ? library_failure() : EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "all", no_argument, NULL, 'a' }, {} };
	int option, status = EXIT_SUCCESS;
	bool all = false;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (option != 'a')
			return bad_option();
		all = true;
	}
	if (optind < argc) {
		for (int i = optind; i < argc && !status; i++)
			status = describe(argv[i]);
		return status;
	}
	for (int format = 0; !status && (format = navtty_format_next(format));) {
		if (all)
			status = describe(navtty_format_name(format));
		else
			printf("%-22s %s\n", navtty_format_name(format), navtty_format_title(format));
	}
	return status;
}

const struct command formats_command = {
	.name = "formats",
	.summary = "list the formats, or describe some",
	.usage = "Usage: navtty formats [--all | NAME...]\n"
		 "List the formats, one a line. With names, describe those in Markdown: framing,\n"
		 "fields, signs, options and the evidence that the description rests on.\n"
		 "\n"
		 "  --all  describe every format\n"
		 "\n"
		 "Examples:\n"
		 "  navtty formats | grep -i heave\n"
		 "  navtty formats tss1\n",
	.run = run,
};
