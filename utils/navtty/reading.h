/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The loop of the commands that read sources, and the options that they share. */
#ifndef NAVTTY_UTILS_READING_H
#define NAVTTY_UTILS_READING_H

#include "command.h"

#define SOURCES_MAX	32
#define FORMATS_SIZE	4096

/* Start a command's own long options at READING_OPTIONS_END. */
enum {
	OPTION_PORT = 256,
	OPTION_SECONDS,
	READING_OPTIONS_END,
};

#define READING_SHORT_OPTIONS	"f:n:"
#define READING_LONG_OPTIONS \
	{ "format", required_argument, NULL, 'f' }, \
	{ "count", required_argument, NULL, 'n' }, \
	{ "port", required_argument, NULL, OPTION_PORT }, \
	{ "seconds", required_argument, NULL, OPTION_SECONDS }

#define READING_USAGE \
	"  -f, --format FORMAT  NAME[,option=value...]; may be repeated. Without it, formats\n" \
	"                       are detected; \"auto\" keeps detection beside named ones.\n" \
	"  -n, --count N        stop after N frames\n" \
	"      --seconds S      stop after S seconds\n" \
	"      --port N         only this port of a recording, or UDP port of a capture\n"

/* A command embeds this, zeroed but for its handlers. Those return 0 or an exit status. */
struct reading {
	int (*take)(struct reading *reading, const struct navtty_record *record);
	int (*pause)(struct reading *reading);	/* input has paused, or ended; may be NULL */
	int (*idle)(struct reading *reading);	/* and the pause has lasted; may be NULL */

	char formats[FORMATS_SIZE];
	uint64_t frame_limit;
	int64_t duration_ns;
	bool one_port;
	int port;
	bool as_bytes;		/* nothing need be said of frames, and there need be none */
	bool prints;		/* to standard output, which a progress bar would disturb */

	struct navtty_source *sources[SOURCES_MAX];
	size_t source_count;
	struct navtty_source *source;	/* of the record being taken */
	uint64_t frames;
	int64_t started_ns;
};

/* These return 0 or an exit status. reading_option() also answers for an unknown option. */
int reading_option(struct reading *reading, int option, const char *argument);
int reading_open(struct reading *reading, const char *name);

/* Read all sources to their end, a limit or a signal, say what was rejected, and close them. */
int reading_run(struct reading *reading);
void reading_close(struct reading *reading);

/* Whether a signal or the time limit has come, for a handler that takes its time */
bool reading_is_over(const struct reading *reading);

/* Add the argument of a -f to @formats, which has FORMATS_SIZE bytes. */
int add_format(char *formats, const char *format);

/* An option's number. Anything but a plain decimal from @least to @most is wrong usage. */
int parse_decimal(const char *option, const char *text, double least, double most, double *value);
int parse_whole(const char *option, const char *text, int64_t least, int64_t most, int64_t *value);

#endif /* NAVTTY_UTILS_READING_H */
