/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Summaries of any number of samples in a fixed amount of memory. All zero is empty. */
#ifndef NAVTTY_UTILS_PLOT_SERIES_H
#define NAVTTY_UTILS_PLOT_SERIES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SERIES_BUCKETS	1024
#define PATH_POINTS	2048

struct sample {
	double time_s;
	double value;
};

/* A stretch of time keeps its extremes, so that no spike is lost. */
struct bucket {
	bool used;
	struct sample low;
	struct sample high;
};

/* Buckets are numbered by time, and double in width whenever they would run out. */
struct series {
	double width_s;
	int64_t first;
	int64_t last;
	double low;
	double high;
	struct bucket buckets[SERIES_BUCKETS];
};

void series_add(struct series *series, double time_s, double value);

/* The next bucket in use after @cursor, which starts at 0, or NULL */
const struct bucket *series_next(const struct series *series, int64_t *cursor);

static inline bool series_is_empty(const struct series *series)
{
	return series->width_s == 0;
}

/* Every 2^@thinning-th position, and the last */
struct path {
	uint64_t seen;
	unsigned int thinning;
	size_t count;
	struct place {
		double lat_deg;
		double lon_deg;
	} places[PATH_POINTS];
};

void path_add(struct path *path, double lat_deg, double lon_deg);

struct spread {
	uint64_t count;
	double mean;
	double squares;
	double low;
	double high;
};

void spread_add(struct spread *spread, double value);
double spread_deviation(const struct spread *spread);

#endif /* NAVTTY_UTILS_PLOT_SERIES_H */
