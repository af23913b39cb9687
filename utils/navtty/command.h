/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_UTILS_COMMAND_H
#define NAVTTY_UTILS_COMMAND_H

#include <getopt.h>

#include "common.h"

/* A subcommand. main() answers --help with @usage, and checks that the output was written. */
struct command {
	const char *name;
	const char *summary;
	const char *usage;
	int (*run)(int argc, char **argv);
};

extern const struct command convert_command;
extern const struct command decode_command;
extern const struct command encode_command;
extern const struct command formats_command;
extern const struct command attach_command;
extern const struct command set_command;
extern const struct command dump_command;
extern const struct command status_command;
extern const struct command monitor_command;
extern const struct command record_command;
extern const struct command replay_command;
extern const struct command sim_command;
extern const struct command top_command;
extern const struct command plot_command;
extern const struct command send_command;
extern const struct command alerts_command;

/* getopt_long() has named the fault already; returns the exit status. */
int bad_option(void);

#endif /* NAVTTY_UTILS_COMMAND_H */
