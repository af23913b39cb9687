// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>

#include "command.h"

static const struct command *const commands[] = {
	&decode_command,
	&encode_command,
	&convert_command,
	&formats_command,
	&attach_command,
	&set_command,
	&dump_command,
	&status_command,
	&monitor_command,
	&record_command,
	&replay_command,
	&sim_command,
	&top_command,
	&plot_command,
	&send_command,
	&alerts_command,
};

static void print_overview(FILE *stream)
{
	fputs("Usage: navtty COMMAND [OPTION...]\n\n", stream);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(stream, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
	fputs("\n\"navtty COMMAND --help\" gives a command's options and examples.\n", stream);
}

int bad_option(void)
{
	fprintf(stderr, "Try \"%s --help\".\n", program_name);
	return EXIT_USAGE;
}

static bool is_help(const char *argument)
{
	return !strcmp(argument, "--help") || !strcmp(argument, "-h");
}

static int run_command(const struct command *command, int argc, char **argv)
{
	static char name[32];

	for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
		if (is_help(argv[i])) {
			fputs(command->usage, stdout);
			return EXIT_SUCCESS;
		}
	}
	snprintf(name, sizeof(name), "navtty %s", command->name);
	program_name = name;
	argv[0] = name;
	return command->run(argc, argv);
}

static int dispatch(int argc, char **argv)
{
	if (argc == 3 && !strcmp(argv[1], "help")) {
		argv[1] = argv[2];
		argv[2] = "--help";
	}
	if (argc < 2) {
		print_overview(stderr);
		return EXIT_USAGE;
	}
	if (is_help(argv[1]) || !strcmp(argv[1], "help")) {
		print_overview(stdout);
		return EXIT_SUCCESS;
	}
	if (!strcmp(argv[1], "--version")) {
		printf("navtty %s\n", navtty_version());
		return EXIT_SUCCESS;
	}
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[1], commands[i]->name))
			return run_command(commands[i], argc - 1, argv + 1);
	return usage_error("there is no command \"%s\"", argv[1]);
}

int main(int argc, char **argv)
{
	int status;

	program_name = "navtty";
	status = dispatch(argc, argv);
	if (fflush(stdout) || ferror(stdout))
		return failure("cannot write the output: %s", strerror(errno));
	return status;
}
