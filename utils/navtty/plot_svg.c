// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "plot_svg.h"

#define TEXT_SIZE	512

/* Names come from files, and a byte that is not UTF-8 would spoil the whole document. */
void svg_escape(FILE *stream, const char *text)
{
	for (; *text; text++) {
		if (strchr("&<>\"'", *text))
			fprintf(stream, "&#%d;", *text);
		else
			fputc(*text >= ' ' && *text <= '~' ? *text : '?', stream);
	}
}

void svg_text(FILE *stream, double x, double y, const char *style, const char *format, ...)
{
	char text[TEXT_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\" class=\"%s\">", x, y, style);
	svg_escape(stream, text);
	fputs("</text>\n", stream);
}

void svg_box(FILE *stream, double x, double y, double width, double height, const char *colour)
{
	fprintf(stream,
		"<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n",
		x, y, width, height, colour);
}

static double share(double value, double low, double high)
{
	return fmax(0, fmin(1, (value - low) / (high - low)));
}

double chart_x(const struct chart *chart, double value)
{
	return chart->left + chart->width * share(value, chart->x_low, chart->x_high);
}

double chart_y(const struct chart *chart, double value)
{
	return chart->top + chart->height * (1 - share(value, chart->y_low, chart->y_high));
}

double round_step(double least)
{
	double power = pow(10, floor(log10(least)));

	if (least <= power)
		return power;
	if (least <= 2 * power)
		return 2 * power;
	return (least <= 5 * power ? 5 : 10) * power;
}

void chart_frame(const struct chart *chart)
{
	fprintf(chart->stream,
		"<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" class=\"frame\"/>\n",
		chart->left, chart->top, chart->width, chart->height);
}

void chart_y_axis(const struct chart *chart, double step)
{
	int decimals = (int)fmax(0, ceil(-log10(step) - 1e-9));
	double first = ceil(chart->y_low / step);

	for (int i = 0; i < 20 && (first + i) * step <= chart->y_high; i++) {
		double value = (first + i) * step + 0.0;
		double y = chart_y(chart, value);

		fprintf(chart->stream, "<path d=\"M%.1f %.1fh%.1f\" class=\"grid\"/>\n",
			chart->left, y, chart->width);
		svg_text(chart->stream, chart->left - 6, y + 4, "dim end", "%.*f", decimals, value);
	}
}

void chart_x_tick(const struct chart *chart, double value, const char *label)
{
	double x = chart_x(chart, value);

	fprintf(chart->stream, "<path d=\"M%.1f %.1fv%.1f\" class=\"grid\"/>\n", x, chart->top,
		chart->height);
	svg_text(chart->stream, x, chart->top + chart->height + 14, "dim middle", "%s", label);
}

static void draw_to(const struct chart *chart, const struct series *series,
		    const struct curve_style *style, struct sample *pen, struct sample sample)
{
	bool joined = sample.time_s - pen->time_s <= style->break_s + 2 * series->width_s &&
		      fabs(sample.value - pen->value) <= style->break_step;

	if (sample.time_s == pen->time_s && sample.value == pen->value)
		return;
	/* The empty stroke makes a lone sample visible. */
	fprintf(chart->stream, joined ? "L%.1f %.1f" : "M%.1f %.1fh0",
		chart_x(chart, sample.time_s),
		chart_y(chart, sample.value - style->baseline));
	*pen = sample;
}

void chart_curve(const struct chart *chart, const struct series *series,
		 const struct curve_style *style)
{
	struct sample pen = { .time_s = -INFINITY };
	const struct bucket *bucket;
	int64_t cursor = 0;

	fprintf(chart->stream, "<path class=\"curve\" stroke=\"%s\" d=\"", style->colour);
	while ((bucket = series_next(series, &cursor))) {
		bool rising = bucket->low.time_s <= bucket->high.time_s;

		draw_to(chart, series, style, &pen, rising ? bucket->low : bucket->high);
		draw_to(chart, series, style, &pen, rising ? bucket->high : bucket->low);
	}
	fputs("\"/>\n", chart->stream);
}
