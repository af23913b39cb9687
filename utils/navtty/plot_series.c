// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <math.h>
#include <string.h>

#include "plot_series.h"

#define NARROWEST_S	(1.0 / 1024)

static size_t slot(int64_t number)
{
	return (uint64_t)number % SERIES_BUCKETS;
}

static int64_t bucket_number(const struct series *series, double time_s)
{
	return (int64_t)floor(time_s / series->width_s);
}

static void file_sample(struct series *series, struct sample sample)
{
	struct bucket *bucket = &series->buckets[slot(bucket_number(series, sample.time_s))];

	if (!bucket->used || sample.value < bucket->low.value)
		bucket->low = sample;
	if (!bucket->used || sample.value >= bucket->high.value)
		bucket->high = sample;
	bucket->used = true;
}

static void widen(struct series *series)
{
	struct bucket old[SERIES_BUCKETS];

	memcpy(old, series->buckets, sizeof(old));
	memset(series->buckets, 0, sizeof(old));
	series->width_s *= 2;
	series->first = (int64_t)floor((double)series->first / 2);
	series->last = (int64_t)floor((double)series->last / 2);
	for (size_t i = 0; i < SERIES_BUCKETS; i++) {
		if (old[i].used) {
			file_sample(series, old[i].low);
			file_sample(series, old[i].high);
		}
	}
}

void series_add(struct series *series, double time_s, double value)
{
	int64_t number;

	if (series_is_empty(series)) {
		series->width_s = NARROWEST_S;
		series->first = bucket_number(series, time_s);
		series->last = series->first;
		series->low = value;
		series->high = value;
	}
	for (;;) {
		number = bucket_number(series, time_s);
		if (number - series->first < SERIES_BUCKETS &&
		    series->last - number < SERIES_BUCKETS)
			break;
		widen(series);
	}
	if (number < series->first)
		series->first = number;
	if (number > series->last)
		series->last = number;
	series->low = fmin(series->low, value);
	series->high = fmax(series->high, value);
	file_sample(series, (struct sample){ time_s, value });
}

const struct bucket *series_next(const struct series *series, int64_t *cursor)
{
	while (*cursor <= series->last - series->first) {
		const struct bucket *bucket = &series->buckets[slot(series->first + (*cursor)++)];

		if (bucket->used)
			return bucket;
	}
	return NULL;
}

void path_add(struct path *path, double lat_deg, double lon_deg)
{
	uint64_t step = UINT64_C(1) << path->thinning;

	/* The last place stays only if it fell on a step. */
	if (path->seen && (path->seen - 1) % step)
		path->count--;
	if (path->count == PATH_POINTS) {
		path->count /= 2;
		path->thinning++;
		for (size_t i = 0; i < path->count; i++)
			path->places[i] = path->places[2 * i];
	}
	path->places[path->count++] = (struct place){ lat_deg, lon_deg };
	path->seen++;
}

/* Welford's method */
void spread_add(struct spread *spread, double value)
{
	double step = value - spread->mean;

	spread->low = spread->count ? fmin(spread->low, value) : value;
	spread->high = spread->count ? fmax(spread->high, value) : value;
	spread->count++;
	spread->mean += step / (double)spread->count;
	spread->squares += step * (value - spread->mean);
}

double spread_deviation(const struct spread *spread)
{
	return spread->count > 1 ? sqrt(spread->squares / (double)(spread->count - 1)) : 0;
}
