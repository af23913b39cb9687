// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "error.h"
#include "track.h"

/* A sample this much older than the last means that the caller's clock was set back. */
#define CLOCK_STEP_NS		(3 * (s64)NSEC_PER_SEC)

/* Two samples closer than this give a slope that is mostly rounding and jitter. */
#define LEAST_BASELINE_NS	(5 * NSEC_PER_MSEC)

static size_t track_size(u32 capacity)
{
	return sizeof(struct nt_track) + capacity * sizeof(struct nt_track_sample);
}

struct nt_track *nt_track_new(u32 capacity)
{
	struct nt_track *track = nt_zalloc(track_size(capacity));

	if (track)
		track->capacity = capacity;
	return track;
}

struct nt_track *nt_track_copy(const struct nt_track *track)
{
	struct nt_track *copy = nt_track_new(track->capacity);

	if (copy)
		memcpy(copy, track, track_size(track->capacity));
	return copy;
}

static const struct nt_track_sample *sample_at(const struct nt_track *track, u32 index)
{
	return &track->samples[(track->oldest + index) % track->capacity];
}

const struct nt_track_sample *nt_track_last(const struct nt_track *track)
{
	return track->count ? sample_at(track, track->count - 1) : NULL;
}

/* An outage is not a slower rate, so one long wait counts for little. */
s64 nt_learn_interval(s64 interval_ns, s64 elapsed_ns)
{
	if (!interval_ns)
		return elapsed_ns;
	elapsed_ns = min_t(s64, elapsed_ns, max_t(s64, 4 * interval_ns, NSEC_PER_SEC / 4));
	return interval_ns + (elapsed_ns - interval_ns) / 8;
}

void nt_track_add(struct nt_track *track, const struct nt_track_sample *sample)
{
	const struct nt_track_sample *last = nt_track_last(track);

	if (last) {
		s64 elapsed_ns = sample->time_ns - last->time_ns;

		if (elapsed_ns > 0)
			track->interval_ns = nt_learn_interval(track->interval_ns, elapsed_ns);
		else if (elapsed_ns < -CLOCK_STEP_NS)
			track->count = 0;
	}
	/* The later word on a time counts, so that the samples stay in order. */
	while (track->count && nt_track_last(track)->time_ns >= sample->time_ns)
		track->count--;
	track->samples[(track->oldest + track->count) % track->capacity] = *sample;
	if (track->count < track->capacity)
		track->count++;
	else
		track->oldest = (track->oldest + 1) % track->capacity;
}

static u32 count_up_to(const struct nt_track *track, s64 time_ns)
{
	u32 low = 0, high = track->count;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (sample_at(track, middle)->time_ns <= time_ns)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool are_joined(const struct nt_track_sample *from, const struct nt_track_sample *to,
		       const struct nt_track_limits *limits)
{
	return from->health != NAVTTY_HEALTH_INVALID && to->health != NAVTTY_HEALTH_INVALID &&
	       to->time_ns - from->time_ns <= limits->stale_ns;
}

static void draw_line(struct nt_reading *reading, const struct nt_track_sample *from,
		      const struct nt_track_sample *to, s64 time_ns)
{
	reading->from = *from;
	reading->to = *to;
	reading->fraction = (double)(time_ns - from->time_ns) /
			    (double)(to->time_ns - from->time_ns);
}

/* The slope comes from a stretch at least half as long as the step, which bounds the noise. */
static void extrapolate(const struct nt_track *track, u32 index, s64 ahead_ns,
			const struct nt_track_limits *limits, struct nt_reading *reading)
{
	s64 baseline_ns = max_t(s64, ahead_ns / 2, LEAST_BASELINE_NS);
	const struct nt_track_sample *last = sample_at(track, index);

	for (; index && are_joined(sample_at(track, index - 1), sample_at(track, index), limits);
	     index--) {
		const struct nt_track_sample *earlier = sample_at(track, index - 1);

		if (last->time_ns - earlier->time_ns >= baseline_ns) {
			draw_line(reading, earlier, last, last->time_ns + ahead_ns);
			return;
		}
	}
}

bool nt_track_read(const struct nt_track *track, s64 time_ns, const struct nt_track_limits *limits,
		   struct nt_reading *reading)
{
	u32 known = count_up_to(track, time_ns);
	const struct nt_track_sample *last;
	s64 age_ns;

	if (!known)
		return false;
	last = sample_at(track, known - 1);
	age_ns = time_ns - last->time_ns;
	if (last->health == NAVTTY_HEALTH_INVALID || age_ns > limits->stale_ns)
		return false;

	*reading = (struct nt_reading){ .from = *last, .to = *last, .health = last->health };
	if (limits->stepwise || !age_ns)
		return true;
	if (known < track->count && are_joined(last, sample_at(track, known), limits)) {
		draw_line(reading, last, sample_at(track, known), time_ns);
		reading->health = max(last->health, reading->to.health);
	} else if (limits->reach_ns) {
		reading->overdue = age_ns > limits->reach_ns;
		extrapolate(track, known - 1, min(age_ns, limits->reach_ns), limits, reading);
	}
	return true;
}
