// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The report, from top to bottom. */
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "plot_page.h"

#define PAGE_WIDTH	1000
#define MARGIN		24
#define CHART_LEFT	84
#define CHART_WIDTH	(PAGE_WIDTH - CHART_LEFT - 2 * MARGIN)
#define CHART_HEIGHT	96
#define LINE_HEIGHT	18
#define STRIP_HEIGHT	14
#define DAY_S		86400
#define CLOCK_PAUSE_S	60	/* the clock is drawn on across a silence this long */
#define GAP_COLOUR	"#222"

static const char style_sheet[] =
	"text{font:12px 'DejaVu Sans',Verdana,sans-serif;fill:#222}"
	".title{font-size:18px}.title,.head,.alarm{font-weight:bold}.alarm{fill:#b3261e}"
	".dim{fill:#666}.dim,.small{font-size:11px}.end{text-anchor:end}.middle{text-anchor:middle}"
	".frame{fill:none;stroke:#aaa}.grid{stroke:#e6e6e6}"
	".curve{fill:none;stroke-width:1.1;stroke-linejoin:round;stroke-linecap:round;opacity:.85}";

/* Told apart with any kind of colour vision */
static const char *const stream_colours[] = {
	"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#882255",
};

static const char *const health_colours[] = {
	[NAVTTY_HEALTH_UNKNOWN] = "#cfd8dc",
	[NAVTTY_HEALTH_OK] = "#a5d6a7",
	[NAVTTY_HEALTH_DEGRADED] = "#ffd54f",
	[NAVTTY_HEALTH_SETTLING] = "#90caf9",
	[NAVTTY_HEALTH_INVALID] = "#f28b82",
};

static const char *const clock_colours[] = {
	[NAVTTY_CLOCK_NONE] = "#f28b82",
	[NAVTTY_CLOCK_HOST] = "#cfd8dc",
	[NAVTTY_CLOCK_SENTENCE] = "#90caf9",
	[NAVTTY_CLOCK_HOLDOVER] = "#ffd54f",
	[NAVTTY_CLOCK_LOCKED] = "#a5d6a7",
};

/* The first colours are the easiest to tell apart, so they go to curves that will overlap. */
const char *colour_of(const struct page *page, size_t stream)
{
	struct stream *const *streams = page->survey->streams;
	size_t rank = 0;

	for (size_t i = 0; i < page->survey->stream_count; i++) {
		bool rolls = !series_is_empty(&streams[i]->traces[AXIS_ROLL]);

		rank += series_is_empty(&streams[stream]->traces[AXIS_ROLL]) ? rolls || i < stream :
									       rolls && i < stream;
	}
	return stream_colours[rank % ARRAY_SIZE(stream_colours)];
}

void draw_heading(struct page *page, const char *text)
{
	page->y += 30;
	svg_text(page->stream, MARGIN, page->y, "head", "%s", text);
}

static void format_utc(const struct survey *survey, double time_s, const char *layout, char *text,
		       size_t size)
{
	time_t seconds = survey->origin_ns / NAVTTY_UNIT +
			 (time_t)floor((double)(survey->origin_ns % NAVTTY_UNIT) / 1e9 + time_s +
				       1e-6);
	struct tm parts;

	if (!gmtime_r(&seconds, &parts) || !strftime(text, size, layout, &parts))
		snprintf(text, size, "?");
}

static void draw_title(struct page *page, const char *title)
{
	const struct survey *survey = page->survey;
	char from[32], to[32], span[128];

	format_utc(survey, survey->first_s, "%F %T", from, sizeof(from));
	format_utc(survey, survey->last_s, "%F %T", to, sizeof(to));
	if (survey->timing == TIMING_UTC)
		snprintf(span, sizeof(span), "%s to %s UTC", from, to);
	else if (survey->timing == TIMING_STAMP)
		snprintf(span, sizeof(span), "Seconds from the start; there is no UTC");
	else if (survey->timing == TIMING_RATE)
		snprintf(span, sizeof(span), "No arrival times: seconds at %g Hz", survey->rate_hz);
	else
		snprintf(span, sizeof(span), "No arrival times: drawn by telegram number");
	svg_text(page->stream, MARGIN, 34, "title", "%.80s", title);
	page->y = 54;
	svg_text(page->stream, MARGIN, page->y, "dim",
		 "%s. %" PRIu64 " frames, %" PRIu64 " bytes rejected, %" PRIu64 " records lost.",
		 span, survey->frames, survey->rejected_bytes, survey->lost_records);
}

enum column { FRAMES, RATE, JITTER, GAPS, LONGEST, LATENCY, UNHEALTHY, COLUMNS };

static const struct {
	const char *title;
	double right;
} columns[COLUMNS] = {
	{ "frames", 390 }, { "rate, Hz", 465 }, { "jitter SD, ms", 565 }, { "gaps", 620 },
	{ "longest, s", 705 }, { "latency, ms", 870 }, { "not ok", 952 },
};

static void draw_stream_row(struct page *page, const struct stream *stream)
{
	const uint64_t *health = stream->health_frames;
	uint64_t unhealthy = stream->frames - health[NAVTTY_HEALTH_UNKNOWN] -
			     health[NAVTTY_HEALTH_OK];
	FILE *out = page->stream;
	double y = page->y;

	svg_text(out, MARGIN + 16, y, "", "%s", stream->label);
	svg_text(out, columns[FRAMES].right, y, "end", "%" PRIu64, stream->frames);
	if (stream->intervals.mean > 0) {
		svg_text(out, columns[RATE].right, y, "end", "%.2f", 1 / stream->intervals.mean);
		svg_text(out, columns[JITTER].right, y, "end", "%.3f",
			 1000 * spread_deviation(&stream->intervals));
		svg_text(out, columns[GAPS].right, y, stream->gaps.count ? "end alarm" : "end",
			 "%" PRIu64, stream->gaps.count);
	}
	if (stream->gaps.count)
		svg_text(out, columns[LONGEST].right, y, "end", "%.2f", stream->gaps.high);
	if (stream->latencies.count)
		svg_text(out, columns[LATENCY].right, y, "end", "%.1f, SD %.1f",
			 round(stream->latencies.mean * 10) / 10 + 0.0,
			 spread_deviation(&stream->latencies));
	if (health[NAVTTY_HEALTH_UNKNOWN] < stream->frames)
		svg_text(out, columns[UNHEALTHY].right, y, unhealthy ? "end alarm" : "end",
			 "%.1f %%", 100.0 * (double)unhealthy / (double)stream->frames);
}

static void draw_streams(struct page *page)
{
	draw_heading(page, "Streams");
	for (int i = 0; i < COLUMNS; i++)
		svg_text(page->stream, columns[i].right, page->y, "dim end", "%s",
			 columns[i].title);
	for (size_t i = 0; i < page->survey->stream_count; i++) {
		page->y += LINE_HEIGHT;
		svg_box(page->stream, MARGIN, page->y - 10, 10, 10, colour_of(page, i));
		draw_stream_row(page, page->survey->streams[i]);
	}
}

static void draw_findings(struct page *page)
{
	const struct survey *survey = page->survey;
	char text[160];

	if (survey->pair_count)
		draw_heading(page, "Sensors compared");
	for (const struct pair *pair = survey->pairs; pair < survey->pairs + survey->pair_count;
	     pair++) {
		bool notable = describe_finding(pair, text, sizeof(text));

		page->y += LINE_HEIGHT;
		if (pair == survey->pairs || pair[-1].streams[0] != pair->streams[0] ||
		    pair[-1].streams[1] != pair->streams[1]) {
			svg_text(page->stream, MARGIN, page->y, "", "%s, against %s:",
				 pair->streams[1]->label, pair->streams[0]->label);
			page->y += LINE_HEIGHT;
		}
		svg_text(page->stream, MARGIN + 16, page->y, "", "%s", axis_names[pair->axis].name);
		svg_text(page->stream, MARGIN + 90, page->y, notable ? "alarm" : "", "%s", text);
		if (pair->finding.verdict != VERDICT_TOO_SHORT)
			svg_text(page->stream, columns[UNHEALTHY].right, page->y, "dim end",
				 "correlation %.4f", pair->finding.correlation);
	}
}

struct chart time_chart(const struct page *page, double height)
{
	const struct survey *survey = page->survey;

	return (struct chart){
		page->stream, CHART_LEFT, page->y + 8, CHART_WIDTH, height,
		survey->first_s, fmax(survey->last_s, survey->first_s + 1), 0, 1,
	};
}

static double clock_step_s(double least_s)
{
	static const int steps_s[] = { 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800,
				       3600, 7200, 10800, 21600, 43200 };

	for (size_t i = 0; i < ARRAY_SIZE(steps_s); i++)
		if (steps_s[i] >= least_s)
			return steps_s[i];
	return DAY_S * round_step(fmax(1, least_s / DAY_S));
}

static void draw_time_axis(const struct page *page, const struct chart *chart)
{
	const struct survey *survey = page->survey;
	bool utc = survey->timing == TIMING_UTC;
	double least_s = (chart->x_high - chart->x_low) / 9;
	double step_s = utc ? clock_step_s(least_s) : round_step(least_s);
	double shift_s = utc ? (double)(survey->origin_ns % (DAY_S * NAVTTY_UNIT)) / 1e9 : 0;
	double first = ceil((chart->x_low + shift_s) / step_s);

	for (int i = 0; (first + i) * step_s - shift_s <= chart->x_high; i++) {
		double time_s = (first + i) * step_s - shift_s;
		char label[32];

		if (!utc)
			snprintf(label, sizeof(label), "%.10g", time_s + 0.0);
		else if (step_s >= DAY_S)
			format_utc(survey, time_s, "%F", label, sizeof(label));
		else
			format_utc(survey, time_s, step_s >= 3600 ? "%b %d %R" : "%T", label,
				   sizeof(label));
		chart_x_tick(chart, time_s, label);
	}
}

/* @least_span keeps a flat curve from being blown up to its rounding noise. */
static struct chart start_chart(struct page *page, const char *title, double low, double high,
				double least_span)
{
	double spare = fmax((high - low) * 0.06, (least_span - (high - low)) / 2);
	struct chart chart;

	draw_heading(page, title);
	chart = time_chart(page, CHART_HEIGHT);
	chart.y_low = low - spare;
	chart.y_high = high + spare;
	draw_time_axis(page, &chart);
	chart_y_axis(&chart, round_step((chart.y_high - chart.y_low) / 6));
	chart_frame(&chart);
	page->y = chart.top + chart.height + 8;
	return chart;
}

/* The longest pause that is still drawn as unbroken */
static double usual_pause_s(const struct survey *survey, const struct stream *stream)
{
	return survey->timing <= TIMING_STAMP ? stream->intervals.high * 1.01 : INFINITY;
}

static double baseline_of(const struct stream *stream, enum axis trace)
{
	return trace == TRACE_INTERVAL ? 1000 * stream->intervals.mean : 0;
}

static void draw_trace(struct page *page, enum axis trace, const char *title, double least_span)
{
	const struct survey *survey = page->survey;
	double low = INFINITY, high = -INFINITY;
	struct chart chart;

	for (size_t i = 0; i < survey->stream_count; i++) {
		const struct series *series = &survey->streams[i]->traces[trace];

		if (series_is_empty(series))
			continue;
		low = fmin(low, series->low - baseline_of(survey->streams[i], trace));
		high = fmax(high, series->high - baseline_of(survey->streams[i], trace));
	}
	if (low > high)
		return;
	chart = start_chart(page, title, low, high, least_span);
	for (size_t i = 0; i < survey->stream_count; i++) {
		const struct stream *stream = survey->streams[i];
		const struct curve_style style = {
			colour_of(page, i), baseline_of(stream, trace),
			usual_pause_s(survey, stream), trace == AXIS_HEADING ? 180 : INFINITY,
		};

		if (!series_is_empty(&stream->traces[trace]))
			chart_curve(&chart, &stream->traces[trace], &style);
	}
}

static void draw_pulses(struct page *page)
{
	const struct series *offsets = &page->survey->pulse_offsets_us;
	const struct curve_style style = { "#555", 0, CLOCK_PAUSE_S, INFINITY };
	struct chart chart;

	if (series_is_empty(offsets))
		return;
	chart = start_chart(page, "Pulse against the clock's second (microseconds)", offsets->low,
			    offsets->high, 1);
	chart_curve(&chart, offsets, &style);
}

static void draw_span(const struct chart *chart, double from_s, double to_s, const char *colour)
{
	double left = chart_x(chart, from_s);

	svg_box(chart->stream, left, chart->top, fmax(1, chart_x(chart, to_s) - left),
		chart->height, colour);
}

/* Each stretch has the colour of its worst state, which is the highest or the lowest. */
static void draw_states(const struct chart *chart, const struct series *series, bool highest,
			const char *const *colours, int most, double pause_s)
{
	double from_s = 0, to_s = 0;
	const struct bucket *bucket;
	int64_t cursor = 0;
	int state = -1;

	while ((bucket = series_next(series, &cursor))) {
		double start_s = fmin(bucket->low.time_s, bucket->high.time_s);
		int next = (int)fmin(highest ? bucket->high.value : bucket->low.value, most);
		bool joined = start_s - to_s <= pause_s + 2 * series->width_s;

		if (next != state || !joined) {
			if (state >= 0)
				draw_span(chart, from_s, joined ? start_s : to_s, colours[state]);
			state = next;
			from_s = start_s;
		}
		to_s = fmax(bucket->low.time_s, bucket->high.time_s);
	}
	if (state >= 0)
		draw_span(chart, from_s, to_s, colours[state]);
}

static double draw_key(struct page *page, double x, const char *colour, const char *name)
{
	svg_box(page->stream, x, page->y - 10, 10, 10, colour);
	svg_text(page->stream, x + 14, page->y, "dim", "%s", name);
	return x + 30 + 6.5 * (double)strlen(name);
}

static void draw_health(struct page *page)
{
	const struct survey *survey = page->survey;
	double x = columns[RATE].right;
	struct chart chart;

	draw_heading(page, "Health and gaps");
	for (int health = 0; health <= NAVTTY_HEALTH_INVALID; health++)
		x = draw_key(page, x, health_colours[health], navtty_health_name(health));
	draw_key(page, x, GAP_COLOUR, "gap");
	chart = time_chart(page, (double)survey->stream_count * (STRIP_HEIGHT + 2));
	draw_time_axis(page, &chart);
	page->y = chart.top + chart.height + 8;
	chart.height = STRIP_HEIGHT;
	for (size_t i = 0; i < survey->stream_count; i++) {
		const struct stream *stream = survey->streams[i];
		const struct bucket *gap;
		int64_t cursor = 0;

		svg_box(page->stream, chart.left - 16, chart.top + 2, 10, 10, colour_of(page, i));
		draw_states(&chart, &stream->traces[TRACE_HEALTH], true, health_colours,
			    NAVTTY_HEALTH_INVALID, usual_pause_s(survey, stream));
		while ((gap = series_next(&stream->traces[TRACE_GAPS], &cursor)))
			draw_span(&chart, gap->high.time_s, gap->high.time_s + gap->high.value,
				  GAP_COLOUR);
		svg_text(page->stream, chart.left + 4, chart.top + 11, "small", "%s",
			 stream->label);
		chart.top += STRIP_HEIGHT + 2;
	}
}

static void draw_clock(struct page *page)
{
	double x = columns[RATE].right;
	struct chart chart;

	if (series_is_empty(&page->survey->clock_states))
		return;
	draw_heading(page, "Clock state");
	for (int state = NAVTTY_CLOCK_HOST; state <= NAVTTY_CLOCK_LOCKED; state++)
		x = draw_key(page, x, clock_colours[state], navtty_clock_state_name(state));
	chart = time_chart(page, STRIP_HEIGHT);
	draw_time_axis(page, &chart);
	draw_states(&chart, &page->survey->clock_states, false, clock_colours, NAVTTY_CLOCK_LOCKED,
		    CLOCK_PAUSE_S);
	page->y = chart.top + chart.height + 8;
}

static void draw_all(struct page *page, const char *title)
{
	draw_title(page, title);
	draw_streams(page);
	draw_findings(page);
	for (enum axis axis = 0; axis < AXES; axis++)
		draw_trace(page, axis, axis_names[axis].title, 0.1);
	draw_health(page);
	draw_trace(page, TRACE_INTERVAL, "Jitter: frame interval less its mean (ms)", 0.1);
	draw_trace(page, TRACE_LATENCY, "Latency: arrival less the telegram's own time (ms)", 1);
	draw_clock(page);
	draw_pulses(page);
	draw_track(page);
}

int write_page(const struct survey *survey, const char *title, bool html, FILE *stream)
{
	struct page page = { .survey = survey };
	char *body = NULL;
	double height;
	size_t size;

	/* The height is known only at the end. */
	page.stream = open_memstream(&body, &size);
	if (!page.stream)
		return -1;
	draw_all(&page, title);
	if (fclose(page.stream)) {
		free(body);
		return -1;
	}
	height = page.y + MARGIN;
	if (html) {
		fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/><title>",
		      stream);
		svg_escape(stream, title);
		fputs("</title><style>svg{display:block;margin:auto;max-width:100%;height:auto}",
		      stream);
		fputs("</style></head><body>\n", stream);
	}
	fprintf(stream, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\"",
		PAGE_WIDTH, height);
	fprintf(stream, " viewBox=\"0 0 %d %.0f\">\n<style>%s</style>\n", PAGE_WIDTH, height,
		style_sheet);
	svg_box(stream, 0, 0, PAGE_WIDTH, height, "#fff");
	fprintf(stream, "%s</svg>\n%s", body, html ? "</body></html>\n" : "");
	free(body);
	return 0;
}
