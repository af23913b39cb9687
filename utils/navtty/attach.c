// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "settings.h"

#define PROBE_MS	90000
#define WAKE_MS		1000

enum {
	OPTION_PROBE = READING_OPTIONS_END,
};

struct attach {
	struct settings settings;
	const char *device;
	char *found;		/* "DEVICE,BAUD,8N1" */
	bool probe_only;
	bool background;
	int ready_fd;		/* to the parent of a background process */
};

static int probe(struct attach *attach)
{
	char *formats;

	report("listening to %.*s", (int)strcspn(attach->device, ","), attach->device);
	if (navtty_probe(attach->device, PROBE_MS, &attach->found, &formats))
		return library_failure();
	if (attach->probe_only)
		printf("%s %s\n", attach->found, formats);
	else
		report("found %s with %s", attach->found, formats);
	attach->device = attach->found;
	free(formats);
	return 0;
}

static void describe(struct navtty_source *port, const char *path)
{
	const struct navtty_line *line = navtty_source_get_line(port);
	struct navtty_module *module = navtty_module_open();
	const struct navtty_info *info = NULL;
	int64_t stamps = NAVTTY_STAMP_NONE;

	if (module)
		info = navtty_module_get_port(module, navtty_source_get_port(port));
	if (info && navtty_info_get(info, NAVTTY_A_STAMP_SOURCE, &stamps))
		report("%s is %s: %s, %s stamps", navtty_source_get_name(port, -1), path,
		       line ? navtty_line_describe(line) : "no baud rate",
		       navtty_stamp_source_name((int)stamps));
	if (line && line->batching == NAVTTY_BATCHING_UNKNOWN)
		report("stamps are coarse until --fifo-trigger or --usb-timer is given");
	navtty_module_close(module);
}

static void release_parent(const struct attach *attach)
{
	int null = open("/dev/null", O_RDWR | O_CLOEXEC);

	report("process %d holds the port; end it to detach", getpid());
	setsid();
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	close(null);
	if (chdir("/") || write(attach->ready_fd, "", 1) != 1)
		stop_requested = 1;
}

/* A descriptor of its own hears of the hang-up without being woken by each record. */
static int hold(struct attach *attach, struct navtty_source *port)
{
	struct pollfd pollfd = {};
	char path[32];

	snprintf(path, sizeof(path), "/dev/navtty%d", navtty_source_get_port(port));
	pollfd.fd = open(path, O_RDONLY | O_CLOEXEC);
	if (pollfd.fd < 0)
		return failure("cannot open %s: %s", path, strerror(errno));
	describe(port, path);
	puts(path);
	fflush(stdout);
	if (attach->background)
		release_parent(attach);
	while (!stop_requested && !pollfd.revents)
		poll(&pollfd, 1, WAKE_MS);
	close(pollfd.fd);
	return stop_requested ? 0 : failure("%s has hung up", navtty_source_get_name(port, -1));
}

static int attach_port(struct attach *attach)
{
	struct settings *settings = &attach->settings;
	struct navtty_source *port;
	int status;

	catch_stop_signals();
	port = navtty_source_attach(attach->device,
				    settings->formats[0] ? settings->formats : NULL);
	if (!port)
		return errno == EINVAL ? usage_error("%s", navtty_last_error()) : library_failure();
	status = settings_apply(settings, port) ?: hold(attach, port);
	navtty_clock_close(settings->clock);
	navtty_source_close(port);
	return status;
}

/* The child attaches, since the relay's thread would not survive a later fork. */
static int attach_in_background(struct attach *attach)
{
	int ready[2], status;
	pid_t child;
	char byte;

	child = pipe2(ready, O_CLOEXEC) ? -1 : fork();
	if (child < 0)
		return failure("cannot start a process: %s", strerror(errno));
	if (!child) {
		close(ready[0]);
		attach->ready_fd = ready[1];
		return attach_port(attach);
	}
	close(ready[1]);
	if (read(ready[0], &byte, 1) == 1)
		return 0;
	return waitpid(child, &status, 0) > 0 && WIFEXITED(status) ? WEXITSTATUS(status) :
								     EXIT_FAILURE;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		SETTINGS_LONG_OPTIONS,
		{ "background", no_argument, NULL, 'b' },
		{ "probe", no_argument, NULL, OPTION_PROBE },
		{}
	};
	struct attach attach = {};
	int option, status = 0;

	while (!status && (option = getopt_long(argc, argv, "f:b", options, NULL)) != -1) {
		if (option == 'b')
			attach.background = true;
		else if (option == OPTION_PROBE)
			attach.probe_only = true;
		else
			status = settings_option(&attach.settings, option, optarg);
	}
	if (status)
		return status;
	if (argc - optind != 1)
		return usage_error("name one serial port, such as /dev/ttyS1,115200");
	attach.device = argv[optind];
	if (attach.probe_only || !strcasecmp(strchrnul(attach.device, ','), ",auto"))
		status = probe(&attach);
	if (!status && !attach.probe_only)
		status = attach.background ? attach_in_background(&attach) : attach_port(&attach);
	free(attach.found);
	return status;
}

const struct command attach_command = {
	.name = "attach",
	.summary = "hand a serial port to the module",
	.usage = "Usage: navtty attach [OPTION...] DEVICE[,BAUD[,8N1]]\n"
		 "Put the line discipline on a serial port, lower its FIFO trigger or USB latency\n"
		 "timer, and print the new device's path. It stays attached while this runs.\n"
		 "With \"auto\" for BAUD, the port's settings are found by listening first.\n\n"
		 "  -b, --background           return once the port is attached\n"
		 "      --probe                only print the settings and formats that are found\n"
		 SETTINGS_USAGE
		 "\nExamples:\n"
		 "  navtty attach /dev/ttyS1,115200\n"
		 "  navtty attach -b -f tss1 --latency 2.35 /dev/ttyS2,19200,8O2\n"
		 "  navtty attach --pps /dev/pps0 --sentence-port this /dev/ttyAMA0,9600\n"
		 "  navtty attach --probe /dev/ttyUSB0\n",
	.run = run,
};
