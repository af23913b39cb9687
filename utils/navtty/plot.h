/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What "navtty plot" gathers as the input streams past, and then draws. */
#ifndef NAVTTY_UTILS_PLOT_H
#define NAVTTY_UTILS_PLOT_H

#include "common.h"
#include "plot_compare.h"

#define STREAMS_MAX	48
#define COMPARED_MAX	6	/* streams per axis */
#define PAIRS_MAX	(AXES * COMPARED_MAX * (COMPARED_MAX - 1) / 2)
#define RECENT_INTERVALS 8
#define LABEL_SIZE	96

enum axis {
	AXIS_ROLL,
	AXIS_PITCH,
	AXIS_HEAVE,
	AXIS_HEADING,
	AXES,
	/* Series that are not compared */
	TRACE_INTERVAL = AXES,
	TRACE_LATENCY,
	TRACE_HEALTH,
	TRACE_GAPS,	/* the length of each, at its start */
	TRACES,
};

struct axis_name {
	const char *name;
	const char *unit;
	const char *title;
	int quantity;
};

extern const struct axis_name axis_names[AXES];

struct input {
	const char *name;
	struct navtty_source *source;	/* NULL while it is put aside, and once it has ended */
	const struct navtty_record *record;
	int number;
	int64_t time_ns;		/* of @record */
	char *first_port;		/* the name of its first frame's port */
	bool put_aside;			/* to be opened again at @time_ns */
	bool delayed;
	bool untimed;			/* its first frame had no time */
};

/* The telegrams of one format on one port */
struct stream {
	const struct input *input;	/* only while they are read */
	int order;		/* of its first input */
	int port;
	int format;
	char *port_name;
	char label[LABEL_SIZE];
	uint64_t frames;
	uint64_t counted;	/* those outside the wanted time too */
	uint64_t health_frames[NAVTTY_HEALTH_INVALID + 1];
	double last_s;
	int64_t last_stamp_ns;
	double recent_intervals_s[RECENT_INTERVALS];
	struct spread intervals;
	struct spread gaps;
	struct spread latencies;
	bool interrupted[AXES];
	bool joined[AXES];
	struct series traces[TRACES];
	struct path path;
};

struct pair {
	enum axis axis;
	const struct stream *streams[2];
	struct comparison *comparison;
	struct finding finding;
};

enum timing {
	TIMING_UNDECIDED,
	TIMING_UTC,
	TIMING_STAMP,	/* a monotonic clock */
	TIMING_RATE,	/* none, but the user gave a rate */
	TIMING_COUNT,	/* none: a second stands for a telegram */
};

/* Times in seconds count from @origin_ns. */
struct survey {
	double rate_hz;
	double from_s;
	double to_s;

	enum timing timing;
	int64_t origin_ns;
	double first_s;
	double last_s;
	struct stream *streams[STREAMS_MAX];
	size_t stream_count;
	struct pair pairs[PAIRS_MAX];
	size_t pair_count;
	struct series clock_states;
	struct series pulse_offsets_us;
	uint32_t pulse_edge;
	uint64_t frames;
	uint64_t rejected_bytes;
	uint64_t lost_records;
	uint64_t untimed_frames;	/* left out, since others have times */
	uint64_t surplus_frames;	/* left out, for want of streams */
};

/* The record's time in the order of merging, or false if it has none */
bool record_time(const struct navtty_record *record, int64_t *time_ns);
const char *port_name_of(const struct input *input);
bool survey_has_port(const struct survey *survey, const char *name);

/* Add all records of these sources, in the order of time. Returns an exit status. */
int survey_read(struct survey *survey, const char *const *names, int count, const char *formats);

/* Returns -1 without memory. */
int survey_add(struct survey *survey, struct input *input);
void survey_finish(struct survey *survey);
void survey_release(struct survey *survey);

/* What a pair's finding says, without the names; returns whether it calls for attention. */
bool describe_finding(const struct pair *pair, char *text, size_t size);

/* Returns -1 without memory. */
int write_page(const struct survey *survey, const char *title, bool html, FILE *stream);

#endif /* NAVTTY_UTILS_PLOT_H */
