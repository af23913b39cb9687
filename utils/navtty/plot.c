// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "plot.h"
#include "reading.h"

#define TITLE_SIZE	256

enum {
	OPTION_HTML = READING_OPTIONS_END,
	OPTION_JSON,
	OPTION_RATE,
	OPTION_FROM,
	OPTION_TO,
};

struct plot {
	char formats[FORMATS_SIZE];
	const char *output;
	bool html;
	bool json;
	const char *const *names;
	int input_count;
	struct survey survey;
};

static int take_option(struct plot *plot, int option)
{
	switch (option) {
	case 'f':
		return add_format(plot->formats, optarg);
	case 'o':
		plot->output = strcmp(optarg, "-") != 0 ? optarg : NULL;
		return 0;
	case OPTION_HTML:
		plot->html = true;
		return 0;
	case OPTION_JSON:
		plot->json = true;
		return 0;
	case OPTION_RATE:
		return parse_decimal("--rate", optarg, 0.001, 100000, &plot->survey.rate_hz);
	case OPTION_FROM:
		return parse_decimal("--from", optarg, 0, 1e9, &plot->survey.from_s);
	case OPTION_TO:
		return parse_decimal("--until", optarg, 0, 1e9, &plot->survey.to_s);
	default:
		return bad_option();
	}
}

static bool is_same_file(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}

static bool ends_in_one_of(const char *path, const char *const *suffixes)
{
	const char *suffix = path ? strrchr(path, '.') : NULL;

	for (; suffix && *suffixes; suffixes++)
		if (!strcasecmp(suffix + 1, *suffixes))
			return true;
	return false;
}

static int take_options(struct plot *plot, int argc, char **argv)
{
	static const struct option options[] = {
		{ "format", required_argument, NULL, 'f' },
		{ "output", required_argument, NULL, 'o' },
		{ "html", no_argument, NULL, OPTION_HTML },
		{ "json", no_argument, NULL, OPTION_JSON },
		{ "rate", required_argument, NULL, OPTION_RATE },
		{ "from", required_argument, NULL, OPTION_FROM },
		{ "until", required_argument, NULL, OPTION_TO },
		{ }
	};
	static const char *const standard_input[] = { "-" };
	static const char *const pages[] = { "html", "htm", NULL };
	static const char *const no_reports[] = { "pcap", "pcapng", "png", "jpg", "pdf", NULL };
	int option, count;

	plot->survey.to_s = INFINITY;
	while ((option = getopt_long(argc, argv, "f:o:", options, NULL)) != -1) {
		int status = take_option(plot, option);

		if (status)
			return status;
	}
	count = argc - optind;
	plot->names = count > 0 ? (const char *const *)&argv[optind] : standard_input;
	plot->input_count = count > 0 ? count : 1;
	if (plot->survey.to_s <= plot->survey.from_s)
		return usage_error("--until must come after --from");
	for (int i = 0; plot->output && i < plot->input_count; i++)
		if (is_same_file(plot->output, plot->names[i]))
			return usage_error("the report would overwrite its input, %s",
					   plot->output);
	/* "-o *.pcap" must not cost the first recording. */
	if (ends_in_one_of(plot->output, no_reports))
		return usage_error("the report is SVG or HTML, so it cannot be %s", plot->output);
	plot->html |= ends_in_one_of(plot->output, pages);
	return 0;
}

static int check_survey(const struct survey *survey)
{
	if (!survey->frames)
		return failure(survey->stream_count ? "no frame lies between --from and --until" :
						      "there is no frame in the input");
	if (survey->untimed_frames)
		report("left out %" PRIu64 " frames that are not timed as the first one is",
		       survey->untimed_frames);
	if (survey->surplus_frames)
		report("left out %" PRIu64 " frames of streams beyond the first %d",
		       survey->surplus_frames, STREAMS_MAX);
	if (survey->timing == TIMING_COUNT)
		report("the input has no arrival times; give --rate to compare sensors");
	return 0;
}

static int write_report(const struct plot *plot)
{
	FILE *stream = plot->output ? fopen(plot->output, "we") : stdout;
	const char *first = strcmp(plot->names[0], "-") != 0 ? plot->names[0] : "standard input";
	char title[TITLE_SIZE];
	int failed;

	if (!stream)
		return failure("cannot write %s: %s", plot->output, strerror(errno));
	if (plot->input_count > 2)
		snprintf(title, sizeof(title), "%s and %d more", basename(first),
			 plot->input_count - 1);
	else if (plot->input_count == 2)
		snprintf(title, sizeof(title), "%s and %s", basename(first),
			 basename(plot->names[1]));
	else
		snprintf(title, sizeof(title), "%s", basename(first));
	failed = write_page(&plot->survey, title, plot->html, stream);
	if (plot->output)
		failed |= ferror(stream) | fclose(stream);
	return failed ? failure("cannot write %s: %s", plot->output ?: "the report",
				strerror(errno)) : 0;
}

static void print_json(json_t *object)
{
	json_dumpf(object, stdout, JSON_COMPACT | JSON_REAL_PRECISION(7));
	putchar('\n');
	json_decref(object);
}

/* Jansson has no NaN, so such a key is left out. */
static void set_real(json_t *object, const char *key, double value)
{
	json_object_set_new(object, key, json_real(value));
}

static void print_stream_json(const struct stream *stream)
{
	json_t *object = json_pack("{ss,ss,sI}", "type", "stream", "name", stream->label, "frames",
				   (json_int_t)stream->frames);

	if (stream->intervals.mean > 0) {
		set_real(object, "rate_hz", 1 / stream->intervals.mean);
		set_real(object, "jitter_ms", 1000 * spread_deviation(&stream->intervals));
		json_object_set_new(object, "gaps", json_integer((json_int_t)stream->gaps.count));
	}
	if (stream->gaps.count)
		set_real(object, "longest_gap_s", stream->gaps.high);
	if (stream->latencies.count)
		set_real(object, "latency_ms", stream->latencies.mean);
	print_json(object);
}

static void print_pair_json(const struct pair *pair)
{
	static const char *const verdicts[] = { "match", "too_short", "too_still", "unrelated",
						"too_far" };
	const struct finding *finding = &pair->finding;
	json_t *object = json_pack("{ss,ss,ss,ss,ss,sf}", "type", "comparison",
				   "axis", axis_names[pair->axis].name,
				   "name", pair->streams[1]->label,
				   "reference", pair->streams[0]->label,
				   "verdict", verdicts[finding->verdict],
				   "correlation", finding->correlation);

	if (finding->verdict == VERDICT_MATCH) {
		set_real(object, "delay_ms", 1000 * finding->delay_s);
		set_real(object, "delay_error_ms", 1000 * finding->delay_error_s);
		json_object_set_new(object, "inverted", json_boolean(finding->gain < 0));
		set_real(object, "offset", finding->offset);
		set_real(object, "scale", fabs(finding->gain));
	}
	print_json(object);
}

static void print_findings(const struct plot *plot)
{
	const struct survey *survey = &plot->survey;
	char text[160];

	for (size_t i = 0; plot->json && i < survey->stream_count; i++)
		print_stream_json(survey->streams[i]);
	for (const struct pair *pair = survey->pairs; pair < survey->pairs + survey->pair_count;
	     pair++) {
		if (plot->json) {
			print_pair_json(pair);
			continue;
		}
		describe_finding(pair, text, sizeof(text));
		fprintf(plot->output ? stdout : stderr, "%s of %s, against %s: %s\n",
			axis_names[pair->axis].name, pair->streams[1]->label,
			pair->streams[0]->label, text);
	}
}

static int run_plot(struct plot *plot, int argc, char **argv)
{
	int status = take_options(plot, argc, argv);

	if (status)
		return status;
	catch_stop_signals();
	if (survey_read(&plot->survey, plot->names, plot->input_count,
			*plot->formats ? plot->formats : NULL) ||
	    check_survey(&plot->survey))
		return EXIT_FAILURE;
	survey_finish(&plot->survey);
	if ((plot->output || !plot->json) && write_report(plot))
		return EXIT_FAILURE;
	print_findings(plot);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	struct plot *plot = calloc(1, sizeof(*plot));
	int status;

	if (!plot)
		return failure("out of memory");
	status = run_plot(plot, argc, argv);
	survey_release(&plot->survey);
	free(plot);
	return status;
}

const struct command plot_command = {
	.name = "plot",
	.summary = "draw a report of a recording, and compare its sensors",
	.usage = "Usage: navtty plot [OPTION...] [FILE...]\n"
		 "Draw attitude, heave, track, gaps, jitter, latency and clock state as one SVG.\n"
		 "Where two sensors measure the same motion, find the delay, sign, offset and\n"
		 "scale between them. FILE is a recording, a capture, a log or raw bytes; several\n"
		 "are merged by time, and the first is the reference.\n\n"
		 "  -o, --output FILE    write there, as HTML if it ends in .html\n"
		 "      --html           write HTML in any case\n"
		 "      --json           print the figures as JSON lines; draw only with -o\n"
		 "  -f, --format FORMAT  NAME[,option=value...]; may be repeated\n"
		 "      --from S         leave out the first S seconds\n"
		 "      --until S        and all after S seconds\n"
		 "      --rate HZ        the rate of telegrams that have no arrival times\n"
		 "\nExamples:\n"
		 "  navtty plot -o day.html /var/lib/navtty/*.pcap\n"
		 "  navtty plot --json gyro.log mru.log\n",
	.run = run,
};
