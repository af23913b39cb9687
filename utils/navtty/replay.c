// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>
#include <time.h>

#include "reading.h"

#define OUTPUTS_MAX	32
#define NS_PER_S	1e9
#define ANY_PORT	(-1)
/* Ports are not quite in order. More than this, either way, is a step of the clock or a break. */
#define BACK_MAX_S	5.0
#define GAP_MAX_S	60.0
#define SLEEP_MAX_S	0.2
#define BITS_PER_BYTE	10

enum {
	OPTION_FAST = READING_OPTIONS_END,
	OPTION_BAUD,
};

struct output {
	int port;
	const char *name;
	struct navtty_sink *sink;
};

struct replay {
	struct reading reading;
	struct output outputs[OUTPUTS_MAX];
	size_t output_count;
	double speed;		/* 0 is as fast as the outputs take it */
	double baud;

	int64_t started_ns;	/* on the host's clock; 0 before the first write */
	double position_s;	/* in the input */
	bool has_time;
	int64_t time_ns;	/* of the record at @position_s */
	uint64_t bytes;
};

static void advance(struct replay *replay, const struct navtty_record_header *header)
{
	int64_t time_ns = header->clock_state ? header->utc_ns : header->stamp_ns;
	double step_s = (double)(int64_t)((uint64_t)time_ns - (uint64_t)replay->time_ns) / NS_PER_S;

	if (!header->stamp_source || (replay->has_time && step_s < 0 && step_s > -BACK_MAX_S))
		return;
	if (replay->has_time && step_s > 0 && step_s < GAP_MAX_S)
		replay->position_s += step_s;
	replay->has_time = true;
	replay->time_ns = time_ns;
}

static void wait_until_due(const struct replay *replay)
{
	while (replay->speed && replay->started_ns && !reading_is_over(&replay->reading)) {
		double left_s = replay->position_s / replay->speed -
				(double)(navtty_now_ns() - replay->started_ns) / NS_PER_S;
		struct timespec nap = {};

		if (left_s <= 0)
			return;
		nap.tv_nsec = (long)((left_s < SLEEP_MAX_S ? left_s : SLEEP_MAX_S) * NS_PER_S);
		nanosleep(&nap, NULL);
	}
}

static int play_record(struct reading *reading, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	struct replay *replay = (struct replay *)reading;
	size_t size;
	const uint8_t *raw = navtty_record_get_raw(record, &size);

	for (size_t i = 0; size && i < replay->output_count; i++) {
		const struct output *output = &replay->outputs[i];

		if (output->port != ANY_PORT && output->port != header->port)
			continue;
		advance(replay, header);
		wait_until_due(replay);
		if (reading_is_over(reading))
			return 0;
		if (navtty_sink_write(output->sink, raw, size))
			return errno == EINTR ? 0 : library_failure();
		/* The first write may have waited for a pseudo-terminal's reader. */
		if (!replay->started_ns)
			replay->started_ns = navtty_now_ns();
		replay->bytes += size;
	}
	if (replay->baud && !header->stamp_source)
		replay->position_s += (double)size * BITS_PER_BYTE / replay->baud;
	return 0;
}

static int add_output(struct replay *replay, const char *text)
{
	size_t digits = strspn(text, "0123456789");
	bool has_port = digits && digits <= 5 && text[digits] == '=';

	if (replay->output_count == OUTPUTS_MAX)
		return usage_error("there can be at most %d outputs", OUTPUTS_MAX);
	replay->outputs[replay->output_count++] = (struct output){
		.port = has_port ? (int)strtol(text, NULL, 10) : ANY_PORT,
		.name = has_port ? text + digits + 1 : text,
	};
	return 0;
}

static int open_output(struct output *output)
{
	output->sink = navtty_sink_open(output->name);
	if (!output->sink)
		return errno == EINVAL ? usage_error("%s", navtty_last_error()) : library_failure();
	if (!strncmp(output->name, "pty", strlen("pty")))
		report("playing into %s", navtty_sink_get_name(output->sink));
	return 0;
}

static int play_input(struct replay *replay, const char *name)
{
	struct reading *reading = &replay->reading;
	int status = reading_open(reading, name);

	if (!replay->output_count) {
		add_output(replay, "-");
		reading->prints = true;
	}
	catch_stop_signals();
	for (size_t i = 0; i < replay->output_count && !status; i++)
		status = open_output(&replay->outputs[i]);
	status = status ?: reading_run(reading);
	if (!status && !replay->bytes && !reading_is_over(reading))
		status = failure("%s has no bytes to play on those ports", name);
	reading_close(reading);
	for (size_t i = 0; i < replay->output_count; i++)
		navtty_sink_close(replay->outputs[i].sink);
	return status;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		READING_LONG_OPTIONS,
		{ "output", required_argument, NULL, 'o' },
		{ "speed", required_argument, NULL, 's' },
		{ "fast", no_argument, NULL, OPTION_FAST },
		{ "baud", required_argument, NULL, OPTION_BAUD },
		{}
	};
	struct replay replay = { .reading = { .take = play_record, .as_bytes = true }, .speed = 1 };
	int option, status = 0;

	while (!status && (option = getopt_long(argc, argv, READING_SHORT_OPTIONS "o:s:", options,
						NULL)) != -1) {
		if (option == 'o')
			status = add_output(&replay, optarg);
		else if (option == 's')
			status = parse_decimal("--speed", optarg, 0.001, 1e6, &replay.speed);
		else if (option == OPTION_FAST)
			replay.speed = 0;
		else if (option == OPTION_BAUD)
			status = parse_decimal("--baud", optarg, 50, 1e9, &replay.baud);
		else
			status = reading_option(&replay.reading, option, optarg);
	}
	if (!status && argc - optind > 1)
		return usage_error("it plays one input; mergecap -a joins recordings");
	return status ?: play_input(&replay, optind < argc ? argv[optind] : "-");
}

const struct command replay_command = {
	.name = "replay",
	.summary = "play a recording, capture or log into a port, a pty or UDP",
	.usage = "Usage: navtty replay [OPTION...] [FILE]\n"
		 "Send the bytes of a recording, a capture or a log at their own pace.\n\n"
		 "  -o, --output [N=]TO  where all ports go, or port N; may be repeated. TO is\n"
		 "                       DEVICE[,BAUD[,8N1]], pty[:LINK], udp:[HOST:]PORT,\n"
		 "                       listen:[ADDRESS:]PORT, file:PATH, or - (the default)\n"
		 "  -s, --speed X        X times the pace\n"
		 "      --fast           as fast as the outputs take it\n"
		 "      --baud BAUD      the pace of input that has no times\n"
		 READING_USAGE
		 "\nExamples:\n"
		 "  navtty replay -o pty:/tmp/gyro gyro.log\n"
		 "  navtty replay -s 10 -o 0=udp:5602 -o 1=/dev/ttyS3,19200 survey.pcap\n",
	.run = run,
};
