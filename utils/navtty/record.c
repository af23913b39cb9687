// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>
#include <unistd.h>

#include "reading.h"

/* Beside others, a source that is not the module's gets a number that the module never gives. */
#define FIRST_OWN_PORT	1000
#define CHECK_RECORDS	1024
#define SIZE_MIN	4096

enum {
	OPTION_ROTATE = READING_OPTIONS_END,
	OPTION_MAX_SIZE,
};

struct recording {
	struct reading reading;
	struct navtty_recorder *recorder;
	const char *paths[2];
	size_t path_count;
	int64_t rotate_s;
	int64_t max_bytes;
	uint64_t records;
	bool faulty;
	bool described[UINT16_MAX + 1];
};

static int check_disks(struct reading *reading)
{
	struct recording *recording = (struct recording *)reading;
	const char *fault = navtty_recorder_get_fault(recording->recorder);

	if (fault && !recording->faulty)
		report("records are being lost: %s", fault);
	if (!fault && recording->faulty)
		report("recording has resumed, and the gap is marked");
	recording->faulty = fault;
	return 0;
}

/* The module tells of changes only, so how things stand at the start has to be asked. */
static int write_module_state(struct navtty_recorder *recorder, int port)
{
	struct navtty_module *module = navtty_module_open();
	const struct navtty_info *info = module ? navtty_module_get_port(module, port) : NULL;
	int result = 0;

	if (info) {
		result = navtty_recorder_write_event(recorder, port, NAVTTY_RECORD_LINE,
						     navtty_info_get_line(info),
						     sizeof(struct navtty_line));
		info = navtty_module_get_clock(module);
	}
	if (info && !result)
		result = navtty_recorder_write_event(recorder, port, NAVTTY_RECORD_CLOCK,
						     navtty_info_get_clock(info),
						     sizeof(struct navtty_clock_status));
	navtty_module_close(module);
	return result;
}

static int describe_port(struct navtty_recorder *recorder, struct navtty_source *source, int port)
{
	bool of_module = navtty_source_get_port(source) >= 0 ||
			 !strcmp(navtty_source_get_name(source, -1), "netlink");

	if (navtty_recorder_describe_port(recorder, port, navtty_source_get_name(source, port),
					  navtty_source_get_formats(source, port)))
		return -1;
	return of_module ? write_module_state(recorder, port) : 0;
}

static int write_record(struct reading *reading, const struct navtty_record *record)
{
	struct recording *recording = (struct recording *)reading;
	uint16_t port = navtty_record_get_header(record)->port;

	if (!recording->described[port] &&
	    describe_port(recording->recorder, reading->source, port))
		return library_failure();
	recording->described[port] = true;
	if (navtty_recorder_write(recording->recorder, port, record))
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

static int open_sources(struct reading *reading, char **names, int count,
			struct navtty_clock *clock)
{
	int status = count ? 0 : reading_open(reading, "-");

	for (int i = 0; i < count && !status; i++) {
		status = reading_open(reading, names[i]);
		if (status)
			break;
		navtty_source_set_clock(reading->sources[i], clock);
		if (count > 1 && navtty_source_get_port(reading->sources[i]) < 0)
			navtty_source_set(reading->sources[i], NAVTTY_A_PORT, FIRST_OWN_PORT + i);
	}
	return status;
}

/* Files and pipes wait for the disk at no cost, but a sensor would be stamped late. */
static bool can_wait(const struct reading *reading)
{
	for (size_t i = 0; i < reading->source_count; i++)
		if (navtty_source_is_live(reading->sources[i]) &&
		    strcmp(navtty_source_get_name(reading->sources[i], -1), "standard input") != 0)
			return false;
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
	struct navtty_clock *clock;
	int option, status = 0;

	while (!status &&
	       (option = getopt_long(argc, argv, READING_SHORT_OPTIONS "o:", options, NULL)) != -1)
		status = take_option(&recording, option);
	if (status)
		return status;
	if (!recording.path_count)
		return usage_error("-o must say where to record");
	clock = navtty_clock_new();
	status = open_sources(&recording.reading, argv + optind, argc - optind, clock) ?:
		 record_sources(&recording);
	reading_close(&recording.reading);
	navtty_clock_close(clock);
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
