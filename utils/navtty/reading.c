// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "reading.h"

#define NS_PER_S	1000000000LL
#define TURN_RECORDS	512	/* of one source, before the others and the limits are looked at */
#define WAKE_MS		200
#define HINT_AFTER_NS	(5 * NS_PER_S)
#define BAR_WIDTH	40

struct run {
	struct reading *reading;
	bool ended[SOURCES_MAX];
	size_t open_count;
	bool done;
	bool hinted;
	bool has_bar;
	int percent;		/* shown, or 0 */
	uint8_t explained[(UINT16_MAX + 1) / 8];
};

int parse_decimal(const char *option, const char *text, double least, double most, double *value)
{
	char *end;

	*value = strtod(text, &end);
	if (end == text || *end || text[strspn(text, "+-.0123456789")] || *value < least ||
	    *value > most)
		return usage_error("%s takes a number from %.10g to %.10g, not \"%s\"", option,
				   least, most, text);
	return 0;
}

int parse_whole(const char *option, const char *text, int64_t least, int64_t most, int64_t *value)
{
	char *end;

	errno = 0;
	*value = strtoll(text, &end, 10);
	if (end == text || *end || errno || *value < least || *value > most)
		return usage_error("%s takes a whole number from %" PRId64 " to %" PRId64
				   ", not \"%s\"",
				   option, least, most, text);
	return 0;
}

int add_format(char *formats, const char *format)
{
	size_t length = strlen(formats);
	struct navtty_parser *parser;

	if (!format[strspn(format, " ")])
		return usage_error("-f needs a format; \"navtty formats\" lists them");
	if (length + 1 + strlen(format) >= FORMATS_SIZE)
		return usage_error("the formats take more than %d characters", FORMATS_SIZE - 2);
	snprintf(formats + length, FORMATS_SIZE - length, "%s%s", length ? " " : "", format);
	parser = navtty_parser_new(formats);
	if (!parser)
		return usage_error("%s", navtty_last_error());
	navtty_parser_free(parser);
	return 0;
}

int reading_option(struct reading *reading, int option, const char *argument)
{
	int64_t number = 0;
	double seconds = 0;
	int status;

	switch (option) {
	case 'f':
		return add_format(reading->formats, argument);
	case 'n':
		status = parse_whole("--count", argument, 1, INT64_MAX, &number);
		reading->frame_limit = number;
		return status;
	case OPTION_PORT:
		status = parse_whole("--port", argument, 0, UINT16_MAX, &number);
		reading->one_port = true;
		reading->port = (int)number;
		return status;
	case OPTION_SECONDS:
		status = parse_decimal("--seconds", argument, 0.001, 1e9, &seconds);
		reading->duration_ns = status ? 0 : (int64_t)(seconds * NS_PER_S);
		return status;
	default:
		return bad_option();
	}
}

int reading_open(struct reading *reading, const char *name)
{
	struct navtty_source *source;

	if (reading->source_count == SOURCES_MAX)
		return usage_error("there can be at most %d sources", SOURCES_MAX);
	source = navtty_source_open(name, reading->formats[0] ? reading->formats : NULL);
	if (!source)
		return errno == EINVAL ? usage_error("%s", navtty_last_error()) : library_failure();
	reading->sources[reading->source_count++] = source;
	return 0;
}

void reading_close(struct reading *reading)
{
	while (reading->source_count)
		navtty_source_close(reading->sources[--reading->source_count]);
}

bool reading_is_over(const struct reading *reading)
{
	return stop_requested || (reading->duration_ns &&
				  navtty_now_ns() - reading->started_ns > reading->duration_ns);
}

static void clear_bar(struct run *run)
{
	if (run->percent)
		fprintf(stderr, "\r%*s\r", BAR_WIDTH + 7, "");
	run->percent = 0;
}

static void draw_bar(struct run *run)
{
	int percent = (int)(100 * navtty_source_get_progress(run->reading->sources[0]));
	char bar[BAR_WIDTH + 1] = "";

	if (percent <= run->percent)
		return;
	run->percent = percent;
	memset(bar, '#', BAR_WIDTH * percent / 100);
	fprintf(stderr, "\r[%-*s] %3d%%", BAR_WIDTH, bar, percent);
}

static void explain_assumption(struct run *run, const struct navtty_record *record, uint16_t format)
{
	const char *text;

	if (run->explained[format / 8] & 1 << format % 8)
		return;
	run->explained[format / 8] |= 1 << format % 8;
	text = navtty_record_explain_assumption(record);
	clear_bar(run);
	if (text)
		report("%s", text);
}

static int take(struct run *run, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	struct reading *reading = run->reading;

	if (reading->one_port && header->port != reading->port)
		return 0;
	if (header->flags & NAVTTY_FLAG_ASSUMED && !reading->as_bytes)
		explain_assumption(run, record, header->format);
	if (header->type == NAVTTY_RECORD_FRAME)
		run->done = ++reading->frames == reading->frame_limit;
	return reading->take(reading, record);
}

/* Sets @busy if the source has more. */
static int take_turn(struct run *run, size_t index, bool *busy)
{
	struct navtty_source *source = run->reading->sources[index];
	const struct navtty_record *record;

	run->reading->source = source;
	for (int i = 0; i < TURN_RECORDS && !run->done; i++) {
		int result = navtty_source_read(source, &record, 0);
		int status;

		if (result < 0 && (errno == EAGAIN || errno == EINTR))
			return 0;
		if (result < 0) {
			clear_bar(run);
			return library_failure();
		}
		if (!result) {
			run->ended[index] = true;
			if (--run->open_count && navtty_source_is_live(source) &&
			    !reading_is_over(run->reading))
				report("%s has ended; the others go on",
				       navtty_source_get_name(source, -1));
			return 0;
		}
		status = take(run, record);
		if (status)
			return status;
	}
	*busy = true;
	return 0;
}

static void hint(struct run *run)
{
	const struct reading *reading = run->reading;

	run->hinted = true;
	for (size_t i = 0; i < reading->source_count; i++) {
		struct navtty_source *source = reading->sources[i];

		if (navtty_source_diagnose(source))
			report("no frame yet from %s: %s", navtty_source_get_name(source, -1),
			       navtty_source_diagnose(source));
	}
}

/* The time limit also bounds the wait for a signal that came just before poll(). */
static int wait_for_input(struct run *run)
{
	struct reading *reading = run->reading;
	struct pollfd fds[SOURCES_MAX];
	int status = reading->pause ? reading->pause(reading) : 0;

	if (!run->hinted && !reading->as_bytes &&
	    navtty_now_ns() - reading->started_ns > HINT_AFTER_NS)
		hint(run);
	for (size_t i = 0; i < reading->source_count; i++)
		fds[i] = (struct pollfd){
			.fd = run->ended[i] ? -1 : navtty_source_get_fd(reading->sources[i]),
			.events = POLLIN,
		};
	if (!status && !poll(fds, reading->source_count, WAKE_MS) && reading->idle)
		status = reading->idle(reading);
	return status;
}

static int read_all(struct run *run)
{
	struct reading *reading = run->reading;
	int status = 0;

	while (!status && run->open_count && !run->done) {
		bool stop = reading_is_over(reading);
		bool busy = false;

		for (size_t i = 0; i < reading->source_count && !status; i++) {
			if (stop)
				navtty_source_finish(reading->sources[i]);
			if (!run->ended[i])
				status = take_turn(run, i, &busy);
		}
		if (busy && run->has_bar)
			draw_bar(run);
		if (!status && !busy && run->open_count)
			status = wait_for_input(run);
	}
	return status;
}

static void report_rejected(struct navtty_source *source, const char *name)
{
	uint64_t spoiled = navtty_source_get_counter(source, NAVTTY_COUNTER_CHECKSUM_ERRORS);
	const char *joint = "";

	fprintf(stderr, "%s: %s: %" PRIu64 " frames, %" PRIu64 " bytes rejected (", program_name,
		name, navtty_source_get_counter(source, NAVTTY_COUNTER_FRAMES),
		navtty_source_get_counter(source, NAVTTY_COUNTER_REJECTED_BYTES));
	for (int reason = NAVTTY_REJECT_NOISE; navtty_reject_reason_name(reason); reason++) {
		uint64_t bytes = navtty_source_get_rejected_bytes(source, reason);

		if (!bytes)
			continue;
		fprintf(stderr, "%s%s %" PRIu64, joint, navtty_reject_reason_name(reason), bytes);
		if (reason == NAVTTY_REJECT_CHECKSUM)
			fprintf(stderr, " in %" PRIu64 " bad telegram%s", spoiled,
				spoiled == 1 ? "" : "s");
		joint = ", ";
	}
	fputs(")\n", stderr);
}

static int summarise(const struct reading *reading)
{
	bool any_frame = false;

	for (size_t i = 0; i < reading->source_count; i++) {
		struct navtty_source *source = reading->sources[i];
		uint64_t lost = navtty_source_get_counter(source, NAVTTY_COUNTER_LOST_RECORDS);
		const char *name = navtty_source_get_name(source, -1);
		const char *diagnosis = navtty_source_diagnose(source);

		if (navtty_source_get_warning(source))
			report("%s: %s", name, navtty_source_get_warning(source));
		if (lost)
			report("%s: %" PRIu64 " records were lost", name, lost);
		if (reading->as_bytes)
			return 0;
		if (navtty_source_get_counter(source, NAVTTY_COUNTER_REJECTED_BYTES))
			report_rejected(source, name);
		if (diagnosis)
			report("no frame in %s: %s", name, diagnosis);
		any_frame |= !diagnosis;
	}
	if (any_frame && !reading->frames)
		return failure("there is no frame of port %d", reading->port);
	return any_frame ? EXIT_SUCCESS : EXIT_FAILURE;
}

int reading_run(struct reading *reading)
{
	struct run run = {
		.reading = reading,
		.open_count = reading->source_count,
		.has_bar = isatty(STDERR_FILENO) && !(reading->prints && isatty(STDOUT_FILENO)),
	};
	int status, paused;

	reading->started_ns = navtty_now_ns();
	catch_stop_signals();
	status = read_all(&run);
	clear_bar(&run);
	paused = reading->pause ? reading->pause(reading) : 0;
	status = status ?: paused;
	if (!status)
		status = summarise(reading);
	reading_close(reading);
	return status;
}
