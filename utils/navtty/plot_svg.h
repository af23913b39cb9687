/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Text, boxes, axes and curves in SVG. */
#ifndef NAVTTY_UTILS_PLOT_SVG_H
#define NAVTTY_UTILS_PLOT_SVG_H

#include "common.h"
#include "plot_series.h"

/* A rectangle on the page, and the values at its edges */
struct chart {
	FILE *stream;
	double left, top, width, height;
	double x_low, x_high, y_low, y_high;
};

void svg_escape(FILE *stream, const char *text);

/* @style is a list of the page's CSS classes. */
__printf(5, 6) void svg_text(FILE *stream, double x, double y, const char *style,
			     const char *format, ...);
void svg_box(FILE *stream, double x, double y, double width, double height, const char *colour);

double chart_x(const struct chart *chart, double value);
double chart_y(const struct chart *chart, double value);

/* 1, 2 or 5 times a power of ten, and at least @least */
double round_step(double least);

/* The frame, and grid lines with their values */
void chart_frame(const struct chart *chart);
void chart_y_axis(const struct chart *chart, double step);
void chart_x_tick(const struct chart *chart, double value, const char *label);

/* A curve is broken at a pause over @break_s and at a step over @break_step. */
struct curve_style {
	const char *colour;
	double baseline;	/* is subtracted from each value */
	double break_s;
	double break_step;
};

void chart_curve(const struct chart *chart, const struct series *series,
		 const struct curve_style *style);

#endif /* NAVTTY_UTILS_PLOT_SVG_H */
