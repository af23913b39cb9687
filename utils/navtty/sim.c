// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "reading.h"

#define SECOND_NS	1000000000LL
#define TALKERS_MAX	32
#define DEFAULT_RATE_HZ	10

/* After a suspend or a step of the clock, go on from the present. */
#define LONGEST_LAG_NS	(5 * SECOND_NS)

enum {
	OPTION_FAST = READING_OPTIONS_END,
	OPTION_START,
	OPTION_SEED,
	OPTION_TRUTH,
	OPTION_SETTINGS,
};

/* One format at one rate; without an encoder it prints the truth. */
struct talker {
	char *format;
	struct navtty_encoder *encoder;
	double rate_hz;
	int64_t tick;
	bool warned;
};

struct player {
	struct navtty_sim *sim;
	struct talker talkers[TALKERS_MAX];
	size_t talker_count;
	double rate_hz;
	int64_t start_ns;
	int64_t duration_ns;
	int64_t count;
	bool has_start;
	bool fast;
	bool truth;
	bool list_settings;
	const char *output;
	const char *recording;

	int64_t clock_offset_ns;	/* the host's time less the simulated one */
	struct navtty_record *record;
	struct navtty_sink *sink;
	struct navtty_recorder *recorder;
	struct navtty_parser *parser;
	char formats[FORMATS_SIZE];	/* as the parser takes them */
};

static bool is_encoder_option(const char *option)
{
	static const char *const own[] = { "talker=", "zda=", "mux=", "mid=", "sid=", "timestamp=" };

	for (size_t i = 0; i < ARRAY_SIZE(own); i++)
		if (!strncasecmp(option, own[i], strlen(own[i])))
			return true;
	return false;
}

/* The options that only an encoder has would make a parser stumble. */
static int add_parser_format(struct player *player, char *format)
{
	char kept[FORMATS_SIZE] = "", *option;

	while ((option = strsep(&format, ",")))
		if (!is_encoder_option(option))
			snprintf(kept + strlen(kept), sizeof(kept) - strlen(kept), ",%s", option);
	return add_format(player->formats, kept + 1);
}

static int add_talker(struct player *player, char *format)
{
	struct talker *talker = &player->talkers[player->talker_count];
	char *rate = format ? strrchr(format, '@') : NULL;

	if (player->talker_count == TALKERS_MAX)
		return usage_error("at most %d formats can be sent", TALKERS_MAX);
	player->talker_count++;
	if (!format)
		return 0;
	if (rate) {
		*rate++ = '\0';
		if (parse_decimal("the rate after @", rate, 0.001, 10000, &talker->rate_hz))
			return EXIT_USAGE;
	}
	talker->format = format;
	talker->encoder = navtty_encoder_new(format);
	return talker->encoder ? 0 : usage_error("%s", navtty_last_error());
}

static int set(struct player *player, const char *prefix, const char *text)
{
	char setting[256];

	if (snprintf(setting, sizeof(setting), "%s%s", prefix, text) >= (int)sizeof(setting))
		return usage_error("a setting is too long");
	return navtty_sim_set(player->sim, setting) ? usage_error("%s", navtty_last_error()) : 0;
}

static int set_start(struct player *player, const char *text)
{
	if (navtty_record_parse_utc(player->record, text))
		return usage_error("--start: %s", navtty_last_error());
	player->start_ns = navtty_record_get_header(player->record)->utc_ns;
	player->has_start = true;
	return 0;
}

static int take_option(struct player *player, int option)
{
	double seconds;

	switch (option) {
	case 't':
		return add_talker(player, optarg);
	case 'r':
		return parse_decimal("--rate", optarg, 0.001, 10000, &player->rate_hz);
	case 'd':
		if (parse_decimal("--seconds", optarg, 0.001, 1e9, &seconds))
			return EXIT_USAGE;
		player->duration_ns = llround(seconds * SECOND_NS);
		return 0;
	case 'n':
		return parse_whole("--count", optarg, 1, INT64_MAX, &player->count);
	case 's':
		return set(player, "", optarg);
	case OPTION_SEED:
		return set(player, "seed=", optarg);
	case OPTION_START:
		return set_start(player, optarg);
	case 'o':
		player->output = optarg;
		return 0;
	case 'w':
		player->recording = optarg;
		return 0;
	case OPTION_FAST:
		player->fast = true;
		return 0;
	case OPTION_TRUTH:
		player->truth = true;
		return 0;
	case OPTION_SETTINGS:
		player->list_settings = true;
		return 0;
	default:
		return bad_option();
	}
}

static int take_options(struct player *player, int argc, char **argv)
{
	static const struct option options[] = {
		{ "to", required_argument, NULL, 't' },
		{ "rate", required_argument, NULL, 'r' },
		{ "seconds", required_argument, NULL, 'd' },
		{ "duration", required_argument, NULL, 'd' },
		{ "count", required_argument, NULL, 'n' },
		{ "set", required_argument, NULL, 's' },
		{ "seed", required_argument, NULL, OPTION_SEED },
		{ "start", required_argument, NULL, OPTION_START },
		{ "output", required_argument, NULL, 'o' },
		{ "write", required_argument, NULL, 'w' },
		{ "fast", no_argument, NULL, OPTION_FAST },
		{ "truth", no_argument, NULL, OPTION_TRUTH },
		{ "settings", no_argument, NULL, OPTION_SETTINGS },
		{ }
	};
	int option;

	while ((option = getopt_long(argc, argv, "t:r:d:n:s:o:w:", options, NULL)) != -1) {
		int status = take_option(player, option);

		if (status)
			return status;
	}
	if (optind < argc)
		return usage_error("\"%s\" is no option; a format follows -t", argv[optind]);
	if (player->list_settings)
		return 0;
	if (!player->talker_count && !player->truth)
		return usage_error("name a format with -t, or ask for --truth");
	if (player->recording && !player->talker_count)
		return usage_error("-w records telegrams: name a format with -t");
	if (player->recording && player->fast && !player->count && !player->duration_ns)
		return usage_error("--fast with -w would fill the disk: give -d or -n");
	return player->truth ? add_talker(player, NULL) : 0;
}

static int64_t host_utc_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec * SECOND_NS + now.tv_nsec;
}

/* Ticks count from a whole second, so that they fall on the pulse as a receiver's do. */
static int64_t due_ns(const struct player *player, const struct talker *talker)
{
	return player->start_ns / SECOND_NS * SECOND_NS +
	       llround((double)talker->tick * SECOND_NS / talker->rate_hz);
}

static void skip_to(struct player *player, int64_t utc_ns)
{
	double elapsed_s = (double)(utc_ns - player->start_ns + player->start_ns % SECOND_NS) /
			   SECOND_NS;

	for (size_t i = 0; i < player->talker_count; i++)
		player->talkers[i].tick =
			(int64_t)ceil(elapsed_s * player->talkers[i].rate_hz - 1e-6);
}

static void start_clock(struct player *player)
{
	int64_t now_ns = host_utc_ns();

	if (player->has_start)
		player->clock_offset_ns = now_ns - player->start_ns;
	else
		player->start_ns = player->fast ? now_ns / SECOND_NS * SECOND_NS : now_ns;
	for (size_t i = 0; i < player->talker_count; i++)
		if (player->talkers[i].rate_hz == 0)
			player->talkers[i].rate_hz = player->rate_hz;
	skip_to(player, player->start_ns);
}

/* Returns false if the wait was cut short, or the moment is long past. */
static bool wait_for(struct player *player, int64_t utc_ns)
{
	int64_t host_ns = utc_ns + player->clock_offset_ns;
	struct timespec until = { host_ns / SECOND_NS, host_ns % SECOND_NS };
	int64_t lag_ns;

	if (player->fast)
		return true;
	if (clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &until, NULL))
		return false;
	lag_ns = host_utc_ns() - host_ns;
	if (lag_ns > LONGEST_LAG_NS)
		skip_to(player, utc_ns + lag_ns);
	return lag_ns <= LONGEST_LAG_NS;
}

static int open_recording(struct player *player)
{
	for (size_t i = 0; i < player->talker_count; i++)
		if (player->talkers[i].format &&
		    add_parser_format(player, player->talkers[i].format))
			return EXIT_FAILURE;
	player->recorder = navtty_recorder_new();
	player->parser = navtty_parser_new(player->formats);
	if (!player->recorder || !player->parser)
		return library_failure();
	navtty_recorder_set_patient(player->recorder, true);
	if (navtty_recorder_add_path(player->recorder, player->recording) ||
	    navtty_recorder_describe_port(player->recorder, 0, player->recording, player->formats))
		return library_failure();
	return 0;
}

static int open_outputs(struct player *player)
{
	if (player->recording && open_recording(player))
		return EXIT_FAILURE;
	if (!player->output && player->recording && !player->truth)
		return 0;
	player->sink = navtty_sink_open(player->output ?: "-");
	if (!player->sink)
		return library_failure();
	if (player->output && !strcmp(player->output, "pty"))
		report("sending on %s", navtty_sink_get_name(player->sink));
	return 0;
}

static int record_frames(struct player *player, int64_t utc_ns)
{
	const struct navtty_record *frame;

	while ((frame = navtty_parser_next(player->parser))) {
		if (navtty_record_copy(player->record, frame))
			return -1;
		navtty_record_set_utc(player->record, utc_ns);
		if (navtty_recorder_write(player->recorder, 0, player->record))
			return -1;
	}
	return 0;
}

static int record_bytes(struct player *player, const uint8_t *bytes, size_t size, int64_t utc_ns)
{
	for (size_t taken = 0; taken < size;) {
		taken += navtty_parser_push(player->parser, bytes + taken, size - taken);
		if (record_frames(player, utc_ns))
			return -1;
	}
	navtty_parser_pause(player->parser, NAVTTY_PAUSE_IDLE);
	return record_frames(player, utc_ns);
}

static int send_truth(struct player *player, int64_t utc_ns)
{
	const char *json;
	size_t size;

	if (navtty_sim_get_truth(player->sim, utc_ns, player->record))
		return -1;
	json = navtty_record_to_json(player->record, &size);
	return json ? navtty_sink_write(player->sink, json, size) : -1;
}

static const uint8_t *encode(struct navtty_encoder *encoder, struct navtty_record *record,
			     size_t *size)
{
	const uint8_t *bytes = navtty_encoder_encode(encoder, record, size);
	bool settling = navtty_record_get_header(record)->health == NAVTTY_HEALTH_SETTLING;
	double lat_deg;

	if (!bytes && errno == ENODATA && !navtty_record_get(record, NAVTTY_Q_LAT_DEG, &lat_deg))
		/* A receiver that has lost its fix goes on talking, and says so. */
		navtty_record_set_health(record, NAVTTY_HEALTH_INVALID);
	else if (bytes && settling && memmem(bytes, *size, "$PHINF,", strlen("$PHINF,")))
		/* An encoder blanks settling values. An OCTANS may warn in PHINF alone. */
		navtty_record_set_health(record, NAVTTY_HEALTH_DEGRADED);
	else
		return bytes;
	return navtty_encoder_encode(encoder, record, size);
}

static int send_telegram(struct player *player, struct talker *talker, int64_t utc_ns)
{
	const uint8_t *bytes;
	size_t size;

	if (navtty_sim_read(player->sim, player->start_ns, utc_ns, player->record))
		return errno == ENODATA ? 0 : -1;
	bytes = encode(talker->encoder, player->record, &size);
	if (!bytes && errno == ENOMSG) {
		if (!talker->warned)
			report("%s; it stays silent meanwhile", navtty_last_error());
		talker->warned = true;
		return 0;
	}
	if (!bytes || (player->recorder && record_bytes(player, bytes, size, utc_ns)))
		return -1;
	if (player->recorder && !player->output)
		return 0;
	return navtty_sink_write(player->sink, bytes, size);
}

static struct talker *next_talker(struct player *player)
{
	struct talker *next = player->talkers;

	for (size_t i = 1; i < player->talker_count; i++)
		if (due_ns(player, &player->talkers[i]) < due_ns(player, next))
			next = &player->talkers[i];
	return next;
}

static int play(struct player *player)
{
	int64_t end_ns, cycles = 0;

	start_clock(player);
	end_ns = player->duration_ns ? player->start_ns + player->duration_ns : INT64_MAX;
	while (!stop_requested) {
		struct talker *talker = next_talker(player);
		int64_t utc_ns = due_ns(player, talker);

		if (utc_ns >= end_ns)
			break;
		if (!wait_for(player, utc_ns))
			continue;
		talker->tick++;
		if (talker->encoder ? send_telegram(player, talker, utc_ns) :
				      send_truth(player, utc_ns))
			return errno == EINTR ? EXIT_SUCCESS : library_failure();
		if (talker == player->talkers && ++cycles == player->count)
			end_ns = utc_ns + 1;
	}
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	struct player player = { .rate_hz = DEFAULT_RATE_HZ, .formats = "auto" };
	int status;

	player.sim = navtty_sim_new();
	player.record = navtty_record_new();
	status = player.sim && player.record ? take_options(&player, argc, argv) :
					       library_failure();
	if (!status && player.list_settings) {
		navtty_sim_describe(stdout);
	} else if (!status) {
		catch_stop_signals();
		status = open_outputs(&player) ?: play(&player);
	}

	if (navtty_recorder_close(player.recorder) && !status)
		status = library_failure();
	navtty_sink_close(player.sink);
	navtty_parser_free(player.parser);
	for (size_t i = 0; i < player.talker_count; i++)
		navtty_encoder_free(player.talkers[i].encoder);
	navtty_record_free(player.record);
	navtty_sim_free(player.sim);
	return status;
}

const struct command sim_command = {
	.name = "sim",
	.summary = "play a vessel in a seaway as any format",
	.usage = "Usage: navtty sim -t FORMAT[@HZ]... [OPTION...]\n"
		 "Play a sensor on a vessel in a seaway, in real time. The motion depends only on\n"
		 "UTC and the settings, so several of these are sensors on the same vessel.\n\n"
		 "  -t, --to FORMAT[@HZ]  what to send; may be repeated\n"
		 "  -r, --rate HZ         for formats without a rate of their own (10)\n"
		 "  -d, --seconds S       stop after S seconds\n"
		 "  -n, --count N         stop after N cycles of the first format\n"
		 "      --fast            do not wait for the clock\n"
		 "      --start TIME      start at this ISO 8601 time instead of now\n"
		 "      --seed N          other waves\n"
		 "  -s, --set NAME=VALUE  the sea, the track, the sensor's errors and mishaps\n"
		 "      --settings        list those\n"
		 "      --truth           print the true motion at the sensor's place, as JSON\n"
		 "  -o, --output SINK     DEVICE[,BAUD[,8N1]], pty[:LINK], udp:[HOST:]PORT,\n"
		 "                        listen:[ADDRESS:]PORT or file:PATH; else stdout\n"
		 "  -w, --write FILE      write a recording; nothing is sent then without -o\n"
		 "\nExamples:\n"
		 "  navtty sim -t tss1 | navtty top -\n"
		 "  navtty sim -t octans-standard -s startup=30 -s fault=90- -o /dev/ttyS1,115200\n"
		 "  navtty sim -t em3000@50 -t gga@1 -s delay=14 --fast -d 600 -w late.pcap\n",
	.run = run,
};
