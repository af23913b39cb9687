// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sorting records into streams, and keeping what the report needs of each. */
#include <math.h>
#include <string.h>

#include "plot.h"

#define DAY_S		86400
#define GAP_FACTOR	2.5
#define NAME_WIDTH	28
#define LARGEST_STEP_S	30
#define NEAR_SECOND_US	5000

/* Beyond these a finding calls for attention. */
#define NOTABLE_DELAY_S		0.002
#define NOTABLE_GAIN		0.2

const struct axis_name axis_names[AXES] = {
	{ "roll", "deg", "Roll (degrees, port up)", NAVTTY_Q_ROLL_DEG },
	{ "pitch", "deg", "Pitch (degrees, bow up)", NAVTTY_Q_PITCH_DEG },
	{ "heave", "m", "Heave (metres, up)", NAVTTY_Q_HEAVE_UP_M },
	{ "heading", "deg", "Heading (degrees, true)", NAVTTY_Q_HEADING_DEG },
};

static const double notable_offset[AXES] = { 0.1, 0.1, 0.05, 0.5 };

static enum timing timing_of(const struct navtty_record_header *header)
{
	if (header->clock_state != NAVTTY_CLOCK_NONE)
		return TIMING_UTC;
	return header->stamp_source > NAVTTY_STAMP_LOG ? TIMING_STAMP : TIMING_COUNT;
}

bool record_time(const struct navtty_record *record, int64_t *time_ns)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);

	if (timing_of(header) == TIMING_COUNT)
		return false;
	*time_ns = timing_of(header) == TIMING_UTC ? header->utc_ns : header->stamp_ns;
	return true;
}

const char *port_name_of(const struct input *input)
{
	int port = navtty_record_get_header(input->record)->port;

	return navtty_source_get_name(input->source, port) ?: "?";
}

bool survey_has_port(const struct survey *survey, const char *name)
{
	for (size_t i = 0; i < survey->stream_count; i++)
		if (!strcmp(survey->streams[i]->port_name, name))
			return true;
	return false;
}

static void set_label(struct stream *stream, const char *type)
{
	const char *slash = strrchr(stream->port_name, '/');
	const char *name = slash && slash[1] ? slash + 1 : stream->port_name;

	snprintf(stream->label, sizeof(stream->label), "%.*s %s", NAME_WIDTH, name, type);
	for (char *at = stream->label; *at; at++)
		if (*at < ' ' || *at > '~')
			*at = '?';
}

static struct stream *add_stream(struct survey *survey, const struct input *input, const char *name)
{
	const struct navtty_record_header *header = navtty_record_get_header(input->record);
	struct stream *stream = calloc(1, sizeof(*stream));

	if (!stream)
		return NULL;
	survey->streams[survey->stream_count++] = stream;
	stream->input = input;
	stream->order = input->number;
	stream->port = header->port;
	stream->format = header->format;
	stream->port_name = strdup(name);
	if (!stream->port_name)
		return NULL;
	set_label(stream, navtty_record_get_type(input->record));
	if (header->flags & NAVTTY_FLAG_ASSUMED)
		report("%s: %s", stream->label, navtty_record_explain_assumption(input->record) ?: "");
	return stream;
}

/* Leaves *@found NULL if there are too many. A port goes on from one rotated file to the next. */
static int find_stream(struct survey *survey, const struct input *input, struct stream **found)
{
	const struct navtty_record_header *header = navtty_record_get_header(input->record);
	const char *name = NULL;

	for (int pass = 0; pass < 2; pass++) {
		for (size_t i = 0; i < survey->stream_count; i++) {
			struct stream *stream = survey->streams[i];

			if (stream->format != header->format || stream->port != header->port)
				continue;
			if (name ? !stream->input->source && !strcmp(stream->port_name, name) :
				   stream->input == input) {
				stream->input = input;
				*found = stream;
				return 0;
			}
		}
		name = port_name_of(input);
	}
	if (survey->stream_count == STREAMS_MAX)
		return 0;
	*found = add_stream(survey, input, name);
	return *found ? 0 : -1;
}

/* Against the longest of the recent intervals, so that telegrams may come in bursts */
static bool is_gap(struct stream *stream, double elapsed_s)
{
	double longest_s = 0;
	bool gap;

	for (int i = 0; i < RECENT_INTERVALS; i++)
		longest_s = fmax(longest_s, stream->recent_intervals_s[i]);
	gap = stream->frames > RECENT_INTERVALS / 2 && longest_s > 0 &&
	      elapsed_s > GAP_FACTOR * longest_s;
	stream->recent_intervals_s[stream->frames % RECENT_INTERVALS] =
		gap ? 1.5 * longest_s : elapsed_s;
	return gap;
}

/* Between stamps if there are any: UTC steps when the clock changes state. */
static void note_interval(struct stream *stream, const struct navtty_record_header *header,
			  double time_s)
{
	double elapsed_s = time_s - stream->last_s;
	double stamped_s = ((double)header->stamp_ns - (double)stream->last_stamp_ns) / 1e9;

	/* They differ by far more across a reboot. */
	if (header->stamp_source > NAVTTY_STAMP_LOG && fabs(stamped_s - elapsed_s) < LARGEST_STEP_S)
		elapsed_s = stamped_s;
	if (is_gap(stream, elapsed_s)) {
		spread_add(&stream->gaps, elapsed_s);
		series_add(&stream->traces[TRACE_GAPS], stream->last_s, elapsed_s);
		memset(stream->interrupted, true, sizeof(stream->interrupted));
	} else if (elapsed_s >= 0) {
		spread_add(&stream->intervals, elapsed_s);
		series_add(&stream->traces[TRACE_INTERVAL], time_s, elapsed_s * 1000);
	}
}

/* By the time of day alone, which is all that many telegrams have */
static void note_latency(struct stream *stream, const struct navtty_record *record, double time_s)
{
	int64_t utc_ns = navtty_record_get_header(record)->utc_ns;
	double sent_s, latency_ms;

	if (!navtty_record_get(record, NAVTTY_Q_TIME_OF_DAY_S, &sent_s))
		return;
	latency_ms = 1000 *
		     remainder((double)(utc_ns % (DAY_S * NAVTTY_UNIT)) / 1e9 - sent_s, DAY_S);
	spread_add(&stream->latencies, latency_ms);
	series_add(&stream->traces[TRACE_LATENCY], time_s, latency_ms);
}

/* Pair the stream with each that has had the axis before it. */
static int join(struct survey *survey, struct stream *stream, enum axis axis)
{
	size_t members = 0;

	for (size_t i = 0; i < survey->stream_count; i++)
		members += survey->streams[i]->joined[axis];
	if (members == COMPARED_MAX)
		return 0;
	for (size_t i = 0; i < survey->stream_count; i++) {
		struct pair pair = { axis, { survey->streams[i], stream } };

		if (!survey->streams[i]->joined[axis])
			continue;
		pair.comparison = comparison_new(axis == AXIS_HEADING);
		if (!pair.comparison)
			return -1;
		survey->pairs[survey->pair_count++] = pair;
	}
	stream->joined[axis] = true;
	return 0;
}

static int note_axis(struct survey *survey, struct stream *stream, enum axis axis,
		     const struct navtty_record *record, double time_s)
{
	struct sample sample = { .time_s = time_s };
	bool present = navtty_record_get(record, axis_names[axis].quantity, &sample.value);

	if (present && series_is_empty(&stream->traces[axis]) && survey->timing != TIMING_COUNT &&
	    join(survey, stream, axis))
		return -1;
	if (present)
		series_add(&stream->traces[axis], time_s, sample.value);
	if (!present || navtty_record_get_header(record)->health >= NAVTTY_HEALTH_SETTLING) {
		stream->interrupted[axis] = true;
		return 0;
	}
	for (struct pair *pair = survey->pairs; pair < survey->pairs + survey->pair_count; pair++)
		if (pair->axis == axis &&
		    (pair->streams[0] == stream || pair->streams[1] == stream))
			comparison_add(pair->comparison, pair->streams[1] == stream, sample,
				       stream->interrupted[axis]);
	stream->interrupted[axis] = false;
	return 0;
}

static int note_frame(struct survey *survey, struct stream *stream,
		      const struct navtty_record *record, double time_s)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	int health = header->health <= NAVTTY_HEALTH_INVALID ? header->health : 0;
	double lat_deg, lon_deg;

	survey->first_s = survey->frames ? fmin(survey->first_s, time_s) : time_s;
	survey->last_s = survey->frames ? fmax(survey->last_s, time_s) : time_s;
	survey->frames++;
	if (stream->frames && survey->timing <= TIMING_STAMP)
		note_interval(stream, header, time_s);
	stream->frames++;
	stream->health_frames[health]++;
	stream->last_s = time_s;
	stream->last_stamp_ns = header->stamp_ns;
	series_add(&stream->traces[TRACE_HEALTH], time_s, health);
	if (survey->timing == TIMING_UTC) {
		series_add(&survey->clock_states, time_s, header->clock_state);
		note_latency(stream, record, time_s);
	}
	if (navtty_record_get(record, NAVTTY_Q_LAT_DEG, &lat_deg) &&
	    navtty_record_get(record, NAVTTY_Q_LON_DEG, &lon_deg))
		path_add(&stream->path, lat_deg, lon_deg);
	for (enum axis axis = 0; axis < AXES; axis++)
		if (note_axis(survey, stream, axis, record, time_s))
			return -1;
	return 0;
}

static double seconds_of(const struct survey *survey, const struct input *input)
{
	/* Unsigned, so that a wild time in a file cannot overflow */
	return (double)(int64_t)((uint64_t)input->time_ns - (uint64_t)survey->origin_ns) / 1e9;
}

static bool is_wanted(const struct survey *survey, double time_s)
{
	return (survey->from_s == 0 || time_s >= survey->from_s) && time_s <= survey->to_s;
}

static int add_frame(struct survey *survey, struct input *input)
{
	enum timing timing = timing_of(navtty_record_get_header(input->record));
	struct stream *stream = NULL;

	if (timing == TIMING_COUNT && survey->rate_hz > 0)
		timing = TIMING_RATE;
	if (survey->timing == TIMING_UNDECIDED) {
		survey->timing = timing;
		survey->origin_ns = timing <= TIMING_STAMP ? input->time_ns : 0;
	}
	if (timing != survey->timing) {
		survey->untimed_frames++;
		return 0;
	}
	if (find_stream(survey, input, &stream))
		return -1;
	if (!stream) {
		survey->surplus_frames++;
		return 0;
	}
	if (timing == TIMING_RATE)
		input->time_ns = llround((double)stream->counted++ * 1e9 / survey->rate_hz);
	else if (timing == TIMING_COUNT)
		input->time_ns += NAVTTY_UNIT;
	if (!is_wanted(survey, seconds_of(survey, input)))
		return 0;
	return note_frame(survey, stream, input->record, seconds_of(survey, input));
}

/* Of the two edges, the one that is first seen on the second counts. */
static void add_pulse(struct survey *survey, const struct input *input)
{
	const struct navtty_record_header *header = navtty_record_get_header(input->record);
	const struct navtty_pulse *pulse = navtty_record_get_event(input->record);
	double offset_us = remainder((double)(header->utc_ns % NAVTTY_UNIT), 1e9) / 1000;
	double time_s = seconds_of(survey, input);

	if (!pulse || header->clock_state != NAVTTY_CLOCK_LOCKED || survey->timing != TIMING_UTC ||
	    fabs(offset_us) > NEAR_SECOND_US || !is_wanted(survey, time_s))
		return;
	if (series_is_empty(&survey->pulse_offsets_us))
		survey->pulse_edge = pulse->edge;
	if (pulse->edge == survey->pulse_edge)
		series_add(&survey->pulse_offsets_us, time_s, offset_us);
}

int survey_add(struct survey *survey, struct input *input)
{
	const struct navtty_loss *loss;
	size_t size;

	switch (navtty_record_get_header(input->record)->type) {
	case NAVTTY_RECORD_FRAME:
		return add_frame(survey, input);
	case NAVTTY_RECORD_REJECTED:
		navtty_record_get_raw(input->record, &size);
		survey->rejected_bytes += size;
		return 0;
	case NAVTTY_RECORD_LOSS:
		loss = navtty_record_get_event(input->record);
		survey->lost_records += loss ? loss->records : 0;
		return 0;
	case NAVTTY_RECORD_PULSE:
		add_pulse(survey, input);
		return 0;
	default:
		return 0;
	}
}

static int compare_ports(const struct stream *a, const struct stream *b)
{
	return a->order != b->order ? a->order - b->order : a->port - b->port;
}

static int compare_streams(const struct stream *a, const struct stream *b)
{
	return compare_ports(a, b) ?: strcmp(a->label, b->label);
}

static int order_streams(const void *a, const void *b)
{
	return compare_streams(*(struct stream *const *)a, *(struct stream *const *)b);
}

static int order_pairs(const void *left, const void *right)
{
	const struct pair *a = left, *b = right;

	return compare_ports(a->streams[0], b->streams[0]) ?:
	       compare_ports(a->streams[1], b->streams[1]) ?:
	       (int)a->axis - (int)b->axis ?: compare_streams(a->streams[0], b->streams[0]) ?:
	       compare_streams(a->streams[1], b->streams[1]);
}

/* The input that was named first is the reference, whichever spoke first. */
static void finish_pair(struct pair *pair)
{
	const struct stream *first = pair->streams[0];

	pair->finding = comparison_finish(pair->comparison);
	free(pair->comparison);
	pair->comparison = NULL;
	if (compare_streams(first, pair->streams[1]) <= 0)
		return;
	pair->streams[0] = pair->streams[1];
	pair->streams[1] = first;
	pair->finding = finding_reverse(pair->finding);
}

static bool spans_ports(const struct pair *pair)
{
	return compare_ports(pair->streams[0], pair->streams[1]);
}

/* Two telegrams of one port are most likely one sensor: they count only if nothing else does. */
void survey_finish(struct survey *survey)
{
	bool several_ports = false;
	size_t kept = 0;

	for (size_t i = 0; i < survey->pair_count; i++) {
		finish_pair(&survey->pairs[i]);
		several_ports |= spans_ports(&survey->pairs[i]);
	}
	for (size_t i = 0; i < survey->pair_count; i++)
		if (spans_ports(&survey->pairs[i]) == several_ports)
			survey->pairs[kept++] = survey->pairs[i];
	survey->pair_count = kept;
	qsort(survey->pairs, survey->pair_count, sizeof(struct pair), order_pairs);
	qsort(survey->streams, survey->stream_count, sizeof(struct stream *), order_streams);
}

void survey_release(struct survey *survey)
{
	for (size_t i = 0; i < survey->pair_count; i++)
		free(survey->pairs[i].comparison);
	for (size_t i = 0; i < survey->stream_count; i++) {
		free(survey->streams[i]->port_name);
		free(survey->streams[i]);
	}
}

bool describe_finding(const struct pair *pair, char *text, size_t size)
{
	static const char *const reasons[] = {
		[VERDICT_TOO_SHORT] = "too little valid data at the same time",
		[VERDICT_TOO_STILL] = "too little motion to compare",
		[VERDICT_UNRELATED] = "not the same motion",
		[VERDICT_TOO_FAR] = "alike, but over 1.5 s apart or too steady to time",
	};
	const struct finding *finding = &pair->finding;
	char error[32] = "";

	if (finding->verdict != VERDICT_MATCH) {
		snprintf(text, size, "%s", reasons[finding->verdict]);
		return finding->verdict >= VERDICT_UNRELATED;
	}
	if (!isnan(finding->delay_error_s))
		snprintf(error, sizeof(error), " +/- %.1f", finding->delay_error_s * 1000);
	snprintf(text, size, "%.1f%s ms %s, %s, offset %+.3f %s, scale %.3f",
		 fabs(finding->delay_s) * 1000, error, finding->delay_s < -5e-5 ? "early" : "late",
		 finding->gain < 0 ? "INVERTED SIGN" : "same sign",
		 round(finding->offset * 1000) / 1000 + 0.0, axis_names[pair->axis].unit,
		 fabs(finding->gain));
	return fabs(finding->gain - 1) > NOTABLE_GAIN ||
	       fabs(finding->offset) > notable_offset[pair->axis] ||
	       fabs(finding->delay_s) > fmax(NOTABLE_DELAY_S, finding->delay_error_s);
}
