// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Waves are slow, so the correlation's peak is very flat: 1 ms lowers it by less than a
 * millionth. It is found all the same because every lag is summed over exactly the same
 * samples and normalised by itself, and a parabola is laid through the best three.
 *
 * Sums are centred block by block. That removes drift, keeps their precision, and gives
 * independent estimates whose scatter is the error.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "plot_compare.h"

#define LAG_STEP_S		0.05
#define LAGS_EACH_WAY		30
#define LAGS			(2 * LAGS_EACH_WAY + 1)
#define REACH_S			(LAGS_EACH_WAY * LAG_STEP_S)
#define BLOCK_S			20
#define LEAST_BLOCK_S		5
#define LEAST_BLOCK_SAMPLES	10
#define QUEUE_SIZE		2048
#define LEAST_CORRELATION	0.9

/* RMS, in degrees or metres: too little to time, and too little to tell from drift and noise */
#define LEAST_MOTION		0.02
#define CLEAR_MOTION		0.1

/* Closer samples are skipped, so that the queues span several seconds at any rate. */
static const double least_spacing_s[2] = { 0.004, 0.035 };

struct queue {
	struct sample samples[QUEUE_SIZE];
	size_t oldest;
	size_t count;
	struct sample last;
	bool started;
};

/* x is the first sensor at each lag, and y the second. */
struct products {
	double xx[LAGS];
	double xy[LAGS];
	double yy;
};

struct block {
	double start_s;
	double end_s;
	double x_origin;
	double y_origin;
	double count;
	double x[LAGS];
	double y;
	struct products products;
};

/* Offsets are averaged as directions, so that 179 and -179 do not make 0. */
struct offset_sum {
	double sine;
	double cosine;
};

struct comparison {
	bool of_directions;
	struct queue queues[2];
	struct block block;
	struct products total;
	double count;
	struct offset_sum offsets[2][LAGS];	/* for the same sign, and the inverted one */
	struct spread delays;
};

struct comparison *comparison_new(bool of_directions)
{
	struct comparison *comparison = calloc(1, sizeof(*comparison));

	if (comparison)
		comparison->of_directions = of_directions;
	return comparison;
}

static struct sample *queued(struct queue *queue, size_t index)
{
	return &queue->samples[(queue->oldest + index) % QUEUE_SIZE];
}

static void drop_oldest(struct queue *queue)
{
	queue->oldest = (queue->oldest + 1) % QUEUE_SIZE;
	queue->count--;
}

static double correlation_at(const struct products *products, int lag)
{
	double scale = products->xx[lag] * products->yy;

	return scale > 0 ? products->xy[lag] / sqrt(scale) : 0;
}

static int best_lag(const struct products *products)
{
	int best = LAGS_EACH_WAY;

	for (int lag = 0; lag < LAGS; lag++)
		if (fabs(correlation_at(products, lag)) > fabs(correlation_at(products, best)))
			best = lag;
	return best;
}

static bool is_inside(int lag)
{
	return lag > 0 && lag < LAGS - 1;
}

/* How far the top of the parabola lies from @lag, in steps */
static double peak_shift(const struct products *products, int lag)
{
	double before = correlation_at(products, lag - 1);
	double after = correlation_at(products, lag + 1);
	double bend = before - 2 * correlation_at(products, lag) + after;

	return bend != 0 ? (before - after) / (2 * bend) : 0;
}

static double peak_delay_s(const struct products *products, int lag)
{
	return (lag - LAGS_EACH_WAY + peak_shift(products, lag)) * LAG_STEP_S;
}

static void add_offset(struct offset_sum *sum, double offset, double weight)
{
	sum->sine += weight * sin(offset * M_PI / 180);
	sum->cosine += weight * cos(offset * M_PI / 180);
}

static void count_block(struct comparison *comparison, struct block *block)
{
	struct products *products = &block->products;
	double y_mean = block->y / block->count;
	int best;

	products->yy -= block->y * y_mean;
	comparison->total.yy += products->yy;
	comparison->count += block->count;
	for (int lag = 0; lag < LAGS; lag++) {
		double x_mean = block->x[lag] / block->count;
		double x = block->x_origin + x_mean, y = block->y_origin + y_mean;

		products->xx[lag] -= block->x[lag] * x_mean;
		products->xy[lag] -= block->x[lag] * y_mean;
		comparison->total.xx[lag] += products->xx[lag];
		comparison->total.xy[lag] += products->xy[lag];
		add_offset(&comparison->offsets[0][lag], y - x, block->count);
		add_offset(&comparison->offsets[1][lag], y + x, block->count);
	}
	best = best_lag(products);
	if (is_inside(best) && fabs(correlation_at(products, best)) >= LEAST_CORRELATION)
		spread_add(&comparison->delays, peak_delay_s(products, best));
}

static void close_block(struct comparison *comparison)
{
	struct block *block = &comparison->block;

	if (block->count >= LEAST_BLOCK_SAMPLES && block->end_s - block->start_s >= LEAST_BLOCK_S)
		count_block(comparison, block);
	memset(block, 0, sizeof(*block));
}

/* The first sensor's queue starts just before the earliest time that is needed. */
static void correlate(struct comparison *comparison, struct sample second)
{
	struct queue *first = &comparison->queues[0];
	struct block *block = &comparison->block;
	size_t index = 0;
	double y;

	if (second.time_s - block->start_s >= BLOCK_S)
		close_block(comparison);
	if (block->count == 0) {
		block->start_s = second.time_s;
		block->x_origin = queued(first, 0)->value;
		block->y_origin = second.value;
	}
	y = second.value - block->y_origin;
	block->end_s = second.time_s;
	block->count++;
	block->y += y;
	block->products.yy += y * y;
	for (int lag = LAGS - 1; lag >= 0; lag--) {
		double time_s = second.time_s - (lag - LAGS_EACH_WAY) * LAG_STEP_S;
		const struct sample *from, *to;
		double x;

		while (index + 2 < first->count && queued(first, index + 1)->time_s < time_s)
			index++;
		from = queued(first, index);
		to = queued(first, index + 1);
		x = from->value - block->x_origin + (to->value - from->value) *
		    (time_s - from->time_s) / (to->time_s - from->time_s);
		block->x[lag] += x;
		block->products.xx[lag] += x * x;
		block->products.xy[lag] += x * y;
	}
}

static void drain(struct comparison *comparison)
{
	struct queue *first = &comparison->queues[0], *second = &comparison->queues[1];

	while (second->count && first->count > 1) {
		struct sample sample = *queued(second, 0);

		if (first->last.time_s < sample.time_s + REACH_S)
			return;
		while (first->count > 2 && queued(first, 1)->time_s <= sample.time_s - REACH_S)
			drop_oldest(first);
		if (queued(first, 0)->time_s <= sample.time_s - REACH_S)
			correlate(comparison, sample);
		drop_oldest(second);
	}
}

void comparison_add(struct comparison *comparison, int side, struct sample sample, bool after_gap)
{
	struct queue *queue = &comparison->queues[side];
	double elapsed_s = sample.time_s - queue->last.time_s;

	if (queue->started && (elapsed_s < -REACH_S || after_gap)) {
		/* Nothing is interpolated across a gap, and whole turns may have passed in it. */
		queue->count = 0;
		if (elapsed_s < 0 || comparison->of_directions)
			close_block(comparison);
	} else if (queue->started && elapsed_s < least_spacing_s[side]) {
		return;
	}
	if (comparison->of_directions && queue->started)
		sample.value = queue->last.value + remainder(sample.value - queue->last.value, 360);
	if (queue->count == QUEUE_SIZE)
		drop_oldest(queue);
	*queued(queue, queue->count++) = sample;
	queue->last = sample;
	queue->started = true;
	drain(comparison);
}

static double offset_at(const struct offset_sum *sums, int lag, double shift)
{
	const struct offset_sum *near = &sums[lag], *far = &sums[shift < 0 ? lag - 1 : lag + 1];

	return atan2(near->sine + (far->sine - near->sine) * fabs(shift),
		     near->cosine + (far->cosine - near->cosine) * fabs(shift)) * 180 / M_PI;
}

static enum verdict judge(const struct comparison *comparison, int lag)
{
	const struct products *total = &comparison->total;
	double motion;

	if (comparison->count == 0)
		return VERDICT_TOO_SHORT;
	motion = sqrt(fmax(0, fmax(total->xx[lag], total->yy)) / comparison->count);
	if (motion < LEAST_MOTION)
		return VERDICT_TOO_STILL;
	if (fabs(correlation_at(total, lag)) < LEAST_CORRELATION)
		return motion < CLEAR_MOTION ? VERDICT_TOO_STILL : VERDICT_UNRELATED;
	return is_inside(lag) ? VERDICT_MATCH : VERDICT_TOO_FAR;
}

struct finding comparison_finish(struct comparison *comparison)
{
	const struct products *total = &comparison->total;
	const struct spread *delays = &comparison->delays;
	struct finding finding = { .delay_error_s = NAN };
	int lag;

	close_block(comparison);
	lag = best_lag(total);
	finding.verdict = judge(comparison, lag);
	finding.correlation = correlation_at(total, lag);
	if (finding.verdict != VERDICT_MATCH)
		return finding;
	finding.delay_s = peak_delay_s(total, lag);
	finding.gain = copysign(sqrt(total->yy / total->xx[lag]), finding.correlation);
	finding.offset = offset_at(comparison->offsets[finding.gain < 0], lag,
				   peak_shift(total, lag));
	if (delays->count >= 3)
		finding.delay_error_s = 2 * spread_deviation(delays) / sqrt((double)delays->count);
	return finding;
}

struct finding finding_reverse(struct finding finding)
{
	if (finding.verdict != VERDICT_MATCH)
		return finding;
	finding.delay_s = -finding.delay_s;
	finding.offset = finding.gain < 0 ? finding.offset : -finding.offset;
	finding.gain = 1 / finding.gain;
	return finding;
}
