// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>

#include "daemon.h"
#include "reading.h"

#define PORTS_MAX	1024
#define SENSOR_WAIT_NS	2500000000LL

enum {
	OPTION_EXPLAIN = READING_OPTIONS_END,
	OPTION_PRODUCT,
	OPTION_SENSOR,
};

struct sensor {
	struct reading reading;
	int product;
	uint16_t explained[64];		/* formats */
	size_t explained_count;
};

static int64_t number(const struct navtty_info *info, int attribute)
{
	int64_t value = -1;

	navtty_info_get(info, attribute, &value);
	return value;
}

static void print_counters(const struct navtty_info *info)
{
	int column = printf("  counters ");

	for (int counter = NAVTTY_COUNTER_RX_BYTES; navtty_counter_name(counter); counter++) {
		uint64_t count = navtty_info_get_counter(info, counter);

		if (column > 56)
			column = printf("\n           ") - 1;
		column += printf(" %s %" PRIu64, navtty_counter_name(counter), count);
	}
	putchar('\n');
}

static void print_port(const struct navtty_info *info)
{
	int64_t silence_ns = number(info, NAVTTY_A_SILENCE_NS);
	int64_t last_format = number(info, NAVTTY_A_LAST_FORMAT);
	const struct navtty_line *line = navtty_info_get_line(info);

	printf("/dev/navtty%" PRId64 " on %s\n", number(info, NAVTTY_A_PORT),
	       navtty_info_get_text(info, NAVTTY_A_TTY_NAME) ?: "?");
	if (line && line->baud)
		printf("  line      %s\n", navtty_line_describe(line));
	printf("  formats   %s\n", navtty_info_get_text(info, NAVTTY_A_FORMATS) ?: "?");
	printf("  stamps    %s; sensor latency %g ms\n",
	       navtty_stamp_source_name((int)number(info, NAVTTY_A_STAMP_SOURCE)) ?: "?",
	       (double)number(info, NAVTTY_A_LATENCY_NS) / 1e6);
	if (number(info, NAVTTY_A_PPS_INDEX) >= 0)
		printf("  pps       /dev/pps%" PRId64 "\n", number(info, NAVTTY_A_PPS_INDEX));
	if (silence_ns < 0)
		puts("  input     no byte yet");
	else
		printf("  input     last byte %.1f s ago; last frame %s\n",
		       (double)silence_ns / 1e9,
		       last_format > 0 ? navtty_format_name((int)last_format) ?: "?" : "none yet");
	printf("  readers   %" PRId64 "\n", number(info, NAVTTY_A_READERS));
	print_counters(info);
}

static void print_clock_source(const char *what, unsigned int port)
{
	if (port == NAVTTY_PORT_ANY)
		printf("  %-9s none", what);
	else if (port == NAVTTY_PORT_EXTERNAL)
		printf("  %-9s relayed", what);
	else
		printf("  %-9s /dev/navtty%u", what, port);
}

static void print_clock(const struct navtty_clock_status *clock)
{
	time_t seconds = (time_t)(clock->utc_ns / 1000000000);
	char text[32] = "?";
	struct tm date;

	printf("clock %s: %s\n", navtty_clock_state_name((int)clock->state) ?: "?",
	       navtty_clock_reason_text((int)clock->reason) ?: "?");
	if (gmtime_r(&seconds, &date))
		strftime(text, sizeof(text), "%FT%TZ", &date);
	if (clock->uncertainty_ns != NAVTTY_UNCERTAINTY_UNKNOWN)
		printf("  utc       %s, within %.1f us\n", text, clock->uncertainty_ns / 1e3);
	else if (clock->state != NAVTTY_CLOCK_NONE)
		printf("  utc       %s, of unknown accuracy\n", text);
	printf("  mode      %s\n", navtty_pps_mode_name(clock->mode) ?: "?");
	print_clock_source("pulse", clock->pulse_port);
	if (clock->pulses || clock->glitches)
		printf("; %u on the second, %u off it; %.1f ms wide", clock->pulses,
		       clock->glitches, clock->pulse_width_ns / 1e6);
	putchar('\n');
	print_clock_source("sentences", clock->sentence_port);
	if (clock->sentence_delay_ns)
		printf("; %.1f ms after a pulse", clock->sentence_delay_ns / 1e6);
	putchar('\n');
	if (clock->state >= NAVTTY_CLOCK_HOLDOVER)
		printf("  tracking  last pulse %+.1f us, jitter %.1f us, oscillator %+.3f ppm\n",
		       (double)clock->pulse_offset_ns / 1e3, clock->pulse_jitter_ns / 1e3,
		       (double)clock->frequency_ppb / 1e3);
	for (unsigned int bit = 1; bit; bit <<= 1)
		if (clock->warnings & bit)
			printf("  warning   %s\n", navtty_clock_warning_text(bit) ?: "?");
}

static int print_info(const struct navtty_info *info, bool json)
{
	if (!info || (json && !navtty_info_to_json(info)))
		return library_failure();
	if (json)
		fputs(navtty_info_to_json(info), stdout);
	else if (navtty_info_get_clock(info))
		print_clock(navtty_info_get_clock(info));
	else
		print_port(info);
	return 0;
}

static int print_ports(struct navtty_module *module, bool json)
{
	int ports[PORTS_MAX];
	int count = navtty_module_list_ports(module, ports, PORTS_MAX);
	int status = count < 0 ? library_failure() : 0;

	if (!count && !json)
		puts("no port is attached");
	for (int i = 0; i < count && i < PORTS_MAX && !status; i++) {
		const struct navtty_info *info = navtty_module_get_port(module, ports[i]);

		/* It may have been detached since it was listed. */
		if (info || errno != ENODEV)
			status = print_info(info, json);
	}
	return status;
}

static int print_module(const char *port_name, bool json)
{
	struct navtty_module *module;
	int64_t port = -1;
	int status;

	if (port_name && parse_whole("PORT", port_name + strcspn(port_name, "0123456789"), 0,
				     UINT16_MAX, &port))
		return EXIT_USAGE;
	module = navtty_module_open();
	if (!module)
		return library_failure();
	status = port < 0 ? print_ports(module, json) :
			    print_info(navtty_module_get_port(module, (int)port), json);
	status = status ?: print_info(navtty_module_get_clock(module), json);
	navtty_module_close(module);
	return status;
}

/* A running navttyd is worth showing without the module too. */
static int print_all(const char *port_name, bool json)
{
	json_t *daemon = port_name ? NULL : daemon_get_status();
	struct navtty_module *module;

	if (!daemon) {
		if (!port_name && errno != ECONNREFUSED)
			report("%s", navtty_last_error());
		return print_module(port_name, json);
	}
	daemon_print_status(daemon, json);
	json_decref(daemon);
	module = navtty_module_open();
	navtty_module_close(module);
	return module ? print_module(NULL, json) : 0;
}

static int explain_word(const char *name, const char *text, int product)
{
	int word = navtty_word_by_name(name);
	uint64_t value;
	char *end;

	if (word < 0)
		return usage_error("%s", navtty_last_error());
	errno = 0;
	value = strtoull(text, &end, 16);
	if (!isxdigit((unsigned char)text[0]) || *end || errno)
		return usage_error("a status word is hexadecimal, and \"%s\" is not", text);
	return navtty_word_explain(word, product, value, stdout) < 0 ? library_failure() : 0;
}

static int explain_record(struct reading *reading, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	struct sensor *sensor = (struct sensor *)reading;

	if (header->type != NAVTTY_RECORD_FRAME ||
	    sensor->explained_count == ARRAY_SIZE(sensor->explained))
		return 0;
	for (size_t i = 0; i < sensor->explained_count; i++)
		if (sensor->explained[i] == header->format)
			return 0;
	sensor->explained[sensor->explained_count++] = header->format;
	printf("%s: health %s\n", navtty_record_get_type(record),
	       navtty_health_name(header->health) ?: "?");
	if (navtty_record_explain_status(record, sensor->product, stdout) < 0)
		return library_failure();
	return 0;
}

static int explain_sensor(const char *name, int product)
{
	struct sensor sensor = {
		.reading.take = explain_record,
		.reading.duration_ns = SENSOR_WAIT_NS,
		.reading.prints = true,
		.product = product,
	};

	return reading_open(&sensor.reading, name) ?: reading_run(&sensor.reading);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "explain", required_argument, NULL, OPTION_EXPLAIN },
		{ "product", required_argument, NULL, OPTION_PRODUCT },
		{ "sensor", required_argument, NULL, OPTION_SENSOR },
		{}
	};
	const char *word = NULL, *sensor = NULL;
	int option, product = NAVTTY_PRODUCT_OCTANS;
	bool json = false;

	while ((option = getopt_long(argc, argv, "j", options, NULL)) != -1) {
		if (option == 'j')
			json = true;
		else if (option == OPTION_EXPLAIN)
			word = optarg;
		else if (option == OPTION_SENSOR)
			sensor = optarg;
		else if (option == OPTION_PRODUCT)
			product = navtty_product_by_name(optarg);
		else
			return bad_option();
		if (product < 0)
			return usage_error("%s", navtty_last_error());
	}
	if (json + !!word + !!sensor > 1)
		return usage_error("--json, --explain and --sensor exclude each other");
	if (argc - optind > !sensor)
		return usage_error("\"%s\" is one argument too many", argv[argc - 1]);
	if (word)
		return optind < argc ? explain_word(word, argv[optind], product) :
				       usage_error("--explain takes a word and its value");
	return sensor ? explain_sensor(sensor, product) : print_all(argv[optind], json);
}

const struct command status_command = {
	.name = "status",
	.summary = "show ports, counters and the clock, or explain a status word",
	.usage = "Usage: navtty status [--json] [/dev/navttyN]\n"
		 "       navtty status [--product PRODUCT] --explain WORD VALUE\n"
		 "       navtty status [--product PRODUCT] --sensor SOURCE\n"
		 "Show the module's ports with their counters, and its clock; and a running\n"
		 "navttyd's ports, outputs and alerts.\n\n"
		 "  -j, --json             one JSON line for navttyd, each port and the clock\n"
		 "      --explain WORD     say in plain words what the hexadecimal VALUE means\n"
		 "      --sensor SOURCE    listen for 2.5 s, and explain its status words\n"
		 "      --product PRODUCT  which OCTANS: octans (the default), subsea or nano\n"
		 "\nExamples:\n"
		 "  navtty status\n"
		 "  navtty status --explain user 0x08000000\n"
		 "  navtty status --sensor /dev/navtty1\n",
	.run = run,
};
