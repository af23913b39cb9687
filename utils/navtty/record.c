// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "reading.h"

/* Beside others, a source that is not the module's gets a number that the module never gives. */
#define FIRST_OWN_PORT	1000
#define CHECK_RECORDS	1024
#define DESCRIBE_NS	1000000000
#define PORT_COUNT	(UINT16_MAX + 1)
#define SIZE_MIN	4096

enum {
	OPTION_ROTATE = READING_OPTIONS_END,
	OPTION_MAX_SIZE,
};

struct port {
	char *description;	/* its name and formats as last written, or NULL */
	uint64_t asked_ns;	/* the stamp of the record at which they were last looked up */
	uint64_t sequence;
	uint64_t options;
	bool known;		/* since its records were last numbered from the start */
};

struct recording {
	struct reading reading;
	struct navtty_recorder *recorder;
	struct navtty_module *module;	/* if a source is the module's */
	struct navtty_clock *clock;
	struct port *ports;
	const char *paths[2];
	size_t path_count;
	int64_t rotate_s;
	int64_t max_bytes;
	uint64_t records;
	bool faulty;
};

/* A disk may recover, but a pipe gets no second reader. */
static bool has_no_reader(const struct recording *recording)
{
	struct pollfd pollfd = { .fd = STDOUT_FILENO };

	return recording->path_count == 1 && !strcmp(recording->paths[0], "-") &&
	       poll(&pollfd, 1, 0) > 0;
}

static int check_disks(struct reading *reading)
{
	struct recording *recording = (struct recording *)reading;
	const char *fault = navtty_recorder_get_fault(recording->recorder);

	if (fault && !recording->faulty)
		report("records are being lost: %s", fault);
	if (!fault && recording->faulty)
		report("recording has resumed, and the gap is marked");
	recording->faulty = fault;
	return fault && has_no_reader(recording) ? EXIT_FAILURE : 0;
}

static bool is_of_module(struct navtty_source *source)
{
	return navtty_source_get_port(source) >= 0 ||
	       !strcmp(navtty_source_get_name(source, -1), "netlink");
}

/* The module tells of changes only, so how things stand at the start has to be asked. */
static int write_module_state(struct recording *recording, int number)
{
	const struct navtty_info *info = navtty_module_get_port(recording->module, number);

	if (info && navtty_recorder_write_event(recording->recorder, number, NAVTTY_RECORD_LINE,
						navtty_info_get_line(info),
						sizeof(struct navtty_line)))
		return -1;
	info = navtty_module_get_clock(recording->module);
	return info ? navtty_recorder_write_event(recording->recorder, number, NAVTTY_RECORD_CLOCK,
						  navtty_info_get_clock(info),
						  sizeof(struct navtty_clock_status)) : 0;
}

static int describe_port(struct recording *recording, int number)
{
	struct navtty_source *source = recording->reading.source;
	bool of_module = recording->module && is_of_module(source);
	struct port *port = &recording->ports[number];
	const char *name, *formats;
	char *description;
	bool same;

	/* A port's first and last records can come while the module does not list it. */
	if (of_module && !navtty_module_get_port(recording->module, number))
		return 0;
	name = navtty_source_get_name(source, number);
	formats = navtty_source_get_formats(source, number);
	if (asprintf(&description, "%s\n%s", name, formats) < 0)
		return failure("out of memory");
	same = port->description && !strcmp(description, port->description);
	free(port->description);
	port->description = description;
	if ((!same && navtty_recorder_describe_port(recording->recorder, number, name, formats)) ||
	    (!port->known && of_module && write_module_state(recording, number)))
		return library_failure();
	port->known = true;
	return 0;
}

/*
 * Meanwhile a port's formats can be set, and its number can go to another tty. Frames with
 * new options cannot wait for the next look, since they may need a layout to be read.
 */
static int follow_port(struct recording *recording, const struct navtty_record_header *header)
{
	struct port *port = &recording->ports[header->port];
	uint64_t options = port->options;

	port->known &= header->sequence >= port->sequence;
	port->sequence = header->sequence;
	port->options = header->options ?: options;
	if (port->known && port->options == options &&
	    (uint64_t)header->stamp_ns - port->asked_ns < DESCRIBE_NS)
		return 0;
	port->asked_ns = header->stamp_ns;
	return describe_port(recording, header->port);
}

static int write_record(struct reading *reading, const struct navtty_record *record)
{
	struct recording *recording = (struct recording *)reading;
	int status = follow_port(recording, navtty_record_get_header(record));

	if (status)
		return status;
	if (navtty_recorder_write(recording->recorder, -1, record))
		return library_failure();
	return ++recording->records % CHECK_RECORDS ? 0 : check_disks(reading);
}

/* A whole number, and one of @suffixes, each of which has its factor */
static int parse_scaled(const char *option, const char *text, const char *suffixes,
			const int64_t *factors, int64_t least, int64_t most, int64_t *value)
{
	char *end;
	long long count = strtoll(text, &end, 10);
	const char *suffix = *end ? strchr(suffixes, *end) : NULL;
	int64_t factor = suffix ? factors[suffix - suffixes] : 1;

	if (end == text || end[!!suffix] || count < 0 || count > most / factor ||
	    count * factor < least)
		return usage_error("%s takes a number from %lld on, with a unit of \"%s\" or none",
				   option, (long long)least, suffixes);
	*value = count * factor;
	return 0;
}

static int take_option(struct recording *recording, int option)
{
	static const int64_t seconds[] = { 1, 60, 3600, 86400 };
	static const int64_t bytes[] = { 1 << 10, 1 << 10, 1 << 20, 1 << 30 };

	switch (option) {
	case 'o':
		if (recording->path_count == ARRAY_SIZE(recording->paths))
			return usage_error("a recording has at most two copies");
		if (!strcmp(optarg, "-") && isatty(STDOUT_FILENO))
			return usage_error("a recording is binary, and not for a terminal");
		recording->paths[recording->path_count++] = optarg;
		return 0;
	case OPTION_ROTATE:
		return parse_scaled("--rotate", optarg, "smhd", seconds, 1, INT32_MAX,
				    &recording->rotate_s);
	case OPTION_MAX_SIZE:
		return parse_scaled("--max-size", optarg, "kKMG", bytes, SIZE_MIN, INT64_MAX / 2,
				    &recording->max_bytes);
	default:
		return reading_option(&recording->reading, option, optarg);
	}
}

static int open_sources(struct recording *recording, char **names, int count)
{
	struct reading *reading = &recording->reading;
	int status = count ? 0 : reading_open(reading, "-");

	for (int i = 0; i < count && !status; i++) {
		status = reading_open(reading, names[i]);
		if (status)
			break;
		if (is_of_module(reading->sources[i]))
			recording->module = recording->module ?: navtty_module_open();
		else if (count > 1)
			navtty_source_set(reading->sources[i], NAVTTY_A_PORT, FIRST_OWN_PORT + i);
	}
	return status;
}

/* All ports of a recording must have one UTC, and the module's ports have the module's. */
static int share_clock(struct recording *recording)
{
	recording->clock = recording->module ? navtty_clock_open() : navtty_clock_new();
	if (!recording->clock)
		return library_failure();
	for (size_t i = 0; i < recording->reading.source_count; i++)
		navtty_source_set_clock(recording->reading.sources[i], recording->clock);
	return 0;
}

/* Files and pipes wait for the disk at no cost, but a sensor would be stamped late. */
static bool can_wait(const struct reading *reading)
{
	for (size_t i = 0; i < reading->source_count; i++) {
		const char *name = navtty_source_get_name(reading->sources[i], -1);
		struct stat status;

		if (navtty_source_is_live(reading->sources[i]) &&
		    strcmp(name, "standard input") != 0 &&
		    (stat(name, &status) || !S_ISFIFO(status.st_mode)))
			return false;
	}
	return true;
}

static int record_sources(struct recording *recording)
{
	int status = 0;

	recording->recorder = navtty_recorder_new();
	if (!recording->recorder)
		return library_failure();
	navtty_recorder_set_rotation(recording->recorder, recording->rotate_s,
				     recording->max_bytes);
	navtty_recorder_set_patient(recording->recorder, can_wait(&recording->reading));
	for (size_t i = 0; i < recording->path_count && !status; i++)
		if (navtty_recorder_add_path(recording->recorder, recording->paths[i]))
			status = library_failure();
	status = status ?: reading_run(&recording->reading);
	return navtty_recorder_close(recording->recorder) ? library_failure() : status;
}

static void release(struct recording *recording)
{
	reading_close(&recording->reading);
	navtty_clock_close(recording->clock);
	navtty_module_close(recording->module);
	for (size_t i = 0; i < PORT_COUNT; i++)
		free(recording->ports[i].description);
	free(recording->ports);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		READING_LONG_OPTIONS,
		{ "output", required_argument, NULL, 'o' },
		{ "rotate", required_argument, NULL, OPTION_ROTATE },
		{ "max-size", required_argument, NULL, OPTION_MAX_SIZE },
		{}
	};
	struct recording recording = { .reading = { .take = write_record, .pause = check_disks } };
	int option, status = 0;

	while (!status &&
	       (option = getopt_long(argc, argv, READING_SHORT_OPTIONS "o:", options, NULL)) != -1)
		status = take_option(&recording, option);
	if (status)
		return status;
	if (!recording.path_count)
		return usage_error("-o must say where to record");
	recording.ports = calloc(PORT_COUNT, sizeof(*recording.ports));
	if (!recording.ports)
		return failure("out of memory");
	status = open_sources(&recording, argv + optind, argc - optind) ?:
		 share_clock(&recording) ?: record_sources(&recording);
	release(&recording);
	return status;
}

const struct command record_command = {
	.name = "record",
	.summary = "keep every byte and stamp of sources in a pcap file",
	.usage = "Usage: navtty record -o PATH [OPTION...] [SOURCE...]\n"
		 "Write every byte, stamp, pulse, clock state, loss and setting to nanosecond\n"
		 "pcap. A SOURCE is anything that dump or decode reads; \"netlink\" is all the\n"
		 "module's ports.\n\n"
		 "  -o, --output PATH    a new file, a directory/ or -; twice for two disks\n"
		 "      --rotate TIME    a new file at each multiple of TIME, as 600, 10m or 1h\n"
		 "      --max-size SIZE  a new file before one passes SIZE, as 500M or 2G\n"
		 READING_USAGE
		 "\nExamples:\n"
		 "  navtty record -o line12.pcap /dev/navtty0 udp:0.0.0.0:8112\n"
		 "  navtty record --rotate 1h -o /data/nav/ -o /mnt/spare/nav/ netlink\n",
	.run = run,
};
