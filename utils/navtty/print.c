// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "print.h"

enum style {
	STYLE_JSON,
	STYLE_CSV,
	STYLE_LOG,
};

enum {
	OPTION_CSV = READING_OPTIONS_END,
	OPTION_OPENRVDAS,
};

struct printer {
	struct reading reading;
	enum style style;
	const char *log_id;
	bool all;
};

static struct {
	size_t size;
	char bytes[128 * 1024];
} output;

/* The first signal lets the output finish; a second gives up on a reader that is stuck. */
static int write_all(const char *bytes, size_t size)
{
	struct pollfd pollfd = { .fd = STDOUT_FILENO, .events = POLLOUT };

	while (size) {
		bool was_stopping = stop_requested;
		ssize_t written = write(STDOUT_FILENO, bytes, size);

		if (written < 0 && errno == EAGAIN)
			written = poll(&pollfd, 1, -1) < 0 ? -1 : 0;
		if (written < 0 && (errno != EINTR || was_stopping))
			return failure("cannot write the output: %s", strerror(errno));
		if (written > 0) {
			bytes += written;
			size -= written;
		}
	}
	return 0;
}

int print_flush(void)
{
	size_t size = output.size;

	output.size = 0;
	return write_all(output.bytes, size);
}

int print_bytes(const void *bytes, size_t size)
{
	if (size > sizeof(output.bytes) - output.size && print_flush())
		return EXIT_FAILURE;
	if (size > sizeof(output.bytes))
		return write_all(bytes, size);
	memcpy(output.bytes + output.size, bytes, size);
	output.size += size;
	return 0;
}

static int print_record(struct reading *reading, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	const struct printer *printer = (struct printer *)reading;
	const char *line;
	size_t size;

	if (header->type != NAVTTY_RECORD_FRAME && !printer->all)
		return 0;
	if (printer->style == STYLE_JSON)
		line = navtty_record_to_json(record, &size);
	else if (printer->style == STYLE_CSV)
		line = navtty_record_to_csv(record, &size);
	else if (header->raw_size)
		line = navtty_record_to_log_line(record, printer->log_id, &size);
	else
		return 0;
	return line ? print_bytes(line, size) : library_failure();
}

static int flush_records(struct reading *reading)
{
	return print_flush();
}

static int set_style(struct printer *printer, enum style style, const char *log_id)
{
	if (printer->style != STYLE_JSON && printer->style != style)
		return usage_error("--csv and --openrvdas exclude each other");
	if (log_id && (!log_id[0] || strpbrk(log_id, " \t\r\n")))
		return usage_error("the ID of --openrvdas is one word");
	printer->style = style;
	printer->log_id = log_id;
	return 0;
}

static int parse_options(struct printer *printer, int argc, char **argv)
{
	static const struct option options[] = {
		READING_LONG_OPTIONS,
		{ "all", no_argument, NULL, 'a' },
		{ "csv", no_argument, NULL, OPTION_CSV },
		{ "openrvdas", optional_argument, NULL, OPTION_OPENRVDAS },
		{}
	};
	int option, status = 0;

	while (!status &&
	       (option = getopt_long(argc, argv, READING_SHORT_OPTIONS "a", options, NULL)) != -1) {
		if (option == 'a')
			printer->all = true;
		else if (option == OPTION_CSV)
			status = set_style(printer, STYLE_CSV, NULL);
		else if (option == OPTION_OPENRVDAS)
			status = set_style(printer, STYLE_LOG, optarg);
		else
			status = reading_option(&printer->reading, option, optarg);
	}
	if (!status && argc - optind > 1)
		return usage_error("it reads one input, and \"%s\" is a second", argv[optind + 1]);
	return status;
}

int print_source(int argc, char **argv, const char *default_source)
{
	struct printer printer = {
		.reading = { .take = print_record, .pause = flush_records, .prints = true },
	};
	int status = parse_options(&printer, argc, argv);

	if (!status)
		status = reading_open(&printer.reading,
				      optind < argc ? argv[optind] : default_source);
	if (status)
		return status;
	if (printer.style == STYLE_CSV) {
		size_t size;
		const char *heading = navtty_csv_heading(&size);

		if (heading)
			print_bytes(heading, size);
	}
	return reading_run(&printer.reading);
}
