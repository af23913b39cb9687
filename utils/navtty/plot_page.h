/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the panels of the report share. */
#ifndef NAVTTY_UTILS_PLOT_PAGE_H
#define NAVTTY_UTILS_PLOT_PAGE_H

#include "plot_svg.h"
#include "plot.h"

struct page {
	const struct survey *survey;
	FILE *stream;
	double y;	/* of the last thing drawn */
};

const char *colour_of(const struct page *page, size_t stream);
void draw_heading(struct page *page, const char *text);

/* A chart of the page's width, below the last thing drawn, that spans the survey's time */
struct chart time_chart(const struct page *page, double height);

void draw_track(struct page *page);

#endif /* NAVTTY_UTILS_PLOT_PAGE_H */
