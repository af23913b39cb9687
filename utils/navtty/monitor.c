// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <poll.h>
#include <string.h>

#include "print.h"

#define WAKE_MS	200

struct monitor {
	struct navtty_module *module;
	struct navtty_source *frames;	/* or NULL */
	bool events_only;
	bool all;
	int64_t lines_left;
};

static int print_line(struct monitor *monitor, const char *json)
{
	monitor->lines_left--;
	return json ? print_bytes(json, strlen(json)) : library_failure();
}

/* These two return 0 or an exit status, and set @busy unless there was nothing to read. */
static int take_event(struct monitor *monitor, bool *busy)
{
	const struct navtty_info *event = navtty_module_read_event(monitor->module);

	if (!event && errno != ENOBUFS)
		return errno == EAGAIN ? 0 : library_failure();
	*busy = true;
	if (event)
		return print_line(monitor, navtty_info_to_json(event));
	report("events were lost");
	return 0;
}

static int take_record(struct monitor *monitor, bool *busy)
{
	const struct navtty_record *record;
	size_t size;
	int type;

	if (navtty_source_read(monitor->frames, &record, 0) <= 0)
		return errno == EAGAIN ? 0 : library_failure();
	*busy = true;
	type = navtty_record_get_header(record)->type;
	if (!monitor->all && type != NAVTTY_RECORD_FRAME && type != NAVTTY_RECORD_LOSS)
		return 0;
	return print_line(monitor, navtty_record_to_json(record, &size));
}

static int follow(struct monitor *monitor)
{
	struct pollfd fds[] = {
		{ .fd = navtty_module_listen(monitor->module), .events = POLLIN },
		{ .fd = -1, .events = POLLIN },
	};
	int status = 0;

	if (fds[0].fd < 0)
		return library_failure();
	if (monitor->frames)
		fds[1].fd = navtty_source_get_fd(monitor->frames);
	report("listening for %s", monitor->frames ? "events and frames" : "events");
	while (!status && !stop_requested && monitor->lines_left) {
		bool busy = false;

		status = take_event(monitor, &busy);
		if (!status && !busy && monitor->frames)
			status = take_record(monitor, &busy);
		if (!status && !busy) {
			status = print_flush();
			poll(fds, ARRAY_SIZE(fds), WAKE_MS);
		}
	}
	return print_flush() ?: status;
}

static int open_and_follow(struct monitor *monitor)
{
	monitor->module = navtty_module_open();
	if (!monitor->module)
		return library_failure();
	if (!monitor->events_only) {
		monitor->frames = navtty_source_open("netlink", NULL);
		if (!monitor->frames && errno != EPERM)
			return library_failure();
		if (!monitor->frames)
			report("%s", navtty_last_error());
	}
	return follow(monitor);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "events", no_argument, NULL, 'e' },
		{ "all", no_argument, NULL, 'a' },
		{ "count", required_argument, NULL, 'n' },
		{}
	};
	struct monitor monitor = { .lines_left = INT64_MAX };
	int option, status = 0;

	while (!status && (option = getopt_long(argc, argv, "ean:", options, NULL)) != -1) {
		if (option == 'e')
			monitor.events_only = true;
		else if (option == 'a')
			monitor.all = true;
		else if (option == 'n')
			status = parse_whole("--count", optarg, 1, INT64_MAX, &monitor.lines_left);
		else
			status = bad_option();
	}
	if (status)
		return status;
	if (optind < argc)
		return usage_error("it follows all ports, and takes no \"%s\"", argv[optind]);
	catch_stop_signals();
	status = open_and_follow(&monitor);
	navtty_source_close(monitor.frames);
	navtty_module_close(monitor.module);
	return status;
}

const struct command monitor_command = {
	.name = "monitor",
	.summary = "follow the module's events and frames on netlink",
	.usage = "Usage: navtty monitor [OPTION...]\n"
		 "Print a JSON line for each port that is attached, changed or detached, each\n"
		 "change of the clock, and each frame or loss. Frames need CAP_NET_ADMIN.\n\n"
		 "  -e, --events   no frames\n"
		 "  -a, --all      rejected bytes, pulses and line settings too\n"
		 "  -n, --count N  stop after N lines\n"
		 "\nExamples:\n"
		 "  navtty monitor --events\n"
		 "  navtty monitor | jq 'select(.type == \"hdt\").heading_deg'\n",
	.run = run,
};
