// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The report's map. */
#include <math.h>

#include "plot_page.h"

#define TRACK_HEIGHT	300
#define EARTH_RADIUS_M	6371000.0

/* Metres east and north of @origin, on a plane that is true near it */
static void project(struct place place, struct place origin, double *east_m, double *north_m)
{
	const double degree_m = EARTH_RADIUS_M * M_PI / 180;

	*north_m = (place.lat_deg - origin.lat_deg) * degree_m;
	*east_m = remainder(place.lon_deg - origin.lon_deg, 360) * degree_m *
		  cos(origin.lat_deg * M_PI / 180);
}

/* With the same scale both ways */
static void fit_track(struct chart *chart, const struct survey *survey, struct place origin)
{
	struct spread east = { }, north = { };
	double metres_per_pixel;

	for (size_t i = 0; i < survey->stream_count; i++) {
		const struct path *path = &survey->streams[i]->path;

		for (size_t j = 0; j < path->count; j++) {
			double east_m, north_m;

			project(path->places[j], origin, &east_m, &north_m);
			spread_add(&east, east_m);
			spread_add(&north, north_m);
		}
	}
	metres_per_pixel = 1.1 * fmax((east.high - east.low) / chart->width,
				      fmax(north.high - north.low, 1) / chart->height);
	chart->x_low = (east.low + east.high - chart->width * metres_per_pixel) / 2;
	chart->x_high = chart->x_low + chart->width * metres_per_pixel;
	chart->y_low = (north.low + north.high - chart->height * metres_per_pixel) / 2;
	chart->y_high = chart->y_low + chart->height * metres_per_pixel;
}

static void draw_path(const struct chart *chart, const struct path *path, struct place origin,
		      const char *colour)
{
	double east_m = 0, north_m = 0;

	fprintf(chart->stream, "<path class=\"curve\" stroke=\"%s\" d=\"", colour);
	for (size_t i = 0; i < path->count; i++) {
		project(path->places[i], origin, &east_m, &north_m);
		fprintf(chart->stream, "%c%.1f %.1f", i ? 'L' : 'M', chart_x(chart, east_m),
			chart_y(chart, north_m));
	}
	fprintf(chart->stream, "\"/>\n<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\"/>\n",
		chart_x(chart, east_m), chart_y(chart, north_m), colour);
}

void draw_track(struct page *page)
{
	const struct survey *survey = page->survey;
	const struct place *origin = NULL;
	struct chart chart;
	double step_m, first;
	char text[128];

	for (size_t i = 0; i < survey->stream_count && !origin; i++)
		if (survey->streams[i]->path.count)
			origin = survey->streams[i]->path.places;
	if (!origin)
		return;
	snprintf(text, sizeof(text), "Track (metres east and north of %.5f, %.5f; a dot ends it)",
		 origin->lat_deg, origin->lon_deg);
	draw_heading(page, text);
	chart = time_chart(page, TRACK_HEIGHT);
	fit_track(&chart, survey, *origin);
	step_m = round_step((chart.y_high - chart.y_low) / 5);
	first = ceil(chart.x_low / step_m);
	for (int i = 0; (first + i) * step_m <= chart.x_high; i++) {
		snprintf(text, sizeof(text), "%.10g", (first + i) * step_m + 0.0);
		chart_x_tick(&chart, (first + i) * step_m, text);
	}
	chart_y_axis(&chart, step_m);
	chart_frame(&chart);
	for (size_t i = 0; i < survey->stream_count; i++)
		if (survey->streams[i]->path.count)
			draw_path(&chart, &survey->streams[i]->path, *origin, colour_of(page, i));
	page->y = chart.top + chart.height + 8;
}
